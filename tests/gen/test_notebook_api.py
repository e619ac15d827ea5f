"""What a notebook uses: samples, autocorrelation, plot, save, the version and LaTeX."""

import re
import subprocess
import sys
import tomllib

import numpy as np
import pytest

import paraseq
from building import EXAMPLES, ROOT
from paraseq import InputError, Pulses, Segment, Spec
from paraseq.formats import WRITERS
from standards import GOLAY_80211AD, preamble_80211ad

GA, GB = GOLAY_80211AD["a", 32], GOLAY_80211AD["b", 32]
PAIR = paraseq.load("802.11ad-32")


def test_binary_samples_are_the_standards_signed_integers():
    samples = PAIR.code.samples()
    assert samples.dtype == np.int64 and samples.shape == (2, 2, 32)
    assert samples[0].tolist() == [GA, GB]


@pytest.mark.parametrize(
    "code", [paraseq.golay(8, 3, linear=[1, 2, 7]), paraseq.seed(3, ["fourier:3"] * 3)]
)
def test_other_samples_are_the_product_of_the_matrices(code):
    assert code.samples().dtype == np.complex128
    assert np.allclose(code.samples(), paraseq.matrix_product(code))


def test_quaternary_samples_are_exact():
    assert paraseq.golay(4, 2, linear=[1, 0]).samples()[0, 0].tolist() == [1, 1j, 1, -1j]


def test_a_spec_plays_a_member_with_its_hold():
    assert PAIR.samples().dtype == np.int64 and PAIR.samples().tolist() == GA
    assert PAIR.replace(hold=3).samples(col=1).tolist() == np.repeat(GB, 3).tolist()
    assert PAIR.replace(trigger=True, col=1).samples().tolist() == GB
    assert Spec(paraseq.golay(2, 48)).samples(count=4).tolist() == [1, 1, 1, -1]


def test_a_spec_plays_its_schedule():
    expected = [[1, 1j, -1, -1j][phase] for phase in preamble_80211ad("sc")]
    assert paraseq.load("802.11ad-sc-preamble").samples().tolist() == expected


def test_a_spec_plays_its_burst_with_silence():
    burst = PAIR.replace(period=35, count=4, order="thue-morse")
    expected = [sample for member in (GA, GB, GB, GA) for sample in [*member, 0, 0, 0]]
    assert burst.samples().dtype == np.int64 and burst.samples().tolist() == expected
    assert burst.samples(start=30, count=50).tolist() == expected[30:80]
    assert burst.replace(kind="receiver").samples().tolist() == expected
    assert burst.samples(row=1)[:32].tolist() == PAIR.code.samples()[1, 0].tolist()


@pytest.mark.parametrize(("hold", "cycles"), [(8, 2), (5, 1), (2, 1)])
def test_each_pulse_starts_its_carrier_afresh(hold, cycles):
    spec = PAIR.replace(hold=hold, cycles=cycles, output="real", period=32 * hold + 3, count=2)
    carrier = np.exp(2j * np.pi * cycles * np.arange(32 * hold) / hold)
    pulses = [np.append(np.repeat(member, hold) * carrier, [0, 0, 0]) for member in (GA, GB)]
    assert spec.samples().dtype == np.complex128
    assert np.allclose(spec.samples(), np.concatenate(pulses))
    assert np.allclose(spec.samples(start=7), np.concatenate(pulses)[7:])


@pytest.mark.parametrize(
    ("spec", "arguments", "message"),
    [
        (PAIR, {"row": 2}, "row: 2 is out of range"),
        (PAIR, {"count": 33}, "count: 33 is out of range"),
        (Spec(PAIR.code, schedule=[Segment()]), {"row": 0}, "leave out row and col"),
        (PAIR.replace(period=40, count=2), {"col": 1}, "gives each col"),
        (Spec(paraseq.golay(2, 48)), {}, "take a window"),
    ],
)
def test_samples_refuses(spec, arguments, message):
    with pytest.raises(InputError, match=message):
        spec.samples(**arguments)


@pytest.mark.parametrize("length", [1, 2, 13, 64])
@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.float32, np.float64, np.complex128])
def test_autocorrelation_is_numpys_along_the_last_axis(dtype, length):
    real, imag = np.random.default_rng(length).uniform(0, 127, (2, 2, 3, length))
    x = (real + 1j * imag if dtype is np.complex128 else real).astype(dtype)
    wide = x.astype(np.result_type(dtype, np.int64))
    expected = np.array([[np.correlate(each, each, "full") for each in row] for row in wide])
    found = paraseq.autocorrelation(x)
    assert found.shape == (2, 3, 2 * length - 1) and found.dtype == expected.dtype
    assert np.allclose(found, expected, rtol=1e-9, atol=1e-8)


@pytest.mark.parametrize("q", [2, 4])
def test_sidelobes_cancel_to_exactly_zero(q):
    row = paraseq.golay(q, 14, linear=[1] * 14).samples()[1]
    total = paraseq.autocorrelation(row).sum(axis=0)
    assert np.flatnonzero(total).tolist() == [2**14 - 1] and total.max() == 2**15


