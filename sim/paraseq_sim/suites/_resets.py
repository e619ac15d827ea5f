"""Where the suites reset a generator, so that a register with no reset shows."""

import random

from ..bench import job, job_spec

_LEAD = 12  # beats by which the counter is taken to lead the output, if the latency is unknown


def late_resets() -> list[int]:
    """The beats to play before each reset, in rising order. The last run only checks a reset.

    Just before a member or a frame ends, every digit and flag of its counter is far from its reset
    value. The list is empty if neither end fits the budget.
    """
    spec, budget = job_spec(), job().budget
    member = -(-spec.core.hold * spec.code.length // spec.core.lanes)
    ends = [end for end in {member, spec.frame_length // spec.core.lanes} if 2 * end <= budget]
    points: list[int] = []
    for end in ends:
        window = range(max(end - (job().latency or _LEAD) - 1, 1), end)
        points += random.sample(window, min(len(window), max(budget // 16, 8192, end) // end))
    return [*sorted(points), max(ends)] if points else []
