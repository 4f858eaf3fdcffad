"""Writes the samples beside it, with NumPy, SciPy, pandas (with openpyxl and odfpy) and Octave."""

import lzma
import os
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.io import savemat

os.chdir(Path(__file__).parent)
MATRIX = np.array([[1.0, 0, 3], [4, 5, 0]])
FEATURES = np.array([[0.5, 0], [-1.25, 2], [0, 0]])
SIGNS = np.array([1, -1, 1])

for name, kind in {"f8": "<f8", "f4-big": ">f4", "f2": "<f2", "i8": "<i8", "u1": "u1", "long": "longdouble"}.items():
    np.save(f"matrix-{name}.npy", MATRIX.astype(kind))
np.save("matrix-fortran.npy", np.asfortranarray(MATRIX))
np.save("gaps.npy", [[1, 2], [np.nan, 4], [5, 6]])
# As Python 2 wrote a shape, and as a long double is stored on Arm.
Path("matrix-python2.npy").write_bytes(Path("matrix-f8.npy").read_bytes().replace(b"(2, 3), }  ", b"(2L, 3L), }"))
quadruples = (0, 0x3FFF << 112, None, 0x40008 << 108, 0x4001 << 112, 0x40014 << 108)
entries = b"".join(quadruples[int(entry)].to_bytes(16, "little") for entry in MATRIX.flat)
Path("matrix-quadruple.npy").write_bytes(Path("matrix-long.npy").read_bytes()[:128] + entries)

for layout in ["csr", "csc", "coo", "dia"]:
    sparse.save_npz(f"matrix-{layout}.npz", sparse.coo_array(MATRIX).asformat(layout))
sparse.save_npz("matrix-bsr.npz", sparse.bsr_matrix(MATRIX, blocksize=(2, 1)))
np.savez("matrix-plain.npz", MATRIX)
np.savez_compressed("samples.npz", X=FEATURES, y=SIGNS, truth=[1, 2])
np.savez("samples-words.npz", data=FEATURES, target=["yes", "no", "yes"])

savemat("matrix-v4.mat", {"A": MATRIX}, format="4")
savemat("matrix-v4-sparse.mat", {"A": sparse.csc_matrix(MATRIX)}, format="4")
savemat("matrix-v6.mat", {"A": MATRIX, "note": "text"})
savemat("matrix-v6-sparse.mat", {"A": sparse.csc_matrix(MATRIX)})
savemat("matrix-v7.mat", {"A": MATRIX}, do_compression=True)
savemat("matrix-v7-int16.mat", {"A": MATRIX.astype("i2")}, do_compression=True)
savemat("matrix-long-name.mat", {"a" * 62: MATRIX})
savemat("matrix-struct.mat", {"Problem": {"name": "ours", "A": sparse.csc_matrix(MATRIX), "id": 7, "b": [1, 2]}})
savemat("samples.mat", {"X": FEATURES, "y": SIGNS[:, None]})
savemat("samples-in-columns.mat", {"X": FEATURES.T, "y": SIGNS})

text = pd.DataFrame(MATRIX).to_csv(index=False)
Path("matrix-pandas.csv").write_text(text)
Path("matrix-text.xz").write_bytes(lzma.compress(text.encode()))
with zipfile.ZipFile("matrix-text.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    archive.writestr("folder/matrix.csv", text)
    archive.writestr("__MACOSX/folder/._matrix.csv", "\0")

table = pd.DataFrame(FEATURES, columns=["a", "b"]).assign(kind=["yes", "no", "yes"])
table.to_csv("samples.csv.xz")
table.to_csv("samples.csv.zip")
for extension in ["xlsx", "ods"]:
    pd.DataFrame(MATRIX).to_excel(f"matrix-sheet.{extension}")
    with pd.ExcelWriter(f"samples.{extension}") as workbook:
        pd.DataFrame([["Our oaks", 2026]]).to_excel(workbook, sheet_name="About", header=False, index=False)
        table.to_excel(workbook, sheet_name="Data", startrow=2, startcol=1, index=False)
        pd.DataFrame([[7, 8]]).to_excel(workbook, sheet_name="Other", header=False, index=False)

OCTAVE = """
    save_header_format_string("# Created by Octave");
    dense = [1 0 3; 4 5 0]; whole = int32(dense); thin = sparse(dense); flags = dense > 0; diagonal = diag([2 3]);
    permutation = eye(3)([2 3 1], :); steps = 1:0.5:2; s.note = "text"; s.inner.A = dense; cells = {1, {2, "a"}};
    last = 0.25; save -text octave.txt dense whole thin flags diagonal permutation steps s cells last
"""
subprocess.run(["octave-cli", "--eval", OCTAVE], check=True)
