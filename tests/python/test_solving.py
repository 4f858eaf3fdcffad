"""Methods and problems in NumPy, against loops worked out here."""

import functools
import pickle
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import phibench as pb


def extragradient(p, x, *, step=0.1):
    while True:
        y = p.prox(x - step * p.F(x), step)
        x = p.prox(x - step * p.F(y), step)
        yield pb.Step(x, step=step, w=y)


def test_a_built_in_method_on_a_numpy_operator_takes_the_steps_of_a_numpy_loop(affine):
    matrix, offset, problem = affine
    x = np.ones(12)
    for _ in range(30):
        y = np.clip(x - 0.1 * (matrix @ x + offset), 0, 1)
        x = np.clip(x - 0.1 * (matrix @ y + offset), 0, 1)
    run = pb.solve(problem, pb.Extragradient(0.1), iterations=30)
    assert_allclose(run.x, x, atol=1e-14)
    assert (run.status, run.iterations, run.f_evals, run.prox_evals) == ("iteration_limit", 30, 60, 60)


def test_a_generator_is_counted_and_traced_as_the_built_in_method_is(affine):
    matrix, offset, problem = affine
    built_in = pb.Affine(matrix, offset, g=pb.Box(0, 1))
    theirs = pb.solve(built_in, pb.Extragradient(0.05), metric="natural_residual", below=1e-9)
    for each in (problem, built_in):
        ours = pb.solve(each, functools.partial(extragradient, step=0.05), metric="natural_residual", below=1e-9)
        assert (ours.status, ours.f_evals, ours.prox_evals) == ("converged", theirs.f_evals, theirs.prox_evals)
        for column in ("dn", "step", "natural_residual"):
            assert_allclose(ours.trace[column], theirs.trace[column], rtol=1e-4)


def test_x_keeps_the_shape_of_the_start(rng):
    target = rng.normal(size=(2, 3, 4))
    seen = set()

    def operator(x):
        seen.add(x.shape)
        return np.asfortranarray(x - target)

    def clip(z, step):
        seen.add(z.shape)
        return z.clip(0, None)

    for method in (pb.Agraal(), extragradient):
        assert_allclose(
            pb.solve(pb.Problem(operator, np.zeros((2, 3, 4)), g=clip), method).x, target.clip(0), atol=1e-9
        )
    assert seen == {(2, 3, 4)}


def test_arrays_that_are_kept_stay_valid_and_changing_them_harms_no_run():
    kept = []

    def vandal(x):
        kept.append((x, x.copy()))
        return x - 1

    def in_place(x):
        x -= 1
        return x

    def reusing(p, x):
        while True:
            x -= 0.5 * p.F(x)
            yield x

    pb.solve(pb.Problem(vandal, [9.0, 5.0]), pb.ForwardBackward(0.5, average=False), 3, progress=False)
    assert all((x == copy).all() for x, copy in kept) and len({id(x) for x, _ in kept}) == len(kept)
    run = pb.solve(pb.Problem(in_place, [9.0, 5.0]), reusing, 3)
    assert run.x.tolist() == [2.0, 1.5] and run.trace["dn"][1:] == pytest.approx([20, 5, 1.25], rel=1e-15)


def test_data_is_copied_when_the_problem_is_made(rng):
    matrix = rng.normal(size=(20, 20))
    problem = pb.Affine(matrix, 0)
    expected = matrix.sum(axis=1)
    matrix[:] = np.nan
    assert_allclose(problem.F(np.ones(20)), expected)


@pytest.mark.parametrize("convert", [list, tuple, np.float32, lambda x: [Fraction(each) for each in x], memoryview])
def test_a_callback_may_return_whatever_numpy_takes(convert):
    assert pb.solve(pb.Problem(lambda x: convert(x), [8.0, 4.0]), extragradient, 0).x.tolist() == [8, 4]
    run = pb.solve(pb.Problem(lambda x: convert(x), [8.0, 4.0]), functools.partial(extragradient, step=0.5), 1)
    assert run.x.tolist() == [6, 3]


def test_keywords_arrive_with_their_types_and_formulas_are_worked_out():
    seen = {}

    def method(p, x, *, step=0.1, whole=2.0, inner=3, flag=True, word="fast", table=None):
        seen.update(step=step, whole=whole, inner=inner, flag=flag, word=word, table=table, L=p.L)
        while True:
            yield x

    problem = pb.Problem(lambda x: x, [1.0], lipschitz=4)
    pb.solve(problem, functools.partial(method, step="0.5/L", flag=False, table={1: 2}), 1)
    assert seen == {"step": 0.125, "whole": 2, "inner": 3, "flag": False, "word": "fast", "table": {1: 2}, "L": 4}
    assert (type(seen["whole"]), type(seen["inner"])) == (float, int)


