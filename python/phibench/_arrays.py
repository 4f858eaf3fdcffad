"""Checks what is given as an array, and lends it to the engine."""

import os
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

Array = NDArray[np.float64]


def real(value: object, what: str) -> Array:
    """`value` as doubles in C's order. `what` names it in an error."""
    if value is None:
        raise TypeError(f"{what} is None, and not an array")
    if is_sparse(value):
        raise TypeError(f"{what} is sparse, and must be dense")
    # NumPy would drop the mask, and keep whatever lies under it.
    if "numpy.ma" in sys.modules and np.ma.is_masked(value):
        raise ValueError(f"{what} has masked entries")
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biufO":
            return np.require(array, np.float64, ["C_CONTIGUOUS", "ALIGNED"])
    except (TypeError, ValueError) as cause:
        raise TypeError(f"{what} is no array of real numbers: {cause}") from None
    holds = "complex numbers" if array.dtype.kind == "c" else f"values of the type {array.dtype}"
    raise TypeError(f"{what} has {holds}, and must be real")


def finite(value: object, name: str, allows_infinite: bool = False) -> Array:
    """The argument `name` as an array that has entries, all of them numbers."""
    array = real(value, f"`{name}`")
    if array.size == 0:
        raise ValueError(f"`{name}` is empty: its shape is {array.shape}")
    is_wrong = np.isnan(array) if allows_infinite else ~np.isfinite(array)
    if is_wrong.any():
        place = np.unravel_index(is_wrong.argmax(), array.shape)
        raise _not_a_number(name, array[place], place)
    return array


def _not_a_number(name: str, entry: float, place: tuple[Any, ...]) -> ValueError:
    where = f" at [{', '.join(str(index) for index in place)}]" if place else ""
    return ValueError(f"`{name}` has {'NaN' if np.isnan(entry) else entry}{where}")


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def unique_name(label: str) -> str:
    """A name that no other program's loan has, so that a stored run is never taken for one on other data."""
    return f"{label} #{os.urandom(6).hex()}"


def lend_dense(array: Array) -> tuple[str, _core.Loan]:
    name = unique_name("×".join(str(length) for length in array.shape))
    return name, _core.Loan.dense(name, array.reshape(len(array), -1))


def lend_sparse(matrix: Any, argument: str) -> tuple[str, _core.Loan]:
    if matrix.ndim != 2 or 0 in matrix.shape:
        raise ValueError(f"`{argument}` must be a matrix with entries, but has the shape {matrix.shape}")
    rows = matrix.tocsr(copy=True)
    rows.data = real(rows.data, f"`{argument}`")
    rows.check_format()
    rows.sum_duplicates()
    for entry in np.flatnonzero(~np.isfinite(rows.data))[:1]:
        row = np.searchsorted(rows.indptr, entry, side="right") - 1
        raise _not_a_number(argument, rows.data[entry], (row, rows.indices[entry]))
    height, width = rows.shape
    name = unique_name(f"sparse {height}×{width}")
    return name, _core.Loan.sparse(name, width, rows.indptr.astype(np.uintp), rows.indices.astype(np.uint32), rows.data)


def from_triples(triples: Array, shape: tuple[int, int]) -> object:
    """A sparse matrix of a preset's, from a row, a column and a value for each entry."""
    from scipy.sparse import csr_array

    rows, columns, values = triples.T
    return csr_array((values, (rows.astype(np.intp), columns.astype(np.intp))), shape=shape)
