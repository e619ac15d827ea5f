"""Long runs of plain numbers, which are kept from the parsers.

A syntax tree takes about 1 kB a number. So the middle of a long list is replaced by one name, and
its numbers are put back where that name is met as an element of a list.
"""

import itertools
import re
from collections.abc import Iterable

from ....support import MAX_READ, InputError
from ...blocks import TOO_MANY_SAMPLES
from ._messages import COPY_THE_TABLES
from ._values import Value, prefixed_word

MOST_TOKENS = 1 << 20
_NAME = "paraseq_run_"
_DECIMAL = r"[-+]?+(?:0|[1-9][0-9]{0,17}+)(?:\.[0-9]{1,30}+(?:[eE][-+]?[0-9]{1,2}+)?+)?+"
_NUMBER = rf"(?:0x[0-9a-fA-F]{{1,16}}+|{_DECIMAL})"
# A run that starts in the middle of a line may start in a comment, so it ends with that line.
_WITH_COMMAS = re.compile(
    rf"(?m)^[ \t]*+{_NUMBER},\s*+(?P<lines>(?:{_NUMBER},\s*+){{8,}}+)"
    rf"|(?<=[\[{{(,])[ \t]*+(?P<line>(?:{_NUMBER},[ \t]*+){{8,}}+)"
)
_GAP = r"(?:,[ \t]*+|[ \t]++)"
_WITH_SPACES = re.compile(
    rf"(?<![^\s\[,;]){_NUMBER}{_GAP}(?P<line>(?:{_NUMBER}{_GAP}(?=[-+]?[0-9])){{8,}}+)"
)


class Runs:
    """Takes the long runs of numbers out of a text, and keeps them by name.

    `text` is the source with a name in place of each run, and every line where it was. `spaces`
    says that spaces may separate numbers too, as in MATLAB.
    """

    def __init__(self, text: str, spaces: bool = False, most_tokens: int = MOST_TOKENS) -> None:
        self._runs: dict[str, str] = {}
        self._count = 0
        pattern = _WITH_SPACES if spaces else _WITH_COMMAS
        self.text = text if _NAME in text else pattern.sub(self._replaced, text)
        _check_tokens(self.text, most_tokens)

    def _replaced(self, found: re.Match[str]) -> str:
        group = found.lastgroup or 0
        run = found[group]
        name = f"{_NAME}{len(self._runs)}"
        self._runs[name] = run
        self._count += run.count(",") or run.count(" ")
        if self._count > 2 * MAX_READ:
            raise InputError(TOO_MANY_SAMPLES)
        before = found.string[found.start() : found.start(group)]
        return f"{before}{name}, " + "\n" * run.count("\n")

    def __contains__(self, name: str) -> bool:
        return name in self._runs

    def count(self, names: Iterable[str]) -> int:
        """Return how many numbers these names stand for. Those that are not runs stand for none."""
        runs = (self._runs[name] for name in names if name in self._runs)
        return sum(run.count(",") or len(run.split()) for run in runs)

    def numbers(self, name: str) -> list[Value]:
        """Return the numbers of the run with this name."""
        numbers: list[Value] = []
        values: dict[str, Value] = {}
        # In pieces, since a string for each of many millions of numbers would fill the memory.
        for piece in re.finditer(r"(?s).{1,100000}[^\s,]*", self._runs[name]):
            tokens = piece[0].replace(",", " ").split()
            values |= {token: _value(token) for token in set(tokens) - values.keys()}
            numbers += map(values.__getitem__, tokens)
        return numbers


def _value(token: str) -> Value:
    if word := prefixed_word(token):
        return word
    return float(token) if "." in token else int(token)


def _check_tokens(text: str, most: int) -> None:
    if len(text) <= most:
        return
    beyond_the_limit = itertools.islice(re.finditer(r"\w+|\S", text), most, None)
    if any(beyond_the_limit):
        raise InputError(
            f"as source code it is past the limit of {most:,} tokens; {COPY_THE_TABLES}"
        )
