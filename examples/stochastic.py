"""A stochastic method over ten seeds, against epochs."""

from collections.abc import Iterator

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import phibench as pb

Array = NDArray[np.float64]

rng = np.random.default_rng(0)
A = rng.normal(size=(400, 20))
b = A @ (rng.random(20) < 0.3) + 0.1 * rng.normal(size=400)


def svrg(p: pb.Oracle, x: Array, *, step: float = 4e-5, batch: int = 10) -> Iterator[Array]:
    """Proximal SVRG, with one pass over the data in each iteration."""
    samples = len(b)
    while True:
        anchor = x
        full = p.F(anchor)
        for rows in p.rng.permutation(samples).reshape(-1, batch):
            correction = samples / batch * A[rows].T @ (A[rows] @ (x - anchor))
            x = p.prox(x - step * (full + correction), step)
        p.count("epochs", 2)
        yield x


results = pb.compare(
    pb.Lasso((A, b), weight=5),
    {"SVRG": svrg, "FISTA": pb.Fista()},
    iterations=15,
    repetitions=10,
    # For a method that counts no epochs, each value of F is one.
    metrics={"epochs": "f_evals"},
)
results.plot(y="gap", x="epochs")
plt.savefig("stochastic.png")
print("The median gap of SVRG is", np.median([run.summary["gap"] for run in results.select("SVRG")]))
