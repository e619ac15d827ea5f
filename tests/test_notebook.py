"""The example notebook, in a real kernel."""

import base64

import nbformat
import numpy as np
from nbclient import NotebookClient

import paraseq
from building import EXAMPLES


def test_the_tour_runs_and_shows_its_results(tmp_path, monkeypatch):
    for variable in ("PARASEQ_CACHE", "IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(variable, str(tmp_path / variable))
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = "".join(output.get("text", "") for output in outputs)
    shown = [output.data for output in outputs if "data" in output]
    pictures = [base64.b64decode(data["image/png"]) for data in shown if "image/png" in data]
    formulas = [data["text/latex"] for data in shown if "text/latex" in data]
    assert "targets in bins [20, 29]" in printed
    assert len(pictures) == 3 and all(picture.startswith(b"\x89PNG") for picture in pictures)
    assert len(formulas) == 2 and r"x_{3} \, x_{4}" in formulas[0]

    best = paraseq.loads(printed[printed.index("name = ") :])
    member = best.samples(count=32)
    assert f"{abs(np.correlate(member, member, 'full')[:31]).max()} for the best" in printed
    assert paraseq.compare(paraseq.Spec(best.code), tmp_path / "build/pair.coe").passed
