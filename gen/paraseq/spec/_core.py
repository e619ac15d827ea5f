"""The `[core]` table. Each key is declared here, and each kind of core says which it takes."""

from abc import abstractmethod
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field, StrictInt
from pydantic_core import PydanticCustomError

from ..support import InputError, Keys, Section, brief

if TYPE_CHECKING:
    from ._spec import Spec

Output = Literal["iq", "phase", "real", "pulser"]
Target = Literal["generic", "ice40", "ecp5", "xilinx"]


def _from_fraction(value: object) -> object:
    """Sixteenths read better as "6/16" than as 0.375, so both are taken."""
    if value is None or type(value) in (int, float):
        return value
    numerator, _, denominator = str(value).partition("/")
    try:
        return float(numerator) / float(denominator or 1)
    except (ValueError, ZeroDivisionError):
        expected = {"expected": 'a number such as 0.375, or a fraction such as "6/16"'}
        raise PydanticCustomError("fraction", "{expected}", expected) from None


class Core(Section):
    """What to build from the code. A key that the kind does not take keeps its default."""

    own_keys: ClassVar[tuple[str, ...]]
    _takes_pulses: ClassVar[bool] = True  # if not, it ignores or refuses them

    kind: str = "generator"
    lanes: int = 1
    output: Output = "iq"
    iq_bits: int = 16
    payload: bool = False
    row: int = 0
    input: Literal["real", "complex"] = "real"
    input_bits: int = 16
    scaling: Literal["full", "halve"] = "full"
    hold: int = 1
    rows: Annotated[tuple[StrictInt, ...], Field(strict=False)] = (0,)
    bins: int | None = None
    trigger: bool = False
    col: int = 0
    marks: bool = False
    cycles: int = 0
    sync: bool = False
    programmable: bool = False
    threshold: Annotated[float | None, BeforeValidator(_from_fraction)] = None
    lead: int = 0
    target: Target = "generic"

    def completed(self, spec: "Spec") -> "Core":
        """These options, with the defaults that come from the rest of the spec."""
        return self

    @abstractmethod
    def check(self, spec: "Spec") -> None:
        """Refuse a spec that this kind of core cannot be built from."""

    def notes(self, spec: "Spec") -> list[str]:
        """What `build` should tell of a spec that it accepts."""
        pulses, size = spec.pulses, spec.code.size
        if self._takes_pulses and pulses and pulses.count % size:
            return [
                f"pulses.count = {pulses.count:,} is no multiple of N = {size}, so the range "
                "sidelobes do not cancel within a burst."
            ]
        return []

    def arguments(self) -> Keys:
        """The keys that this kind takes, with their values."""
        return self.model_dump(include=set(self.own_keys))

    def stated_keys(self) -> Keys:
        """Those that are not at their default; and the target whenever it was given.

        A synthesis writes for iCE40 unless the spec names a target, which may be "generic".
        """
        keys = self.model_dump(exclude_defaults=True)
        return keys | {"target": self.target} if "target" in self.model_fields_set else keys

    def _check_cycles(self) -> None:
        if not 0 <= 2 * self.cycles <= self.hold:
            raise InputError(
                f"{brief(self.cycles)} is not from 0 to hold / 2, and hold = {self.hold}; "
                "a cycle takes two samples or more",
                "cycles",
            )
