import os
import shutil
import subprocess
import sys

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


def pytest_runtest_setup(item):
    if item.get_closest_marker("icarus") and not shutil.which("iverilog"):
        if os.environ.get("CI"):
            pytest.fail("CI must have Icarus Verilog")
        pytest.skip("needs Icarus Verilog")


@pytest.fixture
def cli(tmp_path):
    """Runs `paraseq` in the test's folder, and checks its exit code."""

    def run(*arguments, code=0, env=None):
        done = subprocess.run(
            [sys.executable, "-m", "paraseq_cli", *map(str, arguments)],
            cwd=tmp_path,
            env=os.environ | {"PARASEQ_CACHE": str(tmp_path / ".cache")} | (env or {}),
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert done.returncode == code, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run
