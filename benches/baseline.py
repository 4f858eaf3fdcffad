"""The benchmark's cases as a researcher would write them: vectorised NumPy and SciPy, with BLAS threads on."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import nnls
from scipy.sparse.linalg import svds
from scipy.special import expit

Vector = NDArray[np.float64]
PHI = (1 + 5**0.5) / 2


@dataclass
class Problem:
    operator: Callable[[Vector], Vector]
    prox: Callable[[Vector, float], Vector]
    start: Vector
    is_affine: bool = False
    lipschitz: float = np.nan


# Each iteration's x and D_n, which phibench computes too.
Iterates = Iterator[tuple[Vector, float]]


def norm(x: Vector) -> float:
    return float(np.sqrt(x @ x))


def dn(new: Vector, auxiliary: Vector, base: Vector) -> float:
    ahead, behind = new - auxiliary, auxiliary - base
    return float(ahead @ ahead + behind @ behind)


def shrink(z: Vector, threshold: float) -> Vector:
    return z - np.clip(z, -threshold, threshold)


def onto_simplex(z: Vector, total: float) -> Vector:
    thresholds = (np.cumsum(np.sort(z)[::-1]) - total) / np.arange(1, z.size + 1)
    result: Vector = np.maximum(z - thresholds.max(), 0)
    return result


def sun(size: int, seed: int, low: float, high: float, on_simplex: bool = False) -> Problem:
    padded = np.zeros(size + 2)
    before, after = padded[:-2], padded[2:]

    def operator(x: Vector) -> Vector:
        padded[1:-1] = x
        return before * (before + x + 1) + x * (x + after + 4) - (2 * after + 1)

    def prox(z: Vector, _: float) -> Vector:
        return onto_simplex(z, size) if on_simplex else np.maximum(z, 0)

    return Problem(operator, prox, np.random.RandomState(seed).uniform(low, high, size))


def logistic(features: Vector | sparse.csr_array, labels: Vector, start: Vector) -> Problem:
    transposed = features.T
    weight = 0.005 * np.abs(transposed @ labels).max()
    return Problem(
        lambda x: transposed @ (-labels * expit(-labels * (features @ x))),
        lambda z, step: shrink(z, step * weight),
        start,
        lipschitz=float(svds(features, k=1, return_singular_vectors=False)[0]) ** 2 / 4,
    )


def logistic_dense() -> Problem:
    stream = np.random.RandomState(1)
    features, labels = stream.uniform(-1, 1, (200, 500)), np.where(stream.uniform(-1, 1, 200) < 0, -1.0, 1.0)
    return logistic(features, labels, stream.uniform(0, 1, 500))


def read_libsvm(path: Path) -> tuple[sparse.csr_array, Vector]:
    lines = [line.split() for line in path.read_text().splitlines()]
    entries = [(row, *entry.split(":")) for row, line in enumerate(lines) for entry in line[1:]]
    rows, columns, values = np.array(entries, dtype=float).T
    features = sparse.csr_array((values, (rows.astype(np.int32), columns.astype(np.int32) - 1)))
    return features, np.array([float(line[0]) for line in lines])


def logistic_file(path: Path) -> Problem:
    features, labels = read_libsvm(path)
    return logistic(features, labels, np.zeros(features.shape[1]))


def exponential_budget(d: int = 5000) -> Problem:
    stream = np.random.RandomState(1)
    c, alpha, beta = stream.uniform(0, 10, d), stream.uniform(0, 1, d), stream.uniform(0, 1, d)
    low, high = np.append(np.full(d, -100.0), 0), np.append(np.zeros(d), np.inf)

    def operator(z: Vector) -> Vector:
        costs = alpha * np.exp(-beta * z[:d])
        return np.append(c - z[d] * beta * costs, d - costs.sum())

    return Problem(operator, lambda z, _: np.clip(z, low, high), np.append(np.full(d, 10.0), 0))


def geometric(d: int = 1000, terms: int = 100) -> Problem:
    stream = np.random.RandomState(3)
    a, b, c = stream.uniform(0, 1, (terms, d)), stream.uniform(-1, 1, terms), stream.uniform(-1, 1, d)
    return Problem(lambda x: np.exp(a @ x + b) @ a + c, shrink, np.zeros(d))


def hp_hard(d: int = 2000) -> Problem:
    stream = np.random.RandomState(1)
    a, s = stream.uniform(-5, 5, (d, d)), stream.uniform(-2.5, 2.5, (d, d))
    matrix = a @ a.T + s - s.T + np.diag(stream.uniform(-5, 5, d) + stream.uniform(0, 0.3, d))
    offset = stream.uniform(-500, 0, d)
    return Problem(lambda x: matrix @ x + offset, lambda z, _: onto_simplex(z, d), np.ones(d), is_affine=True)


def polyhedral(m: int = 200, k: int = 100) -> Problem:
    stream = np.random.RandomState(1)
    a, s = stream.uniform(0, 1, (m, m)), stream.uniform(0, 1, (m, m))
    matrix = a.T @ a + s - s.T + np.diag(stream.uniform(0, 1, m))
    rows, bounds = stream.uniform(0, 1, (k, m)), stream.uniform(0, 1, k)
    # The dual of the projection is a non-negative least-squares problem in the Cholesky factor of BBᵀ.
    lower = np.linalg.cholesky(rows @ rows.T)
    upper, inverse = np.ascontiguousarray(lower.T), np.linalg.inv(lower)

    def prox(z: Vector, _: float) -> Vector:
        result: Vector = z - nnls(upper, inverse @ (rows @ z - bounds))[0] @ rows
        return result

    return Problem(lambda x: matrix @ x, prox, stream.uniform(0, 1, m))


def golden_ratio(problem: Problem, given_step: Callable[[int], float] | None = None) -> Iterates:
    """GRAAL with the given steps, or else GRADS."""
    x = x_old = average = f_old = problem.start
    step = 1.0
    for n in count(1):
        fx = problem.operator(x)
        if given_step:
            step = given_step(n)
        elif n > 1 and (change := norm(fx - f_old)) > 0:
            step = min(step, 0.45 * PHI * norm(x - x_old) / change)
        average = ((PHI - 1) * x + average) / PHI
        x, x_old, f_old = problem.prox(average - step * fx, step), x, fx
        yield x, dn(x, average, x_old)


def fista(problem: Problem) -> Iterates:
    x = y = problem.start
    t, step = 1.0, 1 / problem.lipschitz
    while True:
        new, t_new = problem.prox(y - step * problem.operator(y), step), (1 + (1 + 4 * t * t) ** 0.5) / 2
        yield new, dn(new, y, x)
        x, y, t = new, new + (t - 1) / t_new * (new - x), t_new


def pegm(problem: Problem, theta: float, tau: float) -> Iterates:
    """Malitsky's Algorithm 3, which is Algorithm 2 at θ = 1."""
    gain, x_old = 2 - 1 / theta, problem.start
    x = x_old + 1e-10 * np.random.RandomState(123).uniform(0, 1, x_old.size)
    y_old, fy_old = x_old, problem.operator(x_old)
    fx, step = fy_old, 0.41 * gain * norm(x - x_old) / norm(problem.operator(x) - fy_old)
    while True:
        fx, fx_old = problem.operator(x) if problem.is_affine else fx, fx
        tau, move = ((1 + theta * tau) / (2 * theta - 1)) ** 0.5, x - x_old
        while True:
            y = x + tau * move
            fy = fx + tau * (fx - fx_old) if problem.is_affine else problem.operator(y)
            if tau * step * norm(fy - fy_old) <= 0.41 * norm(y - y_old):
                break
            tau *= 0.7
        step *= gain * tau
        x, x_old, y_old, fy_old = problem.prox(x - step * fy, step), x, y, fy
        yield x, dn(x, y, x_old)


