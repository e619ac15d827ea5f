# amaranth: UnusedElaboratable=no
"""Modules and signals with the names and comments that the emitted HDL shows.

Signals that are named `name[0]`, `name[1]`, and so on, are emitted as one array.
"""

from typing import Any

from amaranth import Module, Signal, Value


def described(summary: str) -> Module:
    """Return an empty Module, which is emitted as a section with `summary` as its title.

    The title has the form "Name: what it does."
    """
    m = Module()
    m.summary = summary
    return m


def named(m: Module, value: Value, name: str, comment: str | None = None) -> Signal:
    """Return a wire that carries `value`. Without a wire, an expression is built again at each use.

    The emitted HDL inlines a wire that has no gate, or that is read only once. To keep its name,
    give it a comment; an empty one will do.
    """
    wire = Signal(value.shape(), name=name, attrs={} if comment is None else {"comment": comment})
    m.d.comb += wire.eq(value)
    return wire


def register(shape: Any, name: str, comment: str = "", *, reset: int | None = None) -> Signal:
    """Return a signal for a register. It has a reset only if `reset` gives the reset value."""
    attrs = {"comment": comment} if comment else {}
    return Signal(shape, name=name, init=reset or 0, reset_less=reset is None, attrs=attrs)


def constant(name: str, value: int, width: int, comment: str = "") -> Signal:
    """Return a named constant, such as a `localparam`. To Amaranth it is an undriven signal."""
    return Signal(width, name=name, init=value, attrs={"constant": 1, "comment": comment})


def indexed(name: str, index: int, count: int) -> str:
    """Return the name of one of `count` signals: `name[index]`, or `name` if it is the only one."""
    return f"{name}[{index}]" if count > 1 else name
