"""The declarations of keys, and the messages for values that a core refuses."""

import pytest

import paraseq
from paraseq import InputError, Pulses, Spec
from paraseq.spec import CORE_OPTIONS, core_keys, kinds_with

PAIR = Spec(paraseq.golay(2, 3))
# An echo's last chip is within the period for the delays 0 to 32, so there are 33 bins at most.
RECEIVER = Spec(PAIR.code, pulses=Pulses(period=40, count=2)).replace(kind="receiver")


def test_each_key_is_taken_by_a_kind_and_each_kind_takes_only_declared_keys():
    taken = {key for options in CORE_OPTIONS.values() for key in options.own_keys}
    assert taken == core_keys().keys() - {"kind"}


@pytest.mark.parametrize("key", [key for key in core_keys().values() if key.about.limits])
def test_every_kind_checks_the_declared_limits(key):
    lowest, highest = key.about.limits
    for kind in kinds_with(key.name):
        spec = RECEIVER if kind == "receiver" else PAIR
        for value in (lowest - 1, highest + 1):
            with pytest.raises(InputError, match=f"core.{key.name}: {value} is out of range"):
                spec.replace(kind=kind, **{key.name: value})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"bins": 0}, "core.bins: 0 is out of range; use 1 to 33$"),
        ({"bins": 34}, "core.bins: 34 is out of range; use 1 to 33, or raise pulses.period"),
        ({"bins": 36, "lanes": 4}, "core.bins: 36 is out of range; use 4 to 32, or raise"),
        ({"bins": 33, "lanes": 4}, "core.bins: 33 is not a multiple of lanes = 4; .* as 32$"),
        ({"bins": 3, "lanes": 4}, "core.bins: 3 is not a multiple of lanes = 4; .* as 4$"),
        ({"period": 8, "lanes": 2}, "core.lanes: 2 lanes need 2 bins .* has room for 1; use fewer"),
        ({"period": 41, "lanes": 4}, "pulses.period: 41 is no multiple .* such as 44$"),
    ],
)
def test_a_receivers_bins(keys, message):
    with pytest.raises(InputError, match=message):
        RECEIVER.replace(**keys)


@pytest.mark.parametrize(
    ("spec", "keys", "message"),
    [
        (PAIR, {"lanes": 0}, "0 is out of range; use one of 1, 2, 4, 8$"),
        (PAIR, {"lanes": 5, "hold": 3}, "hold x L = 24 samples; use one of 1, 2, 3, 4, 6, 8, 12,"),
        (Spec(paraseq.golay(2, 20)), {"lanes": 3}, "the 4,096 samples that the lowest digits"),
        (PAIR, {"kind": "programmable", "lanes": 16}, "not a power of 2 that divides L = 8"),
        (PAIR, {"bins": 4}, 'remove it, or set kind = "receiver" or "detector"$'),
    ],
)
def test_a_refusal_says_what_would_do(spec, keys, message):
    with pytest.raises(InputError, match=message):
        spec.replace(**keys)
