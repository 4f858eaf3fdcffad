"""Times the installed package against NumPy loops and the command line: python benches/from_python.py"""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import program
from baseline import Vector

import phibench as pb

ROUNDS = 7
PHI = (1 + 5**0.5) / 2
STEP = 0.01


def sun(x: Vector) -> Vector:
    before = np.concatenate([[0], x[:-1]])
    after = np.concatenate([x[1:], [0]])
    return np.asarray(before * (before + x + 1) + x * (x + after + 4) - 2 * after - 1)


def graal_loop(size: int, iterations: int) -> Vector:
    """It measures nothing, where `solve` traces D_n and looks for values that are not finite."""
    x = np.ones(size)
    average = x
    for _ in range(iterations):
        average = ((PHI - 1) * x + average) / PHI
        x = np.maximum(average - STEP * sun(x), 0)
    return x


def graal_of_ours(size: int, iterations: int) -> Vector:
    return pb.solve(pb.Problem(sun, np.ones(size), g=pb.Orthant()), pb.Graal(STEP), iterations).x


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def report(case: str, theirs: Callable[[], float], ours: Callable[[], float]) -> None:
    rounds = [(theirs(), ours()) for _ in range(ROUNDS)]
    first, second = (median(times) for times in zip(*rounds, strict=True))
    print(f"| {case} | {first * 1e3:,.0f} | {second * 1e3:,.0f} | {first / second:.2f} |", flush=True)


def import_seconds(module: str, before: str) -> float:
    code = f"import time, {before}; began = time.perf_counter(); import {module}; print(time.perf_counter() - began)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


def main() -> None:
    print("| case | the other, ms | the package, ms | times faster |\n| --- | --: | --: | --: |")
    for size, iterations in ((300, 10_000), (100_000, 200)):
        loop = partial(graal_loop, size, iterations)
        ours = partial(graal_of_ours, size, iterations)
        if not np.allclose(loop(), ours(), rtol=1e-12, atol=0):
            sys.exit(f"at {size} unknowns the two reach different iterates")
        report(f"a NumPy F at {size:,}, against a NumPy loop", partial(timed, loop), partial(timed, ours))
    preset = (Path(__file__).parent / "presets" / "logistic-dense.ron").read_text()
    problem = pb.Logistic(pb.Random(200, 500))
    report(
        "`Logistic` at 200 × 500, against the command line",
        lambda: program.run(preset).solver_seconds,
        lambda: pb.solve(problem, pb.Grads(), 5000, start=pb.Uniform(0, 1)).seconds,
    )
    report(
        "`import phibench` after NumPy, against `import numpy`",
        partial(import_seconds, "numpy", "sys"),
        partial(import_seconds, "phibench", "numpy"),
    )


if __name__ == "__main__":
    main()
