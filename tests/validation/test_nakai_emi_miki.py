"""Nakai, Emi and Miki's portal frames. The tolerances are the differences that the validation page states."""

import math
import runpy

import numpy as np
import pytest

import steelpier as sp
from steelpier.files._bundled import bundled
from steelpier.stability._specimens import SPECIMENS


@pytest.fixture(scope="module")
def study():
    return runpy.run_path(bundled("experiments/examples").parent / "portal_frames.py")


@pytest.mark.parametrize(
    ("ratio", "length", "inverse_sway"),
    [
        (0, 1.0, 500),
        (1, 1.157, 452),
        (2, 1.279, 441),
        (3, 1.373, 439),
        (4, 1.445, 442),
        (5, 1.502, 445),
        (math.inf, 2, 500),
    ],
)
def test_table_1(ratio, length, inverse_sway):
    found = sp.stability.portal_strength(SPECIMENS[0].box, "SS41", height=1.0, stiffness_ratio=ratio)
    assert found.effective_length_elastic == pytest.approx(length, abs=1e-3)
    assert 1 / found.initial_deflection[-1] == pytest.approx(inverse_sway, abs=1)


def test_table_2(study):
    boxes = [each.box for each in SPECIMENS]
    assert [1e4 * box.area for box in boxes] == pytest.approx([28.1, 28.1, 24.5, 24.5, 21.5], rel=5e-3)
    assert [1e8 * box.inertia_strong for box in boxes] == pytest.approx(
        [520.8, 520.4, 462.4, 463.4, 226.9], rel=0.01
    )
    assert study["tested"](SPECIMENS[0]).width_thickness == pytest.approx(0.49, abs=0.005)


@pytest.mark.parametrize("index", range(5))
def test_tables_5_and_7_and_the_tests(study, index):
    specimen, printed = SPECIMENS[index], study["TABLES_5_AND_7"][index]
    found = study["tested"](specimen)
    ours = (found.stub_strength, found.buckling_ratio, found.overall_ratio, found.load_ratio)
    assert ours == pytest.approx(printed[:4], abs=0.046)
    assert found.effective_length_computed == pytest.approx(printed[4], abs=0.065)
    # The last frame's printed height, radius and yield stress give 0.67, not its printed 0.65.
    assert found.elastic_ratio**-0.5 == pytest.approx(0.67 if index == 4 else specimen.slenderness, abs=0.01)
    assert found.governs == "local" and 0.83 < found.load_ratio / specimen.load_ratio < 0.94


def test_table_6_by_the_experiment(study, tmp_path):
    found = study["main"](["-o", str(tmp_path)])
    assert np.nanmax(np.abs(np.subtract(list(found.values()), list(study["TABLE_6"].values())))) < 0.053
    assert list(map(study["pinned"], study["SLENDERNESS"])) == pytest.approx(study["PINNED"], abs=0.067)
    assert (tmp_path / "portal-frames.png").is_file()
