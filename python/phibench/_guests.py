"""What the engine asks when a preset says `Python(…)`."""

import functools
import inspect
import os
import sys
import sysconfig
import threading
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from . import _core, _keywords
from ._arrays import Array
from ._declared import BaseProblem
from ._loans import borrowed
from ._problem import Definition, Penalty, Problem, as_penalty
from ._writer import Writer

# Each file that was run, with the text that it had.
_MODULES: dict[Path, tuple[bytes, ModuleType]] = {}
_IMPORTING = threading.RLock()


def _module(file: Path) -> ModuleType:
    """A file is run once, and again when it has changed. It can import its neighbours."""
    file = file.resolve()
    source = file.read_bytes()
    with _IMPORTING:
        if file not in _MODULES or _MODULES[file][0] != source:
            # Its own name might be that of a module that is in use.
            module = ModuleType(f"phibench_file_{abs(hash(file)):x}")
            module.__file__ = str(file)
            sys.modules[module.__name__] = module
            if str(file.parent) not in sys.path:
                sys.path.append(str(file.parent))
            exec(compile(source, file, "exec"), vars(module))
            _MODULES[file] = (source, module)
        return _MODULES[file][1]


def _role(value: object, module: ModuleType) -> str | None:
    if isinstance(value, BaseProblem):
        return "problem"
    if isinstance(value, Penalty):
        return "g"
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
    module = _module(file)
    found = [(f"{role}s", name) for role in ("method", "problem") for name in _named(module, role)]
    if not found:
        raise ValueError(f"{file.name} has no generator of (p, x), no Problem, and no function of rng that makes one")
    return found


def find(file: Path | None, name: str | None, role: str) -> object:
    if file is None:
        return borrowed(name)
    module = _module(file)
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
    libraries = (os.path.dirname(__file__), sysconfig.get_path("purelib"), sysconfig.get_path("stdlib"))
    frames = traceback.extract_tb(error.__traceback__)
    places = [(frame.filename, frame.lineno) for frame in frames if not frame.filename.startswith(libraries)]
    message = str(error)
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno))
        message = error.msg
    if not places:
        return message or type(error).__name__
    file, line = places[-1]
    return f"{os.path.basename(file)}, line {line}: {type(error).__name__}: {message}".removesuffix(": ")
