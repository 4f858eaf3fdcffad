"""What the arguments may be."""

import os
from collections.abc import Callable, Iterator
from typing import Any, Protocol, TypeAlias

from numpy.typing import ArrayLike

from ._declared import BasePenalty, BaseProblem, Declared, Method


class HasProx(Protocol):
    def prox(self, z: Any, step: float, /) -> Any: ...


class HasShape(Protocol):
    """A sparse matrix, a table of pandas, or an operator with `matvec` and `rmatvec`."""

    @property
    def shape(self) -> Any: ...


Path: TypeAlias = str | os.PathLike[str]
# A number, or a formula such as "0.5/L".
Formula: TypeAlias = float | str
VectorLike: TypeAlias = ArrayLike | Declared | os.PathLike[str]
MatrixLike: TypeAlias = VectorLike | HasShape
PenaltyLike: TypeAlias = BasePenalty | HasProx | Callable[[Any, float], Any]
MethodLike: TypeAlias = Method | Callable[..., Iterator[Any]]
ProblemLike: TypeAlias = BaseProblem | Callable[..., BaseProblem]
