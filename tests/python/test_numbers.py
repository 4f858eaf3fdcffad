"""Inputs that could give a wrong number in silence."""

import pickle
import warnings

import numpy as np
import pyproximal
import pytest
from scipy.sparse.linalg import LinearOperator

import phibench as pb


def test_an_rmatvec_that_is_not_the_adjoint_is_refused(rng):
    blur = 0.5 * np.eye(12) + 0.4 * np.roll(np.eye(12), 1, 1) + 0.1 * np.roll(np.eye(12), 2, 1)
    one_slip = blur.T.copy()
    one_slip[0, 0] += 0.05

    def solve(back, dtype=float):
        forward = blur.astype(dtype)
        operator = LinearOperator(blur.shape, lambda x: forward @ x.astype(dtype), lambda y: back @ y, dtype=dtype)
        return pb.solve(pb.Lasso((operator, rng.normal(size=12)), weight=0.2), pb.Fista(), 5)

    for back in (blur, blur.T / 2, -blur.T, one_slip):
        with pytest.raises(ValueError, match="`rmatvec` is not the adjoint"):
            solve(back)
    assert solve(blur.T).iterations == solve(blur.T, np.float32).iterations == 5


def test_backtracking_survives_an_f_in_single_precision(rng):
    matrix, data = rng.normal(size=(40, 20)), rng.normal(size=40)

    def f(x):
        return np.float32(((matrix @ x - data) ** 2).sum() / 2)

    problem = pb.Problem(lambda x: matrix.T @ (matrix @ x - data), np.zeros(20), f=f, g=pb.L1(0.1))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        run = pb.solve(problem, pb.FistaBacktracking(restart=True), 5000, metric="natural_residual", below=1e-8)
    assert run.status == "converged"


def test_a_set_within_a_pyproximal_penalty_counts_as_nothing():
    centre = np.array([2.0, -3.0])
    box, norm = pyproximal.Box(0, 1), pyproximal.L1()
    stack = pyproximal.VStack([box, norm], nn=[1, 1])

    def problem(g):
        return pb.Problem(lambda x: x - centre, np.zeros(2), f=lambda x: ((x - centre) ** 2).sum() / 2, g=g)

    # At (1, -2), f is 1 and the norm is 2. At (1, 0), f is 5.
    cases = [(stack, 3), (pb.Penalty(stack.prox, stack), 3), (2.0 * stack, 5), (box + np.array([3.0, 1.0]), 8)]
    for g, expected in cases:
        assert [problem(g).objective([first, -2]) for first in (1, 1.001)] == pytest.approx([expected] * 2, rel=1e-14)
    assert stack.ops == [box, norm]
    with pytest.warns(pb.RunWarning, match="J is not measured"):
        pb.solve(problem(pyproximal.L2().H), pb.Grads(), 1)


class Counting:
    """½‖x − centre‖² + ‖x‖₁, whose least value is 4 at the centre (2, -3). It counts the calls of its prox."""

    def __init__(self):
        self.calls = 0
        self.centre = np.array([2.0, -3.0])
        g = pb.Penalty(self.prox, lambda x: abs(x).sum(), is_set=False)
        self.problem = pb.Problem(
            lambda x: x - self.centre, [0.0, 0.0], f=lambda x: ((x - self.centre) ** 2).sum() / 2, g=g
        )

    def prox(self, z, step):
        self.calls += 1
        return z - z.clip(-step, step)

    def compare(self, **options):
        return pb.compare(self.problem, {"m": pb.ForwardBackward(0.1)}, 3, **options)


@pytest.mark.parametrize(
    "gap_of",
    [
        lambda results: results["m"].summary["gap"],
        lambda results: dict(results.summary)["gap"][0],
        lambda results: results.summary.copy()["gap"][0],
        lambda results: dict(results["m"].trace.items())["gap"][-1],
        lambda results: results.table("gap").rows[0][-1],
        lambda results: results.plot("gap").lines[0].get_ydata()[-1],
        lambda results: results.save("out") or pb.load("out").summary["gap"][0],
    ],
)
def test_the_optimum_is_solved_for_when_a_gap_is_first_read(gap_of):
    counting = Counting()
    results = counting.compare()
    assert results["m"].trace["dn"].size == 4 and "J − J*" not in repr(results)
    assert counting.calls < 12
    # Each iteration leaves 0.9 of the way to (1, -2).
    assert gap_of(results) == pytest.approx(2.5 * 0.9**6, rel=1e-10)


def test_a_gap_that_can_no_longer_be_solved_for_is_warned_of():
    counting = Counting()
    late, at_once = counting.compare(), counting.compare(record=["gap"])
    pickled = pickle.loads(pickle.dumps(late))
    counting.centre += 1
    for results in (late, pickled):
        with pytest.warns(pb.RunWarning, match="best value of any run"):
            assert results.summary["gap"] == [0]
    assert at_once.summary["gap"] == pytest.approx([2.5 * 0.9**6])
