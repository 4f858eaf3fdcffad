"""Your own method against the baselines, on your own NumPy problem. With --show it opens the window."""

import sys
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

import phibench as pb

Array = NDArray[np.float64]

rng = np.random.default_rng(0)
skew = rng.normal(size=(100, 100))
M = skew - skew.T + np.eye(100)
q = rng.normal(size=100)
problem = pb.Problem(lambda x: M @ x + q, start=np.ones(100), g=pb.Box(0, 1), lipschitz=float(np.linalg.norm(M, 2)))


def adaptive_extragradient(p: pb.Oracle, x: Array, *, step: float = 1.0, mu: float = 0.7) -> Iterator[pb.Step]:
    """y = P(x − λF(x)), x⁺ = P(x − λF(y)), λ ← min{λ, μ‖x − y‖/‖F(x) − F(y)‖}"""
    while True:
        at_x = p.F(x)
        y = p.prox(x - step * at_x, step)
        at_y = p.F(y)
        following = p.prox(x - step * at_y, step)
        yield pb.Step(following, step=step, w=y)
        if change := float(np.linalg.norm(at_x - at_y)):
            step = min(step, mu * float(np.linalg.norm(x - y)) / change)
        x = following


methods: dict[str, pb.MethodLike] = {"aGRAAL": pb.Agraal(), "Tseng": pb.Tseng("0.9/L"), "mine": adaptive_extragradient}

if "--show" in sys.argv:
    pb.show(problem, methods, iterations=1000)
results = pb.compare(problem, methods, iterations=5000, metric="natural_residual", below=1e-10)
print(results)
results.save("own-method", formats=["png", "pdf"])
