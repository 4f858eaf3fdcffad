"""The classes of all that is built in. `python -m phibench._stubs` writes their stubs."""

from ._generate import classes

_CLASSES = classes()
globals().update(_CLASSES)
__all__ = sorted(_CLASSES)
