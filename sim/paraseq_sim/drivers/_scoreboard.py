"""Compares a core's output with the golden model. It needs no simulator."""

from collections import deque
from typing import Any, SupportsInt

import numpy as np

from paraseq import Code, Spec

from ..models import Beat, Response, as_words, make_model

_AHEAD = 256  # beats that the model works out at once


class Scoreboard:
    """Compares a core's output with the golden model, beat by beat.

    Tell it each input that the core takes, and give it each beat that comes out. A value may be an
    int, or a signal's value as cocotb gives it. A wrong beat raises AssertionError, naming the
    member, the sample and both values.

    Parameters
    ----------
    spec
        The spec that the core was built from.

    Attributes
    ----------
    pending : int
        The beats that are expected and have not come.
    checked : int
        The beats that were right, since reset.

    Examples
    --------
    >>> import paraseq, paraseq_sim
    >>> spec = paraseq.Spec(paraseq.golay(2, 2)).replace(output="phase")
    >>> board = paraseq_sim.Scoreboard(spec)
    >>> board.expect(0)  # the command for member (0, 0), whose phases are 0, 0, 0, 1
    >>> board.check(0, tlast=False)
    >>> board.check(1, tlast=False)
    Traceback (most recent call last):
    AssertionError: member (0, 0), sample 1: expected phase 0, got 1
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
        self.pending = 0
        self.checked = 0

    def expect(
        self, tdata: SupportsInt, tlast: SupportsInt = False, tuser: SupportsInt = 0
    ) -> None:
        """Record that the core has taken a beat of its input.

        For a core with a trigger, call `expect(0)` for each edge that plays.

        Parameters
        ----------
        tdata, tlast, tuser
            The values on the input's ports.
        """
        beat = Beat(
            known(tdata, "the input's tdata"),
            bool(known(tlast, "the input's tlast")),
            known(tuser, "the input's tuser"),
        )
        for response in self._model.respond([beat]):
            self._responses.append(response)
            self.pending += response.beats

    def load(self, code: Code) -> None:
        """Record that a programmable core uses another code, for the inputs from now on.

        Parameters
        ----------
        code
            The code that was committed.
        """
        self._model.load(code)

    def check(self, tdata: SupportsInt, tlast: SupportsInt, tuser: SupportsInt = 0) -> None:
        """Compare a beat that the core has given with the next one that is expected.

        Parameters
        ----------
        tdata, tlast, tuser
            The values on the output's ports. A detector has tuser, as does a generator with marks.
        """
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
        """Return the message for a beat that is wrong."""
        response = self._responses[0]
        if want.tdata == got.tdata:
            if want.tlast != got.tlast:
                return f"{self._where()}: expected tlast {want.tlast:d}, got {got.tlast:d}"
            wanted_user = response.user_text(want.tuser)
            got_user = response.user_text(got.tuser)
            return f"{self._where()}: expected tuser {wanted_user}, got {got_user}"

        wanted = response.values(self._position, 1)
        size = self._model.pack(wanted).shape[1]
        if got.tdata >> (8 * size):
            return f"tdata {got.tdata:#x} is wider than {8 * size} bits"
        came = self._model.unpack(as_words([got.tdata], size))
        if np.array_equal(wanted, came):
            return f"{self._where()}: expected zeros above the last lane, got {got.tdata:#x}"
        _, lane, col, _ = np.argwhere(wanted != came)[0]
        wanted_sample = wanted[0, lane, col].squeeze().tolist()
        got_sample = came[0, lane, col].squeeze().tolist()
        return response.mismatch(self._position, lane, col, wanted_sample, got_sample)

    def _where(self) -> str:
        """Return the place of the next beat, for a message."""
        return self._responses[0].where(self._position) if self._responses else "while idle"


def known(value: Any, name: str) -> int:
    """Return a signal's value as an int. An X or a Z raises AssertionError."""
    try:
        return int(value)
    except ValueError:
        raise AssertionError(f"expected 0s and 1s on {name}, got {value}") from None
