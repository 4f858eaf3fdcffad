"""Writes regressions.csv beside it: the minimisers that scikit-learn and SciPy find, for the problems' options."""

import csv
from pathlib import Path

import numpy as np
from scipy.optimize import nnls
from sklearn.linear_model import ElasticNet, Lasso, LogisticRegression
from sklearn.preprocessing import StandardScaler

SAMPLES, FEATURES = 30, 6
DATA = f"data: (Drawn({SAMPLES}, {FEATURES}, Normal(1, 2)), Drawn({SAMPLES}, 1, Signs))"
stream = np.random.RandomState(1)
a = stream.normal(1, 2, (SAMPLES, FEATURES))
b = np.where(stream.uniform(-1, 1, SAMPLES) < 0, -1.0, 1.0)
standardised = StandardScaler().fit_transform(a)
TIGHT = {"tol": 1e-14, "max_iter": 10**6}


def fitted(model, matrix):
    model.fit(matrix, b)
    return np.append(model.coef_, model.intercept_) if model.fit_intercept else model.coef_.ravel()


# scikit-learn divides the squared loss by the samples, and multiplies the logistic one by C.
CASES = [
    ("Lasso", "weight: 4", fitted(Lasso(4 / SAMPLES, fit_intercept=False, **TIGHT), a)),
    ("Lasso", "weight: 4, intercept: true", fitted(Lasso(4 / SAMPLES, **TIGHT), a)),
    ("Lasso", "weight: 1, l2: 3", fitted(ElasticNet(4 / SAMPLES, l1_ratio=0.25, fit_intercept=False, **TIGHT), a)),
    (
        "Lasso",
        "weight: 1, l2: 3, intercept: true, standardise: true",
        fitted(ElasticNet(4 / SAMPLES, l1_ratio=0.25, **TIGHT), standardised),
    ),
    ("Lasso", "g: Orthant", nnls(a, b)[0]),
    (
        "Logistic",
        "weight: 0, l2: 2, intercept: true",
        fitted(LogisticRegression(C=0.5, solver="newton-cholesky", **TIGHT), a),
    ),
    (
        "Logistic",
        "weight: 1, l2: 1, intercept: true, standardise: true",
        fitted(LogisticRegression(C=0.5, l1_ratio=0.5, solver="saga", random_state=1, **TIGHT), standardised),
    ),
]

with Path(__file__).with_suffix(".csv").open("w", newline="") as file:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(["problem", "minimiser"])
    for name, options, minimiser in CASES:
        writer.writerow([f"{name}({DATA}, {options})", " ".join(f"{value:.12g}" for value in minimiser)])
