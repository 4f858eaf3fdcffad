"""A stochastic method over ten seeds, against epochs. Each seed draws its own data."""

from collections.abc import Iterator

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import phibench as pb

Array = NDArray[np.float64]


def draw(rng: np.random.Generator) -> pb.Problem:
    """A Lasso whose columns differ in scale."""
    A = rng.normal(size=(1000, 20)) * np.geomspace(1, 0.03, 20)
    b = A @ rng.normal(size=20) + 0.1 * rng.normal(size=1000)
    lasso = pb.Lasso((A, b), weight=0.1)
    return pb.Problem(
        lasso.F, lasso.start, g=pb.L1(0.1), f=lambda x: np.sum((A @ x - b) ** 2) / 2, lipschitz=lasso.lipschitz, data=A
    )


def svrg(p: pb.Oracle, x: Array, *, share: float = 0.5, batch: int = 20) -> Iterator[Array]:
    """Proximal SVRG, with one pass over the data in each iteration."""
    A = p.data
    step = share / p.L
    while True:
        anchor = x
        full = p.F(anchor)
        for rows in p.rng.permutation(len(A)).reshape(-1, batch):
            correction = len(A) / batch * A[rows].T @ (A[rows] @ (x - anchor))
            x = p.prox(x - step * (full + correction), step)
        p.count("epochs", 2)
        yield x


results = pb.compare(
    draw,
    {"SVRG": svrg, "FISTA": pb.Fista()},
    repetitions=10,
    # For a method that counts no epochs, each value of F is one.
    metrics={"epochs": "f_evals"},
    at_most={"epochs": 60},
    figures=[("natural_residual", "epochs")],
)
print(results.table(by="natural_residual"))
results.plot(y="natural_residual", x="epochs")
plt.savefig("stochastic.png")
