"""The table of the kinds of core."""

from collections.abc import Mapping

from ..support import InputError, Keys, Section, brief, suggest, validated
from ._core import Core
from ._correlator import CorrelatorOptions
from ._detector import DetectorOptions
from ._generator import GeneratorOptions
from ._programmable import ProgrammableOptions
from ._receiver import ReceiverOptions

CORE_OPTIONS: dict[str, type[Core]] = {
    "generator": GeneratorOptions,
    "programmable": ProgrammableOptions,
    "correlator": CorrelatorOptions,
    "receiver": ReceiverOptions,
    "detector": DetectorOptions,
}


def core_options(keys: Keys, homes: Mapping[str, type[Section]] | None = None) -> Core:
    """The `[core]` table with these keys, as the class of its kind."""
    kind = keys.get("kind", "generator")
    if not isinstance(kind, str) or kind not in CORE_OPTIONS:
        raise InputError(
            f"{brief(kind)} is not a kind of core; {suggest(str(kind), CORE_OPTIONS)}", "kind"
        )
    core = validated(CORE_OPTIONS[kind], keys, homes)
    for key, value in core.model_dump(exclude_defaults=True, exclude={"kind"}).items():
        if key not in core.own_keys:
            owners = [name for name, other in CORE_OPTIONS.items() if key in other.own_keys]
            fix = f'remove it, or set kind = "{owners[0]}"' if owners else "remove it"
            shown = "true" if value is True else brief(value)
            raise InputError(f"{shown} is not for a {kind} core; {fix}", key)
    return core
