"""Times phibench and NumPy side by side: python benches/against_numpy.py PATH_TO_A9A [CASE...]"""

import json
import re
import sys
import time
from collections import deque
from itertools import islice
from pathlib import Path
from statistics import median

import numpy as np
from baseline import Iterates, Vector, cases, norm
from program import run

ROUNDS = 5
# A linesearch turns rounding into other steps sooner or later, so the iterates are also compared before that.
EARLY = 20


def after(iterates: Iterates, iterations: int) -> Vector:
    return deque(islice(iterates, iterations), maxlen=1)[0][0]


def apart(ours: list[float], theirs: Vector) -> float:
    return norm(np.array(ours) - theirs) / norm(theirs)


def main() -> None:
    a9a = Path(sys.argv[1]).resolve()
    print("| case | NumPy, µs | phibench, µs | times faster | whole command / solver | iterates apart: early, last |")
    print("| --- | --: | --: | --: | --: | --: |")
    for name, (build, method) in cases(a9a).items():
        if sys.argv[2:] and name not in sys.argv[2:]:
            continue
        preset = (Path(__file__).parent / "presets" / f"{name}.ron").read_text()
        preset, problem = preset.replace('File("a9a")', f"File({json.dumps(str(a9a))})"), build()
        early = run(re.sub(r"iterations: \d+", f"iterations: {EARLY}", preset), reads_solution=True)
        distance = apart(early.solution, after(method(problem), EARLY))
        if not distance < 1e-5:
            sys.exit(f"{name}: the iterates are {distance:.1e} apart after {EARLY} iterations")
        runs, numpy_seconds = [], []
        for _ in range(ROUNDS):
            # BLAS threads spin for a while after their last product.
            time.sleep(0.3)
            runs.append(run(preset, reads_solution=True))
            began = time.perf_counter()
            last = after(method(problem), runs[0].iterations)
            numpy_seconds.append(time.perf_counter() - began)
        ours, theirs = median(one.solver_seconds for one in runs), median(numpy_seconds)
        whole, scale = median(one.wall_seconds for one in runs), 1e6 / runs[0].iterations
        print(
            f"| {name} | {theirs * scale:,.0f} | {ours * scale:,.1f} | {theirs / ours:.1f} "
            f"| {whole * 1e3:,.0f} / {ours * 1e3:,.0f} ms | {distance:.0e}, {apart(runs[0].solution, last):.0e} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
