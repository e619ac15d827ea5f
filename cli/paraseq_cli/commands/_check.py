"""`paraseq check`."""

from typing import Annotated

import typer

from ..flags import Files, Force, Json, JunitPath, ReadingFlags
from ..output import FAILED, junit_file, plain_facts, progress, result


def check(
    files: Files,
    *,
    reading: ReadingFlags,
    complete: Annotated[
        bool, typer.Option("--complete", help="Pass only a complete code.")
    ] = False,
    tolerance: Annotated[
        float | None,
        typer.Option(
            help="For samples that are no roots of unity: the sidelobes that pass, as a fraction "
            "of the peak. Default: what the rounding of their digits can explain."
        ),
    ] = None,
    junit: JunitPath = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Check whether the sequences in files are complementary.

    They pass as a complementary set or as a complete code. If they fail, it says where.

    It reads text, CSV, .xlsx, source code, ROM files, VCD, .npy, .npz, .mat, WAV, raw samples and
    SigMF, up to 2^24 samples.

    \b
    Examples:
      paraseq check ga.txt gb.txt
      paraseq check rom.mem --length 128 --complete
      paraseq check codes.vhd --variable ga --variable gb
    """
    with junit_file(junit, force, "check") as results, progress("Checking"):
        import paraseq

        verdict = paraseq.check(files, complete=complete, tolerance=tolerance, **reading)
        results.verdict(verdict.passed, str(verdict))
    result(str(verdict), plain_facts(verdict), as_json)
    raise typer.Exit(0 if verdict.passed else FAILED)
