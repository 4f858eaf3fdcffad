"""The package in other threads and processes."""

import subprocess
import sys
import textwrap

import pytest


def output_of(program):
    """The limit only ends a program that would hang."""
    ended = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(program)], capture_output=True, text=True, timeout=120
    )
    assert ended.returncode == 0, ended.stderr
    return ended.stdout.split()


def test_the_thread_that_imported_the_package_may_end():
    assert (
        output_of("""
        import threading

        def solve():
            import phibench as pb
            print(pb.solve(pb.Sun(50), pb.Grads(), 5).iterations)

        for _ in range(3):
            thread = threading.Thread(target=solve)
            thread.start()
            thread.join()
        solve()
    """)
        == ["5"] * 4
    )


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a fork is unsafe or impossible")
def test_a_forked_child_and_its_child_do_what_the_parent_has_done():
    printed = output_of("""
        import os, signal, numpy as np, phibench as pb

        matrix = np.cos(np.arange(640_000.0) ** 2).reshape(800, 800)
        for _ in range(3):
            signal.alarm(100)
            problem = pb.Lasso((matrix, matrix[0]))
            pb.compare(pb.HpHard(10), [pb.Grads()], 20, repetitions=3).plot()
            print(problem.F(problem.start).sum() + pb.Lasso((matrix[:600, :600], matrix[0, :600])).lipschitz, flush=True)
            if os.fork():
                os._exit(os.wait()[1] > 0)
    """)
    assert printed == printed[:1] * 3
