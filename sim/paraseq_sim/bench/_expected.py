"""The beats that a design owes since its reset."""

import bisect
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..models import Response, Values
from ..ports import Wiring

FOR_EVER = 1 << 62  # beats


class Expected:
    """Responses one after another, which can be read from any beat on."""

    def __init__(self, wiring: Wiring) -> None:
        self._axes = wiring.data.shape.axes
        # A generator's frames hold only the cols that it plays.
        self._cols = list(range(len(wiring.cols)) if wiring.member else wiring.cols)
        self._responses: list[Response] = []
        self._starts: list[int] = []
        self._dropped = 0  # responses before the first that is kept
        self.beats = 0
        self.repeats = False  # whether its one response plays for ever
        self.first_frame: int | None = None  # its number, if messages are to count the frames

    def add(self, responses: Sequence[Response]) -> None:
        for response in responses:
            self._responses.append(response)
            self._starts.append(self.beats)
            self.beats += response.beats

    def repeat(self) -> None:
        """From now on, expect the one response again and again."""
        self.repeats = True
        self.beats = FOR_EVER

    def forget_before(self, beat: int) -> None:
        """Free the memory of responses that have been compared."""
        count = bisect.bisect_right(self._starts, beat) - 1
        if count > 0 and not self.repeats:
            del self._responses[:count]
            del self._starts[:count]
            self._dropped += count

    def read(self, start: int, count: int) -> tuple[Values, NDArray[np.bool_]]:
        """Return the values and the tlast of one or more beats."""
        if self.repeats and count > 2 * self._responses[0].beats:
            values, lasts = self.read(start, self._responses[0].beats)
            return np.resize(values, (count, *values.shape[1:])), np.resize(lasts, count)
        parts = list(self._parts(start, count))
        values = np.concatenate([response.values(at, n) for response, at, n in parts])
        lasts = np.concatenate([response.lasts(at, n) for response, at, n in parts])
        if len(self._cols) < values.shape[2]:
            values = values[:, :, self._cols]
        return values[..., : self._axes], lasts

    def users(self, start: int, count: int) -> NDArray[np.int64]:
        return np.concatenate([part.users(at, n) for part, at, n in self._parts(start, count)])

    def locate(self, beat: int) -> tuple[Response, int, int]:
        """Return a beat's response, how many responses came before it, and its place in it."""
        if self.repeats:
            number, place = divmod(beat, self._responses[0].beats)
            return self._responses[0], number, place
        k = bisect.bisect_right(self._starts, beat) - 1
        return self._responses[k], self._dropped + k, beat - self._starts[k]

    def where(self, beat: int) -> str:
        if beat >= self.beats:
            return f"after {self.beats:,} right beats" if self.beats else "while idle"
        response, number, at = self.locate(beat)
        return self._frame(number) + response.where(at)

    def mismatch(self, beat: int, lane: int, col: int, want: str, got: str) -> str:
        response, number, at = self.locate(beat)
        return self._frame(number) + response.mismatch(at, lane, self._cols[col], want, got)

    def _frame(self, number: int) -> str:
        """Return the start of a message that counts the frames. The first is not numbered."""
        if self.first_frame is None or self.first_frame + number == 0:
            return ""
        return f"frame {self.first_frame + number + 1:,}: "

    def _parts(self, start: int, count: int) -> Iterator[tuple[Response, int, int]]:
        """Yield each response that these beats touch, with the start and the count in it."""
        while count:
            response, _, at = self.locate(start)
            some = min(count, response.beats - at)
            yield response, at, some
            start += some
            count -= some
