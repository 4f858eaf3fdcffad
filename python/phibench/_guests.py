"""What the engine asks when a preset says `Python(…)`."""

import functools
import inspect
import os
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from . import _core, _keywords
from ._arrays import Array
from ._declared import BaseProblem
from ._files import is_installed, load
from ._loans import borrowed
from ._problem import Definition, Penalty, Problem, as_penalty
from ._writer import Writer


def _role(value: object, module: ModuleType) -> str | None:
    if isinstance(value, BaseProblem):
        return "problem"
    if isinstance(value, Penalty):
        return "g"
    if isinstance(value, dict) and value and all(callable(metric) for metric in value.values()):
        return "metrics"
    function = value.func if isinstance(value, functools.partial) else value
    if not inspect.isfunction(function) or function.__module__ != module.__name__:
        return None
    names = list(inspect.signature(function).parameters)
    if inspect.isgeneratorfunction(inspect.unwrap(function)) and len(names) >= 2:
        return "method"
    return "problem" if names[:1] == ["rng"] else None


def _named(module: ModuleType, role: str) -> list[str]:
    return [name for name, value in vars(module).items() if not name.startswith("_") and _role(value, module) == role]


def contents(file: Path) -> list[tuple[str, str]]:
    """The methods and problems of a file, each with the field of a preset that it belongs in."""
    module = load(file, file.read_bytes())[0]
    found = [(f"{role}s", name) for role in ("method", "problem") for name in _named(module, role)]
    if not found:
        raise ValueError(f"{file.name} has no generator of (p, x), no Problem, and no function of rng that makes one")
    return found


def find(module: ModuleType | None, name: str | None, role: str) -> object:
    if module is None:
        return borrowed(name)
    file = Path(module.__file__ or "")
    fitting = _named(module, role)
    if name is None and len(fitting) != 1 and file.stem not in fitting:
        raise ValueError(f"{file.name} has {', '.join(fitting) or 'nothing'} that could be the {role}; give `name`")
    name = name or (file.stem if file.stem in fitting else fitting[0])
    if not hasattr(module, name):
        raise ValueError(f"{file.name} has no `{name}`; {_core.suggestion(name, fitting)}")
    value = getattr(module, name)
    return as_penalty(value, name) if role == "g" else value


def declaration(value: object, role: str) -> tuple[str, str, list[_keywords.Keyword]]:
    """Its name, its rule and its parameters."""
    if role == "problem" and isinstance(value, BaseProblem):
        return "problem", "", []
    return _keywords.name_of(value), _keywords.summary_of(value), _keywords.keywords_of(value, role)


def make_problem(value: Any, seed: int, keywords: dict[str, object]) -> tuple[Writer, Definition | str]:
    """The problem, and what keeps its loans while the engine builds it."""
    if not isinstance(value, BaseProblem):
        _keywords.require_known(value, "problem", list(keywords))
        made = value(np.random.default_rng(seed), **keywords)
        if not isinstance(made, BaseProblem):
            raise TypeError(
                f"`problem`: {_keywords.name_of(value)} must return a problem, and not {type(made).__name__}"
            )
        value = made
    elif keywords:
        raise TypeError(f"this problem is no function, so it takes no `{next(iter(keywords))}`")
    writer = Writer()
    return writer, value._definition(writer) if isinstance(value, Problem) else value._write(writer)


def start_method(method: Callable[..., object], p: _core.Oracle, x: Array, keywords: dict[str, object]) -> object:
    _keywords.require_known(method, "method", list(keywords))
    steps = method(p, x, **keywords)
    if not isinstance(steps, Iterator):
        name = _keywords.name_of(method)
        raise TypeError(f"`method`: {name} must yield each iterate, but returned {type(steps).__name__}")
    return steps


def describe(error: BaseException) -> str:
    """An exception in one line, with the last place in the user's own code that it passed."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [(frame.filename, frame.lineno) for frame in frames if not is_installed(frame.filename)]
    message = str(error)
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno))
        message = error.msg
    if not places:
        return message or type(error).__name__
    file, line = places[-1]
    return f"{os.path.basename(file)}, line {line}: {type(error).__name__}: {message}".removesuffix(": ")
