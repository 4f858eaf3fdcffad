"""What the calling thread does while the engine works: it shows the progress, and looks at the other threads."""

import sys
import threading
import time

from . import _core

_QUIET_SECONDS = 1.0
_WIDTH = 32


def _waits_for_the_gil() -> bool:
    """A busy thread takes the GIL during a short sleep, and keeps it for a whole interval."""
    began = time.monotonic()
    time.sleep(0.0002)
    return time.monotonic() - began > sys.getswitchinterval()


class Crowd:
    """Tells the engine's clock whether other threads of this program compete for the GIL."""

    def __init__(self) -> None:
        self._seconds = self._of_others()
        self._since = time.monotonic()
        self._was_busy_at_start = self._seconds is None and all(_waits_for_the_gil() for _ in range(3))
        if self._seconds:
            time.sleep(0.003)
        self.look()

    def look(self) -> None:
        before = self._seconds
        self._seconds = self._of_others()
        elapsed = time.monotonic() - self._since
        self._since += elapsed
        if self._seconds is None or before is None:
            # None leaves it to the engine, which watches its own waits for the GIL.
            _core.set_crowded((self._was_busy_at_start or None) if self._seconds is None else False)
        else:
            used = sum(seconds - before.get(thread, 0) for thread, seconds in self._seconds.items())
            _core.set_crowded(used > 0.02 * elapsed)

    @staticmethod
    def _of_others() -> dict[int, float] | None:
        """How long each has had a core. None where there are some, and the system does not tell."""
        current = threading.current_thread()
        others = [thread for thread in threading.enumerate() if thread is not current]
        numbers = [thread.native_id for thread in others if thread.native_id and "Dummy" not in type(thread).__name__]
        if numbers and sys.platform != "linux":
            return None
        seconds = {}
        for number in numbers:
            try:
                # Linux's clock of a thread. `time.pthread_getcpuclockid` may crash on one that has just ended.
                seconds[number] = time.clock_gettime(~number << 3 | 6)
            except OSError:
                continue
        return seconds


class Waiting:
    """The engine calls this with the share of its work that is done."""

    def __init__(self, progress: bool | None) -> None:
        is_watched = "ipykernel" in sys.modules or sys.stderr is not None and sys.stderr.isatty()
        self._shows = is_watched if progress is None else progress
        self._began = time.monotonic()
        self._line = ""
        self._crowd = Crowd()

    def __call__(self, done: float) -> None:
        self._crowd.look()
        elapsed = time.monotonic() - self._began
        if self._shows and elapsed > _QUIET_SECONDS:
            filled = round(_WIDTH * min(done, 1))
            self._draw(f"{'█' * filled}{'░' * (_WIDTH - filled)} {done:4.0%}, {elapsed:.0f} s")

    def _draw(self, line: str) -> None:
        if line != self._line:
            print(f"\r{line:{len(self._line)}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self._line = line

    def __enter__(self) -> "Waiting":
        return self

    def __exit__(self, *exception: object) -> None:
        self._draw("")
