"""`paraseq search`."""

import contextlib
import textwrap
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..flags import Catalogue, DrawSeed, FamilyQ, Force, Json, M, Size, load_family
from ..output import progress, result

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Measure(StrEnum):
    pmepr = "pmepr"
    sidelobe = "sidelobe"
    merit = "merit"


def search(
    q: FamilyQ,
    size: Size,
    m: M,
    by: Annotated[
        Measure, typer.Option(help="Lowest PMEPR, lowest peak sidelobe, or highest merit factor.")
    ] = Measure.pmepr,
    top: Annotated[int, typer.Option(help="How many of the best to give.")] = 1,
    samples: Annotated[
        int | None, typer.Option(help="Try this many at random. Default: try all.")
    ] = None,
    seed: DrawSeed = 0,
    catalogue: Catalogue = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=1024, help="Local processes. Default: one a core.")
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Run on this Dask cluster. Default: run locally."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            "-o",
            metavar="FOLDER",
            help="Write a spec for each, as pmepr_1.toml and so on. Default: print them.",
        ),
    ] = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Find the best sequences of a family.

    It prints a spec whose member (0, 0) is the best. With --top, the runners-up follow as comments,
    so that the output is still one spec. With -o, each gets a file of its own.

    \b
    Examples:
      paraseq search --q 2 --size 2 --m 5 --by merit > best.toml
      paraseq search --q 4 --size 4 --m 3 --samples 2000 --top 3 -o best
    """
    import paraseq
    from paraseq.families import Plan

    with progress("Listing Butson matrices"):
        family = load_family(q, size, m, catalogue)
        tried = Plan(family, by, top, samples, seed).candidates()
    paths = [] if out is None else _spec_paths(out, by, top, force)
    with contextlib.ExitStack() as stack:
        executor = _executor(stack, jobs, scheduler)
        advance = stack.enter_context(progress(f"Measuring {tried:,} sequences", tried))
        found = paraseq.search(
            family,
            by.value,
            top=top,
            samples=samples,
            seed=seed,
            executor=executor,
            progress=advance,
        )

    among = f"{tried:,} samples" if samples else f"all {tried:,} with constant 0"
    titles = [
        f"{rank}. {by} = {value}, among {among}" for rank, (value, _) in enumerate(found, start=1)
    ]
    specs = [paraseq.dumps(code) for _, code in found]
    best = [{"value": value, "spec": spec} for (value, _), spec in zip(found, specs)]
    if out is None:
        text = _one_document(titles, specs)
    else:
        for path, title, spec, entry in zip(paths, titles, specs, best):
            _write(path, f"# {title}\n{spec}", force)
            entry["file"] = str(path)
        text = "\n".join(f"{title}: {path}" for title, path in zip(titles, paths))
    result(text, {"by": by, "tried": tried, "best": best}, as_json)


def _spec_paths(folder: Path, by: Measure, top: int, force: bool) -> list[Path]:
    """Return the files to write. One that may not be written is refused now, before the search."""
    from paraseq import InputError
    from paraseq.formats import check_replaceable

    if folder.is_file() or folder.suffix == ".toml":
        raise InputError(f"{folder} names a file; give a folder, which gets a file for each", "-o")
    paths = [folder / f"{by}_{rank}.toml" for rank in range(1, top + 1)]
    for path in paths:
        check_replaceable(path, force)
    folder.mkdir(parents=True, exist_ok=True)
    return paths


def _write(path: Path, text: str, force: bool) -> None:
    from paraseq.formats import output_file

    with output_file(path, force) as file:
        file.write(text.encode())


def _one_document(titles: list[str], specs: list[str]) -> str:
    """Return the first spec, and the others as comments, since TOML allows only one [code]."""
    sections = [f"# {titles[0]}\n{specs[0]}"]
    for title, spec in zip(titles[1:], specs[1:]):
        sections.append(textwrap.indent(f"{title}\n{spec}", "# "))
    return "\n".join(sections).rstrip()


def _executor(stack: contextlib.ExitStack, jobs: int | None, scheduler: str | None) -> "Executor":
    """Return local processes or a Dask cluster's workers, which last as long as `stack`."""
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    from paraseq import InputError
    from paraseq.support import ToolError, require

    if scheduler is None:
        # The progress bar has a thread, and forking beside one can deadlock.
        return stack.enter_context(ProcessPoolExecutor(jobs, get_context("spawn")))
    require("distributed", "dask")
    from distributed import Client

    try:
        client = stack.enter_context(Client(scheduler, timeout=10))
        client.wait_for_workers(1, timeout=60)
    except ValueError as error:
        raise InputError(
            f"{error}; give an address such as tcp://HOST:8786", "--scheduler"
        ) from None
    except OSError as error:
        raise ToolError(f"no Dask cluster with a worker answers at {scheduler}: {error}") from None
    executor: Executor = client.get_executor(pure=False)
    return executor
