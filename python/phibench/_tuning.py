"""Searching each method's parameters with the same budget."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _core, _keywords
from ._declared import Method
from ._preset import Averaged, Comparison, Methods, Preset, Problems
from ._source import Source
from ._types import MethodLike, Path
from ._waiting import Waiting
from ._warnings import warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass
class Request:
    budget: int
    cost: str
    beyond_theory: bool
    only: list[str]
    out: Path | None
    resume: bool


@dataclass(repr=False)
class Tuning:
    """What a search found.

    methods: the methods with their new values, for `compare`; empty where a preset was tuned
    changes: the new values, by the method's label and the parameter's name
    table: before and after
    trials: every trial, as in `tuning.csv`
    """

    methods: dict[str, MethodLike]
    changes: dict[str, dict[str, float | str]]
    table: _core.Table
    trials: _core.Table

    def __repr__(self) -> str:
        return repr(self.table)

    def _repr_html_(self) -> str:
        return self.table._repr_html_()


def tune(
    problems: Problems | Path,
    methods: Methods | None = None,
    iterations: int = 1000,
    *,
    budget: int = 40,
    cost: str = "evaluations",
    beyond_theory: bool = False,
    only: Iterable[str] = (),
    out: Path | None = None,
    resume: bool = False,
    allow_python: bool = False,
    progress: bool | None = None,
    **options: Unpack[Comparison],
) -> Tuning:
    """Searches each method's parameters and keywords, on what `compare` would run, or on a preset given alone.

    budget: the trials of each method
    cost: "evaluations", "iterations" or "time", to the stopping rule of `metric` and `below`
    beyond_theory: also try values that a method's theory does not cover
    only: the labels of the methods to tune, if not all
    out, resume: a folder for the files of `phibench tune`, and whether to keep the finished trials in it
    """
    if not isinstance(budget, int) or budget < 1:
        raise ValueError(f"`budget` must be a whole number of at least 1, and not {budget!r}")
    labels = [only] if isinstance(only, str) else list(only)
    request = Request(budget, cost, beyond_theory, labels, out, resume)
    given: dict[str, Any] = {}
    if isinstance(problems, str | os.PathLike):
        if methods is not None or options:
            raise TypeError("a preset has its own `methods` and options")
        source = Source(problems, allow_python)
    elif methods is None:
        raise TypeError("`tune` needs `methods` besides the problems")
    else:
        preset = Preset(problems, methods, iterations, options)
        source = Source(allow_python=allow_python, written=preset)
        given = preset.methods
    with Waiting(progress) as waiting:
        found = _core.tune_methods(source, request, waiting)
    warn(found["notices"])
    changes: dict[str, dict[str, float | str]] = {}
    for label, name, value in found["changes"]:
        changes.setdefault(label, {})[name] = value
    tuned = {label: _with(method, changes.get(label, {})) for label, method in given.items()}
    return Tuning(tuned, changes, found["table"], found["trials"])


def _with(method: Any, values: dict[str, float | str]) -> Any:
    if isinstance(method, Averaged):
        return Averaged(_with(method.method, values))
    if isinstance(method, Method):
        return type(method)(**method.parameters | values)
    counts = [keyword.name for keyword in _keywords.keywords_of(method, "method") if keyword.form == "count"]
    whole = {name: int(value) for name, value in values.items() if name in counts and isinstance(value, float)}
    return functools.partial(method, **values | whole) if values else method
