"""The clock, Ctrl-C, and the end of the interpreter."""

import contextvars
import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

import phibench as pb


@pytest.fixture(params=[sys.platform, "darwin"])
def on_each_system(request, monkeypatch):
    """Only Linux tells how much another thread has run."""
    monkeypatch.setattr(sys, "platform", request.param)


def test_waiting_for_the_gil_is_off_the_clock(on_each_system):
    is_done = threading.Event()

    def hog():
        while not is_done.is_set():
            pass

    def operator(x):
        # This gives up the GIL, which the other thread then keeps for a whole interval.
        time.sleep(1e-6)
        return x

    before = sys.getswitchinterval()
    sys.setswitchinterval(0.02)
    thread = threading.Thread(target=hog)
    thread.start()
    try:
        began = time.perf_counter()
        run = pb.solve(pb.Problem(operator, [1.0]), pb.Grads(), 20)
        waited = time.perf_counter() - began
    finally:
        is_done.set()
        thread.join()
        sys.setswitchinterval(before)
    assert run.seconds < 0.1 * waited


def test_waiting_for_a_library_of_ones_own_is_on_the_clock_beside_an_idle_thread(on_each_system):
    is_done = threading.Event()
    threading.Thread(target=is_done.wait, daemon=True).start()
    problem = pb.Problem(lambda x: time.sleep(0.01) or x, [1.0])
    seconds = pb.solve(problem, pb.Graal(0.1), 5).seconds
    is_done.set()
    assert seconds >= 0.05


def test_an_endless_step_ends_at_the_time_limit():
    def stuck(p, x):
        yield x
        while True:
            pass

    run = pb.solve(pb.Sun(2), stuck, seconds=0.1)
    assert (run.status, run.iterations) == ("time_limit", 1)


def test_other_threads_go_on_while_the_engine_works():
    runs = []
    thread = threading.Thread(target=lambda: runs.append(pb.solve(pb.Sun(1000), pb.Grads(), 10**12, seconds=0.3)))
    thread.start()
    turns = 0
    while thread.is_alive():
        time.sleep(0.001)
        turns += 1
    assert runs[0].status == "time_limit" and turns > 5


LONG = {
    "built in": "pb.solve(pb.Sun(1000), pb.Grads(), 10**12)",
    "several": "pb.compare(pb.Sun(1000), [pb.Grads, pb.Agraal], 10**12)",
    "a NumPy F": "pb.solve(pb.Problem(lambda x: x, [1.0]), pb.Grads(), 10**12)",
    "an endless loop": "pb.compare(pb.Problem(spin, [1.0]), pb.Grads())",
    "a long sleep": "pb.solve(pb.Problem(lambda x: time.sleep(600), [1.0]), pb.Grads())",
}


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
@pytest.mark.parametrize("case", LONG)
def test_ctrl_c_raises_and_all_works_afterwards(case, write):
    write(
        "long.py",
        f"""
        import signal, time, phibench as pb
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def spin(x):
            while True:
                pass
        try:
            print("begun", flush=True)
            {LONG[case]}
        except KeyboardInterrupt:
            print(pb.solve(pb.Problem(lambda x: x, [8.0]), pb.Extragradient(0.5), 1).x)
        """,
    )
    child = subprocess.Popen([sys.executable, "long.py"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert child.stdout.readline() == "begun\n"
    time.sleep(0.5)
    child.send_signal(signal.SIGINT)
    assert (child.communicate(timeout=60)[0], child.returncode) == ("[6.]\n", 0)


def test_long_work_shows_a_bar(capsys):
    pb.solve(pb.Sun(1000), pb.Grads(), 10**12, seconds=1.5, progress=True)
    assert "█" in capsys.readouterr().err


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_python_may_end_while_a_worker_still_waits_for_the_gil(write):
    write(
        "short.py",
        """
        import os, signal, threading, phibench as pb
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            threading.Timer(0.15, os.kill, [os.getpid(), signal.SIGINT]).start()
            pb.compare(pb.Sun(1000), [pb.Grads, pb.Agraal], 10**12)
        except KeyboardInterrupt:
            pb.solve(pb.Problem(lambda x: x, [8.0]), pb.Extragradient(0.5), 1)
        """,
    )
    # It is a race, so it takes many tries.
    for _ in range(12):
        children = [subprocess.Popen([sys.executable, "short.py"]) for _ in range(3)]
        assert [child.wait(timeout=60) for child in children] == [0] * 3


def test_callbacks_have_the_settings_of_their_caller():
    jax = pytest.importorskip("jax")
    mine = contextvars.ContextVar("mine", default="unset")
    seen = set()

    def operator(x):
        seen.add((mine.get(), np.geterr()["over"], str(jax.numpy.asarray(x).dtype)))
        return x

    problem = pb.Problem(operator, [1.0])
    with np.errstate(over="raise"), jax.enable_x64(True):
        token = mine.set("set")
        pb.solve(problem, pb.Grads(), 3)
        pb.compare(problem, [pb.Grads(), pb.Egraal()], 3)
        mine.reset(token)
    assert seen == {("set", "raise", "float64")}
    seen.clear()
    with jax.enable_x64(False):
        pb.solve(problem, pb.Grads(), 3)
    assert seen == {("unset", "warn", "float32")}
