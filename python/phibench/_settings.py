"""The settings that Python keeps for each thread. Callbacks run on the engine's threads, and need the caller's."""

import contextvars
import sys
import threading
from contextlib import ExitStack

import numpy as np

# Each has a context manager of this name.
_OF_JAX = (
    "enable_x64",
    "default_device",
    "default_matmul_precision",
    "numpy_dtype_promotion",
    "numpy_rank_promotion",
    "debug_nans",
    "debug_infs",
    "disable_jit",
)
_ADOPTED = threading.local()


class Settings:
    """Those of the thread that makes this."""

    def __init__(self) -> None:
        self._context = contextvars.copy_context()
        # NumPy 1 keeps this outside the context.
        self._on_errors = np.geterr()
        jax = sys.modules.get("jax")
        # Older versions have some of them among the experiments.
        managers = {
            name: getattr(jax, name, None) or getattr(sys.modules.get("jax.experimental"), name, None)
            for name in _OF_JAX
        }
        config = getattr(jax, "config", None)
        self._of_jax = [
            (manager, getattr(config, f"jax_{name}"))
            for name, manager in managers.items()
            if manager and hasattr(config, f"jax_{name}")
        ]

    def adopt(self) -> None:
        """Gives them to the calling thread, for the rest of its life."""
        for variable, value in self._context.items():
            variable.set(value)
        np.seterr(**self._on_errors)
        _ADOPTED.managers = ExitStack()
        for manager, value in self._of_jax:
            _ADOPTED.managers.enter_context(manager(value))
