"""`paraseq search`."""

import contextlib
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from ..flags import Catalogue, DrawSeed, FamilyQ, Json, M, Size, load_family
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
    top: Annotated[int, typer.Option(help="How many to print.")] = 1,
    samples: Annotated[
        int | None, typer.Option(help="Try this many at random. Default: try all.")
    ] = None,
    seed: DrawSeed = 0,
    catalogue: Catalogue = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=1024, help="Local processes. Default: one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Print the specs whose member (0, 0) is the best of a family.

    \b
    Examples:
      paraseq search --q 2 --size 2 --m 5 --by merit > best.toml
      paraseq search --q 4 --size 4 --m 3 --samples 2000 --top 3
    """
    import paraseq
    from paraseq.families import Plan

    with progress("Listing Butson matrices"):
        family = load_family(q, size, m, catalogue)
        tried = Plan(family, by, top, samples, seed).candidates()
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
    best = [{"value": value, "spec": paraseq.dumps(code)} for value, code in found]
    text = "\n".join(
        f"# {k}. {by} = {entry['value']}, among {among}\n{entry['spec']}"
        for k, entry in enumerate(best, 1)
    )
    result(text.rstrip(), {"by": by, "tried": tried, "best": best}, as_json)


def _executor(stack: contextlib.ExitStack, jobs: int | None, scheduler: str | None) -> "Executor":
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
