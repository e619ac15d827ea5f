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
    """Return a function that writes a spec's Verilog to a temporary folder, and returns its path.

    Parameters
    ----------
    tmp_path
        pytest's own fixture. A test does not pass it.

    Examples
    --------
    >>> import paraseq
    >>> def test_the_module_has_its_name(core_file):
    ...     path = core_file(paraseq.Spec(paraseq.golay(2, 3), "ping"))
    ...     assert "module ping" in path.read_text()
    """

    def write(spec: Spec) -> Path:
        path = tmp_path / f"{spec.name}.v"
        path.write_text(verilog(spec))
        return path

    return write


@pytest.fixture
def run_cocotb(request: pytest.FixtureRequest) -> Callable[..., Report]:
    """Return a function that runs cocotb tests, and fails the pytest test if one of them fails.

    Call it as `run_cocotb(sources, top, tests=None, **keys)`, with the arguments of `simulate`.
    `tests` defaults to the calling file. pytest's options `--paraseq-sim` and `--paraseq-seed`
    choose the simulator and the seed.

    Parameters
    ----------
    request
        pytest's own fixture. A test does not pass it.

    Examples
    --------
    >>> import paraseq
    >>> def test_ping(core_file, run_cocotb):
    ...     spec = paraseq.Spec(paraseq.golay(2, 3), "ping")
    ...     run_cocotb([core_file(spec)], "ping")
    """

    def run(
        sources: Iterable[StrPath], top: str, tests: StrPath | None = None, **keys: Any
    ) -> Report:
        keys.setdefault("simulator", request.config.getoption("paraseq_sim"))
        keys.setdefault("seed", request.config.getoption("paraseq_seed"))
        report = simulate(sources, top, tests or request.path, **keys)
        if not report.passed:
            pytest.fail(str(report).replace("--seed", "--paraseq-seed"), pytrace=False)
        return report

    return run
