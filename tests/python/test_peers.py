"""Other libraries' objects as our input, and their results as checks of ours."""

import cvxpy
import numpy as np
import pandas
import pylops
import pyproximal
import pytest
import scipy.sparse
import scipy.sparse.linalg
from numpy.testing import assert_allclose

import phibench as pb

FORMS = {
    "nested lists": lambda a: a.tolist(),
    "Fortran's order": np.asfortranarray,
    "a strided view": lambda a: np.repeat(a, 2, axis=1)[::-1, ::2][::-1],
    "int8": lambda a: a.astype(np.int8),
    "big-endian float32": lambda a: a.astype(">f4"),
    "pandas": pandas.DataFrame,
    "csr_matrix": scipy.sparse.csr_matrix,
    "csc_array": scipy.sparse.csc_array,
    "coo_array of integers": lambda a: scipy.sparse.coo_array(a.astype(int)),
    "dia_array": scipy.sparse.dia_array,
    "lil_matrix": scipy.sparse.lil_matrix,
    "SciPy's operator": scipy.sparse.linalg.aslinearoperator,
    "PyLops' operator": pylops.MatrixMult,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("height", [5, 40])
def test_every_form_of_matrix_gives_the_fista_of_pyproximal(form, height, rng):
    matrix = np.round(rng.normal(size=(height, 9)))
    labels = rng.normal(size=height)
    step = 1 / np.linalg.norm(matrix, 2) ** 2
    fit = pyproximal.L2(Op=pylops.MatrixMult(matrix), b=labels)
    solver = pyproximal.optimization.primal.ProximalGradient
    theirs = solver(fit, pyproximal.L1(sigma=0.4), np.zeros(9), tau=step, niter=15, acceleration="fista")
    ours = pb.solve(pb.Lasso((FORMS[form](matrix), pandas.Series(labels)), weight=0.4), pb.Fista(), 15)
    # PyProximal holds its step in single precision.
    assert_allclose(ours.x, theirs, atol=1e-6)


PENALTIES = [
    (pb.L1(0.7), pyproximal.L1(sigma=0.7)),
    (pb.L2(0.7), pyproximal.Euclidean(sigma=0.7)),
    (pb.Squared(0.7), pyproximal.L2(sigma=0.7)),
    (pb.Box(-0.2, 0.5), pyproximal.Box(-0.2, 0.5)),
    (pb.Ball(1.5, np.ones(12)), pyproximal.EuclideanBall(np.ones(12), 1.5)),
    (pb.Nuclear(0.7, 3), pyproximal.Nuclear((3, 4), sigma=0.7)),
]


@pytest.mark.parametrize(("ours", "theirs"), PENALTIES, ids=lambda g: type(g).__name__)
def test_our_prox_is_pyproximals_and_theirs_serves_as_a_g(ours, theirs, rng):
    z = rng.normal(size=(3, 4))
    assert_allclose(ours.prox(z, 0.6).ravel(), theirs.prox(z.ravel(), 0.6), atol=1e-12)
    problems = [pb.Problem(lambda x: x - z, 0 * z, f=lambda x: np.sum((x - z) ** 2) / 2, g=g) for g in (ours, theirs)]
    first, second = (pb.solve(problem, pb.ForwardBackward(0.5), 10) for problem in problems)
    assert_allclose(first.x, second.x, atol=1e-12)
    assert first.summary["objective"] == pytest.approx(second.summary["objective"])


NORMAL = np.arange(1.0, 13.0)
ROWS = np.random.default_rng(1).normal(size=(5, 12))
# Each g, with its terms and its constraints in CVXPY.
MODELS = [
    (pb.Simplex(2), lambda x: (0, [x >= 0, cvxpy.sum(x) == 2])),
    (pb.L1Ball(1.5), lambda x: (0, [cvxpy.norm1(x) <= 1.5])),
    (pb.Halfspace(NORMAL, -30), lambda x: (0, [NORMAL @ x <= -30])),
    (pb.Hyperplanes(ROWS, 1), lambda x: (0, [ROWS @ x == 1])),
    (pb.Polyhedron(ROWS, -1), lambda x: (0, [ROWS @ x <= -1])),
    (pb.LInf(2), lambda x: (2 * cvxpy.norm_inf(x), [])),
    (pb.ElasticNet(0.3, 0.8), lambda x: (0.3 * cvxpy.norm1(x) + 0.4 * cvxpy.sum_squares(x), [])),
    (pb.Huber(0.5), lambda x: (cvxpy.sum(cvxpy.huber(x, 0.5)) / 2, [])),
    (pb.TotalVariation(0.4), lambda x: (0.4 * cvxpy.tv(x), [])),
    (pb.GroupL1(0.9, 4), lambda x: (0.9 * sum(cvxpy.norm2(x[k : k + 4]) for k in (0, 4, 8)), [])),
    (pb.Blocks([(4, pb.Orthant()), (8, pb.L1(1))]), lambda x: (cvxpy.norm1(x[4:]), [x[:4] >= 0])),
]


def minimiser(model, fit):
    x = cvxpy.Variable(12)
    term, constraints = model(x)
    problem = cvxpy.Problem(cvxpy.Minimize(fit(x) + term), constraints)
    problem.solve(cvxpy.CLARABEL, tol_gap_abs=1e-10, tol_gap_rel=1e-10, tol_feas=1e-10)
    return x.value, problem.value


@pytest.mark.parametrize(("g", "model"), MODELS, ids=[type(g).__name__ for g, _ in MODELS])
def test_our_prox_is_the_minimiser_that_cvxpy_finds(g, model, rng):
    z = rng.normal(size=12)
    x, value = minimiser(model, lambda x: cvxpy.sum_squares(x - z) / (2 * 0.6))
    ours = g.prox(z, 0.6)
    assert_allclose(ours, x, atol=1e-4)
    assert np.sum((ours - z) ** 2) / 1.2 + g.value(ours) == pytest.approx(value, abs=1e-8)


@pytest.mark.parametrize(
    "method",
    [pb.Agraal(), pb.Fista(restart=True), pb.Tseng("0.9/L"), pb.AdaptiveProximalGradient(), pb.ChambollePock()],
    ids=repr,
)
def test_our_methods_reach_the_optimum_of_cvxpy(method, rng):
    matrix = rng.normal(size=(20, 12))
    labels = rng.normal(size=20)
    g, model = MODELS[8]
    _, value = minimiser(model, lambda x: cvxpy.sum_squares(matrix @ x - labels) / 2)
    run = pb.solve(pb.Lasso((matrix, labels), g=g), method, 20_000, metric="natural_residual", below=1e-10)
    assert run.status == "converged" and run.summary["objective"] == pytest.approx(value, abs=1e-8)


def test_chambolle_pock_on_an_operator_of_pylops_is_pyproximals(rng):
    signal = rng.normal(size=30)
    operator = pylops.FirstDerivative(30, kind="forward")
    solver = pyproximal.optimization.primaldual.PrimalDual
    terms = (pyproximal.L2(b=signal), pyproximal.L1(sigma=0.5))
    theirs = solver(*terms, operator, np.zeros(30), tau=0.25, mu=0.5, niter=20, gfirst=False)
    problem = pb.Composite(operator, pb.L1(0.5), g=pb.Shifted(pb.Squared(1), signal))
    assert_allclose(problem.signal(pb.solve(problem, pb.ChambollePock(tau=0.25, sigma=0.5), 20).x), theirs, atol=1e-12)
