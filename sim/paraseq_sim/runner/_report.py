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
    """The outcome of a run of cocotb tests. `str(report)` is the text for people.

    Parameters
    ----------
    simulator
        The simulator's name and version.
    seed
        The seed that repeats this run.
    tests
        For each test's name, why it did not pass, or None if it did.
    covered
        What the bench checked, in words.
    skipped
        What it did not check, and why.
    waveform
        The VCD file of the first failure, if one was written.
    junit
        The results as JUnit XML, for CI.
    notes
        What is no failure, but should be known.

    Examples
    --------
    >>> from paraseq_sim import Report
    >>> report = Report("Icarus Verilog 12.0", 7, {"plays": None, "stalls": "expected 1, got 0"})
    >>> report.passed
    False
    >>> print(report)
    FAILED: 1 of 2 cocotb tests failed on Icarus Verilog 12.0, seed 7.
      stalls: expected 1, got 0
      repeat with: --seed 7
    """

    simulator: str
    seed: int
    tests: dict[str, str | None]
    covered: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    waveform: Path | None = None
    junit: str = field(default="", repr=False)
    notes: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        """Whether at least one test ran, and none failed or was skipped."""
        return bool(self.tests) and all(fault is None for fault in self.tests.values())

    def __str__(self) -> str:
        lines = self._lines_of_a_pass() if self.passed else self._lines_of_a_failure()
        lines += [f"  note: {text}" for text in self.notes]
        return "\n".join(lines)

    def _lines_of_a_pass(self) -> list[str]:
        count = len(self.tests)
        lines = [f"Verified: {count} cocotb tests passed on {self.simulator}, seed {self.seed}."]
        lines += [f"  covered: {text}" for text in self.covered]
        lines += [f"  skipped: {text}" for text in self.skipped]
        return lines

    def _lines_of_a_failure(self) -> list[str]:
        faults = {name: fault for name, fault in self.tests.items() if fault is not None}
        if faults:
            summary = f"{len(faults)} of {len(self.tests)} cocotb tests failed"
        else:
            summary = "no test ran"
        lines = [f"FAILED: {summary} on {self.simulator}, seed {self.seed}."]
        for fault in dict.fromkeys(faults.values()):  # tests with the same fault share a line
            names = [name for name in faults if faults[name] == fault]
            lines.append(f"  {', '.join(names)}: {fault}")
        if self.waveform:
            lines.append(f"  waveform: {self.waveform}")
        lines.append(f"  repeat with: --seed {self.seed}")
        return lines


def read_outcomes(junit: str) -> dict[str, str | None]:
    """Read cocotb's results file: the only place that says whether its tests passed."""
    outcomes: dict[str, str | None] = {}
    for case in ElementTree.fromstring(junit).iter("testcase"):
        name = key = case.attrib["name"]
        number = 1
        while key in outcomes:  # two tests may have the same name
            number += 1
            key = f"{name} ({number})"
        outcomes[key] = _fault_of(case)
    return outcomes


def _fault_of(case: ElementTree.Element) -> str | None:
    for child in case:
        if child.tag == "skipped":
            return SKIPPED
        if child.tag in ("failure", "error"):
            return child.get("message") or child.get("error_msg") or child.tag
    return None


def joined_results(results: Sequence[str]) -> str:
    """Return one JUnit document with the test suites of several."""
    root = ElementTree.Element("testsuites")
    for junit in results:
        root.extend(ElementTree.fromstring(junit))
    return ElementTree.tostring(root, encoding="unicode")


def with_failure(junit: str, name: str, message: str) -> str:
    """Return the JUnit results, which may be empty, with a failed test added before the others."""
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
    """Return a report as `--json` prints it."""
    tests = [
        {"name": name, "passed": fault is None, "failure": fault}
        for name, fault in report.tests.items()
    ]
    return {
        "verified": report.passed,
        "simulator": report.simulator,
        "seed": report.seed,
        "tests": tests,
        "covered": report.covered,
        "skipped": report.skipped,
        "notes": report.notes,
        "waveform": str(report.waveform) if report.waveform else None,
    }


def merged(reports: Mapping[str, Report], covers: str) -> Report:
    """Return one report from several on one design, such as one for each language.

    The keys of `reports` are titles, which are put before the names of the tests of all but the
    first. `covers` says what has been covered if they all pass.
    """
    first = next(iter(reports.values()))
    simulators = dict.fromkeys(report.simulator for report in reports.values())
    whole = Report(" and ".join(simulators), first.seed, {})
    root = ElementTree.Element("testsuites")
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
    whole.junit = ElementTree.tostring(root, encoding="unicode")

    whole.covered = _merged_lines({title: report.covered for title, report in reports.items()})
    whole.skipped = _merged_lines({title: report.skipped for title, report in reports.items()})
    whole.notes = _merged_lines({title: report.notes for title, report in reports.items()})
    if whole.passed:
        whole.covered.insert(0, covers)
    return whole


def _merged_lines(lines_by_title: Mapping[str, Sequence[str]]) -> list[str]:
    """Return each line once. One that only some reports have starts with their titles."""
    result = []
    for line in dict.fromkeys(itertools.chain(*lines_by_title.values())):
        titles = [title for title, lines in lines_by_title.items() if line in lines]
        if len(titles) == len(lines_by_title):
            result.append(line)
        else:
            result.append(f"{', '.join(titles)}: {line}")
    return result
