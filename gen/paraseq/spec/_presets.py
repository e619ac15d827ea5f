"""The standards' codes, as the text of spec files.

Most are files in the package's `presets` folder. Those of 802.11ay and DVB-T2 follow a rule, so
their text is worked out here.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

_FILES = {file.stem: file for file in sorted(Path(__file__).parents[1].glob("presets/*.toml"))}

# IEEE 802.11ay. For each pair of streams: the weights for length 128, and those that the longer
# powers of two append.
_AY_WEIGHTS = [("----+--", "+++"), ("---+--+", "-++"), ("---+-++", "-++"), ("---+++-", "-++")]
_AY_DELAYS = [1, 8, 2, 4, 16, 32, 64, 128, 256, 512]
_AY = {
    f"802.11ay-{length}-s{stream}": (length, stream)
    for length in (128, 256, 384, 512, 768, 1024)
    for stream in range(1, 9)
}
_DVB = {"dvb-t2-s1": 3, "dvb-t2-s2": 4}  # the bits of the field

PRESETS = (*_FILES, *_AY, *_DVB)


def preset_text(name: str) -> str:
    """Return the spec file of one of `PRESETS`. Its first line is a comment with its title."""
    if name in _AY:
        return _ay_text(*_AY[name])
    if name in _DVB:
        return _dvb_text(name)
    return _FILES[name].read_text("utf-8")


def preset_titles(each_of_a_family: bool) -> dict[str, str]:
    """Return each preset's title. Those of 802.11ay share one entry, unless `each_of_a_family`."""
    names = [name for name in PRESETS if each_of_a_family or name not in _AY]
    titles = {name: preset_text(name).splitlines()[0].removeprefix("# ") for name in names}
    if not each_of_a_family:
        lengths = "L = 128, 256, 384, 512, 768 or 1024, and streams K = 1 to 8"
        titles["802.11ay-L-sK"] = f"IEEE 802.11ay Golay pairs: {lengths}"
    return dict(sorted(titles.items()))


def _ay_text(length: int, stream: int) -> str:
    head = (
        f"# IEEE 802.11ay Golay pair of length {length} for stream {stream}: row 0 is Ga and Gb\n\n"
        f'name = "ieee80211ay_{length}_s{stream}"\n\n[code]\n'
    )
    if length % 3 == 0:
        return head + _ay_quaternary_keys(length, stream)
    return head + _ay_binary_keys(length, stream)


def _ay_weights(length: int, stream: int, steps: int) -> list[int]:
    first, appended = _AY_WEIGHTS[(stream - 1) // 2]
    if length == 768:
        appended = "+"
    signs = (first + appended)[:steps]
    return [1 if sign == "+" else -1 for sign in signs]


def _ay_binary_keys(length: int, stream: int) -> str:
    """Return the keys for a length of 2^m. A pair of streams differs only in its first weight."""
    steps = length.bit_length() - 1
    weights = _ay_weights(length, stream, steps)
    weights[0] = -1 if stream % 2 else 1
    return f'kind = "recursion"\nq = 2\n{_recursion_keys(_AY_DELAYS[:steps], weights)}'


def _ay_quaternary_keys(length: int, stream: int) -> str:
    """Return the keys for a length of 3 x 2^m, whose recursion starts from a pair of length 3.

    That pair is the left side of a chain, and the recursion's first step is the chain's own delay
    stage. Reversing time swaps the pair, and so negates the next weight and the rest.
    """
    steps = (length // 3).bit_length() - 1
    weights = _ay_weights(length, stream, steps)
    a, b = np.array([0, 0, 2]), np.array([0, 1, 0])  # phases of q = 4
    if stream % 2:
        a = a[::-1]
    else:
        a, b = -b, a + 2
    first_weight_phase = 1 - weights[0]
    pair = [(-b[::-1] % 4).tolist(), ((first_weight_phase - a[::-1]) % 4).tolist()]
    delays = [delay // 2 for delay in _AY_DELAYS[1:steps]]
    rest = _recursion_keys(delays, [-weights[1], *weights[2:]])
    return (
        f'kind = "chain"\nq = 4\npermutation = {[1, 0, *range(2, steps + 1)]}\n\n'
        f'[code.left]\nkind = "table"\npair = {pair}\n\n'
        f'[[code.right]]\nkind = "recursion"\n{rest}constant = 2\n'
    )


def _recursion_keys(delays: Sequence[int], weights: Sequence[int]) -> str:
    return f"delays = {delays}\nweights = {weights}\nreverse = true\n"


def _dvb_text(name: str) -> str:
    """Return the seed code f(i, j, t) = parity((i xor j) and t) + x0 x1 + x1 x2 + ..."""
    size = 1 << _DVB[name]
    rows = [[_dvb_phase(i, t) for t in range(size)] for i in range(size)]
    listed = "".join(f"    {row},\n" for row in rows)
    return (
        f"# DVB-T2 P1 field {name[-2:].upper()}: the row is its value, and its pattern is the "
        "cols in turn\n\n"
        f'name = "{name.replace("-", "_")}"\n\n[code]\nkind = "seed"\nq = 2\n'
        f'matrices = [\n  [\n{listed}  ],\n  "walsh:{size}",\n]\n'
    )


def _dvb_phase(i: int, t: int) -> int:
    linear = (i & t).bit_count()
    quadratic = (t & (t >> 1)).bit_count()  # x0 x1 + x1 x2 + ...
    return (linear + quadratic) % 2
