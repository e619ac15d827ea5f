"""The file formats of `paraseq table` and `paraseq.save`.

A selection gives its samples as angles, which with no carrier are the phases. So each writer
formats every angle once, and then looks the samples up. All but .mat write a chunk at a time.
"""

import functools
import json
import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from ..codes import phase_type
from ..dsp import constellation
from ..spec import angle_steps, output_values
from ..support import InputError, require
from ._selection import Selection

_MOST_IN_MAT = 1 << 26
_MAT_VARIABLES = {"phase": "phases", "iq": "iq", "real": "samples", "pulser": "pins"}
_DESCRIPTIONS = {
    "phase": "phases",
    "iq": "I and Q in turn",
    "real": "real samples",
    "pulser": "pins: bit 0 is the positive one",
}
_SIGMF_TYPES = {"phase": "ru", "iq": "ci", "real": "ri", "pulser": "ru"}


def _points(selection: Selection) -> NDArray[Any]:
    """Return what is written for each angle: the phase, I + jQ, I alone, or a pulser's pins."""
    steps = angle_steps(selection.spec)
    if selection.output == "pulser":
        return output_values(selection.spec)[:, 0].astype(np.uint8)
    if not selection.iq_bits:
        return np.arange(steps, dtype=phase_type(steps))
    points = constellation(steps, selection.iq_bits)
    return points @ [1, 1j] if selection.output == "iq" else points[:, 0]


def _word_bits(selection: Selection) -> int:
    """Return the width of a ROM word. I and Q each take whole bytes, as on the core's port."""
    if selection.iq_bits:
        part_bits = 8 * math.ceil(selection.iq_bits / 8)
        return 2 * part_bits if selection.output == "iq" else part_bits
    if selection.output == "pulser":
        return 2
    return (selection.spec.code.q - 1).bit_length()


def _hex_words(selection: Selection) -> list[str]:
    """Return each angle's ROM word, in two's complement. As on the core's port, Q lies above I."""
    bits = _word_bits(selection)
    words = _points(selection).tolist()
    if selection.output == "iq":
        part_bits = bits // 2
        mask = (1 << part_bits) - 1
        words = [(int(point.imag) << part_bits) | (int(point.real) & mask) for point in words]
    digits = math.ceil(bits / 4)
    return [f"{word % (1 << bits):0{digits}x}" for word in words]


def _integer_bits(selection: Selection) -> int:
    """Return the width of the smallest C integer that holds a phase, or I, or Q."""
    bits = selection.iq_bits or _word_bits(selection)
    return next(width for width in (8, 16, 32) if bits <= width)


def _comment(selection: Selection) -> str:
    """Return the comment from which `check` learns what the words are."""
    code, core = selection.spec.code, selection.spec.core
    values = {"phase": "phases", "real": "samples"}.get(selection.output, selection.output)
    text = f"paraseq: q = {code.q}, length = {selection.shape[-1]}, values = {values}"
    if core.hold > 1:
        text += f", hold = {core.hold}"
    if core.cycles:
        text += f", cycles = {core.cycles}"
    return text


def _joined(
    cells: Sequence[str], separator: str, chunks: Iterator[NDArray[Any]]
) -> Iterator[bytes]:
    """Yield `separator.join(cells[angle] for each angle)`, one chunk of angles at a time."""
    table = np.array([(separator + cell).encode() for cell in cells])
    for k, chunk in enumerate(chunks):
        text = table[chunk].tobytes().replace(b"\0", b"")  # numpy pads the shorter cells
        yield text[len(separator) :] if k == 0 else text


def _write_lines(selection: Selection, file: BinaryIO, separator: str) -> None:
    form = "{0.real:.0f}{0.imag:+.0f}j" if selection.output == "iq" else "{0}"
    cells = [form.format(point) for point in _points(selection).tolist()]
    for member in selection.members:
        file.writelines(_joined(cells, separator, selection.chunks(member)))
        file.write(b"\n")


def _write_npy(selection: Selection, file: BinaryIO) -> None:
    points = _points(selection)
    header = {"descr": points.dtype.str, "fortran_order": False, "shape": selection.shape}
    np.lib.format.write_array_header_1_0(file, header)
    file.writelines(points[chunk].tobytes() for chunk in selection.all_chunks())


def _write_mat(selection: Selection, file: BinaryIO) -> None:
    require("scipy", "mat")
    from scipy.io import savemat

    if selection.samples > _MOST_IN_MAT:
        raise InputError(f"a .mat file is limited to {_MOST_IN_MAT:,} samples; write .npy")
    # MATLAB's arithmetic on integer types saturates, so phases are doubles too.
    points = _points(selection) * 1.0
    angles = np.concatenate(list(selection.all_chunks())).reshape(selection.shape)
    name = _MAT_VARIABLES[selection.output]
    savemat(file, {name: points[angles], "q": float(selection.spec.code.q)})


