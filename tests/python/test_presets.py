"""`Python(…)` in a preset, which runs only where that is allowed."""

from pathlib import Path

import pandas
import pytest

import phibench as pb


@pytest.fixture(autouse=True)
def files(folder, write):
    write(
        "mine.py",
        """
        import numpy as np, phibench as pb
        open("imported", "w").close()

        def halving(p, x, *, step=0.1):
            while True:
                x = p.prox(x - step * p.F(x), step)
                yield x

        def shifted(rng, size=1, offset=None):
            return pb.Problem(lambda x: x - offset, np.zeros(size), shape=(1, size))

        def at_most_three(z, step):
            return z.clip(max=3)
        """,
    )
    write(
        "mine.ron",
        """
        Preset(
            version: 1,
            problems: {
                "own": Python(file: "mine.py", name: "shifted", size: 2, offset: [8, 4]),
                "own g": Affine(matrix: [[1]], offset: -8, g: Python(file: "mine.py", name: "at_most_three")),
            },
            methods: {"mine": Python(file: "mine.py", step: 0.5)},
            stop: (iterations: 2),
            figures: [Images()],
        )
        """,
    )


def test_without_leave_nothing_is_imported(command):
    for words in (["check"], ["run", "--out", "out"]):
        status, printed = command(*words, "mine.ron")
        assert status == 2 and "mine.ron, line 5" in printed and "--allow-python" in printed
    with pytest.raises(ValueError, match="allow_python=True"):
        pb.run("mine.ron")
    assert not Path("imported").exists()


def test_leave_ends_with_the_run():
    results = pb.run("mine.ron", allow_python=True)
    assert [run.x.tolist() for run in results] == [[6, 3], [3]]
    with pytest.raises(ValueError, match="allow_python=True"):
        pb.run("mine.ron")


def test_a_results_folder_opens_without_python(command):
    assert command("run", "mine.ron", "--out", "out", "--allow-python")[0] == 0
    assert pandas.read_csv("out/solutions.csv")["value"].tolist() == [6, 3, 3]
    Path("imported").unlink()
    results = pb.load("out")
    assert "<table>" in results._repr_html_()
    results.save("again")
    assert command("merge", "out", "--out", "merged")[0] == 0
    assert not Path("imported").exists()


def test_a_changed_file_is_solved_again(command):
    words = ["run", "mine.ron", "--out", "out", "--allow-python", "--resume"]
    command(*words)
    assert "kept 2 finished runs of 2" in command(*words)[1]
    Path("mine.py").write_text(Path("mine.py").read_text().replace("max=3", "max=5"))
    assert "kept" not in command(*words)[1]
    assert pb.load("out")["own g", "mine"].x.tolist() == [5]


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("mine.py", "yield x", "yield x +", "mine.py, line 8: SyntaxError"),
        ("mine.py", "import numpy", "import nothing", "mine.py, line 2: ModuleNotFoundError"),
        ("mine.py", "open(", "pb.run('rotation'); open(", "if __name__"),
        ("mine.ron", "step: 0.5", "stp: 0.5", "halving has no keyword `stp`; did you mean `step`"),
        ("mine.ron", '"shifted"', '"shiftd"', "mine.py has no `shiftd`; did you mean `shifted`"),
        ("mine.ron", 'file: "mine.py", step', 'name: "halving", step', "needs its `file`"),
    ],
)
def test_a_fault_is_named_with_its_place(command, file, old, new, words):
    Path(file).write_text(Path(file).read_text().replace(old, new))
    status, printed = command("check", "mine.ron", "--allow-python")
    assert status == 2 and words in printed


def test_resume_follows_the_modules_that_a_file_imports(write, command, folder):
    (folder / "lib" / "parts").mkdir(parents=True)
    write("lib/parts/__init__.py", "from .tens import TENS")
    write(
        "mine.py",
        """
        import os, sys
        sys.path.insert(0, os.path.join(os.path.dirname(__file__), "lib"))
        from parts import TENS

        def mine(p, x):
            import units
            while True:
                yield 0 * x + TENS + units.UNITS
        """,
    )
    write(
        "followed.ron",
        """Preset(version: 1, problems: {"p": Sun(size: 1)}, methods: {"mine": Python(file: "mine.py"), "b": Grads()},
            stop: (iterations: 1), figures: [])""",
    )
    for tens, units, kept in [(10, 1, None), (10, 1, 2), (20, 1, 1), (20, 2, 1)]:
        write("lib/parts/tens.py", f"TENS = {tens}")
        write("units.py", f"UNITS = {units}")
        status, said = command("run", "followed.ron", "--out", "out", "--allow-python", "--resume")
        assert status == 0 and "but not the files that they load" in said
        assert f"kept {kept} finished" in said if kept else "kept" not in said
        # The second is in this process, which has imported the earlier versions.
        for results in (pb.load("out"), pb.run("followed.ron", allow_python=True)):
            assert results["mine"].x == [tens + units]
    write("units.py", "UNITS = 3")
    assert "units.py has changed since" in pb.load("out").warnings[0]
