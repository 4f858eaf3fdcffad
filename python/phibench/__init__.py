"""First-order methods for variational inequalities and composite minimisation.

Define a `Problem` or take a built-in one, and `solve` it, `compare` methods on it, or `show` them in the window.
A method of your own is a generator:

    def mine(p, x, *, step=0.1):
        while True:
            x = p.prox(x - step * p.F(x), step)
            yield x
"""

import atexit as _atexit

from . import _classes, _core
from ._classes import *  # noqa: F403
from ._core import Diverged, Oracle, Stalled, Step, Table, Undefined
from ._declared import BasePenalty, BaseProblem, Method
from ._experiment import compare, load, run, solve
from ._keywords import Range
from ._preset import Averaged
from ._problem import Penalty, Problem
from ._results import Results, Run
from ._tuning import Tuning, tune
from ._types import MethodLike, ProblemLike
from ._warnings import RunWarning
from ._window import show

__version__ = _core.VERSION
__all__ = [
    "Averaged",
    "BasePenalty",
    "BaseProblem",
    "Diverged",
    "Method",
    "MethodLike",
    "Oracle",
    "Penalty",
    "Problem",
    "ProblemLike",
    "Range",
    "Results",
    "Run",
    "RunWarning",
    "Stalled",
    "Step",
    "Table",
    "Tuning",
    "Undefined",
    "compare",
    "load",
    "run",
    "show",
    "solve",
    "tune",
]
__all__ += _classes.__all__

_atexit.register(_core.close)
