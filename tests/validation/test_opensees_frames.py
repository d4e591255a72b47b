"""OpenSeesPy 3.7.1 models of corotational fibre elements.

`python experiments/benchmark/frames.py --cross-check` makes the full-size values again.
"""

import runpy

import numpy as np
import pytest

import steelpier as sp
from steelpier.files._bundled import bundled
from steelpier.stability._specimens import SPECIMENS

EXPERIMENTS = bundled("experiments/examples").parent
STEEL = sp.Steel(315e6, 200e9)


@pytest.mark.parametrize(
    ("frame", "expected"), list(zip(SPECIMENS, [0.972, 0.917, 0.973, 0.923, 0.766], strict=True))
)
def test_the_five_specimens(frame, expected):
    options = {"height": frame.height, "stiffness_ratio": frame.stiffness_ratio, "local_buckling": False}
    assert sp.stability.portal_strength(frame.box, frame.steel, **options).load_ratio == pytest.approx(
        expected, rel=3e-3
    )


def test_a_full_size_frame():
    found = sp.stability.portal_strength(sp.Box(1.64, 1.6, 0.05, 0.045), STEEL, height=30, stiffness_ratio=1)
    assert found.overall_ratio == pytest.approx(0.7839, rel=2e-3)


def test_a_stepped_column_on_a_spring():
    segments = [sp.stability.Segment(length, sp.Box(1, 1, t, t)) for length, t in ((5, 0.03), (10, 0.022))]
    found = sp.stability.column_strength(segments, STEEL, base_rotation=4e9, top_sway="free")
    assert found.overall_ratio == pytest.approx(0.6389, rel=2e-3)


def test_a_pushover():
    tube = sp.Tube(3.0, 0.06)
    options = {"height": 30, "axial_force": 0.3 * 235e6 * tube.area, "limit_strain": 0.03}
    found = sp.stability.pushover_curve(tube, sp.Steel(235e6, 200e9), **options)
    forces = np.interp([0.1, 0.3, 0.6, 1.0], found.displacement, found.force / 1e6)
    assert forces == pytest.approx([1.1750, 2.9512, 3.1109, 2.8090], rel=3e-3)


@pytest.mark.parametrize(
    ("slenderness", "expected"), [(0.41, [334, 315, 281]), (0.8, [300, 257, 197]), (1.55, [322, 205, 117])]
)
def test_equivalent_deflections(slenderness, expected):
    found = [1 / sp.stability.equivalent_deflection(slenderness, ratio) for ratio in (0.5, 0.78, 1.0)]
    assert found == pytest.approx(expected, rel=0.015)


def test_the_equivalent_deflection_experiment_shows_the_papers_trends(tmp_path):
    found = runpy.run_path(EXPERIMENTS / "equivalent_deflections.py")["main"](["-o", str(tmp_path)])
    assert found.size == 56 and 1 / found[-1, -1] == pytest.approx(117, rel=0.015)
    assert (np.diff(found[:, 3:]) > 0).all() and (np.diff(found[:, -1]) > 0).all()
    assert (tmp_path / "equivalent-deflections.png").is_file()


def test_the_pushover_experiment_finds_case_e_as_stiff_and_no_stronger(tmp_path):
    found = runpy.run_path(EXPERIMENTS / "pushover_springs.py")["main"](["-o", str(tmp_path)])
    stiffness, peak, *_ = np.transpose(list(found.values()))
    assert stiffness == pytest.approx(np.ones(9), rel=1e-4) and (peak < 1).all()
    assert (tmp_path / "pushover-springs.png").is_file()
