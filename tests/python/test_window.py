"""The real window, driven with `xdotool`. It needs an X display, such as that of `xvfb-run`."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import phibench as pb

needs_display = pytest.mark.skipif("DISPLAY" not in os.environ, reason="it needs a display and xdotool")

METHOD = """
def mine(p, x, *, step=0.1):
    open(f"ran with {step}", "w").close()
    while True:
        yield x - step * p.F(x)
"""
# In a window of 1280×720, below the hint of a first launch.
SLIDER = ("600", "106")


def xdotool(*words):
    return subprocess.run(["xdotool", *words], capture_output=True, text=True).stdout.strip()


def wait_until(is_reached):
    deadline = time.monotonic() + 120
    while not (reached := is_reached()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return reached


def find_window():
    return xdotool("search", "--onlyvisible", "--name", "phibench")


def act(*words):
    """The window shows nothing that a test could wait for after each key, so each gets a generous pause."""
    xdotool(*words)
    time.sleep(1)


def focus_window():
    window = wait_until(find_window)
    act("windowmove", window, "0", "0", "windowsize", window, "1280", "720", "windowfocus", window)


@pytest.fixture
def launch():
    children = []

    def launch(*words):
        children.append(subprocess.Popen([sys.executable, *words], stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        focus_window()
        return children[-1]

    yield launch
    for child in children:
        child.kill()
        child.communicate()


@needs_display
def test_show_has_sliders_and_opens_again_and_heeds_ctrl_c(launch, write):
    script = """
import signal, phibench as pb
signal.signal(signal.SIGINT, signal.default_int_handler)
problem = pb.Problem(lambda x: x, [1.0, 2.0])
print(pb.show(problem, mine, 20), flush=True)
input()
try:
    pb.show(problem, pb.Grads(), 20)
except KeyboardInterrupt:
    print("interrupted")
"""
    write("show.py", METHOD + script)
    child = launch("show.py")
    wait_until(Path("ran with 0.1").exists)
    act("mousemove", *SLIDER, "sleep", "0.3", "mousedown", "1")
    act("mouseup", "1")
    wait_until(lambda: len(list(Path().glob("ran with *"))) > 1)
    act("key", "ctrl+q")
    assert child.stdout.readline() == b"None\n"
    wait_until(lambda: not find_window())
    child.stdin.write(b"\n")
    child.stdin.flush()
    focus_window()
    child.send_signal(signal.SIGINT)
    assert (child.communicate(timeout=120)[0], child.returncode) == (b"interrupted\n", 0)


@needs_display
def test_the_window_asks_first_and_reruns_a_saved_file(launch, write):
    write("mine.py", 'open("imported", "w").close()' + METHOD)
    write("other.py", METHOD.replace("0.1", "0.3"))
    methods = '{"mine": Python(file: "mine.py")}'
    write("mine.ron", f'Preset(version: 1, problems: {{"p": Sun(size: 2)}}, methods: {methods}, stop: (iterations: 5))')
    launch("-m", "phibench", "mine.ron")
    act("sleep", "2", "key", "Return")
    assert not Path("imported").exists()
    allow = ["key", "shift+Tab", "sleep", "0.5", "key", "Return"]
    act("key", "F5")
    act(*allow)
    wait_until(Path("ran with 0.1").exists)
    write("mine.py", METHOD.replace("0.1", "0.2"))
    wait_until(Path("ran with 0.2").exists)
    # A file that is opened is added, as one that is dropped is.
    act("key", "ctrl+l")
    act("key", "ctrl+a", "type", "other.py")
    act("key", "Return")
    act(*allow)
    wait_until(Path("ran with 0.3").exists)


def test_another_thread_gets_results_instead_of_a_window(capsys):
    shown = []
    with pytest.warns(pb.RunWarning, match="only the main thread"):
        thread = threading.Thread(target=lambda: shown.append(pb.show(pb.Sun(3), pb.Grads(), 4)))
        thread.start()
        thread.join()
    assert shown[0]["Grads"].iterations == 4
