"""Compares a core's output with the golden model. It needs no simulator."""

from collections import deque
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from paraseq import Code, Spec

from ..models import Beat, Response, Words, as_words, make_model

_AHEAD = 256  # beats that the model works out at once


class Scoreboard:
    """Tell it each input that the core takes, and give it each beat that comes out.

    A wrong beat raises AssertionError, naming the member, the sample and both values.
    """

    def __init__(self, spec: Spec) -> None:
        self._model = make_model(spec)
        self.reset()

    def reset(self) -> None:
        """Forget what is in flight, as the core does in reset."""
        self._model.reset()
        self._responses: deque[Response] = deque()
        self._position = 0  # in the first response
        self._ahead: deque[tuple[int, bool]] = deque()
        self.pending = 0  # beats that are expected and have not come
        self.checked = 0  # beats that were right, since reset

    def expect(self, tdata: int, tlast: bool = False) -> None:
        """The core has taken this beat of its input stream."""
        self._expect_all([Beat(tdata, tlast)])

    def load(self, code: Code) -> None:
        """A programmable core plays `code` for the commands that it takes from now on."""
        self._model.load(code)

    def check(self, tdata: int, tlast: bool) -> None:
        """The core has given this beat."""
        response = self._first()
        if not self._ahead:
            count = min(_AHEAD, response.beats - self._position)
            self._ahead.extend(response.as_beats(self._position, count))
        if self._ahead.popleft() == (tdata, bool(tlast)):
            self._advance(1)
        else:
            size = response.expected(self._position, 1)[0].shape[1]
            if tdata >> 8 * size:
                raise AssertionError(f"tdata {tdata:#x} is wider than {8 * size} bits")
            self._check_all(as_words([tdata], size), np.array([tlast], bool))

    def _expect_all(self, inputs: Sequence[Beat]) -> None:
        for response in self._model.respond(inputs):
            self._responses.append(response)
            self.pending += response.beats

    def _check_all(self, words: Words, lasts: NDArray[np.bool_]) -> None:
        self._ahead.clear()
        while len(words):
            response = self._first()
            count = min(len(words), response.beats - self._position, 1 << 16)
            want, want_last = response.expected(self._position, count)
            wrong_data = (want != words[:count]).any(axis=1)
            if len(wrong := np.flatnonzero(wrong_data | (want_last != lasts[:count]))):
                k = int(wrong[0])
                self._advance(k)
                if wrong_data[k]:
                    raise AssertionError(response.explain(self._position, words[k : k + 1]))
                raise AssertionError(
                    f"{response.where(self._position)}: "
                    f"expected tlast {int(want_last[k])}, got {int(lasts[k])}"
                )
            self._advance(count)
            words, lasts = words[count:], lasts[count:]

    def _where(self) -> str:
        """The place of the next beat, for a message."""
        return self._responses[0].where(self._position) if self._responses else "while idle"

    def _first(self) -> Response:
        if not self._responses:
            raise AssertionError(f"after {self.checked} right beats: expected none, got one more")
        return self._responses[0]

    def _advance(self, count: int) -> None:
        self._position += count
        self.pending -= count
        self.checked += count
        if self._position == self._responses[0].beats:
            self._responses.popleft()
            self._position = 0
