"""Metrics that are functions of the user's."""

from collections.abc import Callable, Mapping
from typing import Any

from . import _core
from ._arrays import Array

Function = Callable[[Array], Any]


def require_function(value: object, name: str) -> None:
    if not callable(value):
        raise TypeError(f"`{name}` must be a function, and not {type(value).__name__}")


def checked(metrics: Mapping[str, Function]) -> list[tuple[str, Function]]:
    taken = [column for column, _, is_standard in _core.metric_names() if is_standard]
    if not isinstance(metrics, Mapping):
        raise TypeError(f"`metrics` must be a dict of functions by name, and not {type(metrics).__name__}")
    for name, metric in metrics.items():
        if not isinstance(name, str) or not name.strip() or name in taken:
            raise ValueError(f"`metrics` cannot have the name {name!r}: it is empty, or a column of every result file")
        require_function(metric, f"metrics[{name!r}]")
    return list(metrics.items())
