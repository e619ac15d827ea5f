"""The keys of `[core]` as flags, declared once for `build`, `verify` and `synth`."""

import functools
import inspect
from collections.abc import Callable
from enum import StrEnum
from typing import Annotated, Any

import typer


class CoreKind(StrEnum):
    generator = "generator"
    programmable = "programmable"
    correlator = "correlator"


class Output(StrEnum):
    iq = "iq"
    phase = "phase"


class Input(StrEnum):
    real = "real"
    complex = "complex"


class Scaling(StrEnum):
    full = "full"
    halve = "halve"


CoreKeys = dict[str, Any]

CORE_FLAGS: dict[str, tuple[type, str]] = {
    "kind": (CoreKind, "The kind of core."),
    "lanes": (int, "Samples a clock."),
    "output": (Output, "What a generator's sample is."),
    "iq_bits": (int, "Bits of I, and of Q."),
    "payload": (bool, "Commands carry linear coefficients."),
    "row": (int, "The row that a correlator matches, or that a core without AXI ports plays."),
    "input": (Input, "What a correlator's samples are."),
    "input_bits": (int, "Bits of each."),
    "scaling": (Scaling, "Exact, or a bit dropped at each butterfly."),
}


def with_core_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Put the flags in place of the parameter `core`, which then gets those that were given."""
    flags = [
        inspect.Parameter(
            key,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[kind | None, typer.Option(help=text)],
        )
        for key, (kind, text) in CORE_FLAGS.items()
    ]

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        values = {key: arguments.pop(key) for key in CORE_FLAGS}
        given = {key: value for key, value in values.items() if value is not None}
        core = {key: str(v) if isinstance(v, StrEnum) else v for key, v in given.items()}
        command(core=core, **arguments)

    parameters = list(inspect.signature(command).parameters.values())
    at = [parameter.name for parameter in parameters].index("core")
    parameters[at : at + 1] = flags
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
