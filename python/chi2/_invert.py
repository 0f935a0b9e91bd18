"""Turns Python's values into files and flags."""

from __future__ import annotations

import os
import tempfile
import warnings
from functools import partial
from pathlib import Path
from typing import Any, Callable, Mapping

import numpy as np

from ._operators import Function, as_real, product
from ._process import Answerer, InputError, Vector, run
from ._result import Chi2Warning, Result

# The flags that take a file, so that a value which is no path is saved as one.
FILES = {"matrix", "penalty", "topography", "fixed", "wells", "stations", "mesh"}


def invert(
    data: Any,
    *more: Any,
    matrix: Any = None,
    forward: Callable[[Vector], Any] | None = None,
    jacobian: Callable[[Vector], Any] | None = None,
    start: Any = None,
    settings: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    **flags: Any,
) -> Result:
    """Finds a model that explains some data, as `chi2 invert` does.

    data: A path, a DataFrame or an array. Several are inverted together.
    matrix: G, as a path, an array, a sparse matrix or a LinearOperator.
    forward, start: For a nonlinear problem, the function from a model to its data, and the first model.
    jacobian: The function from a model to its Jacobian, of any kind that `matrix` takes. By default it is found by differences.
    settings: Configuration keys, such as {"Solver:MaxIterations": 20}. An array stands for a file.
    out: A folder in which to keep the results.
    flags: The program's flags, such as stabilizer="tv", bounds=(0, 1) or appraise=True. `sigma` may be an array, and `shape` is NumPy's.
    """
    if (forward is None) != (start is None) or (forward is None and jacobian is not None) or (forward is not None and matrix is not None):
        raise InputError("Give either matrix=, or forward= with start= and perhaps jacobian=.")

    keys = dict(settings or {})
    answer: Answerer | None = None
    if forward is not None:
        start = as_real(start, "start")
        answer = Function(forward, jacobian, start)
        keys |= _pipe(answer("forward", start.flatten()).size, start.size)
        keys |= {"Problem:Start": start.ravel(), "Problem:HasJacobian": jacobian is not None}
        flags.setdefault("shape", start.shape if start.ndim > 1 else None)
    elif hasattr(matrix, "rmatvec"):
        answer = partial(product, matrix)
        keys |= _pipe(*matrix.shape)
    else:
        flags["matrix"] = matrix

    if np.ndim(flags.get("sigma", 0)) > 0:
        keys["Problem:SigmaFile"] = np.ravel(flags.pop("sigma"))
    if np.ndim(flags.get("shape", "")) > 0:
        flags["shape"] = "x".join(str(count) for count in reversed(flags["shape"]))

    with tempfile.TemporaryDirectory(prefix="chi2-") as scratch:
        results = Path(scratch, "results") if out is None else Path(out).absolute()
        files = [_saved(each, Path(scratch, f"data{k + 1}" if more else "data")) for k, each in enumerate((data, *more))]
        run(["invert", *files, *_flags(flags, Path(scratch)), *_keys(keys, Path(scratch)), "--out", str(results)], answer)
        result = Result(results)

    for finding in result.findings:
        warnings.warn(finding.message, Chi2Warning, stacklevel=2)
    return result


def _pipe(rows: int, columns: int) -> dict[str, Any]:
    return {"Problem:Name": "pipe", "Problem:Rows": rows, "Problem:Columns": columns}


def _flags(flags: Mapping[str, Any], scratch: Path) -> list[str]:
    words = []
    for name, value in flags.items():
        if value is None or value is False:
            continue
        words.append("--" + name.replace("_", "-"))
        if name in FILES:
            words.append(_saved(value, scratch / name))
        elif name == "pipeline":
            words.append(",".join(np.ravel(value)) or "none")
        elif value is not True:
            words += [str(each) for each in np.ravel(value)]
    return words


def _keys(keys: Mapping[str, Any], scratch: Path) -> list[str]:
    words = []
    for number, (key, value) in enumerate(keys.items()):
        if np.ndim(value) > 0 and not hasattr(value, "shape"):
            value = ",".join(str(each) for each in value)
        elif getattr(value, "shape", ()):
            value = _saved(value, scratch / f"{''.join(filter(str.isalnum, key))}{number}")
        words += [] if value is None else ["--set", f"{key}={value}"]
    return words


def _saved(value: Any, stem: Path) -> str:
    """The file that holds a value. Its path is absolute, so that it cannot pass for a flag."""
    if isinstance(value, (str, os.PathLike)):
        return os.path.abspath(value)
    if hasattr(value, "columns") and hasattr(value, "to_csv") and stem.name not in ("matrix", "penalty"):
        value.to_csv(f"{stem}.csv", index=False, na_rep="NaN")
        return f"{stem}.csv"
    if hasattr(value, "tocsr"):
        rows = value.tocsr()
        np.savez(stem, format=b"csr", shape=rows.shape, data=as_real(rows.data, stem.name), indices=rows.indices, indptr=rows.indptr)
        return f"{stem}.npz"
    np.save(stem, as_real(value, stem.name))
    return f"{stem}.npy"
