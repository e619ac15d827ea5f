"""`check` judges the sequences that the user means, and reads back what `table` writes."""

import dataclasses
import itertools

import numpy as np
import pytest

import paraseq
from paraseq import InputError
from paraseq.formats import WRITERS, select
from standards import GOLAY_80211AD

GA, GB = (np.array(GOLAY_80211AD[name, 128]) for name in "ab")
A32, B32 = (np.array(GOLAY_80211AD[name, 32]) for name in "ab")
QPSK = np.round((1 + 1j) * 1j ** paraseq.golay(4, 4, linear=[1, 0, 3, 2]).table()[0].astype(int))


def exit_code(files, **flags):
    try:
        return 0 if paraseq.check(files, **flags).passed else 1
    except InputError:
        return 2


def is_a_set(rows):
    sums = sum(np.correlate(row, row, "full") for row in np.array(rows, complex))
    return np.allclose(sums[: len(sums) // 2], 0)


@pytest.mark.parametrize("seed", range(4))
def test_a_flat_pair_with_one_wrong_sign_never_passes(tmp_path, seed):
    rng, wrong = np.random.default_rng(seed), 0
    for m, q, parts in itertools.product((5, 6, 7), (2, 4), (4, 8, 16)):
        code = paraseq.golay(q, m, permutation=rng.permutation(m), linear=rng.integers(q, size=m))
        flat = code.table()[0].reshape(parts, -1).astype(int)
        flat[rng.integers(parts)] += q // 2
        np.savetxt(tmp_path / "rom.txt", flat.ravel() % q, "%d")
        if not is_a_set(np.exp(2j * np.pi * flat / q).reshape(2, -1)):
            wrong += 1
            assert exit_code(tmp_path / "rom.txt"), (m, q, parts)
    assert wrong > 12


def test_a_wrong_sign_is_looked_for_in_a_list_and_not_in_a_code_s_own_lines(tmp_path):
    np.savetxt(tmp_path / "a.txt", paraseq.seed(2, ["walsh:4"] * 2).table().reshape(16, 4), "%d")
    assert paraseq.check(tmp_path / "a.txt").kind == "complete code"
    pair = paraseq.golay(2, 6).table()[0]
    np.savetxt(
        tmp_path / "a.txt", np.append(pair.ravel()[:96], 1 - pair[1, 32:]).reshape(16, 8), "%d"
    )
    assert exit_code(tmp_path / "a.txt")


def save_split(folder, pair, names, form):
    parts = dict(zip(names, [pair[0].real, pair[0].imag, pair[1].real, pair[1].imag]))
    parts = {name: parts[name].astype(int) for name in sorted(parts)}
    if form == "files":
        for name, values in parts.items():
            np.savetxt(folder / f"{name}.txt", values, "%d")
        return [folder / f"{name}.txt" for name in parts]
    if form == "bits":
        np.savez(folder / "a.npz", **{name: values < 0 for name, values in parts.items()})
        return folder / "a.npz"
    table = [[name, *values] for name, values in parts.items()]
    lines = zip(*table) if form == "columns" else table
    (folder / "a.csv").write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    return folder / "a.csv"


@pytest.mark.parametrize("form", ["files", "bits", "columns", "rows"])
@pytest.mark.parametrize(
    "names",
    [
        "ga_i ga_q gb_i gb_q",
        "IA QA IB QB",
        "aRe aIm bRe bIm",
        "ar ai br bi",
        "real_x imag_x real_y imag_y",
    ],
)
def test_i_and_q_are_paired_by_their_names(tmp_path, names, form):
    verdict = paraseq.check(save_split(tmp_path, QPSK, names.split(), form))
    assert (verdict.passed, verdict.q, verdict.size) == (True, 4, 2)
    wrong = [QPSK[0], QPSK[1].conj()]
    assert not is_a_set(wrong)
    assert exit_code(save_split(tmp_path, wrong, names.split(), form))


def test_split_iq_takes_rows_and_columns_in_order(tmp_path):
    rows = np.array([part for row in QPSK for part in (row.real, row.imag)])
    for table in (rows, rows.T, np.stack([QPSK.real, QPSK.imag], axis=2)):
        np.save(tmp_path / "a.npy", table)
        verdict = paraseq.check(tmp_path / "a.npy", split_iq=True)
        assert (verdict.passed, verdict.size, verdict.length) == (True, 2, 16)
    np.save(tmp_path / "a.npy", rows[:3])
    with pytest.raises(InputError, match="a Q for each I"):
        paraseq.check(tmp_path / "a.npy", split_iq=True)


def test_a_real_pair_on_i_and_q_names_the_flag(tmp_path):
    np.savez(tmp_path / "a.npz", tx_i=GA, tx_q=GB)
    with pytest.raises(InputError, match="--values samples"):
        paraseq.check(tmp_path / "a.npz")
    assert paraseq.check(tmp_path / "a.npz", values="samples").passed


def test_names_from_the_alphabet_are_no_i_and_q(tmp_path):
    members = 1 - 2 * paraseq.seed(2, ["walsh:32"] * 2).table()[0].astype(int)
    np.savez(tmp_path / "a.npz", **dict(zip([*"abcdefghijklmnopqrstuvwxyz123456"], members)))
    assert paraseq.check(tmp_path / "a.npz").size == 32


def test_a_last_axis_of_two_must_pass_as_i_and_q(tmp_path):
    for pair, code in ((QPSK, 0), (np.array([QPSK[0], QPSK[1].conj()]), 2)):
        np.save(tmp_path / "a.npy", np.stack([pair.real, pair.imag], axis=2))
        assert exit_code(tmp_path / "a.npy") == code
        assert exit_code(tmp_path / "a.npy", values="iq") == code // 2


def test_several_tables_are_each_a_set(tmp_path):
    c, d = (1 - 2 * paraseq.golay(2, 5, linear=[1, 0, 0, 1, 0]).table()[0].astype(int)).tolist()
    np.savez(tmp_path / "a.npz", first=[A32, B32], second=[c, d])
    assert exit_code(tmp_path / "a.npz") == 0
    np.savez(tmp_path / "a.npz", first=[A32, d], second=[c, B32])
    with pytest.raises(InputError, match="first is no complementary set.*--length 32"):
        paraseq.check(tmp_path / "a.npz")
    assert exit_code(tmp_path / "a.npz", length=32) == 0


def test_tables_that_are_named_as_members_are_one_sequence_each(tmp_path):
    ga, gb = GA.reshape(4, 32), GB.reshape(4, 32)
    np.savez(tmp_path / "a.npz", ga=ga, gb=gb)
    assert paraseq.check(tmp_path / "a.npz").length == 128
    np.savez(tmp_path / "a.npz", ga=ga, gb=gb[[0, 2, 1, 3]])
    assert exit_code(tmp_path / "a.npz") == 2


def test_a_rotated_member_is_periodic_and_a_wrong_chip_is_not(tmp_path):
    for b, periodic in ((np.roll(GB, 9), True), (np.append(-GB[0], GB[1:]), False)):
        np.save(tmp_path / "a.npy", [GA, b])
        verdict = paraseq.check(tmp_path / "a.npy")
        assert (verdict.passed, verdict.periodic) == (False, periodic)


@pytest.mark.parametrize("q", [6, 32, 100, 1000, 1024])
@pytest.mark.parametrize("suffix", [suffix for suffix in WRITERS if suffix != ".sigmf-data"])
def test_what_table_writes_is_read_back(tmp_path, suffix, q):
    rng = np.random.default_rng(q)
    spec = paraseq.Spec(paraseq.golay(q, 4, linear=rng.integers(q, size=4)))
    for bits in (None, 3, 6, 10, 16, 32):
        for name in {suffix, suffix.replace("meta", "data")}:
            with (tmp_path / f"t{name}").open("wb") as file:
                WRITERS[name](dataclasses.replace(select(spec), iq_bits=bits), file)
        assert paraseq.compare(spec, tmp_path / f"t{suffix}", whole=True).passed
        if bits and 2**bits < q:  # so that phases share a point
            assert exit_code(tmp_path / f"t{suffix}") != 1
        else:
            assert paraseq.check(tmp_path / f"t{suffix}").kind == "complete code", bits


@pytest.mark.parametrize(("q", "bits"), [(32, 6), (100, 8), (1024, 12)])
def test_a_chip_that_is_one_phase_off_fails_in_fixed_point(tmp_path, q, bits):
    phases = paraseq.golay(q, 5, linear=[1, 7, 12, 21, 30]).table()[0].astype(int)
    phases[1, 9] += 1
    np.save(tmp_path / "a.npy", paraseq.constellation(q, bits)[phases % q] @ [1, 1j])
    verdict = paraseq.check(tmp_path / "a.npy")
    assert not verdict.passed and verdict.wrong_chip[:2] == (1, 9)


def in_lines(a, b):
    rows = ["\n".join(" ".join(map(str, row)) for row in x.reshape(4, 32)) for x in (a, b)]
    return f"# A pair\n# Ga128\n{rows[0]}\n# Gb128\n{rows[1]}\n"


def words(x):
    return [bytes(word).hex() for word in np.packbits(x < 0).reshape(4, 4)]


def in_memory(a, b):
    return f"// sequence A\n{' '.join(words(a))}\n// sequence B\n" + "\n".join(words(b))


def in_parameters(a, b):
    named = [(f"G{n}_W{k}", w) for n, x in (("A", a), ("B", b)) for k, w in enumerate(words(x))]
    return "".join(f"localparam [31:0] {name} = 32'h{word};\n" for name, word in named)


@pytest.mark.parametrize(
    ("name", "form", "flags"),
    [("a.txt", in_lines, {}), ("a.mem", in_memory, {"packed": "msb"}), ("a.v", in_parameters, {})],
)
def test_pieces_that_are_named_as_members_are_joined(tmp_path, name, form, flags):
    (file := tmp_path / name).write_text(form(GA, GB))
    assert paraseq.check(file, **flags).length == 128
    file.write_text(form(GA, GB.reshape(4, 32)[[0, 2, 1, 3]].ravel()))
    assert exit_code(file, **flags) == 2
    assert paraseq.check(file, layout="rows", **flags).size == 8


def test_the_size_in_a_label_is_no_chip(tmp_path):
    a, b = (" ".join(map(str, row)) for row in (A32, B32))
    (tmp_path / "a.txt").write_text(f"Ga(32): {a}\nGb[0:31] = {b}\n")
    assert paraseq.check(tmp_path / "a.txt").length == 32
