"""The `phibench` command."""

import signal
import sys

from . import _core


def main() -> int:
    # Python would only note Ctrl-C for later. The commands that can keep their work watch for it themselves.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.command_line(["phibench", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
