"""Builds phibench, and runs it on a preset."""

import csv
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parent.parent


@cache
def program() -> str:
    if named := os.environ.get("PHIBENCH"):
        return named
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return str(ROOT / "target" / "release" / "phibench")


@dataclass
class Run:
    wall_seconds: float
    solver_seconds: float
    iterations: int
    megabytes: float
    solution: list[float]


def run(preset: str, *flags: str, reads_solution: bool = False) -> Run:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "case.ron").write_text(preset)
        command = [program(), "run", "case.ron", "--out", "out", *flags]
        began = time.perf_counter()
        # GNU time reports the peak memory of the program alone, without that of the Python that starts it.
        subprocess.run(["time", "-f", "%M", "-o", "peak", *command], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        wall_seconds = time.perf_counter() - began

        def column(file: str, name: str) -> list[float]:
            with (folder / "out" / file).open() as lines:
                return [float(line[name]) for line in csv.DictReader(lines)]

        return Run(
            wall_seconds,
            sum(column("summary.csv", "seconds")),
            int(sum(column("summary.csv", "iterations"))),
            int((folder / "peak").read_text()) / 1024,
            column("solutions.csv", "value") if reads_solution else [],
        )