def test_integers_too_large_to_be_exact_give_floats():
    found = paraseq.autocorrelation([2**40, 2**40])
    assert found.dtype == np.float64 and np.allclose(found, [2.0**80, 2.0**81, 2.0**80])


@pytest.mark.parametrize("x", [3, [], [[1], [1, 2]], ["a"], [1, np.nan], PAIR.code])
def test_autocorrelation_refuses(x):
    with pytest.raises(InputError, match=r"^x: "):
        paraseq.autocorrelation(x)


def panel(figure, title):
    (found,) = [axes for axes in figure.axes if axes.get_title().startswith(title)]
    return found


def test_the_plot_of_a_schedule():
    schedule = [Segment(repeat=2), Segment(col=1, phase=1)]
    figure = paraseq.plot(Spec(PAIR.code, schedule=schedule))
    waveform = [*GA, *GA, *(-chip for chip in GB)]
    assert np.allclose(panel(figure, "I, with Q").lines[0].get_ydata(), waveform)
    for line, member in zip(panel(figure, "Correlation with each").lines, (GA, GB), strict=True):
        assert np.allclose(line.get_ydata(), abs(np.correlate(waveform, member, "full")[31:]))
    assert panel(paraseq.plot(Spec(PAIR.code, schedule=schedule), row=1), "Their sum: N L = 64")


def test_the_plot_of_a_burst_sums_over_its_pulses():
    figure = paraseq.plot(Spec(PAIR.code, pulses=Pulses(period=1 << 30, count=3)))
    pulses = panel(figure, "The burst").lines
    assert [line.get_xdata()[0] for line in pulses] == [0, 1 << 30, 2 << 30]
    assert np.allclose([line.get_ydata()[:32] for line in pulses], [GA, GB, GA])
    expected = 2 * np.correlate(GA, GA, "full") + np.correlate(GB, GB, "full")
    assert np.allclose(panel(figure, "Their sum").lines[0].get_ydata(), abs(expected))


def test_only_a_plot_needs_matplotlib():
    script = (
        "import sys; sys.modules['matplotlib'] = None; import paraseq as p; p.plot(p.golay(2, 3))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "ToolError: this needs matplotlib" in done.stderr


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("PARASEQ_CACHE", str(tmp_path / ".cache"))


def test_save_writes_what_the_command_writes(cli, tmp_path, own_cache):
    flags = "--row", 0, "--start", 3, "--count", 40, "--hold", 2, "--iq-bits", 12
    cli("table", "802.11ad-32", *flags, "-o", "command.coe")
    paraseq.save(PAIR, tmp_path / "python.coe", row=0, start=3, count=40, hold=2, iq_bits=12)
    assert (tmp_path / "python.coe").read_text() == (tmp_path / "command.coe").read_text()


@pytest.mark.parametrize("extension", [each for each in WRITERS if each != ".sigmf-data"])
def test_what_save_writes_is_the_code(extension, tmp_path, own_cache):
    paraseq.save(PAIR.code, str(tmp_path / f"pair{extension}"))
    assert paraseq.compare(PAIR, tmp_path / f"pair{extension}").passed


def test_save_replaces_only_its_own_files(tmp_path, own_cache):
    file = tmp_path / "a.npy"
    file.write_text("mine")
    with pytest.raises(InputError, match="force=True"):
        paraseq.save(PAIR, file)
    assert file.read_text() == "mine"
    paraseq.save(PAIR, file, force=True)
    paraseq.save(PAIR, file, row=0, output="iq", iq_bits=2)
    assert np.load(file).tolist() == [GA, GB]


def test_save_and_plot_refuse(tmp_path):
    with pytest.raises(InputError, match=r"path: .* no known file extension"):
        paraseq.save(PAIR, tmp_path / "a.toml")
    with pytest.raises(InputError, match="then the path"):
        paraseq.save("a.npy", PAIR)
    with pytest.raises(InputError, match=r"paraseq\.load"):
        paraseq.plot("802.11ad-32")


def test_the_version_is_the_projects():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert paraseq.__version__ == project["version"]


def test_a_notebook_shows_the_formula():
    latex = paraseq.golay(4, 2, linear=[1, 0])._repr_latex_()
    formula = (
        r"2 \, \mathrm{row} \, x_{0} + 2 \, x_{0} \, x_{1} + 2 \, x_{1} \, \mathrm{col} + x_{0}"
    )
    assert rf"= {formula} \pmod{{4}}" in latex
    assert r"x_{k}\text{ is bit k of t.}" in latex


@pytest.mark.parametrize(
    "code",
    [
        paraseq.load(EXAMPLES / "ternary.toml").code,
        paraseq.golay(2, 48),
        paraseq.golay(4, length=2860),
        paraseq.seed(6, ["fourier:6"] * 3),
    ],
)
def test_every_formula_is_short_and_well_formed(code):
    latex = code._repr_latex_()
    assert latex.count("{") == latex.count("}") and len(latex) < 5000
    assert not re.search(r"\*|[xyg]\d|\^\d", latex)
