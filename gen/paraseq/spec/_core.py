"""The `[core]` table: the declaration of each key, and the base class of each kind's options."""

from abc import abstractmethod
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field, StrictInt
from pydantic_core import PydanticCustomError

from ..support import MAX_HOLD, InputError, Keys, Section, brief
from ._keys import About, check_limits

if TYPE_CHECKING:
    from ._spec import Spec

Output = Literal["iq", "phase", "real", "pulser"]
Target = Literal["generic", "ice40", "ecp5", "xilinx"]


def _from_fraction(value: object) -> object:
    """Return a fraction such as "6/16" as a number. Sixteenths read better that way."""
    if value is None or type(value) in (int, float):
        return value
    numerator, _, denominator = str(value).partition("/")
    try:
        return float(numerator) / float(denominator or 1)
    except (ValueError, ZeroDivisionError):
        expected = {"expected": 'a number such as 0.375, or a fraction such as "6/16"'}
        raise PydanticCustomError("fraction", "{expected}", expected) from None


class Core(Section):
    """The `[core]` table of a spec, which says what to build from the code.

    Each kind of core is a subclass, which lists the keys that it takes in `own_keys`. The other
    keys keep their defaults, so that any key can be read from any spec.

    Examples
    --------
    >>> import paraseq
    >>> core = paraseq.load("802.11ad-32").replace(kind="correlator", lanes=4).core
    >>> core.kind, core.lanes, core.input_bits
    ('correlator', 4, 16)
    """

    own_keys: ClassVar[tuple[str, ...]]
    _takes_pulses: ClassVar[bool] = True  # if not, it ignores or refuses them

    # Specs and headers list their keys in this order, so a reordering outdates built folders.
    kind: Annotated[str, About("The kind of core.")] = "generator"
    lanes: Annotated[
        int,
        About(
            "Samples on each clock.",
            details="""
            | core | `lanes` may be |
            |---|---|
            | generator, L = 2^m | Any power of two up to 64 that divides `hold` x L. |
            | generator, any L up to 4,096 | Any divisor of `hold` x L, up to 64. |
            | programmable | A power of N, or of 2 if N = 2^n. At most 64, and at most L. |
            | correlator, receiver, detector | 1 to 16. |

            So a generator of length 10 with `hold = 3` takes 1, 2, 3, 5, 6, 10, 15 or 30 lanes.

            For a longer code, only the lowest digits of t count, as many as have at most 4,096
            values together. With L = 3^9 those are seven digits, so `lanes` divides `hold` x 3^7.
            If a value is refused, the message lists the choices.
            """,
        ),
    ] = 1
    output: Annotated[
        Output,
        About(
            "What a sample is: I and Q, the phase, I alone, or a pulser's two pins.",
            details="""
            `"phase"` cannot show silence or a carrier. So it does not go with `cycles`, or with
            pulses that have listening time between them.

            `"real"` and `"pulser"` have no Q. For q > 2 they need a carrier, with
            0 < 2 x `cycles` < `hold`.
            """,
        ),
    ] = "iq"
    iq_bits: Annotated[int, About("Bits of I, and of Q, in the output.", limits=(2, 32))] = 16
    payload: Annotated[
        bool,
        About(
            "Each command carries linear coefficients, which makes the core a block encoder.",
            details="It does not go with a schedule, `[pulses]` or `trigger`.",
        ),
    ] = False
    row: Annotated[
        int,
        About(
            "The row of the code that the core matches, or that a trigger plays.",
            details="""
            From 0 to N - 1. A generator takes it only with `trigger`, since otherwise each command
            names its own row. A correlator or detector with a schedule uses the schedule's row.
            """,
        ),
    ] = 0
    input: Annotated[
        Literal["real", "complex"], About("Whether an input sample is I alone, or I and Q.")
    ] = "real"
    input_bits: Annotated[int, About("Bits of I, and of Q, in the input.", limits=(2, 32))] = 16
    scaling: Annotated[
        Literal["full", "halve"],
        About(
            "Keep the sums exact, or drop a bit at each butterfly.",
            details="""
            | value | the result | bits |
            |---|---|---|
            | `"full"` | Exact. | `input_bits` + ceil(log2 L) + 1 |
            | `"halve"` | Divided by L, to within log2 L units. It never wraps. | `input_bits` + 1 |

            `"halve"` needs a `seed`, `golay` or `recursion` code whose N and L are powers of two.
            It does not go with a schedule.
            """,
        ),
    ] = "full"
    hold: Annotated[int, About("Samples that each chip lasts.", limits=(1, MAX_HOLD))] = 1
    rows: Annotated[
        tuple[StrictInt, ...],
        Field(strict=False),  # TOML gives a list
        About(
            "The rows to separate, one for each transmitter.",
            details="""
            As a flag it is `--rows 0,1`. When a triggered generator's spec becomes a receiver's,
            the default is that generator's `row`.
            """,
        ),
    ] = (0,)
    bins: Annotated[
        int | None,
        About(
            "Values in each range profile or impulse response.",
            default="as many as fit",
            details="""
            A multiple of `lanes`. A receiver has at most `period` - `hold` x (L - 1) bins, since a
            later echo runs into the next period. A detector has at most `hold` x L.
            """,
        ),
    ] = None
    trigger: Annotated[
        bool, About("A rising edge on an input plays a frame, in place of a command.")
    ] = False
    col: Annotated[
        int,
        About(
            "The col of the member that a trigger plays.",
            details="From 0 to N - 1. A schedule and `[pulses]` name their own cols.",
        ),
    ] = 0
    marks: Annotated[
        bool, About("Add tuser to the output. It marks a frame's first beat, and gates each pulse.")
    ] = False
    cycles: Annotated[
        int,
        About(
            "Whole cycles of a carrier in each chip.",
            details="""
            From 0, for no carrier, to `hold` / 2. Only a generator uses it. The cores that take
            samples accept it, so that one spec serves both ends of a link.
            """,
        ),
    ] = 0
    sync: Annotated[
        bool, About("A burst starts at a mark on tuser, and is not counted from the reset.")
    ] = False
    programmable: Annotated[
        bool,
        About(
            "The code to match is set through an AXI4-Lite port.",
            details="""
            It needs a pair (N = 2) of kind `seed`, `golay` or `recursion`, with L = 2^m, and no
            schedule. For a programmable generator, use `kind = "programmable"`.
            """,
        ),
    ] = False
    threshold: Annotated[
        float | None,
        BeforeValidator(_from_fraction),
        About(
            "How well each member must match, in sixteenths, such as 6/16.",
            default="the lowest from 6/16 that finds a clean frame at its start",
            details="""
            A multiple of 1/16, from 1/16 to 15/16. Write it as `0.375` or as `"6/16"`.
            """,
        ),
    ] = None
    lead: Annotated[
        int,
        About(
            "Values of the impulse response that come before the frame's start.",
            details="A multiple of `lanes`, and less than `bins`.",
        ),
    ] = 0
    target: Annotated[
        Target,
        About(
            "The FPGA family that the source is written for.",
            details="""
            It never changes what the core does on any clock. The key alone starts no synthesis.
            The flag `--target` of `build` and `synth` sets the key, and also measures the core.
            """,
        ),
    ] = "generic"

    def completed(self, spec: "Spec") -> "Core":
        """Return these options, with the defaults that come from the rest of the spec.

        Parameters
        ----------
        spec : Spec
            The spec that these options belong to.
        """
        return self

    @abstractmethod
    def check(self, spec: "Spec") -> None:
        """Raise an `InputError` if this kind of core cannot be built from the spec.

        Parameters
        ----------
        spec : Spec
            The spec that these options belong to.
        """

    def notes(self, spec: "Spec") -> list[str]:
        """Return the warnings that `build` prints for a spec that it accepts.

        Parameters
        ----------
        spec : Spec
            The spec that these options belong to.
        """
        pulses, size = spec.pulses, spec.code.size
        if self._takes_pulses and pulses and pulses.count % size:
            return [
                f"pulses.count = {pulses.count:,} is no multiple of N = {size}, so the range "
                "sidelobes do not cancel within a burst."
            ]
        return []

    def arguments(self) -> Keys:
        """Return the keys that this kind of core takes, with their values."""
        return self.model_dump(include=set(self.own_keys))

    def stated_keys(self) -> Keys:
        """Return the keys that a spec file has to state: those that differ from their defaults.

        A `target` that was given is always among them. A synthesis writes for iCE40 unless the
        spec names a target, so even the default, "generic", says something.
        """
        keys = self.model_dump(exclude_defaults=True)
        if "target" in self.model_fields_set:
            keys["target"] = self.target
        return keys

    def _check_shared_keys(self) -> None:
        """Check what is the same for every kind: the declared limits, and the carrier."""
        check_limits(self)
        if not 0 <= 2 * self.cycles <= self.hold:
            raise InputError(
                f"{brief(self.cycles)} is not from 0 to hold / 2, and hold = {self.hold}; a cycle "
                "takes two samples or more, so change cycles or raise hold",
                "cycles",
            )