def golden_contraction(problem: Problem) -> Iterates:
    x = v = problem.start
    step = 0.05
    for n in count(1):
        v = ((PHI - 1) * x + v) / PHI
        fv = problem.operator(v)
        u = problem.prox(v - step * fv, step)
        move, change = v - u, fv - problem.operator(u)
        d = move - step * change
        x = v - 1.5 * (move @ d) / (d @ d) * d
        step = min(0.5 * norm(move) / norm(change), (1 + 1 / n**2) * step + 1 / n**2)
        yield x, dn(x, u, v)


def cases(a9a: Path) -> dict[str, tuple[Callable[[], Problem], Callable[[Problem], Iterates]]]:
    def second(problem: Problem) -> Iterates:
        return pegm(problem, 1, 1.618)

    return {
        "sun-small": (lambda: sun(300, 1, 0, 1), lambda problem: golden_ratio(problem, lambda n: 0.001 / n**0.5)),
        "sun-large": (lambda: sun(100_000, 123, -10, 10), second),
        "sun-simplex": (lambda: sun(100_000, 123, -10, 10, on_simplex=True), second),
        "logistic-dense": (logistic_dense, golden_ratio),
        "logistic-a9a": (lambda: logistic_file(a9a), fista),
        "exponential-budget": (exponential_budget, second),
        "geometric": (geometric, lambda problem: pegm(problem, 2, 1)),
        "hphard": (hp_hard, second),
        "polyhedron": (polyhedral, golden_contraction),
    }
