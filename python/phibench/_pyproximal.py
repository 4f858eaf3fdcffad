"""The value of a PyProximal operator, as J needs it.

There a set answers True or False, where g is 0 or infinite. An operator that is made of others adds up their answers,
so a set within it would count as 1 on the set and as 0 outside.
"""

import copy
from typing import Any

import numpy as np

from ._arrays import Array
from ._writer import is_flag

# The value of the first is that of the function before it was conjugated, and that of the second has no meaning.
_WITHOUT_VALUE = ("_AdjointOperator", "_ChainOperator")


def is_operator(value: object) -> bool:
    return any(base.__module__.startswith("pyproximal.") for base in type(value).__mro__)


class Value:
    """An operator's value with each set counted as 0. The engine projects onto those sets before it asks."""

    def __init__(self, operator: Any) -> None:
        self._operator = copy.copy(operator)
        self._has_given_flag = False
        self._parts: list[Value] = []
        if is_operator(getattr(operator, "f", None)):
            self._operator.f = Value(operator.f)
            self._parts = [self._operator.f]
        elif isinstance(getattr(operator, "ops", None), list | tuple):
            self._operator.ops = self._parts = [Value(part) for part in operator.ops]

    def __call__(self, x: Array) -> Any:
        value = self._operator(x)
        self._has_given_flag |= is_flag(value)
        return 0.0 if is_flag(value) else value

    def is_known(self) -> bool:
        return type(self._operator).__name__ not in _WITHOUT_VALUE and all(part.is_known() for part in self._parts)

    def holds_a_set(self, shape: tuple[int, ...]) -> bool:
        """Each part shows what it is by the type of its answer, at any point."""
        self(np.ones(shape))
        return self._has_met_a_set()

    def _has_met_a_set(self) -> bool:
        return self._has_given_flag or any(part._has_met_a_set() for part in self._parts)
