import numpy as np
import pytest

import phibench as pb

GRADIENT = """
given step = 0.1 in (0, 1)
d_n = step F(x_n)
x_{n+1} = x_n - d_n
"""


def test_a_rule_runs_on_a_numpy_problem_and_its_names_are_metrics(tmp_path):
    (tmp_path / "mine.rule").write_text(GRADIENT)
    problem = pb.Problem(lambda x: x, start=np.array([3.0, 4.0]))
    for rule in (pb.Rule(code=GRADIENT, step=0.5), pb.Rule(file=tmp_path / "mine.rule", step=0.5)):
        run = pb.solve(problem, rule, iterations=3, record=["d"])
        assert run.x.tolist() == [0.375, 0.5]
        assert run.trace["d"][1:].tolist() == [2.5, 1.25, 0.625]


def test_a_wrong_rule_names_its_place():
    with pytest.raises(ValueError, match="line 1, column 17"):
        pb.solve(pb.Sun(3), pb.Rule(code="x_{n+1} = x_n - y_n"), iterations=1)
