"""Torsion constants against thin-walled theory, integrated numerically round the section."""

import numpy as np
import pytest

import steelpier as sp
from steelpier.checks._constants import section_constants


@pytest.mark.parametrize(
    ("width", "depth", "flange", "web"),
    [(1.2, 2.0, 0.03, 0.015), (2.0, 1.0, 0.012, 0.03), (2, 1, 0.05, 0.01)],
)
def test_box(width, depth, flange, web):
    corners = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j])
    unit = np.interp(np.linspace(0, 4, 80_001), range(5), corners)
    points = unit.real * width / 2 + 1j * unit.imag * depth / 2
    step, thickness = np.abs(np.diff(points)), np.repeat([flange, web, flange, web], 20_000)
    swept = (points[:-1].conj() * points[1:]).imag
    flow = swept.sum() / np.sum(step / thickness)
    omega = np.cumsum(swept - flow * step / thickness)
    omega -= np.average(omega, weights=step * thickness)
    moment = np.cumsum(omega * thickness * step)
    moment -= np.average(moment, weights=step / thickness)
    warping = np.sum(omega**2 * thickness * step)
    expected = {
        "torsion_constant": flow * swept.sum(),
        "torsion_modulus": swept.sum() * thickness.min(),
        "warping_constant": warping,
        "warping_modulus": warping / np.abs(omega).max(),
        "warping_shear_modulus": warping / np.abs(moment / thickness).max(),
    }
    constants = section_constants(sp.Box(width + web, depth + flange, flange, web))
    assert {key: constants[key] for key in expected} == pytest.approx(expected, rel=1e-3)


def test_a_square_box_and_a_tube_do_not_warp():
    tube = section_constants(sp.Tube(2.0, 0.002))
    assert tube["torsion_modulus"] == pytest.approx(2 * np.pi * 0.002, rel=0.004)
    assert tube["warping_constant"] == section_constants(sp.Box(1, 1, 0.02, 0.02))["warping_constant"] == 0


def test_the_flanges_of_an_i_resist_warping_as_two_beams():
    constants = section_constants(sp.ISection(0.3, 0.62, 0.02, 0.01))
    assert constants["warping_constant"] == pytest.approx(2 * (0.02 * 0.3**3 / 12) * 0.3**2)
    assert constants["warping_modulus"] == pytest.approx(0.02 * 0.3**2 / 6 * 0.6)
    assert constants["warping_shear_modulus"] == pytest.approx(0.02 * 0.3 / 1.5 * 0.6)
    assert constants["torsion_constant"] == pytest.approx((0.6 * 0.02**3 + 0.58 * 0.01**3) / 3)