def _write_mem(selection: Selection, file: BinaryIO) -> None:
    file.writelines(_joined(_hex_words(selection), "\n", selection.all_chunks()))
    file.write(b"\n")


def _write_coe(selection: Selection, file: BinaryIO) -> None:
    file.write(f"; {_comment(selection)}\n".encode())
    file.write(b"memory_initialization_radix=16;\nmemory_initialization_vector=\n")
    file.writelines(_joined(_hex_words(selection), ",\n", selection.all_chunks()))
    file.write(b";\n")


def _write_mif(selection: Selection, file: BinaryIO) -> None:
    file.write(
        f"-- {_comment(selection)}\n"
        f"DEPTH = {selection.samples};\n"
        f"WIDTH = {_word_bits(selection)};\n"
        "ADDRESS_RADIX = UNS;\n"
        "DATA_RADIX = HEX;\n"
        "CONTENT BEGIN\n".encode()
    )
    words = _hex_words(selection)
    first_address = 0
    for chunk in selection.all_chunks():
        entries = enumerate(chunk.tolist(), first_address)
        file.write("".join(f"{address} : {words[angle]};\n" for address, angle in entries).encode())
        first_address += len(chunk)
    file.write(b"END;\n")


def _write_c_header(selection: Selection, file: BinaryIO) -> None:
    name = selection.spec.name  # which is a legal identifier
    is_iq = selection.output == "iq"
    signedness = "int" if selection.iq_bits else "uint"
    c_type = f"{signedness}{_integer_bits(selection)}_t"
    values = 2 * selection.shape[-1] if is_iq else selection.shape[-1]
    file.write(
        f"/* {_comment(selection)}\n"
        f"   One member after another, row by row, as {_DESCRIPTIONS[selection.output]}. */\n"
        f"#ifndef {name}_TABLE_H\n"
        f"#define {name}_TABLE_H\n"
        "#include <stdint.h>\n\n"
        f"static const {c_type} {name}_table[{len(selection.members)}][{values}] = {{\n".encode()
    )
    form = "{0.real:.0f}, {0.imag:.0f}," if is_iq else "{0},"
    cells = [form.format(point) for point in _points(selection).tolist()]
    for member in selection.members:
        file.write(b"  {\n")
        for text in _joined(cells, " ", selection.chunks(member)):
            lines = textwrap.wrap(text.decode().strip(), 96, break_on_hyphens=False)
            file.write("".join(f"    {line}\n" for line in lines).encode())
        file.write(b"  },\n")
    file.write(b"};\n\n#endif\n")


def _write_sigmf_data(selection: Selection, file: BinaryIO) -> None:
    points = _points(selection)
    if selection.output == "iq":
        points = np.column_stack([points.real, points.imag])
    signedness = "i" if selection.iq_bits else "u"
    table = points.astype(f"<{signedness}{_integer_bits(selection) // 8}")
    file.writelines(table[chunk].tobytes() for chunk in selection.all_chunks())


def _write_sigmf_meta(selection: Selection, file: BinaryIO) -> None:
    length = selection.shape[-1]
    annotations = [
        {
            "core:sample_start": k * length,
            "core:sample_count": length,
            "core:label": f"member {member}" if member else "schedule",
        }
        for k, member in enumerate(selection.members)
    ]
    meta = {
        "global": _sigmf_global(selection),
        "captures": [{"core:sample_start": 0}],
        "annotations": annotations,
    }
    file.write(json.dumps(meta, indent=2).encode() + b"\n")


def _sigmf_global(selection: Selection) -> dict[str, Any]:
    spec = selection.spec
    bits = _integer_bits(selection)
    byte_order = "_le" if bits > 8 else ""
    fields = {
        "core:datatype": f"{_SIGMF_TYPES[selection.output]}{bits}{byte_order}",
        "core:version": "1.2.0",
        "core:description": spec.name,
        "core:extensions": [{"name": "paraseq", "version": "1.0.0", "optional": True}],
        "paraseq:q": spec.code.q,
    }
    if spec.core.hold > 1:
        fields["paraseq:hold"] = spec.core.hold
    if spec.core.cycles:
        fields["paraseq:cycles"] = spec.core.cycles
    if selection.output == "pulser":
        fields["paraseq:values"] = "pulser"
    return fields


WRITERS: dict[str, Callable[[Selection, BinaryIO], None]] = {
    ".csv": functools.partial(_write_lines, separator=","),
    ".txt": functools.partial(_write_lines, separator=" "),
    ".npy": _write_npy,
    ".mat": _write_mat,
    ".mem": _write_mem,
    ".coe": _write_coe,
    ".mif": _write_mif,
    ".h": _write_c_header,
    ".sigmf-meta": _write_sigmf_meta,
    ".sigmf-data": _write_sigmf_data,
}
