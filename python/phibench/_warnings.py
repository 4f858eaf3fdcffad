"""Warnings about runs."""

import warnings
from collections.abc import Iterable

_MOST_WARNINGS = 20


class RunWarning(UserWarning):
    """Something that a reader of the results should know, such as a step outside the theory."""


def warn(texts: Iterable[str]) -> None:
    distinct = list(dict.fromkeys(texts))
    if len(distinct) > _MOST_WARNINGS:
        distinct[_MOST_WARNINGS:] = [f"and {len(distinct) - _MOST_WARNINGS} more, which are in `warnings`"]
    for text in distinct:
        warnings.warn(text, RunWarning, stacklevel=3)
