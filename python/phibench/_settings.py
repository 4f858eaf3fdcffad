"""The settings that Python keeps for each thread. Callbacks run on the engine's threads, and need the caller's."""

import contextvars
import sys
from typing import Any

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
# These are never left. Leaving one while its thread ends would crash JAX.
_ENTERED: list[object] = []


class Settings:
    """Those of the thread that makes this."""

    def __init__(self) -> None:
        self._context = contextvars.copy_context()
        # NumPy 1 keeps this outside the context.
        self._on_errors = np.geterr()
        jax: Any = sys.modules.get("jax")
        self._of_jax = []
        for name in _OF_JAX if hasattr(jax, "config") else ():
            # Older versions have some of them among the experiments.
            manager = getattr(jax, name, getattr(sys.modules.get("jax.experimental"), name, None))
            if manager is not None and hasattr(jax.config, f"jax_{name}"):
                self._of_jax.append((name, manager, getattr(jax.config, f"jax_{name}")))

    def adopt(self) -> None:
        """Gives them to the calling thread, for the rest of its life."""
        for variable, value in self._context.items():
            variable.set(value)
        np.seterr(**self._on_errors)
        for name, manager, value in self._of_jax:
            if getattr(sys.modules["jax"].config, f"jax_{name}") != value:
                entered = manager(value)
                entered.__enter__()
                _ENTERED.append(entered)
