"""Value change dumps (IEEE 1800, 21.7), sampled as a flip-flop would sample them.

pyvcd's reader is not used: it refuses a third of the dumps that we tried, GHDL's among them.
"""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, line_of, listed
from ._names import Named, Names, the_one
from ._pieces import pieces
from ._signals import Samples, Signal

_START = re.compile(r"\s*(META .*\s*)?\$(date|version|timescale|comment|scope|var|attrbegin)\s")
_LEVELS = str.maketrans("hHlLXzZuUwW-", "1100xxxxxxxx")  # VHDL's nine values as 0, 1 and x
_MOST_SIGNALS = 1 << 20
_ROWS_AT_A_TIME = 1 << 16


class _Variable(NamedTuple):
    title: str
    code: str  # what stands for it among the changes
    width: int
    is_real: bool


def is_vcd(text: str) -> bool:
    return bool(_START.match(text[:10_000]))


def read_vcd(name: str, text: str, options: ReadOptions) -> list[Block]:
    """Return a block for each signal that `--column` names, sampled by `--clock`."""
    dump = _Dump(text)
    if not options.clock or not options.column:
        raise InputError(_missing_flags(dump, options))
    clock = dump.find_bit(options.clock, "--clock")
    data = [dump.find(wanted) for wanted in options.column]
    valid = [dump.find_bit(wanted, "--valid") for wanted in options.valid]
    signals = [dump.signal(named) for named in data]
    samples = Samples("signal", signals, [named.title for named in valid], options)

    places = [place for named in data + valid for place in named.places]
    edges = 0
    resumed_at = ""  # the first edge after a gap that follows some samples
    for part in _sampled(dump, clock.places[0], places):
        count_before = samples.count
        if part.follows_a_gap and count_before and not resumed_at:
            resumed_at = part.times[0]
        edges += len(part.times)

        def where(row: int, times: Sequence[str] = part.times) -> str:
            return f"{line_of(times[row], text)}before the edge at {times[row]}, "

        samples.add(dump.cells(data, part.values), dump.cells(valid, part.values), where)
        if resumed_at and samples.count > count_before:
            raise InputError(
                f"{line_of(resumed_at, text)}before {resumed_at} the dump is off or {clock.title} "
                "is unknown, so samples may be missing; dump the whole run"
            )
    if not edges:
        raise InputError(f"{clock.title} never rises from 0 to 1; check --clock")
    blocks = samples.blocks(name)
    for block in blocks:
        block.notes.append(f"read before each rising edge of {clock.title}")
    return blocks


class _Dump:
    """A VCD file's variables, and the changes of their values."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.variables = _declarations(self._tokens())
        self.names = Names([variable.title for variable in self.variables])

    def find(self, wanted: str) -> Named:
        """Return the signal of this name.

        A port has a name in each module that it passes. If their values agree, any will do.
        """
        found = self.names.matches(wanted)
        if not found:
            raise InputError(f"it has no signal {brief(wanted)}; {self.names.held('signal')}")
        codes = {tuple(self.variables[k].code for k in named.places) for named in found}
        widths = {self.signal(named).width for named in found}
        if len(codes) == 1 or (len(widths) == 1 and self._always_agree(codes)):
            return found[0]
        return the_one(found, wanted)

    def find_bit(self, wanted: str, flag: str) -> Named:
        """Return the signal that a flag names, which must be one bit wide."""
        named = self.find(wanted)
        if self.signal(named).width != 1:
            raise InputError(f"{flag} takes a signal of one bit, which {named.title} is not")
        return named

    def signal(self, named: Named) -> Signal:
        """Return how a signal's values are read: as reals, or as binary words of its width."""
        parts = [self.variables[place] for place in named.places]
        first = parts[0]
        if len(parts) > 1 and any(part.width != 1 or part.is_real for part in parts):
            raise InputError(f"{named.title} is an array; name one element, such as {first.title}")
        if first.is_real:
            return Signal(named.title)
        return Signal(named.title, sum(part.width for part in parts), radix=2)

    def cells(self, signals: Sequence[Named], values: dict[int, list[str]]) -> list[list[str]]:
        """Return the digits of each signal, from the values of its variables."""
        found = []
        for named in signals:
            parts = []
            for place in named.places:
                digits = {value: _digits(value) for value in set(values[place])}
                parts.append([digits[value] for value in values[place]])
            found.append(list(map("".join, zip(*parts))))
        return found

    def steps(self, codes: Collection[str]) -> Iterator[tuple[str, dict[str, str]]]:
        """Yield each time at which some of these variables change, with their new values."""
        tokens = self._tokens()
        time = "#0"  # as it is written
        now = 0.0
        changes: dict[str, str] = {}
        _skip_past("$enddefinitions", tokens)
        for token in tokens:
            kind = token[0]
            if kind in "01xXzZuUwWhHlL-":  # a bit, with its code joined to it
                if (code := token[1:] or next(tokens, "")) in codes:
                    changes[code] = kind
            elif kind in "bBrRsS":  # a vector, a real or a string, and then its code
                if (code := next(tokens, "")) in codes:
                    changes[code] = token
            elif kind == "#" and (later := self._time(token, now)) > now:
                if changes:
                    yield time, changes
                time = token
                now = later
                changes = {}
            elif token == "$dumpoff":
                yield time, changes
                yield time, dict.fromkeys(codes, "x")
                changes = {}
            elif kind == "$" and not token.startswith(("$dump", "$end")):
                _skip_past("$end", tokens)
            elif kind not in "#$":
                raise InputError(f"{line_of(token, self._text)}{brief(token)} is no value change")
        yield time, changes

    def _tokens(self) -> Iterator[str]:
        return itertools.chain.from_iterable(map(str.split, pieces(self._text, r"\s")))

    def _time(self, token: str, now: float) -> float:
        try:
            time = int(token[1:]) if token[1:].isdecimal() else float(token[1:])
        except ValueError:
            time = -1
        if not time >= now:  # which also refuses NaN
            problem = "is not a time, or is earlier than the last"
            raise InputError(f"{line_of(token, self._text)}{brief(token)} {problem}")
        return time

    def _always_agree(self, signals: Collection[tuple[str, ...]]) -> bool:
        """Return whether these signals have equal values throughout the dump."""
        state = {code: "x" for codes in signals for code in codes}
        for _, changes in self.steps(state):
            state.update(changes)
            if len({tuple(state[code] for code in codes) for codes in signals}) > 1:
                return False
        return True


