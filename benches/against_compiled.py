"""Times GRAAL against Numba and JAX, and a9a against liblinear: python benches/against_compiled.py PATH_TO_A9A"""

import json
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import compiled
import numba
import numpy as np
from baseline import Vector, norm, read_libsvm
from program import run
from scipy import sparse
from sklearn.linear_model import LogisticRegression

# A shared machine has slow spells, so each contender counts with its quickest round.
ROUNDS = 15


@dataclass
class Case:
    name: str
    problem: str
    start: str
    step: str
    iterations: int
    peers: list[compiled.Solver]
    # The least that an iteration must read and write, where that outgrows a core's own cache.
    traffic: float = 0


def cases(a9a: Path) -> Iterator[Case]:
    # The steps are so short that no run comes to rest, where its numbers would get subnormal.
    for size, iterations in (300, 100_000), (100_000, 2000):
        start = np.random.RandomState(1).uniform(0, 1, size)
        peers = [peer(start, 0.001) for peer in (compiled.sun_by_numba, compiled.sun_by_jax)]
        traffic = 4 * start.nbytes if size > 300 else 0
        yield Case(f"Sun {size:,}", f"Sun(size: {size})", "Uniform(0, 1)", '"0.001/n^0.5"', iterations, peers, traffic)
    for rows, columns, iterations in (200, 500, 3000), (2000, 4000, 60):
        stream = np.random.RandomState(1)
        features = stream.uniform(-1, 1, (rows, columns))
        labels = np.where(stream.uniform(-1, 1, rows) < 0, -1.0, 1.0)
        peers = [peer(features, labels, 0.1, 1e-4) for peer in (compiled.logistic_by_numba, compiled.logistic_by_jax)]
        problem = f"Logistic(data: Random(samples: {rows}, features: {columns}), weight: 0.1)"
        traffic = features.nbytes if rows > 200 else 0
        yield Case(f"Logistic {rows:,} × {columns:,}", problem, "Constant(0)", "1e-4", iterations, peers, traffic)
    problem = f"Logistic(data: File({json.dumps(str(a9a))}), weight: 0.1)"
    yield Case("a9a", problem, "Constant(0)", "1e-5", 300, [compiled.logistic_by_numba(*read_libsvm(a9a), 0.1, 1e-5)])


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def bandwidth() -> float:
    """Bytes a second, as all cores sum an array far larger than the caches."""

    def total(array: Vector) -> float:
        # One stream for each core would leave the memory waiting.
        result = 0.0
        for i in numba.prange(array.shape[1]):
            result += array[0, i] + array[1, i] + array[2, i] + array[3, i]
        return result

    array = np.ones((4, 30_000_000))
    read = partial(numba.njit(parallel=True, fastmath=True)(total), array)
    return array.nbytes / min(seconds(read) for _ in range(ROUNDS))


def race(case: Case, memory: float) -> str:
    preset = f"""Preset(version: 1, problems: {{"p": {case.problem}}}, methods: {{"m": Graal(step: {case.step})}},
        start: {case.start}, stop: (iterations: {case.iterations}), figures: [])"""
    solution = np.array(run(preset, reads_solution=True).solution)
    # This call compiles them too.
    apart = max(norm(peer(case.iterations) - solution) / norm(solution) for peer in case.peers)
    if not apart < 1e-9:
        sys.exit(f"{case.name}: the last iterates are {apart:.1e} apart")
    rounds = []
    for _ in range(ROUNDS):
        # JAX's threads spin for a while after their last work.
        time.sleep(0.1)
        rounds.append([run(preset).solver_seconds] + [seconds(partial(peer, case.iterations)) for peer in case.peers])
    ours, *theirs = (min(times) / case.iterations for times in zip(*rounds, strict=True))
    ratios = [f"{peer / ours:.2f}" for peer in theirs]
    share = f"{case.traffic / ours / memory:.0%}" if case.traffic else ""
    return " | ".join(["", case.name, f"{ours * 1e6:,.2f}", *[*ratios, ""][:2], share, f"{apart:.0e}", ""]).strip()


def against_liblinear(a9a: Path) -> None:
    """Each goes until J − J* ≤ 10⁻⁶. liblinear gets the loosest tolerance with which it arrives."""
    features, labels = read_libsvm(a9a)
    weight = 0.005 * np.abs(features.T @ labels).max()
    problem = f'version: 1, problems: {{"p": Logistic(data: File({json.dumps(str(a9a))}))}}, figures: []'

    def objective(x: Vector) -> float:
        return float(np.logaddexp(0, -labels * (features @ x)).sum() + weight * np.abs(x).sum())

    def liblinear(tolerance: float) -> Vector:
        model = LogisticRegression(
            l1_ratio=1, C=1 / weight, solver="liblinear", fit_intercept=False, tol=tolerance, random_state=1
        )
        return np.asarray(model.fit(sparse.csr_matrix(features), labels).coef_[0])

    def preset(method: str, stop: str) -> str:
        return f'Preset({problem}, methods: {{"m": {method}}}, stop: {stop})'

    exact = preset("Pogm()", "(iterations: 9000, metric: Gap, below: 1e-9)")
    least = objective(np.array(run(exact, reads_solution=True).solution))
    tolerance = next(10 ** (-k / 2) for k in range(4, 20) if objective(liblinear(10 ** (-k / 2))) - least <= 1e-6)
    print("\n| to a gap of 10⁻⁶ on a9a | ms | liblinear, ms | times faster |\n| --- | --: | --: | --: |")
    for method in "Sparsa()", "Panoc()", "Pogm()":
        text = preset(method, "(iterations: 9000, metric: Gap, below: 1e-6)")
        rounds = [(run(text).solver_seconds, seconds(partial(liblinear, tolerance))) for _ in range(ROUNDS)]
        ours, theirs = (min(times) for times in zip(*rounds, strict=True))
        print(f"| `{method}` | {ours * 1e3:.0f} | {theirs * 1e3:.0f} | {theirs / ours:.2f} |")
    whole = min(run(preset("Pogm()", "(iterations: 1, metric: Gap, below: 1)")).wall_seconds for _ in range(ROUNDS))
    print(f"\nThe whole command that reads a9a and finds J*: {whole:.2f} s")


def main() -> None:
    a9a = Path(sys.argv[1]).resolve()
    memory = bandwidth()
    print(f"Memory is read at {memory / 1e9:.0f} GB/s.\n")
    print("| case | phibench, µs | against Numba | against JAX | share of that bandwidth | iterates apart |")
    print("| --- | --: | --: | --: | --: | --: |")
    for case in cases(a9a):
        print(race(case, memory), flush=True)
    against_liblinear(a9a)


if __name__ == "__main__":
    main()
