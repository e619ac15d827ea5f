"""The files of `detect -o`. Each holds the responses as [frame, bin]."""

from collections.abc import Sequence
from typing import BinaryIO

import numpy as np

from ..support import require
from ._frames import Frame


def _write_csv(frames: Sequence[Frame], scale: float, file: BinaryIO) -> None:
    for frame in frames:
        # 17 digits hold a double exactly, and adding 0 turns -0 into 0.
        values = (frame.response + 0).tolist()
        if np.iscomplexobj(frame.response):
            cells = [f"{value.real:.17g}{value.imag:+.17g}j" for value in values]
        else:
            cells = [str(value) for value in values]
        file.write(",".join(cells).encode() + b"\n")


def _write_npy(frames: Sequence[Frame], scale: float, file: BinaryIO) -> None:
    np.save(file, np.array([frame.response for frame in frames]))


def _write_mat(frames: Sequence[Frame], scale: float, file: BinaryIO) -> None:
    require("scipy", "mat")
    from scipy.io import savemat

    # MATLAB's arithmetic on integer types saturates, so all are doubles.
    variables = {
        "response": np.array([frame.response for frame in frames]) * 1.0,
        "start": np.array([frame.start for frame in frames], float),
        "frequency": np.array([frame.frequency for frame in frames]),
        "scale": scale,
    }
    savemat(file, variables, oned_as="column")


RESPONSE_WRITERS = {".csv": _write_csv, ".npy": _write_npy, ".mat": _write_mat}
