# amaranth: UnusedElaboratable=no
"""The base class of the cores, through which the emitters learn their ports and documents."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

from amaranth.lib import wiring

from paraseq import Code, Spec
from paraseq.spec import Core

from ..blocks import Port


class Outline(NamedTuple):
    """How the comment at the top of the emitted HDL describes a core."""

    what: str  # such as "a generator of"; the header adds "2 x 2 sequences of length 128"
    blocks: list[str]  # the block diagram, in the order in which a beat passes it


def spec_from(code: Code | Spec, kind: str, keys: Mapping[str, Any], **parts: Any) -> Spec:
    """Return the spec that a core's constructor was given.

    `keys` are keys of `[core]`, and `parts` are the schedule and the pulses. If `code` is a whole
    `Spec`, only the arguments that differ from their defaults override it.
    """
    spec = code if isinstance(code, Spec) else Spec(code)
    given_parts = {name: part for name, part in parts.items() if part}
    given_keys = {
        key: value for key, value in keys.items() if value != Core.model_fields[key].default
    }
    return replace(spec, **given_parts).replace(kind=kind, **given_keys)


class CoreComponent(wiring.Component):
    """The base of every core. A subclass has a `latency`, and defines the hooks below.

    The hooks are private so that they stay out of the cores' public interface. Other packages reach
    them through `core_ports`, `core_outline` and `core_documents`.
    """

    _spec: Spec
    _documents: ClassVar[dict[str, str]]  # the template for each file extension

    def _ports(self) -> list[Port]:
        """Return the ports of the emitted module, without the clock and the reset."""
        raise NotImplementedError

    def _outline(self) -> Outline:
        """Return the description for the top of the emitted HDL."""
        raise NotImplementedError

    def _facts(self) -> dict[str, Any]:
        """Return the values that the core's templates read, beside the spec and the ports."""
        raise NotImplementedError


def core_ports(core: CoreComponent) -> list[Port]:
    """Return a core's ports under their AXI names, without the clock and the reset."""
    return core._ports()


def core_outline(core: CoreComponent) -> Outline:
    """Return the description of a core for the top of its HDL."""
    return core._outline()


def core_documents(core: CoreComponent) -> tuple[dict[str, str], dict[str, Any]]:
    """Return the template for each file extension, and the values that fill the templates."""
    return core._documents, core._facts()