def _missing_flags(dump: _Dump, options: ReadOptions) -> str:
    """Return the message that asks for --clock and --column, with some likely clocks."""
    bits = [variable.title for variable in dump.variables if variable.width == 1]
    clocks = [title for title in bits if re.search("(?i)cl(oc)?k", title)]
    hint = f", such as {listed(clocks, 3)}," if clocks and not options.clock else ""
    return f"a VCD file needs --clock{hint} and --column; {dump.names.held('signal')}"


class _Part(NamedTuple):
    times: list[str]  # of the edges
    values: dict[int, list[str]]  # of each variable, by its place
    follows_a_gap: bool


def _sampled(dump: _Dump, clock: int, places: Sequence[int]) -> Iterator[_Part]:
    """Yield the values just before each rising edge, some edges at a time."""
    codes = {place: dump.variables[place].code for place in places}
    clock_code = dump.variables[clock].code
    level = "x"
    state = dict.fromkeys([clock_code, *codes.values()], "x")
    part = _Part([], {place: [] for place in codes}, False)
    for time, changes in dump.steps(state):
        if clock_code in changes:
            before = level
            level = _digits(changes[clock_code])
            if before == "0" and level == "1":
                part.times.append(time)
                for place, code in codes.items():
                    part.values[place].append(state[code])
            if part.times and (level == "x" or len(part.times) == _ROWS_AT_A_TIME):
                yield part
                part = _Part([], {place: [] for place in codes}, False)
            if level == "x":
                part = part._replace(follows_a_gap=True)
        state.update(changes)
    if part.times:
        yield part


def _digits(value: str) -> str:
    """Return a value without its prefix, and with x for whatever is not known."""
    if value in ("0", "1"):
        return value
    if value[0] in "rR":
        return "x" if value[1:].lower() == "nan" else value[1:]
    return value.lstrip("bB").translate(_LEVELS)


def _declarations(tokens: Iterator[str]) -> list[_Variable]:
    """Return the variables that the header declares, with their full paths."""
    variables: list[_Variable] = []
    scopes: list[str] = []
    for keyword in tokens:
        if keyword == "$enddefinitions":
            return variables
        if not keyword.startswith("$"):
            continue
        if keyword not in ("$scope", "$upscope", "$var"):
            _skip_past("$end", tokens)
            continue
        up_to_end = itertools.takewhile(lambda token: token != "$end", tokens)
        words = list(itertools.islice(up_to_end, 100))
        if keyword == "$scope":
            parent = scopes[-1] if scopes else ""
            scopes.append(f"{parent}{words[1]}."[-1000:] if len(words) > 1 else parent)
        elif keyword == "$upscope":
            del scopes[-1:]
        elif len(words) < 4 or not re.fullmatch("[0-9]{1,7}", words[1]):
            raise InputError(f"{brief(' '.join([keyword, *words]))} is no declaration")
        else:
            kind, width, code, *name = words
            title = "".join([*scopes[-1:], *name]).replace("\\", "")
            if kind != "string":
                variables.append(_Variable(title, code, int(width), "real" in kind))
        if len(variables) + len(scopes) > _MOST_SIGNALS:
            raise InputError(f"it is past the limit of {_MOST_SIGNALS:,} signals; dump fewer")
    raise InputError(
        "it is not a VCD file, or is cut short: it has no $enddefinitions; dump it again"
    )


def _skip_past(end: str, tokens: Iterator[str]) -> None:
    for token in tokens:
        if token == end:
            return
