"""Compares a core's output with the golden model. It needs no simulator."""

from collections import deque
from typing import Any, SupportsInt

import numpy as np

from paraseq import Code, Spec

from ..models import Beat, Response, as_words, make_model

_AHEAD = 256  # beats that the model works out at once


class Scoreboard:
    """Tell it each input that the core takes, and give it each beat that comes out.

    A value may be an int, or a signal's value as cocotb gives it. A wrong beat raises
    AssertionError, naming the member, the sample and both values.
    """

    def __init__(self, spec: Spec) -> None:
        self._model = make_model(spec)
        self.reset()

    def reset(self) -> None:
        """Forget what is in flight, as the core does in reset."""
        self._model.reset()
        self._responses: deque[Response] = deque()
        self._position = 0  # in the first response
        self._ahead: deque[Beat] = deque()
        self.pending = 0  # beats that are expected and have not come
        self.checked = 0  # beats that were right, since reset

    def expect(
        self, tdata: SupportsInt, tlast: SupportsInt = False, tuser: SupportsInt = 0
    ) -> None:
        """The core has taken this beat of its input. `expect(0)` is a trigger's edge that plays."""
        beat = Beat(
            known(tdata, "the input's tdata"),
            bool(known(tlast, "the input's tlast")),
            known(tuser, "the input's tuser"),
        )
        for response in self._model.respond([beat]):
            self._responses.append(response)
            self.pending += response.beats

    def load(self, code: Code) -> None:
        """A programmable core plays `code` for the commands that it takes from now on."""
        self._model.load(code)

    def check(self, tdata: SupportsInt, tlast: SupportsInt, tuser: SupportsInt = 0) -> None:
        """The core has given this beat. A detector, and a generator with marks, has a `tuser`."""
        if not self._responses:
            raise AssertionError(f"after {self.checked} right beats: expected none, got one more")
        response = self._responses[0]
        if not self._ahead:
            count = min(_AHEAD, response.beats - self._position)
            self._ahead.extend(self._model.expected_beats(response, self._position, count))
        try:
            got = Beat(known(tdata, "tdata"), bool(known(tlast, "tlast")), known(tuser, "tuser"))
        except AssertionError as fault:
            raise AssertionError(f"{self._where()}: {fault}") from None
        if got != self._ahead[0]:
            raise AssertionError(self._explained(self._ahead[0], got))

        self._ahead.popleft()
        self._position += 1
        self.pending -= 1
        self.checked += 1
        if self._position == response.beats:
            self._responses.popleft()
            self._position = 0

    def _explained(self, want: Beat, got: Beat) -> str:
        response = self._responses[0]
        if (want.tdata, want.tlast) == (got.tdata, got.tlast):
            wanted_user, user = response.user_text(want.tuser), response.user_text(got.tuser)
            return f"{self._where()}: expected tuser {wanted_user}, got {user}"
        if want.tdata == got.tdata:
            return f"{self._where()}: expected tlast {want.tlast:d}, got {got.tlast:d}"
        wanted = response.values(self._position, 1)
        size = self._model.pack(wanted).shape[1]
        if got.tdata >> 8 * size:
            return f"tdata {got.tdata:#x} is wider than {8 * size} bits"
        came = self._model.unpack(as_words([got.tdata], size))
        for _, lane, col, _ in np.argwhere(wanted != came):
            values = (part[0, lane, col].squeeze().tolist() for part in (wanted, came))
            return response.mismatch(self._position, lane, col, *values)
        return f"{self._where()}: expected zeros above the last lane, got {got.tdata:#x}"

    def _where(self) -> str:
        """The place of the next beat, for a message."""
        return self._responses[0].where(self._position) if self._responses else "while idle"


def known(value: Any, name: str) -> int:
    """As an int. An X or a Z is a fault."""
    try:
        return int(value)
    except ValueError:
        raise AssertionError(f"expected 0s and 1s on {name}, got {value}") from None
