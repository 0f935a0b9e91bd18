"""Answers the program's requests with a user's operator or function."""

from __future__ import annotations

from typing import Any, Callable

import numpy as np

from ._process import InputError, Vector


def as_real(values: Any, what: str) -> Vector:
    array = np.asanyarray(values)
    if array.dtype.kind not in "fiub":
        raise InputError(f"{what} holds {array.dtype} values. Give real numbers.")
    return np.where(getattr(array, "mask", False), np.nan, np.asarray(array, dtype=float))


def product(matrix: Any, name: str, vector: Vector) -> Vector:
    """That of an array, a sparse matrix or a LinearOperator, or of its transpose."""
    if hasattr(matrix, "rmatvec"):
        values = matrix.matvec(vector) if name == "apply" else matrix.rmatvec(vector)
    else:
        values = matrix @ vector if name == "apply" else matrix.T @ vector
    return as_real(values, "The operator's product").ravel()


class Function:
    """A forward function and its Jacobian, which is computed once for each model."""

    def __init__(self, forward: Callable[[Vector], Any], jacobian: Callable[[Vector], Any] | None, start: Vector) -> None:
        self._forward, self._jacobian, self._shape, self._size = forward, jacobian, start.shape, start.size
        self._latest: tuple[bytes, Any] = (b"", None)

    def __call__(self, name: str, numbers: Vector) -> Vector:
        model, vector = numbers[:self._size].reshape(self._shape), numbers[self._size:]
        if name == "forward":
            return as_real(self._forward(model), "The function's result").ravel()

        assert self._jacobian is not None
        if self._latest[0] != model.tobytes():
            self._latest = (model.tobytes(), self._jacobian(model))
        return product(self._latest[1], name, vector)
