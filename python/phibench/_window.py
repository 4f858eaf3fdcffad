"""The live window."""

from __future__ import annotations

import signal
import socket
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from . import _core
from ._experiment import compare
from ._preset import Comparison, Methods, Preset, Problems
from ._results import Results
from ._waiting import Crowd
from ._warnings import RunWarning

if TYPE_CHECKING:
    from typing_extensions import Unpack


def show(problems: Problems, methods: Methods, iterations: int = 1000, **options: Unpack[Comparison]) -> Results | None:
    """Opens the window on what `compare` would run, with a slider for each numeric keyword, until it is closed.

    Where there can be no window, as in a remote notebook, it says so and returns the results of `compare` instead.
    """
    preset = Preset(problems, methods, iterations, options)
    obstacle = _open(preset)
    if obstacle is None:
        return None
    warnings.warn(f"no window, so these are the results of `compare`: {obstacle}", RunWarning, stacklevel=2)
    results = compare(problems, methods, iterations, **options)
    # A notebook or a prompt shows what is returned.
    if "IPython" not in sys.modules and not hasattr(sys, "ps1"):
        print(results)
    return results


def _open(preset: Preset) -> str | None:
    """Why it could not."""
    if threading.current_thread() is not threading.main_thread():
        return "only the main thread can open one"
    Crowd()
    try:
        with _closing_on_ctrl_c():
            _core.show(preset.text)
    except OSError as cause:
        return str(cause).split("`phibench run")[0].strip(" ;\n")
    return None


@contextmanager
def _closing_on_ctrl_c() -> Iterator[None]:
    """The window has the main thread, so Python can raise KeyboardInterrupt only once another thread has closed it."""
    reader, writer = socket.socketpair()
    writer.setblocking(False)
    has_closed = threading.Event()

    def watch() -> None:
        while numbers := reader.recv(64):
            while signal.SIGINT in numbers and not _core.close_window() and not has_closed.wait(0.05):
                pass

    watcher = threading.Thread(target=watch, daemon=True)
    before = signal.set_wakeup_fd(writer.fileno())
    watcher.start()
    try:
        yield
    finally:
        signal.set_wakeup_fd(before)
        has_closed.set()
        writer.close()
        watcher.join()
        reader.close()
