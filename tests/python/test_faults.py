"""Bad input gets an exception that names the argument."""

import functools
import traceback

import numpy as np
import pytest
import scipy.sparse

import phibench as pb

GRADS = pb.Grads()
EYE = np.eye(3)
GAP = np.where(np.arange(400).reshape(20, 20) == 43, np.nan, 1.0)


def own(operator=lambda x: x, **rest):
    return pb.Problem(operator, np.ones(3), **rest)


def yielding(value):
    def method(p, x):
        while True:
            yield value(p, x)

    return method


def short(p, x):
    yield x
    yield x


def needy(p, x, *, step):
    yield x


CASES = [
    (
        lambda: pb.solve(own(lambda x: x[:2]), GRADS),
        ValueError,
        r"`F` returned has the shape \(2,\), but must have \(3,\)",
    ),
    (lambda: pb.solve(own(lambda x: x[:, None]), GRADS), ValueError, r"`F` returned has the shape \(3, 1\)"),
    (lambda: pb.solve(own(lambda x: 1j * x), GRADS), TypeError, "`F` returned has complex numbers"),
    (lambda: pb.solve(own(lambda x: None), GRADS), TypeError, "`F` returned is None"),
    (lambda: pb.solve(own(g=lambda z, step: 0.0), GRADS), ValueError, r"`g` returned has the shape \(\)"),
    (lambda: pb.solve(own(f=lambda x: x), GRADS), ValueError, r"`f` returned has the shape \(3,\)"),
    (lambda: pb.solve(own(metrics={"m": lambda x: "big"}), GRADS, record=["m"]), TypeError, "`m` returned has values"),
    (lambda: pb.solve(own(g=pb.Box([0, 0], 1)), GRADS), ValueError, "`low` has 2 entries, but there are 3"),
    (lambda: pb.Problem(EYE, [1]), TypeError, "`F` must be a function"),
    (lambda: pb.Problem(abs, [1, np.nan]), ValueError, r"`start` has NaN at \[1\]"),
    (lambda: pb.Problem(abs, []), ValueError, "`start` is empty"),
    (lambda: pb.Problem(abs, [[1], [1, 2]]), TypeError, "`start` is no array"),
    (lambda: own(solution=[1, 2]), ValueError, r"`solution` has the shape \(2,\), but `start` has \(3,\)"),
    (lambda: own(lipschitz=0), ValueError, "`lipschitz` must be > 0"),
    (lambda: own(g=3), TypeError, "`g` must be"),
    (lambda: own(metrics={"gap": abs}), ValueError, "`metrics` cannot have the name 'gap'"),
    (lambda: pb.Affine(GAP, 0), ValueError, r"`matrix` has NaN at \[2, 3\]"),
    (lambda: pb.Affine(scipy.sparse.csc_array(GAP), 0), ValueError, r"`matrix` has NaN at \[2, 3\]"),
    (lambda: pb.Affine(np.ma.masked_invalid(GAP), 0), ValueError, "`matrix` has masked entries"),
    (lambda: pb.Affine(1j * EYE, 0), TypeError, "`matrix` has complex numbers"),
    (lambda: pb.Affine(np.ones(3), 0), ValueError, r"`matrix` must be a matrix, but has the shape \(3,\)"),
    (lambda: pb.Affine(EYE, EYE), ValueError, "`offset` must be a vector"),
    (lambda: pb.Affine(EYE, [1, 2]).start, ValueError, "`offset` has 2 entries, but there are 3 rows"),
    (lambda: pb.solve(pb.Affine(EYE[:2], 0), GRADS), ValueError, "`matrix`: the matrix must be square"),
    (lambda: pb.Lasso((EYE, [1, np.inf, 2])), ValueError, r"`data labels` has inf at \[1\]"),
    (lambda: pb.Lasso(EYE), TypeError, "`data` takes one of"),
    (lambda: pb.Sun(3).F([1, 2]), ValueError, r"`x` has the shape \(2,\), but must have \(3,\)"),
    (lambda: pb.Sun(3, g=GRADS), TypeError, r"`g` cannot be Grads\(\)"),
    (lambda: pb.Sun(), TypeError, "Sun: missing a required argument: 'size'"),
    (lambda: pb.Grads(mu=-1), ValueError, "`mu` must be > 0"),
    (lambda: pb.Grads(nu=1), TypeError, "no parameter `nu`; did you mean `mu`"),
    (lambda: pb.solve(own(), pb.Fista()), ValueError, "Fista needs an objective"),
    (lambda: pb.solve(GRADS, own()), TypeError, "`problem` cannot be Grads"),
    (lambda: pb.solve(own(), GRADS, iterations=-1), ValueError, "`iterations` must be"),
    (lambda: pb.solve(own(), GRADS, belo=1), TypeError, "no option `belo`"),
    (lambda: pb.solve(own(), GRADS, metric="residual", below=1), ValueError, "`metric`: there is no metric"),
    (lambda: pb.solve(own(), short), RuntimeError, "the generator of `method` ended after 2 iterations"),
    (lambda: pb.solve(own(), lambda p, x: x), TypeError, "`method`: <lambda> must yield"),
    (lambda: pb.solve(own(), lambda x: x), TypeError, r"`method`: <lambda> must take \(p, x\)"),
    (lambda: pb.solve(own(), needy), TypeError, "needy needs `step`"),
    (lambda: pb.solve(own(), yielding(lambda p, x: x[:1])), ValueError, r"`method` yielded has the shape \(1,\)"),
    (lambda: pb.solve(own(), yielding(lambda p, x: p.prox(x, -1))), ValueError, "`step` must be ≥ 0"),
    (lambda: pb.solve(own(), yielding(lambda p, x: x / p.L)), AttributeError, "no known Lipschitz"),
    (lambda: pb.solve(own(), yielding(lambda p, x: p.K(x))), AttributeError, "no operator K"),
    (lambda: pb.solve(own(lambda x: pb.solve(own(), GRADS).x), GRADS), RuntimeError, "`F` started a run"),
    (lambda: pb.solve(lambda rng: 3, GRADS), TypeError, "must return a problem"),
    (lambda: pb.compare(own(), GRADS, sweep={"mu": 3}), TypeError, r"`sweep\['mu'\]` takes a list"),
    (lambda: pb.run("rotaton"), ValueError, "did you mean `rotation`"),
    (lambda: pb.load("."), ValueError, "holds no results"),
]


