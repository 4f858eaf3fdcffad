"""The user's own problems and penalties."""

import copy
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _pyproximal
from ._arrays import Array
from ._declared import BasePenalty, BaseProblem
from ._metrics import Function, checked, require_function
from ._types import PenaltyLike
from ._writer import Writer, scalar


class Penalty(BasePenalty):
    """A g of your own.

    `prox(z, step)` is the x with the least step·g(x) + ½‖x − z‖². `value(x)` is g(x), which J needs unless g is a set.
    Whether it is one is found by trying two steps, unless `is_set` says.
    """

    def __init__(
        self, prox: Callable[[Array, float], Any], value: Function | None = None, *, is_set: bool | None = None
    ) -> None:
        require_function(prox, "prox")
        if value is not None:
            require_function(value, "value")
        self.prox = prox
        self.value = value
        self.is_set = is_set
        # Of the arrays that it gets, where those are no vectors.
        self._shape: tuple[int, ...] | None = None

    @property
    def _value(self) -> Function | None:
        """As J needs it."""
        if not _pyproximal.is_operator(self.value):
            return self.value
        value = _pyproximal.Value(self.value)
        return value if value.is_known() else None

    def _holds_a_set(self, shape: list[int]) -> bool:
        """Whether g is a penalty that is infinite somewhere, as far as it tells."""
        value = self._value
        return isinstance(value, _pyproximal.Value) and value.holds_a_set(tuple(shape))

    def _write(self, writer: Writer) -> str:
        return writer.lend(self, "g")

    def _fits(self, kind: _core.Kind) -> bool:
        return any(spec.name == "Free" for spec in kind.calls)


def as_penalty(g: Any, name: str, shape: tuple[int, ...] | None = None) -> BasePenalty:
    if isinstance(g, Penalty):
        penalty = copy.copy(g)
    elif isinstance(g, type) and issubclass(g, BasePenalty):
        return g()
    elif isinstance(g, BasePenalty):
        return g
    elif hasattr(g, "prox"):
        penalty = Penalty(g.prox, g.value if callable(getattr(g, "value", None)) else g if callable(g) else None)
        if _pyproximal.is_operator(g):
            # PyProximal works on vectors, and its matrix norms give one back whatever they get.
            return penalty
    elif callable(g):
        penalty = Penalty(g)
    else:
        kinds = "one of phibench's, a function of (z, step), or an object with `prox`"
        raise TypeError(f"`{name}` must be {kinds}, and not {type(g).__name__}")
    penalty._shape = shape
    return penalty


@dataclass
class Definition:
    """A problem as the engine reads it."""

    operator: Function
    dimensions: tuple[int, ...]
    start: Array
    g: str
    f: Function | None
    lipschitz: float | None
    solution: Array | None
    optimum: float | None
    truth: Array | None
    shape: tuple[int, int] | None
    metrics: list[tuple[str, Function]]
    data: object


class Problem(BaseProblem):
    """Find x with ⟨F(x), y − x⟩ + g(y) − g(x) ≥ 0 for all y. Where F = ∇f, that minimises J = f + g.

    F: takes and gives arrays of the shape of `start`
    g: a built-in set or penalty, a function of (z, step), a `Penalty`, or an object with `prox(z, step)`
    f: the function whose gradient is F, for J and for the methods that need it
    lipschitz: a Lipschitz constant L of F, for steps such as "0.5/L"
    solution, optimum: x* for "distance", and J* for "gap"; J* is otherwise solved for
    truth: the signal or image behind the data, for "mse" and its kin
    shape: the rows and columns that make x a picture, with greys from 0 to 1
    metrics: functions of x by name, for `record` and `metric`. They get the iterate as it is, and some methods'
        iterates lie outside the set; `prox` projects
    data: anything that your methods need of it, which they find as `p.data`
    """

    def __init__(
        self,
        F: Function,
        start: ArrayLike,
        *,
        g: PenaltyLike | None = None,
        f: Function | None = None,
        lipschitz: float | None = None,
        solution: ArrayLike | None = None,
        optimum: float | None = None,
        truth: ArrayLike | None = None,
        shape: tuple[int, int] | None = None,
        metrics: Mapping[str, Function] | None = None,
        data: object = None,
    ) -> None:
        require_function(F, "F")
        if f is not None:
            require_function(f, "f")
        first = np.atleast_1d(_arrays.finite(start, "start")).copy()
        if shape is not None and (len(shape) != 2 or min(shape) < 1 or math.prod(shape) != first.size):
            raise ValueError(f"`shape` takes the rows and columns of a picture of {first.size} pixels, and not {shape}")
        self._g = None if g is None else as_penalty(g, "g", first.shape)
        self._arguments = Definition(
            operator=F,
            dimensions=first.shape,
            start=first,
            g="Free",
            f=f,
            lipschitz=_number(lipschitz, "lipschitz", above=0),
            solution=_like(first, solution, "solution"),
            optimum=_number(optimum, "optimum"),
            truth=_like(first, truth, "truth"),
            shape=None if shape is None else (int(shape[0]), int(shape[1])),
            metrics=checked(metrics or {}),
            data=data,
        )

    def _metric_names(self) -> list[str]:
        return [name for name, _ in self._arguments.metrics]

    def _definition(self, writer: Writer) -> Definition:
        definition = copy.copy(self._arguments)
        if self._g is not None:
            definition.g = self._g._write(writer)
        return definition

    def _write(self, writer: Writer) -> str:
        return writer.lend(self, "problem", {"fixed": "true"})

    def _fits(self, kind: _core.Kind) -> bool:
        return False

    def __getstate__(self) -> dict[str, object]:
        return {"_g": self._g, "_arguments": self._arguments}

    def __repr__(self) -> str:
        return f"<Problem in {'×'.join(str(length) for length in self._arguments.dimensions)} unknowns>"


def _number(value: object, name: str, above: float = -math.inf) -> float | None:
    if value is None:
        return None
    number = float(scalar(_arrays.finite(value, name), name))
    if number <= above:
        raise ValueError(f"`{name}` must be > {above}, but is {number}")
    return number


def _like(start: Array, value: object, name: str) -> Array | None:
    if value is None:
        return None
    array = _arrays.finite(value, name)
    if array.shape not in ((), start.shape):
        raise ValueError(f"`{name}` has the shape {array.shape}, but `start` has {start.shape}")
    return np.broadcast_to(array, start.shape).copy()
