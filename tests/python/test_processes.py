"""The package in other threads and processes."""

import copy
import itertools
import os
import pickle
import subprocess
import sys
import textwrap

import distributed
import joblib
import numpy as np
import pytest
import scipy.sparse

import phibench as pb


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
            smaller = pb.Lasso((matrix[:600, :600], matrix[0, :600]))
            print(problem.F(problem.start).sum() + smaller.lipschitz, flush=True)
            if os.fork():
                os._exit(os.wait()[1] > 0)
    """)
    assert printed == printed[:1] * 3


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def test_runs_results_tables_and_steps_survive_pickling(affine, folder):
    run = pb.solve(affine[2], pb.Grads(), 5)
    assert pickled(run).x.tolist() == run.x.tolist() and pickled(run).seconds == run.seconds

    results = pb.compare(affine[2], [pb.Grads(), pb.Egraal()], 5)
    expected = [results.trace["dn"].tolist(), results.table().text("latex")]
    packed = pickle.dumps([results, results.table()])
    del results
    results, table = pickle.loads(packed)
    results.save("out")
    np.testing.assert_array_equal(pb.load("out").trace["dn"], expected[0])
    assert results.table().text("latex") == table.text("latex") == expected[1]

    wide = pb.compare(affine[2], [pb.Grads(), pb.Egraal()], 50, metric="dn", below=1e-3).rankings[0]
    assert pickled(wide).text("latex") == wide.text("latex")

    step = pickled(pb.Step([1.0], 0.5, y=[2.0], residual=3))
    assert (step.x, step.step, step.w, step.y, step.residual) == ([1.0], 0.5, None, [2.0], 3)


@pytest.mark.parametrize("matrix", [np.eye(3), np.eye(20), scipy.sparse.eye_array(20, format="csr")])
def test_a_pickled_problem_has_its_arrays_as_they_were_given(matrix):
    data = np.ones(matrix.shape[0])
    problem = pb.Lasso((matrix, data))
    matrix *= 5
    data *= 7
    for one in (problem, pickled(problem), copy.deepcopy(problem)):
        assert one.lipschitz == pytest.approx(1) and (one.F(0 * data) == -1).all()


def by_joblib(work, problems, methods):
    return joblib.Parallel(n_jobs=2)(map(joblib.delayed(work), problems, methods))


def by_dask(work, problems, methods):
    options = {"n_workers": 2, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        return client.gather(client.map(work, problems, methods, pure=False))


@pytest.mark.parametrize("spread", [by_joblib, by_dask])
def test_other_processes_give_the_numbers_of_this_one(spread, affine):
    def mine(p, x, *, step=0.05):
        while True:
            x = p.prox(x - step * p.F(x), step)
            yield x

    def work(problem, method):
        return os.getpid(), pb.solve(problem, method, 30), pb.compare(problem, [method], 30, repetitions=2)

    kinds = [pb.Agraal(), pb.Rule(code="x_{n+1} = P(x_n - 0.05 F(x_n))"), mine]
    problems, methods = zip(*itertools.product([pb.HpHard(10), affine[2]], kinds), strict=True)
    for there, here in zip(spread(work, problems, methods), map(work, problems, methods), strict=True):
        assert there[0] != here[0]
        assert there[1].iterations == 30 and there[1].x.tolist() == here[1].x.tolist()
        np.testing.assert_array_equal(there[2].trace["dn"], here[2].trace["dn"])
