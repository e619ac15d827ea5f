"""A core's datasheet, and its drivers in C and Python if it has registers."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from paraseq import Spec, gbf
from paraseq.spec import movable_path, programmable_matrices

from ..cores import CoreComponent, core_documents, core_ports
from ..tools import render

_LONGEST_FORMULA = 2000  # characters


def documents(
    core: CoreComponent,
    spec: Spec,
    languages: Sequence[str],
    figure_rows: Mapping[str, str],
    figure_notes: Sequence[str],
) -> dict[str, str]:
    """Return the text for each file's suffix. The figures are those of a synthesis run, if any."""
    templates, facts = core_documents(core)
    formula = str(gbf(spec.code))
    facts |= {
        "spec": spec,
        "core": core,
        "languages": languages,
        "ports": core_ports(core),
        "figure_rows": figure_rows,
        "figure_notes": figure_notes,
        "formula": textwrap.wrap(formula, 90) if len(formula) <= _LONGEST_FORMULA else None,
    }
    if "registers" in facts:
        facts |= _driver_facts(spec, is_fixed=facts["registers"]["stages"].is_fixed)
    return {suffix: render(__package__, name, **facts) for suffix, name in templates.items()}


def _driver_facts(spec: Spec, is_fixed: bool) -> dict[str, Any]:
    """Return the spec's own configuration, and the limits on others that its core can load."""
    code = spec.code
    matrices = programmable_matrices(code)
    permutation = tuple(movable_path(code))
    stages = len(matrices) - 1
    # A generator plays any length that fills a beat, but a correlator's delays are wired in.
    shortest = code.length if is_fixed else spec.core.lanes
    return {
        "own": {
            "commit": 1,
            "stages": stages,
            "constant": code.constant,
            "permutation": permutation,
            "linear": tuple(code.linear) or (0,) * len(code.radices),
            "matrices": matrices,
        },
        "fixed_permutation": is_fixed,
        "min_stages": next(m for m in range(stages + 1) if code.size**m >= shortest),
        "max_stages": stages,
        "moves": len(permutation) // stages,
        "digits": len(code.radices) // stages,
    }
