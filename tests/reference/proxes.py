"""Writes proxes.csv beside it: the prox of each g at some points, as CVXPY solves it from g's definition."""

import csv
from pathlib import Path

import cvxpy as cp
import numpy as np

SIZE = 16
x = cp.Variable(SIZE)
stream = np.random.RandomState(1)
low, centre, normal = stream.uniform(-2, 0, SIZE).round(1), stream.normal(size=SIZE).round(1), np.arange(SIZE) - 5.0
rows = stream.randint(-3, 4, (3, SIZE))
rows = np.vstack([rows, rows[0] + rows[1]])


def matrix(height):
    return cp.reshape(x, (height, SIZE // height), order="C")


def spectrum(least, most):
    symmetric = cp.Variable((4, 4), symmetric=True)
    return [matrix(4) == symmetric, symmetric >> least * np.eye(4), symmetric << most * np.eye(4)]


# The text in a preset, the value, and the constraints.
CASES = [
    ("Free", 0, []),
    ("Orthant", 0, [x >= 0]),
    ("Box(-0.5, 1.5)", 0, [x >= -0.5, x <= 1.5]),
    (f"Box({low.tolist()}, inf)", 0, [x >= low]),
    ("Ball(1.5)", 0, [cp.norm(x) <= 1.5]),
    (f"Ball(2, {centre.tolist()})", 0, [cp.norm(x - centre) <= 2]),
    ("Simplex(2)", 0, [x >= 0, cp.sum(x) == 2]),
    ("L1Ball(3)", 0, [cp.norm1(x) <= 3]),
    (f"Halfspace({normal.tolist()}, -4)", 0, [normal @ x <= -4]),
    (f"Hyperplanes({rows.tolist()}, [1, 2, -1, 3])", 0, [rows[:3] @ x == [1, 2, -1]]),
    (f"Polyhedron({rows.tolist()}, [1, inf, -1, 0])", 0, [rows[[0, 2, 3]] @ x <= [1, -1, 0]]),
    ("NuclearBall(3, 8)", 0, [cp.normNuc(matrix(8)) <= 3]),
    ("Spectrum(-0.5, 1)", 0, spectrum(-0.5, 1)),
    ("Spectrum(0, inf)", 0, spectrum(0, 100)),
    ("L1(0.7)", 0.7 * cp.norm1(x), []),
    ("L2(2)", 2 * cp.norm(x), []),
    ("LInf(3)", 3 * cp.norm_inf(x), []),
    ("Squared(3)", 1.5 * cp.sum_squares(x), []),
    ("ElasticNet(0.7, 2)", 0.7 * cp.norm1(x) + cp.sum_squares(x), []),
    ("Huber(0.8)", cp.sum(cp.huber(x, 0.8)) / 2, []),
    ("GroupL1(1.2, 2)", 1.2 * cp.sum(cp.norm(matrix(8), axis=1)), []),
    ("GroupL1(1.2, 4)", 1.2 * cp.sum(cp.norm(matrix(4), axis=1)), []),
    ("TotalVariation(0.6)", 0.6 * cp.tv(x), []),
    ("Nuclear(1.5, 2)", 1.5 * cp.normNuc(matrix(2)), []),
    ("Nuclear(1.5, 4)", 1.5 * cp.normNuc(matrix(4)), []),
    ("Blocks([(6, L1(2)), (10, Simplex(2))])", 2 * cp.norm1(x[:6]), [x[6:] >= 0, cp.sum(x[6:]) == 2]),
    (f"Shifted(L1(1), {centre.tolist()})", cp.norm1(x - centre), []),
    ("Conjugate(Nuclear(1.5, 8))", 0, [cp.sigma_max(matrix(8)) <= 1.5]),
    ("Conjugate(Simplex(2))", 2 * cp.max(x), []),
    ("Conjugate(Huber(0.8))", cp.sum_squares(x) / 2, [cp.abs(x) <= 0.8]),
]

with (Path(__file__).parent / "proxes.csv").open("w") as file:
    table = csv.writer(file, lineterminator="\n")
    table.writerow(["g", "step", "z", "prox", "value"])
    for text, value, constraints in CASES:
        for step in [0.3, 2.0]:
            z = stream.uniform(-3, 3, SIZE).round(2)
            problem = cp.Problem(cp.Minimize(step * value + cp.sum_squares(x - z) / 2), constraints)
            problem.solve(solver=cp.CLARABEL, tol_gap_abs=1e-11, tol_gap_rel=1e-11, tol_feas=1e-11)
            numbers = [" ".join(f"{entry:.7g}" for entry in vector.round(8) + 0) for vector in (z, x.value)]
            table.writerow([text, step, *numbers, f"{getattr(value, 'value', value):.7g}"])
