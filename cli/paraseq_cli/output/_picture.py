"""Writing a figure, in the format that the file's extension names."""

from pathlib import Path
from typing import Any

PICTURE_EXTENSIONS = (".png", ".svg", ".pdf")


def picture_format(path: Path, flag: str = "-o") -> str:
    """Return the format that a file's extension names, such as "png".

    It raises if the picture could not be drawn, so call it before any long work.
    """
    from paraseq import InputError
    from paraseq.support import require

    if path.suffix.lower() not in PICTURE_EXTENSIONS:
        known = ", ".join(PICTURE_EXTENSIONS)
        raise InputError(f"{path} has no known file extension; use one of {known}", flag)
    require("matplotlib", "plot")
    return path.suffix.lower()[1:]


def save_picture(figure: Any, path: Path, force: bool) -> None:
    """Write a matplotlib figure. Only with `force` does it replace someone else's file."""
    from paraseq.formats import output_file

    with output_file(path, force) as file:
        figure.savefig(file, format=picture_format(path))
