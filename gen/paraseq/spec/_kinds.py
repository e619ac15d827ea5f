"""The table of the kinds of core, and the choice of a spec's options class from it."""

from collections.abc import Mapping

from ..support import InputError, Keys, Section, brief, suggest, validated
from ._core import Core
from ._correlator import CorrelatorOptions
from ._detector import DetectorOptions
from ._generator import GeneratorOptions
from ._keys import Key, declared_keys
from ._programmable import ProgrammableOptions
from ._receiver import ReceiverOptions

CORE_OPTIONS: dict[str, type[Core]] = {
    "generator": GeneratorOptions,
    "programmable": ProgrammableOptions,
    "correlator": CorrelatorOptions,
    "receiver": ReceiverOptions,
    "detector": DetectorOptions,
}


def core_keys() -> dict[str, Key]:
    """Return the keys of `[core]` by name. The choices of `kind` are the table above."""
    keys = {key.name: key for key in declared_keys(Core)}
    keys["kind"] = keys["kind"]._replace(choices=tuple(CORE_OPTIONS))
    return keys


def kinds_with(key: str) -> list[str]:
    """Return the kinds of core that take a key. All of them take `kind`."""
    return [kind for kind, options in CORE_OPTIONS.items() if key in ("kind", *options.own_keys)]


def core_options(keys: Keys, homes: Mapping[str, type[Section]] | None = None) -> Core:
    """Return the `[core]` table with these keys, as the class of its kind.

    `homes` names the file's other tables, so that a message can say where a stray key belongs.
    """
    kind = keys.get("kind", Core.model_fields["kind"].default)
    if not isinstance(kind, str) or kind not in CORE_OPTIONS:
        raise InputError(
            f"{brief(kind)} is not a kind of core; {suggest(str(kind), CORE_OPTIONS)}", "kind"
        )
    core = validated(CORE_OPTIONS[kind], keys, homes)
    for key, value in core.model_dump(exclude_defaults=True).items():
        kinds = kinds_with(key)
        if kind not in kinds:
            shown = "true" if value is True else brief(value)
            choices = " or ".join(f'"{other}"' for other in kinds)
            raise InputError(
                f"{shown} is not for a {kind} core; remove it, or set kind = {choices}", key
            )
    return core
