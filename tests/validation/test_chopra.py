"""Peak displacements under El Centro 1940 N-S, in inches, from Chopra's Dynamics of Structures."""

import numpy as np
import pytest

import steelpier as sp

INCH = 0.0254


@pytest.fixture(scope="module")
def record():
    return sp.read_record("elcentro-1940-ns")


@pytest.mark.parametrize(
    ("period", "damping", "peak"),
    [(0.5, 0.02, 2.67), (1, 0.02, 5.97), (2, 0.02, 7.47), (2, 0, 9.91), (2, 0.05, 5.37)],
)
def test_elastic_peaks(period, damping, peak, record):
    oscillator = sp.Oscillator(1, (2 * np.pi / period) ** 2, damping=damping)
    assert sp.peak_displacement(oscillator, record) / INCH == pytest.approx(peak, rel=0.01)


@pytest.mark.parametrize(("strength", "peak"), [(1, 2.25), (0.5, 1.62), (0.25, 1.75), (0.125, 2.07)])
def test_elastic_plastic_peaks(strength, peak, record):
    """At 0.5 s and 5% damping. `strength` is the yield force over the elastic peak force."""
    stiffness = (2 * np.pi / 0.5) ** 2
    elastic_force = stiffness * sp.peak_displacement(sp.Oscillator(1, stiffness, damping=0.05), record)
    oscillator = sp.Oscillator(1, stiffness, strength * elastic_force, damping=0.05)
    assert sp.peak_displacement(oscillator, record) / INCH == pytest.approx(peak, rel=0.01)
