"""Sequences saved in each format, by other code than paraseq's."""

import io
import wave

import numpy as np
import scipy.io
import scipy.io.wavfile
import sigmf


def number(value, form, unit="j"):
    imaginary = f"{value.imag:+{form}}{unit}" if np.iscomplexobj(value) else ""
    return f"{value.real:{form}}{imaginary}"


def _text(name, line):
    def save(folder, rows, form):
        unit = "i" if name.endswith(".m") else "j"
        cells = [[number(value, form, unit) for value in row] for row in rows]
        (folder / name).write_text(line(cells))
        return [folder / name]

    return save


def _each(line):
    return lambda cells: "".join(line.format(k, ", ".join(row)) for k, row in enumerate(cells))


def _binary(name, write):
    def save(folder, rows, form):
        write(folder / name, as_written(rows, form))
        return [folder / name]

    return save


def _files(suffix, write):
    def save(folder, rows, form):
        for k, row in enumerate(as_written(rows, form)):
            write(folder / f"{k}{suffix}", row)
        return [folder / f"{k}{suffix}" for k in range(len(rows))]

    return save


def as_written(rows, form):
    kind = complex if np.iscomplexobj(rows) else float
    return np.array([[kind(number(value, form)) for value in row] for row in rows])


def _sigmf(path, rows):
    rows.astype("<c8").tofile(data := path.with_suffix(".sigmf-data"))
    recording = sigmf.SigMFFile(data_file=data, global_info={"core:datatype": "cf32_le"})
    recording.add_capture(0)
    for k in range(len(rows)):
        recording.add_annotation(k * rows.shape[1], rows.shape[1])
    path.unlink(missing_ok=True)
    recording.tofile(path, toarchive=path.suffix == ".sigmf")


def _coe(path, row):
    path.write_text(f"radix=10;\ncoefdata={','.join(f'{v:.20f}' for v in row)};\n")


COMPLEX = {
    "csv": _text("a.csv", _each("{1}\n")),
    "columns": _text("a.txt", lambda cells: "".join("\t".join(r) + "\n" for r in zip(*cells))),
    "matlab": _text("a.m", _each("g{0} = [{1}];\n")),
    "python": _text("a.py", _each("g{0} = np.array([{1}])\n")),
    "npy": _binary("a.npy", np.save),
    "npz": _binary("a.npz", lambda path, rows: np.savez_compressed(path, *rows)),
    "mat": _binary("a.mat", lambda path, rows: scipy.io.savemat(path, {"s": {"g": rows}})),
    "cf32": _files(".cf32", lambda path, row: row.astype("<c8").tofile(path)),
    "sigmf": _binary("a.sigmf-meta", _sigmf),
    "archive": _binary("a.sigmf", _sigmf),
}
REAL = {
    "c": _text("a.c", _each("const double g{0}[] = {{{1}}};\n")),
    "vhdl": _text("a.vhd", _each("constant g{0} : reals := ({1});\n")),
    "verilog": _text("a.sv", _each("localparam real g{0} [] = '{{{1}}};\n")),
    "coe": _files(".coe", _coe),
    "wav": _files(".wav", lambda path, row: scipy.io.wavfile.write(path, 8000, row)),
}


def pcm(samples, size, channels=1):
    file = io.BytesIO()
    with wave.open(file, "wb") as out:
        out.setparams((channels, size, 8000, 0, "NONE", ""))
        values = (int(v) + 128 * (size == 1) for v in np.ravel(samples))
        out.writeframes(b"".join(v.to_bytes(size, "little", signed=size > 1) for v in values))
    return file.getvalue()
