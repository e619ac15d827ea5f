"""The keys of `[core]` and `[pulses]` as flags. All about them comes from `paraseq.spec`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from ._groups import FlagGroup, Flags, flag, one_of

if TYPE_CHECKING:
    from paraseq.spec import Key

_CORE_HEADING = "The spec's [core] keys. A default holds if the spec has none"
_PULSES_HEADING = "The spec's [pulses] keys. If it has none, give --period and --count"


def key_flags(*names: str) -> FlagGroup:
    """Return a group with the flags of only these keys of `[core]`."""

    def declare() -> dict[str, Any]:
        from paraseq.spec import core_keys

        return {name: _key_flag(core_keys()[name], _CORE_HEADING) for name in names}

    return FlagGroup(declare)


def _all_keys() -> dict[str, Any]:
    from paraseq.spec import CORE_OPTIONS, Pulses, core_keys, declared_keys, kinds_with

    flags = {}
    for name, key in core_keys().items():
        kinds = kinds_with(name)
        is_for_all = len(kinds) == len(CORE_OPTIONS)
        flags[name] = _key_flag(key, _CORE_HEADING, [] if is_for_all else kinds)
    del flags["target"]  # its flag also starts a synthesis, so `build` and `synth` have their own
    for key in declared_keys(Pulses):
        flags[key.name] = _key_flag(key, _PULSES_HEADING)
    return flags


CoreFlags = Annotated[Flags, FlagGroup(_all_keys)]


def _key_flag(key: "Key", heading: str, kinds: list[str] | None = None) -> Any:
    """Return a key's flag. Its help lists `kinds`, if they are given."""
    sentences = [key.about.meaning]
    if key.about.limits:
        lowest, highest = key.about.limits
        sentences.append(f"From {lowest:,} to {highest:,}.")
    if kinds:
        sentences.append(f"For: {', '.join(kinds)}.")
    if key.type is tuple:
        sentences.append("Repeatable.")
    sentences.append("No default." if key.is_required else f"Default: {_default_text(key)}.")
    text = " ".join(sentences)

    if key.choices:
        return flag(one_of(key.choices), text, heading=heading)
    if key.type is tuple:
        return flag(list[str], text, metavar="I,J", heading=heading, callback=_whole_numbers)
    if key.parses_text:
        return flag(str, text, metavar="X", heading=heading)
    return flag(key.type, text, heading=heading)


def _default_text(key: "Key") -> str:
    if key.about.default:
        return key.about.default
    if key.type is bool:
        return "on" if key.default else "off"
    if key.type is tuple:
        return ",".join(map(str, key.default))
    return str(key.default)


def _whole_numbers(texts: list[str] | None) -> list[int] | None:
    """Return the numbers of a list, which may be given as `0,1`, as `[0, 1]` or one at a time."""
    if not texts:
        return None
    try:
        return [int(number) for text in texts for number in text.strip("[]").split(",")]
    except ValueError:
        raise typer.BadParameter("give whole numbers, such as 0,1") from None
