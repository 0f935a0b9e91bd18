"""What an inversion gives."""

from __future__ import annotations

import csv
import html
import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._process import Vector


class Finding(NamedTuple):
    """A reason to doubt the input or the result. Its code stays the same in later releases."""

    code: str
    message: str


class Chi2Warning(UserWarning):
    """A finding, as it is raised."""


class Result:
    """The results in a folder, all read at once."""

    def __init__(self, folder: Path) -> None:
        #: The whole of result.json.
        self.summary: dict[str, Any] = json.loads((folder / "result.json").read_text(encoding="utf-8"))
        #: A vector, or for a grid an array that is indexed [z, x] or [z, y, x] from the top, with NaN in inactive cells.
        self.model: Vector = np.load(folder / "model.npy")
        self.alpha: float = self.summary["alpha"]
        self.converged: bool = self.summary["status"] == "converged"
        self.findings: list[Finding] = [Finding(each["code"], each["message"]) for each in self.summary["findings"]]
        #: The columns of predicted.csv by their titles, as pandas.DataFrame takes them.
        self.data: dict[str, NDArray[Any]] = _columns(folder / "predicted.csv")
        #: The same of model.csv.
        self.cells: dict[str, NDArray[Any]] = _columns(folder / "model.csv")
        self.report: str = (folder / "report.html").read_text(encoding="utf-8")

    def __repr__(self) -> str:
        return f"<chi2.Result: {self.summary['status']}, alpha {self.alpha:.4g}, model of shape {self.model.shape}>"

    def _repr_html_(self) -> str:
        # The report's own policy lets only its 3D view run.
        frame = 'sandbox="allow-downloads allow-scripts" style="width:100%;height:700px;border:0"'
        return f'<iframe {frame} srcdoc="{html.escape(self.report)}"></iframe>'


def _columns(file: Path) -> dict[str, NDArray[Any]]:
    with file.open(encoding="utf-8", newline="") as lines:
        return {title: _typed(title, cells) for title, *cells in zip(*csv.reader(lines))}


def _typed(title: str, cells: list[str]) -> NDArray[Any]:
    if title == "name":
        return np.array(cells)
    return np.array([float(cell or "nan") for cell in cells]).astype(int if title in ("index", "row") else float)
