"""How time and memory grow with size, runs and cores, and what formulas and scripts cost: python benches/scaling.py"""

import json
import random
import tempfile
from pathlib import Path

from program import ROOT, Run, run

TYPED_SUN = "x[i-1]^2 + x[i]^2 + x[i-1]*x[i] + x[i]*x[i+1] + 4*x[i] + x[i-1] - 2*x[i+1] - 1"


def preset(problem: str, iterations: int, method: str = "Grads()", more: str = "") -> str:
    return (
        f'Preset(version: 1, problems: {{"p": {problem}}}, methods: {{"m": {method}}}, '
        f"stop: (iterations: {iterations}), figures: [(y: Dn)], {more})"
    )


def quickest(text: str, *flags: str) -> Run:
    return min((run(text, *flags) for _ in range(3)), key=lambda one: one.wall_seconds)


def compare(name: str, first: Run, second: Run) -> None:
    solver, wall = second.solver_seconds / first.solver_seconds, second.wall_seconds / first.wall_seconds
    print(
        f"| {name} | {solver:.2f} | {wall:.2f} ({second.wall_seconds:.2f} s) "
        f"| {second.megabytes / first.megabytes:.2f} ({second.megabytes:,.0f} MB) |",
        flush=True,
    )


def sparse_data(folder: Path, rows: int) -> str:
    """A LIBSVM file with 50 entries in each row."""
    path, stream = folder / f"{rows}.txt", random.Random(1)
    with path.open("w") as file:
        for _ in range(rows):
            entries = (f"{column}:{stream.random():.4f}" for column in sorted(stream.sample(range(1, 20_001), 50)))
            print(stream.choice(["+1", "-1"]), *entries, file=file)
    return f"Logistic(data: File({json.dumps(str(path))}))"


def main() -> None:
    print("| the second against the first | solver's time | whole command | memory |\n| --- | --: | --: | --: |")
    built_in = quickest(preset("Sun(size: 10000)", 3000))
    typed = preset(f'Formula(size: 10000, operator: "{TYPED_SUN}", g: Orthant)', 3000)
    compare("`Sun` at 10,000: built in, typed as a `Formula`", built_in, quickest(typed))
    script = f"Script(file: {json.dumps(str(ROOT / 'assets' / 'templates' / 'method.lua'))})"
    compare("GRADS at 10,000: built in, as a `Script`", built_in, quickest(preset("Sun(size: 10000)", 3000, script)))

    def many(runs: int, jobs: int) -> Run:
        more = f"start: Uniform(0, 1), repetitions: {runs}"
        return quickest(preset("Sun(size: 50)", 150, more=more), "--jobs", str(jobs))

    on_two = many(10_000, 2)
    compare("10,000 small runs: one core, two", many(10_000, 1), on_two)
    compare("small runs: 1,000, 10,000", many(1000, 2), on_two)

    with tempfile.TemporaryDirectory() as folder:
        tenfold = {
            "`Sun`: 10⁶, 10⁷ unknowns": ("Sun(size: 1e6)", "Sun(size: 1e7)", 50),
            "sparse `Logistic`: 10⁶, 10⁷ entries": (*(sparse_data(Path(folder), n) for n in (20_000, 200_000)), 100),
            "dense `Logistic`: 10⁶, 10⁷ entries": (
                *(f"Logistic(data: Random(samples: {n}, features: 500))" for n in (2000, 20_000)),
                300,
            ),
            "`Geometric`: 10⁶, 10⁷ entries": (*(f"Geometric(size: 1000, terms: {n})" for n in (1000, 10_000)), 300),
            "`ExponentialBudget`: 50,000, 500,000": (
                *(f"ExponentialBudget(size: {n}, g: Box(-100, 0))" for n in (50_000, 500_000)),
                300,
            ),
            "`HpHard`: 1,580, 5,000 (set-up grows 32-fold)": ("HpHard(size: 1580)", "HpHard(size: 5000)", 100),
            "`PolyhedralAffine`: 630, 2,000 (set-up grows 32-fold)": (
                *(f"PolyhedralAffine(size: {n}, constraints: {n // 2})" for n in (630, 2000)),
                200,
            ),
        }
        for name, (small, large, iterations) in tenfold.items():
            compare(name, *(quickest(preset(problem, iterations, "Pegm2()")) for problem in (small, large)))


if __name__ == "__main__":
    main()
