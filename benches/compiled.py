"""GRAAL as a user who compiles would write it: fused by hand for Numba, and as one loop for JAX."""

import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import jax
import jax.numpy as jnp
import numba
import numpy as np
from baseline import PHI, Vector
from scipy import sparse

jax.config.update("jax_enable_x64", True)

Function = TypeVar("Function", bound=Callable[..., object])
# From a number of iterations to the last iterate.
Solver = Callable[[int], Vector]


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(fastmath=True)(function))


@compiled
def sun_loop(start: Vector, first_step: float, iterations: int) -> Vector:
    """One pass in each iteration, between zeros at both ends. The step falls as 1/√n."""
    x, new, average = np.zeros(start.size + 2), np.zeros(start.size + 2), start.copy()
    x[1:-1] = start
    for n in range(1, iterations + 1):
        step = first_step / math.sqrt(n)
        for i in range(start.size):
            before, here, after = x[i], x[i + 1], x[i + 2]
            value = before * (before + here + 1) + here * (here + after + 4) - (2 * after + 1)
            average[i] = here + (average[i] - here) / PHI
            new[i + 1] = max(average[i] - step * value, 0.0)
        x, new = new, x
    return x[1:-1]


@compiled
def shrinking_step(x: Vector, average: Vector, gradient: Vector, step: float, weight: float) -> None:
    for j in range(x.size):
        average[j] = x[j] + (average[j] - x[j]) / PHI
        z = average[j] - step * gradient[j]
        x[j] = z - min(max(z, -step * weight), step * weight)
        gradient[j] = 0


@compiled
def dense_loop(features: Vector, labels: Vector, weight: float, step: float, iterations: int) -> Vector:
    """One pass over the matrix in each iteration."""
    rows, columns = features.shape
    x, average, gradient = np.zeros(columns), np.zeros(columns), np.zeros(columns)
    for _ in range(iterations):
        for i in range(rows):
            product = 0.0
            for j in range(columns):
                product += features[i, j] * x[j]
            slope = -labels[i] / (1 + math.exp(labels[i] * product))
            for j in range(columns):
                gradient[j] += slope * features[i, j]
        shrinking_step(x, average, gradient, step, weight)
    return x


@compiled
def sparse_loop(
    matrix: tuple[Vector, Vector, Vector], size: int, labels: Vector, weight: float, step: float, iterations: int
) -> Vector:
    starts, columns, values = matrix
    x, average, gradient = np.zeros(size), np.zeros(size), np.zeros(size)
    for _ in range(iterations):
        for i in range(labels.size):
            product = 0.0
            for k in range(starts[i], starts[i + 1]):
                product += values[k] * x[columns[k]]
            slope = -labels[i] / (1 + math.exp(labels[i] * product))
            for k in range(starts[i], starts[i + 1]):
                gradient[columns[k]] += slope * values[k]
        shrinking_step(x, average, gradient, step, weight)
    return x


def sun_by_numba(start: Vector, step: float) -> Solver:
    return lambda iterations: sun_loop(start, step, iterations)


def logistic_by_numba(features: Vector | sparse.csr_array, labels: Vector, weight: float, step: float) -> Solver:
    if isinstance(features, np.ndarray):
        return lambda iterations: dense_loop(features, labels, weight, step, iterations)
    # Unsigned indices spare Numba its check for negative ones.
    matrix: Any = (features.indptr.astype(np.uint32), features.indices.astype(np.uint32), features.data)
    return lambda iterations: sparse_loop(matrix, features.shape[1], labels, weight, step, iterations)


def by_jax(descend: Callable[..., jax.Array], start: Vector, *data: Vector) -> Solver:
    """`descend(n, average, x, *data)` is the next x."""

    def loop(iterations: int, start: jax.Array, *data: jax.Array) -> jax.Array:
        def body(n: int, state: tuple[jax.Array, jax.Array]) -> tuple[jax.Array, jax.Array]:
            x, average = state
            average = x + (average - x) / PHI
            return descend(n, average, x, *data), average

        return jax.lax.fori_loop(1, iterations + 1, body, (start, start))[0]

    arrays = [jnp.asarray(array) for array in (start, *data)]
    solve = jax.jit(loop, static_argnums=0)
    return lambda iterations: np.asarray(solve(iterations, *arrays))


def sun_by_jax(start: Vector, first_step: float) -> Solver:
    def descend(n: int, average: jax.Array, x: jax.Array) -> jax.Array:
        step = first_step / jnp.sqrt(n)
        padded = jnp.pad(x, 1)
        before, after = padded[:-2], padded[2:]
        return jnp.maximum(average - step * (before * (before + x + 1) + x * (x + after + 4) - (2 * after + 1)), 0)

    return by_jax(descend, start)


def logistic_by_jax(features: Vector, labels: Vector, weight: float, step: float) -> Solver:
    def descend(_: int, average: jax.Array, x: jax.Array, features: jax.Array, labels: jax.Array) -> jax.Array:
        z = average - step * ((-labels * jax.nn.sigmoid(-labels * (features @ x))) @ features)
        return z - jnp.clip(z, -step * weight, step * weight)

    return by_jax(descend, np.zeros(features.shape[1]), features, labels)
