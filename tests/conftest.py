import os
import shutil
import subprocess
import sys
from collections import Counter

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the tests already run in parallel


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    """Under `quick_cases(0, 3)`, each case of a test but its first and fourth is a sweep."""
    seen = Counter()
    for item in items:
        test = item.nodeid.partition("[")[0]
        if (quick := item.get_closest_marker("quick_cases")) and seen[test] not in quick.args:
            item.add_marker("sweep")
        seen[test] += 1


def pytest_runtest_setup(item):
    for marker, program in (("icarus", "iverilog"), ("ghdl", "ghdl")):
        if item.get_closest_marker(marker) and not shutil.which(program):
            if os.environ.get("CI"):
                pytest.fail(f"CI must have {program}")
            pytest.skip(f"needs {program}")


@pytest.fixture
def cli(tmp_path):
    """Runs `paraseq` in the test's folder, and checks its exit code."""

    def run(*arguments, code=0, env=None):
        # Verilator's library takes most of a compile, so simulations share the usual cache.
        own = arguments[0] not in ("build", "verify")
        cache = {"PARASEQ_CACHE": str(tmp_path / ".cache")} if own else {}
        done = subprocess.run(
            [sys.executable, "-m", "paraseq_cli", *map(str, arguments)],
            cwd=tmp_path,
            env=os.environ | cache | (env or {}),
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert done.returncode == code, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run
