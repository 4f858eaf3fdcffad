import subprocess
import sys
import textwrap
from pathlib import Path

import matplotlib
import numpy as np
import pytest

import phibench as pb

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PHIBENCH_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("MPLBACKEND", "Agg")
    return tmp_path


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture
def affine(rng):
    """M, q, and the problem of F = Mx + q on [0, 1]."""
    skew = rng.normal(size=(12, 12))
    matrix = skew - skew.T + 2 * np.eye(12)
    offset = rng.normal(size=12)
    return matrix, offset, pb.Problem(lambda x: matrix @ x + offset, np.ones(12), g=pb.Box(0, 1))


@pytest.fixture
def write():
    def write(name, text):
        Path(name).write_text(textwrap.dedent(text), encoding="utf-8")

    return write


@pytest.fixture
def command():
    """Runs the installed command, and gives its exit status and all that it printed."""

    def command(*words):
        program = Path(sys.executable).with_name("phibench")
        ended = subprocess.run([program, *words], capture_output=True, text=True, timeout=300)
        return ended.returncode, ended.stdout + ended.stderr

    return command
