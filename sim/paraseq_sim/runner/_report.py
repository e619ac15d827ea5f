"""What a simulation found."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

SKIPPED = "skipped"  # in place of the fault of a test


@dataclass
class Report:
    """The outcome of a run of cocotb tests. `str(report)` is the text for people."""

    simulator: str
    seed: int
    tests: dict[str, str | None]  # for each test, why it did not pass; None if it did
    covered: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    waveform: Path | None = None
    junit: str = field(default="", repr=False)
    notes: list[str] = field(default_factory=list)  # what is no failure, but should be known

    @property
    def passed(self) -> bool:
        """Whether at least one test ran, and none failed or was skipped."""
        return bool(self.tests) and all(fault is None for fault in self.tests.values())

    def __str__(self) -> str:
        faults = {name: fault for name, fault in self.tests.items() if fault is not None}
        run = f"on {self.simulator}, seed {self.seed}"
        if self.passed:
            lines = [f"Verified: {len(self.tests)} cocotb tests passed {run}."]
            lines += [f"  covered: {text}" for text in self.covered]
            lines += [f"  skipped: {text}" for text in self.skipped]
        else:
            count = f"{len(faults)} of {len(self.tests)} cocotb tests failed"
            lines = [f"FAILED: {count if faults else 'no test ran'} {run}."]
            for fault in dict.fromkeys(faults.values()):
                names = [name for name in faults if faults[name] == fault]
                lines.append(f"  {', '.join(names)}: {fault}")
            if self.waveform:
                lines.append(f"  waveform: {self.waveform}")
            lines += [f"  repeat with: --seed {self.seed}"]
        return "\n".join(lines + [f"  note: {text}" for text in self.notes])


def read_outcomes(junit: str) -> dict[str, str | None]:
    """Read cocotb's results file: the only place that says whether its tests passed."""
    outcomes: dict[str, str | None] = {}
    for case in ElementTree.fromstring(junit).iter("testcase"):
        fault = next((e for e in case if e.tag in ("failure", "error", "skipped")), None)
        name = case.attrib["name"]
        names = itertools.chain([name], (f"{name} ({k})" for k in itertools.count(2)))
        key = next(key for key in names if key not in outcomes)
        if fault is None or fault.tag == "skipped":
            outcomes[key] = None if fault is None else SKIPPED
        else:
            outcomes[key] = fault.get("message") or fault.get("error_msg") or fault.tag
    return outcomes


def joined_results(results: Sequence[str]) -> str:
    """One JUnit document with the test suites of several."""
    root = ElementTree.Element("testsuites")
    for junit in results:
        root.extend(ElementTree.fromstring(junit))
    return ElementTree.tostring(root, encoding="unicode")


def with_failure(junit: str, name: str, message: str) -> str:
    """The results, if there are any, with one more test before the others, which failed."""
    try:
        root = ElementTree.fromstring(junit)
    except ElementTree.ParseError:
        root = ElementTree.Element("testsuites")
    suite = ElementTree.Element("testsuite", name="design", tests="1", failures="1")
    case = ElementTree.SubElement(suite, "testcase", name=name, classname="design")
    ElementTree.SubElement(case, "failure", message="".join(filter(str.isprintable, message)))
    root.insert(0, suite)
    return ElementTree.tostring(root, encoding="unicode")


def report_json(report: Report) -> dict[str, Any]:
    return {
        "verified": report.passed,
        "simulator": report.simulator,
        "seed": report.seed,
        "tests": [{"name": k, "passed": v is None, "failure": v} for k, v in report.tests.items()],
        "covered": report.covered,
        "skipped": report.skipped,
        "notes": report.notes,
        "waveform": report.waveform and str(report.waveform),
    }


def merged(reports: Mapping[str, Report], covers: str) -> Report:
    """One report from several on one design, such as one for each language.

    The first keeps the plain names of its tests. `covers` says what having them all adds.
    """
    first = next(iter(reports.values()))
    simulators = dict.fromkeys(report.simulator for report in reports.values())
    whole, root = (
        Report(" and ".join(simulators), first.seed, {}),
        ElementTree.Element("testsuites"),
    )
    for title, report in reports.items():
        prefix = "" if report is first else f"{title}: "
        whole.tests |= {prefix + name: fault for name, fault in report.tests.items()}
        if not report.tests:
            whole.tests[f"{prefix}any test"] = "none ran"
        whole.waveform = whole.waveform or report.waveform
        for suite in ElementTree.fromstring(report.junit):
            for case in suite.iter("testcase"):
                case.set("name", prefix + case.attrib["name"])
            root.append(suite)
    whole.covered += [covers] if whole.passed else []
    for key in ("covered", "skipped", "notes"):
        for text in dict.fromkeys(text for r in reports.values() for text in getattr(r, key)):
            some = [title for title, r in reports.items() if text in getattr(r, key)]
            getattr(whole, key).append(
                text if len(some) == len(reports) else f"{', '.join(some)}: {text}"
            )
    whole.junit = ElementTree.tostring(root, encoding="unicode")
    return whole
