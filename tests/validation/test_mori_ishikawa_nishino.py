"""The source paper's study. Its case e, 40, 50, 50, does not come out; docs/validation.md says why."""

import runpy
from pathlib import Path

import pytest

import steelpier as sp

EXPERIMENTS = Path(__file__).parents[2] / "experiments"
pytestmark = pytest.mark.filterwarnings("ignore::steelpier.SteelpierWarning")


def test_the_optima_are_those_of_an_independent_program(tmp_path):
    found = runpy.run_path(EXPERIMENTS / "paper_study.py")["main"](["-o", str(tmp_path)])
    assert (found["a"], found["e"]) == ([20, 20, 20], [30, 30, 40])
    assert (tmp_path / "alpha_max.png").read_bytes().startswith(b"\x89PNG")


def test_the_papers_conclusions_hold():
    alpha = sp.sweep(sp.read_study(EXPERIMENTS / "examples/study.toml")).alpha_max.squeeze("record")
    ratio = alpha / alpha.sel(case="a")
    stiffness, moment, p_delta = (ratio.sel(case=case).prod().item() for case in "bcd")
    assert p_delta < moment < 1 < stiffness
    assert ratio.sel(case="c", height=45, diameter_thickness=20) < 0.25


def test_a_pier_fails_and_then_survives(tmp_path):
    first, bisected = runpy.run_path(EXPERIMENTS / "resurrection.py")["main"](["-o", str(tmp_path)])
    assert (first, bisected) == pytest.approx((4.584, 8.029), rel=0.005)
    assert (tmp_path / "resurrection.png").read_bytes().startswith(b"\x89PNG")