def chambolle_pock(p, z):
    x, y = p.split(z)
    step = 0.99 / p.K_norm
    while True:
        following = p.prox(x - step * p.KT(y), step)
        y = p.dual_prox(y + step * p.K(2 * following - x), step)
        x = following
        yield pb.Step(x, y=y)


@pytest.mark.parametrize(
    "problem",
    [
        pb.Restoration(pb.Phantom(8), pb.Isotropic(0.1)),
        pb.Lasso(pb.Random(9, 14), l2=0.3),
        pb.MatrixGame([[1, -2, 0], [-1, 3, 1]]),
    ],
    ids=repr,
)
def test_a_primal_dual_generator_is_the_built_in_method(problem):
    ours = pb.solve(problem, chambolle_pock, 25)
    theirs = pb.solve(problem, pb.ChambollePock(), 25)
    assert_allclose(ours.x, theirs.x, atol=1e-12)
    assert (ours.f_evals, ours.prox_evals) == (theirs.f_evals, theirs.prox_evals) == (25, 25)


def test_a_linesearch_steps_back_from_where_f_is_undefined():
    def logarithm(x):
        if x[0] <= 0:
            raise pb.Undefined("log x needs x > 0")
        return np.log(x)

    problem = pb.Problem(logarithm, [30.0], f=lambda x: x[0] * np.log(x[0]) - x[0])
    assert_allclose(pb.solve(problem, pb.ForwardBackwardLinesearch(lambda0=100)).x, [1])
    run = pb.solve(problem, pb.ForwardBackward(100))
    assert (run.status, run.reason) == ("failed", "log x needs x > 0")


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_blowing_up_is_a_status_and_no_exception():
    problem = pb.Problem(lambda x: x**3, [10.0])
    assert pb.solve(problem, extragradient).status == "diverged"


def test_a_built_in_problem_serves_other_code(rng):
    matrix = rng.normal(size=(30, 8))
    labels = rng.normal(size=30)
    x = rng.normal(size=8)
    problem = pickle.loads(pickle.dumps(pb.Lasso(data=(matrix, labels), weight=0.1)))
    assert_allclose(problem.F(x), matrix.T @ (matrix @ x - labels))
    assert_allclose(problem.prox(x, 5), np.sign(x) * np.maximum(abs(x) - 0.5, 0))
    assert_allclose(problem.objective(x), 0.5 * np.sum((matrix @ x - labels) ** 2) + 0.1 * abs(x).sum())
    assert_allclose(problem.lipschitz, np.linalg.norm(matrix, 2) ** 2)
    assert_array_equal(problem.start, np.zeros(8))
    # Such calls are fine from within a callback.
    wrapped = pb.Problem(problem.F, problem.start, g=problem.prox, lipschitz=problem.lipschitz)
    assert_array_equal(pb.solve(wrapped, pb.Agraal(), 20).x, pb.solve(problem, pb.Agraal(), 20).x)


def test_lua_scripts_take_numpy_arrays(rng):
    code = 'parameters = {{"M", kind = "matrix"}, {"q", kind = "vector"}}\nfunction F(x) return M * x + q end'
    matrix = rng.normal(size=(120, 120))
    offset = rng.normal(size=120)
    problem = pb.ScriptProblem(120, code=code, M=matrix, q=offset)
    method = pb.ScriptMethod(code='parameters = {{"t", default = 1}}\nfunction step(x) return x - t * F(x) end', t=0.5)
    assert_allclose(pb.solve(problem, method, 1).x, 1 - 0.5 * (matrix.sum(axis=1) + offset))


def test_doubts_are_warnings():
    with pytest.warns(pb.RunWarning, match="F is not the gradient of f"):
        pb.solve(pb.Problem(lambda x: x, [1.0], f=lambda x: x @ x), pb.Agraal(), 1)
    with pytest.warns(pb.RunWarning, match="mu = 2 is outside the theory"):
        pb.solve(pb.Sun(3), pb.Grads(mu=2), 1)


def test_a_generator_can_look_back_at_the_point_before_the_start():
    def reflect(p, x):
        yield 2 * x - p.x0

    problem = pb.Problem(lambda x: x, [[1.0, 2.0]])
    assert pb.solve(problem, reflect, 1).x.tolist() == [[1, 2]]
    assert pb.solve(problem, reflect, 1, previous=[[0.0, 5.0]]).x.tolist() == [[2, -1]]
