"""A core's datasheet, and its C header if it has registers."""

import textwrap
from collections.abc import Mapping, Sequence

from paraseq import Spec, gbf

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
    """The text for each file extension. The figures are those of a synthesis run, if any."""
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
    return {suffix: render(__package__, name, **facts) for suffix, name in templates.items()}
