"""Python objects that a preset names as `Python(name: …)`."""

from weakref import WeakValueDictionary

from . import _core
from ._arrays import unique_name


class ObjectLoan:
    """While this lives, presets can name its object."""

    def __init__(self, value: object, label: str) -> None:
        self.value = value
        name = unique_name(label)
        self.field = f"name: {_core.quoted(name)}"
        _LOANS[name] = self


_LOANS: WeakValueDictionary[str, ObjectLoan] = WeakValueDictionary()


def borrowed(name: str | None) -> object:
    if name is None or name not in _LOANS:
        raise ValueError("`Python(…)` needs its `file`; without one, only the Python program that wrote it can run it")
    return _LOANS[name].value
