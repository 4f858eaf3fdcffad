"""Testing a theorem: a problem's assumptions, and a method's worst case, map of convergence and counterexamples."""

from __future__ import annotations

import ast
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _classes, _core
from ._arrays import Array
from ._console import printable_fields
from ._declared import BaseProblem
from ._preset import Comparison, Methods, Preset, Problems
from ._source import Source
from ._types import Path
from ._waiting import Waiting
from ._warnings import warn
from ._writer import scalar

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass
class Quarry:
    among: str
    mu: float
    g: str
    budget: int
    out: Path | None


@dataclass(frozen=True)
class Assumption:
    """One property of one problem.

    verdict: "holds", "fails" or "no violation found"
    constant: the extreme of the ratio that the property bounds; it is only sampled, unless the property holds
    witness: where it fails, the two points x and y as flat arrays
    reason: the argument, the numbers of the witness, or how hard we looked
    """

    problem: str
    seed: int
    property: str
    verdict: str
    constant: float | None
    witness: tuple[Array, Array] | None
    reason: str

    def __repr__(self) -> str:
        return printable_fields(self)


@dataclass(frozen=True)
class RateMap:
    """`rate[i, j]` is the rate on F(z) = az for `a[i, j]`. It is NaN where it was not measured."""

    a: NDArray[np.complex128]
    rate: Array


@dataclass(frozen=True)
class Hunted:
    """What the hunt for one method has come to. `solve(problem, method, iterations, start=start)` shows a failure."""

    trials: int
    remark: str
    problem: BaseProblem | None = None
    start: Array | None = None
    iterations: int = 0

    @property
    def found(self) -> bool:
        return self.problem is not None

    def __repr__(self) -> str:
        return printable_fields(self)


def _of_methods(methods: Methods, figures: list[str]) -> Source:
    """The problem plays no part."""
    return Source(written=Preset(_classes.Sun(size=1), methods, 0, {"figures": figures}))


def _choice(value: str, name: str, choices: tuple[str, ...]) -> str:
    """A preset writes "natural_residual" as NaturalResidual."""
    if value not in choices:
        raise ValueError(f"`{name}` is {', '.join(choices[:-1])} or {choices[-1]}, and not {value!r}")
    return value.title().replace("_", "")


def analyse(
    problems: Problems | Path,
    *,
    allow_python: bool = False,
    progress: bool | None = None,
    **options: Unpack[Comparison],
) -> list[Assumption]:
    """Tests whether each problem, or each of a preset, is Lipschitz, monotone, cocoercive, pseudo- and quasimonotone.

    Of the options of `compare`, `seed`, `repetitions`, `sweep` and `start` apply.
    """
    if isinstance(problems, str | os.PathLike):
        if options:
            raise TypeError("a preset has its own options")
        source = Source(problems, allow_python)
    else:
        # The search also looks along this method's path, which needs no L.
        source = Source(written=Preset(problems, _classes.Agraal(), 0, options))
    with Waiting(progress) as waiting:
        rows = _core.analyse(source, waiting)
    for row in rows:
        row["witness"] = row["witness"] and tuple(map(np.array, row["witness"]))
    return [Assumption(**row) for row in rows]


def _work_out(methods: Methods, figure: str, progress: bool | None) -> dict[str, Any]:
    with Waiting(progress) as waiting:
        answers = _core.work_out(_of_methods(methods, [figure]), waiting)
    warn([refusal.replace("figure 1 has", "there is") for refusal in answers["refusals"]])
    return answers


def worst_case(
    methods: Methods,
    iterations: int = 10,
    *,
    among: str = "monotone",
    mu: float = 0.0,
    g: str = "free",
    y: str = "natural_residual",
    progress: bool | None = None,
) -> dict[str, Array]:
    """Each method's bound after 1, 2, … iterations, over all problems of a class with L = 1 and ‖x₁ − x*‖ ≤ 1.

    among, mu: "monotone", "cocoercive" or "convex", and the modulus of strong monotonicity
    g: "free", "set" or "convex"
    y: "natural_residual", "distance", "change", or among convex problems "gap"

    A bound may be infinite, and is NaN where it is not known. A method whose coefficients depend on the values of F
    has none: that is a warning, or an error if no method has one.
    """
    fields = {
        "class": _choice(among, "among", ("monotone", "cocoercive", "convex")),
        "mu": scalar(mu, "mu"),
        "g": _choice(g, "g", ("free", "set", "convex")),
        "y": _choice(y, "y", ("natural_residual", "distance", "change", "gap")),
        "iterations": scalar(iterations, "iterations"),
    }
    figure = f"WorstCase({', '.join(f'{name}: {value}' for name, value in fields.items())})"
    bounds: dict[str, list[float]] = {}
    for _, label, _, bound in _work_out(methods, figure, progress)["bounds"].rows:
        bounds.setdefault(label, []).append(bound if isinstance(bound, float) else np.nan)
    return {label: np.array(values) for label, values in bounds.items()}


def stability(methods: Methods, *, progress: bool | None = None) -> dict[str, RateMap]:
    """Each method's measured rate on F(z) = az, for complex a with |a| ≤ 1. It converges where that is below 1."""
    maps = {}
    for label, rows in _work_out(methods, "Stability()", progress)["maps"]:
        side = np.linspace(-1, 1, len(rows))
        a = (side + 1j * side[:, None]).astype(np.complex128)
        maps[label] = RateMap(a, np.where(abs(a) <= 1, np.array(rows), np.nan))
    return maps


def _read(node: ast.expr) -> Any:
    """A value of a counterexample's `Formula`, which is a literal or a call of one of our classes."""
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        keywords = {str(keyword.arg): _read(keyword.value) for keyword in node.keywords}
        return getattr(_classes, node.func.id)(*map(_read, node.args), **keywords)
    return ast.literal_eval(node)


def hunt(
    methods: Methods | Path,
    among: str = "monotone",
    *,
    mu: float = 0.0,
    g: str = "free",
    budget: int = 4000,
    out: Path | None = None,
    allow_python: bool = False,
    progress: bool | None = None,
) -> dict[str, Hunted]:
    """Looks for a small problem with L = 1 on which each method, or each of a preset, does not converge.

    among, mu: "monotone", "pseudomonotone" or "convex", and the modulus of strong monotonicity
    g: "free", "set" or "convex"
    budget: the most problems that are tried on each method
    out: a folder for the files of `phibench hunt`
    """
    if not isinstance(budget, int) or not 1 <= budget <= 10**8:
        raise ValueError(f"`budget` must be a whole number from 1 to 10^8, and not {budget!r}")
    source = Source(methods, allow_python) if isinstance(methods, str | os.PathLike) else _of_methods(methods, [])
    with Waiting(progress) as waiting:
        rows = _core.hunt(source, Quarry(among, mu, g, budget, out), waiting)
    warn([f"{row['method']}: {row['remark']}" for row in rows if not row["could_run"]])
    hunted = {}
    for row in rows:
        hunted[row["method"]] = Hunted(row["trials"], row["remark"])
        if row["counterexample"]:
            text, start, iterations = row["counterexample"]
            # The formulas hold no colon, so this turns the preset's `name: value` into Python's.
            problem = _read(ast.parse(text.replace(": ", "="), mode="eval").body)
            hunted[row["method"]] = Hunted(row["trials"], row["remark"], problem, np.array(start), iterations)
    return hunted
