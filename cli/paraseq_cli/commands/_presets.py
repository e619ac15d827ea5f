"""`paraseq presets`."""

from typing import Annotated

import typer

from ..flags import Json
from ..output import result


def presets(
    name: Annotated[
        str | None, typer.Argument(help="The preset to print. Default: list them all.")
    ] = None,
    as_json: Json = False,
) -> None:
    """List the standards' codes, or print one as a spec file.

    Any command takes one of these names in place of a spec file.

    \b
    Examples:
      paraseq presets
      paraseq presets 802.11ad-128 > mine.toml
    """
    from paraseq import InputError
    from paraseq.spec import PRESETS, preset_text, preset_titles
    from paraseq.support import brief, suggest

    if name is None:
        titles = preset_titles(each_of_a_family=as_json)
        result("\n".join(f"{key:27}{title}" for key, title in titles.items()), titles, as_json)
    elif name in PRESETS:
        result(preset_text(name).rstrip(), {"name": name, "spec": preset_text(name)}, as_json)
    else:
        raise InputError(f"{brief(name)} is not a preset; {suggest(name, PRESETS)}")