@pytest.mark.parametrize(("act", "kind", "words"), CASES, ids=[words for _, _, words in CASES])
def test_the_exception_names_the_cause(act, kind, words):
    with pytest.raises(kind, match=words):
        act()


@pytest.mark.parametrize("method", [GRADS, yielding(lambda p, x: p.F(x))], ids=["built in", "generator"])
def test_a_callbacks_exception_comes_out_as_itself_with_its_traceback(method):
    class Mine(Exception):
        pass

    def faulty(x):
        raise Mine(42)

    with pytest.raises(Mine) as caught:
        pb.solve(own(faulty), method)
    assert caught.value.args == (42,) and traceback.extract_tb(caught.tb)[-1].name == "faulty"


def test_an_exception_that_the_method_catches_is_forgotten():
    def careful(p, x):
        while True:
            with pytest.raises(ZeroDivisionError):
                p.F(0 * x)
            yield x

    assert pb.solve(own(lambda x: x / (1 // int(x[0]))), careful, 2).status == "iteration_limit"


def test_a_callback_that_calls_back_into_its_own_run_is_refused():
    oracles = []

    def method(p, x):
        oracles.append(p)
        yield p.F(x)

    with pytest.raises(RuntimeError, match="`p` was called while"):
        pb.solve(own(lambda x: oracles[0].F(x)), method)
    endless = own(lambda x: endless.F(x))
    with pytest.raises(RuntimeError, match="`F` calls back into its own problem without end"):
        pb.solve(endless, functools.partial(method))
