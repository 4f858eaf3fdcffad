"""Matrix completion, with your own prox and your own metric. x is a matrix throughout."""

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import phibench as pb

Array = NDArray[np.float64]

rng = np.random.default_rng(0)
truth = rng.normal(size=(40, 3)) @ rng.normal(size=(3, 30))
seen = rng.random(truth.shape) < 0.5
weight = 0.3


def shrink_singular_values(z: Array, step: float) -> Array:
    left, values, right = np.linalg.svd(z, full_matrices=False)
    return np.asarray(left * np.maximum(values - step * weight, 0) @ right)


problem = pb.Problem(
    lambda x: seen * (x - truth),
    start=np.zeros(truth.shape),
    f=lambda x: 0.5 * np.sum((seen * (x - truth)) ** 2),
    g=pb.Penalty(shrink_singular_values, value=lambda x: weight * np.linalg.norm(x, "nuc")),
    lipschitz=1,
    metrics={"unseen error": lambda x: np.linalg.norm(~seen * (x - truth)) / np.linalg.norm(~seen * truth)},
)
methods = {"ISTA": pb.ForwardBackward("1/L"), "FISTA": pb.Fista(restart=True)}
results = pb.compare(problem, methods, iterations=300, record=["unseen error"])
print(results)
print("The rank is", np.linalg.matrix_rank(results["FISTA"].x))
results.plot(y="unseen error")
plt.savefig("completion.png")
