"""`count`, `random`, `search` and `plot`."""

import json

import numpy as np
import pytest

import paraseq
from building import EXAMPLES


def test_count(cli):
    assert cli("count", "--q", 4, "--size", 4, "--m", 3).stdout == f"{1728 * 4**10}\n"
    assert cli("count", "--q", 3, "--size", 2, "--m", 3).stdout == "0\n"
    assert "out of reach" in cli("count", "--q", 4, "--size", 16, "--m", 2, code=2).stderr


def test_random(cli, tmp_path):
    arguments = "random", "--q", 2, "--size", 12, "--m", 2, "--seed", 7
    assert paraseq.loads(cli(*arguments).stdout).code == paraseq.Family(2, 12, 2).random(7)
    (tmp_path / "bh.txt").write_text("BH1333000012021\n")
    arguments = "random", "--q", 6, "--m", 2, "--catalogue", "bh.txt", "--size"
    assert paraseq.loads(cli(*arguments, 3).stdout).code.length == 9
    assert "no matrix of size 4" in cli(*arguments, 4, code=2).stderr


@pytest.mark.filterwarnings("ignore")
def test_search_gives_the_same_locally_and_on_dask(cli):
    from distributed import LocalCluster

    arguments = "search", "--q", 2, "--size", 2, "--m", 5, "--by", "sidelobe", "--top", 3, "--json"
    local = json.loads(cli(*arguments, "--jobs", 2).stdout)
    options = {"host": "127.0.0.1", "protocol": "tcp", "processes": False}
    with LocalCluster(n_workers=1, dashboard_address="127.0.0.1:0", **options) as cluster:
        assert json.loads(cli(*arguments, "--scheduler", cluster.scheduler_address).stdout) == local
    best = paraseq.loads(local["best"][0]["spec"]).code.member(0, 0)
    assert local["tried"] == 60 * 32
    assert paraseq.peak_sidelobe(best, 2) == pytest.approx(local["best"][0]["value"])


SEARCH = "search", "--q", 2, "--size", 2, "--m", 4, "--by", "merit", "--top", 2, "--jobs", 1


def test_search_prints_one_spec_and_writes_one_for_each(cli, tmp_path):
    printed = cli(*SEARCH).stdout
    best = json.loads(cli(*SEARCH, "-o", "best", "--json").stdout)["best"]
    assert [entry["file"] for entry in best] == ["best/merit_1.toml", "best/merit_2.toml"]
    first, second = (paraseq.load(tmp_path / entry["file"]).code for entry in best)
    assert first != second and paraseq.loads(printed).code == first
    assert paraseq.merit_factor(second.member(0, 0), 2) == pytest.approx(best[1]["value"], abs=1e-5)
    runner_up = printed.split("\n\n")[1].replace("\n# ", "\n")
    assert runner_up.startswith("# 2. merit = ") and paraseq.loads(runner_up).code == second


def test_search_writes_over_no_file_of_the_users(cli, tmp_path):
    (tmp_path / "merit_2.toml").write_text("mine")
    assert "--force" in cli(*SEARCH, "-o", ".", code=2).stderr
    assert not (tmp_path / "merit_1.toml").exists()
    assert "give a folder" in cli(*SEARCH, "-o", "best.toml", code=2).stderr
    assert "2. merit = " in cli(*SEARCH, "-o", ".", "--force").stdout
    assert paraseq.load(tmp_path / "merit_2.toml").code.length == 16


def test_plot(cli, tmp_path):
    cli("plot", EXAMPLES / "ternary.toml", "-o", "a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert "past the limit" in cli("plot", EXAMPLES / "long.toml", "-o", "b.png", code=2).stderr


def test_the_plotted_sum_has_no_sidelobe():
    from paraseq.plots import figure

    _, total, cross, envelope = figure(paraseq.golay(4, 3), 1, "title").axes
    assert total.lines[0].get_ydata() == pytest.approx([0] * 7 + [16] + [0] * 7, abs=1e-9)
    assert max(cross.lines[1].get_ydata()) < 1e-9 < max(cross.lines[0].get_ydata())
    assert 1 < max(envelope.lines[0].get_ydata()) <= 2 + 1e-9


@pytest.mark.parametrize("linear", [[1, 0, 0], [2, 0, 0]])
def test_a_complex_correlation_is_drawn_as_its_magnitude(linear):
    from paraseq.plots import figure

    code = paraseq.golay(4, 3, linear=linear)
    x = 1j ** code.member(0, 0).astype(int)
    sums = np.correlate(x, x, "full")
    drawn = figure(code, 0, "title").axes[0].lines[0].get_ydata()
    assert drawn == pytest.approx(abs(sums) if linear[0] % 2 else sums.real, abs=1e-9)
