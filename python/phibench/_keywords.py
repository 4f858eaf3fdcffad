"""The keywords of a user's function, as the parameters of a method or a problem."""

import functools
import inspect
import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from inspect import Parameter
from typing import Any

from . import _core
from ._writer import is_flag, is_number, scalar

# The fields that `Python(…)` has for itself.
_TAKEN = ("file", "name", "fixed")
# The arguments that we pass by their place.
LEADING = {"method": ("p", "x"), "problem": ("rng",)}


@dataclass(frozen=True)
class Range:
    """The values of a keyword that are worth trying: `momentum: Annotated[float, Range(0, 1)] = 0.9`.

    Without it, a slider and a search span a hundredth to a hundred times the default.
    """

    low: float
    high: float

    def __post_init__(self) -> None:
        if not -math.inf < self.low < self.high < math.inf:
            raise ValueError(f"a Range needs a finite `low` below a finite `high`, and not {self.low} and {self.high}")


@dataclass
class Keyword:
    name: str
    # As a preset writes it.
    default: str | None = None
    form: str = "number"
    slider: tuple[float, float] | None = None


def name_of(function: Any) -> str:
    return str(getattr(_unwrapped(function), "__name__", type(function).__name__))


def summary_of(function: Any) -> str:
    """The first paragraph of its docstring."""
    return (inspect.getdoc(_unwrapped(function)) or "").split("\n\n")[0]


def _unwrapped(function: Any) -> Any:
    return _unwrapped(function.func) if isinstance(function, functools.partial) else function


def _signature(function: Callable[..., object]) -> inspect.Signature:
    try:
        return inspect.signature(function, eval_str=True)
    except ValueError:
        unknown = ", ".join(f"`{name}`" for name in getattr(function, "keywords", ()))
        raise TypeError(f"{name_of(function)} cannot take all of {unknown or 'its arguments'}") from None
    except NameError:
        # An annotation may name what is imported for type checkers only.
        return inspect.signature(function)


def _parameters(function: Any, role: str) -> list[Parameter]:
    """Those after the leading arguments."""
    leading = LEADING[role]
    if not callable(function):
        raise TypeError(f"`{role}` must be one of phibench's, or a function, and not {type(function).__name__}")
    signature = _signature(function)
    try:
        bound = signature.bind_partial(*leading).arguments
    except TypeError:
        raise TypeError(f"`{role}`: {name_of(function)} must take ({', '.join(leading)}), and then keywords") from None
    return [parameter for name, parameter in signature.parameters.items() if name not in bound]


def accepts(function: Any, role: str, name: str) -> bool:
    return any(p.name == name or p.kind == Parameter.VAR_KEYWORD for p in _parameters(function, role))


def is_preset(function: Any, name: str) -> bool:
    """Whether `functools.partial` has set it."""
    return isinstance(function, functools.partial) and (name in function.keywords or is_preset(function.func, name))


def keywords_of(function: Any, role: str) -> list[Keyword]:
    """Those that need a value, and those whose default is a number or a flag. Any other keeps its default."""
    keywords = []
    for parameter in _parameters(function, role):
        if parameter.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD) or parameter.name in _TAKEN:
            continue
        original = _signature(_unwrapped(function)).parameters.get(parameter.name, parameter).default
        if keyword := _keyword(parameter, original):
            keywords.append(keyword)
    return keywords


def _keyword(parameter: Parameter, original: Any) -> Keyword | None:
    name = parameter.name
    value = parameter.default
    if value is Parameter.empty:
        return Keyword(name)
    if is_flag(value):
        return Keyword(name, scalar(value, name), "flag")
    annotation = getattr(parameter.annotation, "__origin__", parameter.annotation)
    is_formula = isinstance(value, str) and (is_number(original) or annotation in (int, float))
    if not is_formula and not (is_number(value) and math.isfinite(value)):
        return None
    typical = next((number for number in (value, original) if is_number(number) and math.isfinite(number)), 1.0)
    is_whole = isinstance(typical, numbers.Integral) and not isinstance(original, float)
    is_count = annotation is int or annotation is not float and is_whole
    ranges = [note for note in getattr(parameter.annotation, "__metadata__", ()) if isinstance(note, Range)]
    slider = (ranges[0].low, ranges[0].high) if ranges else _around(typical, is_count)
    return Keyword(name, scalar(value, name), "count" if is_count else "number", slider)


def _around(default: float, is_count: bool) -> tuple[float, float]:
    if default <= 0:
        reach = max(-10 * default, 10 if is_count else 1)
        return (-reach if default < 0 else 0, reach)
    return (max(1, default // 10), 10 * default) if is_count else (default / 100, 100 * default)


def require_known(function: Any, role: str, given: list[str]) -> None:
    for name in given:
        if not accepts(function, role, name):
            hint = _core.suggestion(name, [parameter.name for parameter in _parameters(function, role)])
            raise TypeError(f"{name_of(function)} has no keyword `{name}`; {hint}")
