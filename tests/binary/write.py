"""Writes the binary samples beside it, with NumPy and SciPy."""

from pathlib import Path

import numpy as np
from scipy.io import savemat
from scipy.sparse import csc_matrix

HERE = Path(__file__).parent
MATRIX = np.array([[1.0, 0, 3], [4, 5, 0]])

for name, kind in {"f8": "<f8", "f4-big": ">f4", "f2": "<f2", "i8": "<i8", "u1": "u1"}.items():
    np.save(HERE / f"matrix-{name}.npy", MATRIX.astype(kind))
np.save(HERE / "matrix-fortran.npy", np.asfortranarray(MATRIX))
savemat(HERE / "matrix-v4.mat", {"A": MATRIX}, format="4")
savemat(HERE / "matrix-v4-sparse.mat", {"A": csc_matrix(MATRIX)}, format="4")
savemat(HERE / "matrix-v6.mat", {"A": MATRIX, "note": "text"})
savemat(HERE / "matrix-v6-sparse.mat", {"A": csc_matrix(MATRIX)})
savemat(HERE / "matrix-v7.mat", {"A": MATRIX}, do_compression=True)
savemat(HERE / "matrix-v7-int16.mat", {"A": MATRIX.astype("i2")}, do_compression=True)
savemat(HERE / "samples.mat", {"X": [[0.5, 0], [-1.25, 2], [0, 0]], "y": [[1], [-1], [1]]})
