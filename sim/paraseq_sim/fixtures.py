"""pytest fixtures for your own cocotb benches. Turn them on in `conftest.py`:

pytest_plugins = ["paraseq_sim.fixtures"]
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import pytest

from paraseq import Spec
from paraseq_hdl import verilog

from .runner import Report, StrPath, simulate

__all__ = ["core_file", "run_cocotb"]


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("paraseq")
    group.addoption("--paraseq-sim", choices=["icarus", "verilator", "ghdl"], help="The simulator.")
    group.addoption("--paraseq-seed", type=int, help="Repeat a run's random choices.")


@pytest.fixture
def core_file(tmp_path: Path) -> Callable[[Spec], Path]:
    """`core_file(spec)` writes the spec's Verilog to a temporary folder, and gives its path."""

    def write(spec: Spec) -> Path:
        (path := tmp_path / f"{spec.name}.v").write_text(verilog(spec))
        return path

    return write


@pytest.fixture
def run_cocotb(request: pytest.FixtureRequest) -> Callable[..., Report]:
    """`run_cocotb(sources, top)` runs the calling file's cocotb tests, and fails if they do.

    The sources are Verilog or VHDL. Other keywords, such as `parameters`, are `simulate`'s.
    """

    def run(
        sources: Iterable[StrPath], top: str, tests: StrPath | None = None, **keys: Any
    ) -> Report:
        simulator, seed = map(request.config.getoption, ("paraseq_sim", "paraseq_seed"))
        report = simulate(
            sources, top, tests or request.path, **{"simulator": simulator, "seed": seed} | keys
        )
        if not report.passed:
            pytest.fail(str(report).replace("--seed", "--paraseq-seed"), pytrace=False)
        return report

    return run
