"""Prints `_classes.pyi`."""

from collections.abc import Container
from inspect import Parameter

from . import _core
from ._declared import Declared
from ._generate import classes

_HEADER = """# Written by `python -m phibench._stubs`.
# fmt: off
# ruff: noqa
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._declared import BuiltInPenalty, BuiltInProblem, Declared, Method
from ._types import Formula as _Number, MatrixLike, Path, PenaltyLike, VectorLike
"""

_TYPES = {
    "number": "_Number",
    "count": "_Number",
    "name": "str | float",
    "flag": "bool",
    "text": "str",
    "path": "Path",
    "formulas": "str | Iterable[str]",
    "vector": "VectorLike",
    "bounds": "VectorLike",
    "matrix": "MatrixLike",
    "anything": "Any",
    "list": "Iterable[Any]",
}


def _type(kind: _core.Kind, known: Container[str]) -> str:
    names = [spec.name for spec in kind.calls]
    if kind.form != "call":
        return _TYPES[kind.form]
    if names == ["Python"]:
        return "Mapping[str, Callable[[Any], Any]]"
    if "Free" in names:
        return "PenaltyLike"
    others = ["MatrixLike"] if kind.takes_arrays else ["Path"] if "File" in names else ["str"]
    return " | ".join([name or "tuple[Any, Any]" for name in names if not name or name in known] + others)


def _stub(made: type[Declared], known: Container[str]) -> str:
    kinds = {param.name: param.kind for param in made._spec.params}
    parts = ["self"]
    for name, parameter in made._signature.parameters.items():
        if parameter.kind == Parameter.VAR_KEYWORD:
            parts.append(f"**{name}: Any")
            continue
        if parameter.kind == Parameter.KEYWORD_ONLY and "*" not in parts:
            parts.append("*")
        default = "" if parameter.default is Parameter.empty else f" = {parameter.default!r}"
        parts.append(f"{name}: {_type(kinds[name], known)}{' | None' if parameter.default is None else ''}{default}")
    return (
        f"class {made.__name__}({made.__bases__[0].__name__}):\n"
        f'    """{made._spec.paragraphs[0]}"""\n'
        f"    def __init__({', '.join(parts)}) -> None: ...\n"
    )


def text() -> str:
    made = classes()
    return "\n".join([_HEADER, f"__all__ = {sorted(made)}\n", *(_stub(made[name], made) for name in sorted(made))])


if __name__ == "__main__":
    print(text(), end="")
