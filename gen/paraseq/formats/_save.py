"""Writing a table of samples: `paraseq.save`, and the two steps that it shares with `table -o`."""

import contextlib
import dataclasses
import os
from pathlib import Path

from ..codes import Code
from ..spec import Output, Spec, has_plain_chips, table_spec
from ..support import InputError, brief
from ._outfile import output_file
from ._selection import Selection, select
from ._writers import WRITERS

_SIGMF = (".sigmf-meta", ".sigmf-data")


def save(
    spec: Spec | Code,
    path: str | os.PathLike[str],
    *,
    row: int | None = None,
    col: int | None = None,
    start: int = 0,
    count: int | None = None,
    output: Output | None = None,
    iq_bits: int | None = None,
    hold: int | None = None,
    force: bool = False,
) -> None:
    """Write the members of a code, or a schedule's waveform, to a file, as `paraseq table -o` does.

    To write the spec itself, use `dumps`.

    Parameters
    ----------
    spec
        A spec, or a code.
    path
        Its extension sets the format: .csv, .txt, .npy, .mat, .mem, .coe, .mif, .h or .sigmf-meta.
    row, col
        Write only this row, or only this column. By default, write every member, row by row;
        or the schedule's waveform if the spec has one.
    start, count
        Write only `count` samples of each, from `start` on.
    output
        What a sample is: "phase", "iq", "real" or "pulser". The default is "phase", but "iq" for
        SigMF or with `iq_bits`. A spec with a carrier, or a real or pulser output, keeps its own.
    iq_bits
        The bits of I, and of Q. The default is the spec's.
    hold
        The samples that each chip lasts. The default is the spec's.
    force
        Replace the file even if paraseq did not write it.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import paraseq
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "pair.csv")
    ...     paraseq.save(paraseq.golay(q=2, m=3), file, row=0)
    ...     print(file.read_text(), end="")
    0,0,0,1,0,0,1,0
    0,0,0,1,1,1,0,1
    """
    if isinstance(spec, Code):
        spec = Spec(spec)
    if not isinstance(spec, Spec):
        raise InputError(f"{brief(spec)} is no spec and no code; give one, then the path", "spec")
    selection = select_table(
        spec,
        table_format(Path(path), "path"),
        row=row,
        col=col,
        start=start,
        count=count,
        output=output,
        iq_bits=iq_bits,
        hold=hold,
    )
    write_table(selection, Path(path), force)


def table_format(path: Path, key: str) -> str:
    """Return the file extension that chooses the writer. An error names the argument `key`."""
    extension = path.suffix.lower()
    if extension not in WRITERS:
        raise InputError(
            f"{path} has no known file extension; use one of {', '.join(WRITERS)}", key
        )
    return extension


def select_table(
    spec: Spec,
    extension: str,
    *,
    row: int | None,
    col: int | None,
    start: int,
    count: int | None,
    output: str | None,
    iq_bits: int | None,
    hold: int | None,
) -> Selection:
    """Return the samples that the arguments of `save` choose, for a file with this extension."""
    spec = table_spec(spec, output=output, hold=hold, iq_bits=iq_bits)
    selection = select(spec, row, col, start, count)
    if output is None and (extension in _SIGMF or iq_bits):
        output = "iq"
    if output == "iq" and has_plain_chips(spec):
        return dataclasses.replace(selection, iq_bits=spec.core.iq_bits)
    return selection


def write_table(selection: Selection, path: Path, force: bool) -> None:
    """Write the selection to `path`. A SigMF recording is two files, and gets both or neither."""
    paths = [path]
    if path.suffix.lower() in _SIGMF:
        paths = [path.with_suffix(extension) for extension in _SIGMF]
    with contextlib.ExitStack() as stack:
        files = [stack.enter_context(output_file(each, force, selection.samples)) for each in paths]
        for each, file in zip(paths, files):
            WRITERS[each.suffix.lower()](selection, file)
