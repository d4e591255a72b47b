import numpy as np
import pytest

import steelpier as sp
from steelpier.steel._sections import ring_plastic_modulus

# The centres of a grid of 1 mm squares.
Y, Z = np.meshgrid(*[(np.arange(-250, 250) + 0.5) / 1000] * 2)
FLANGES = (abs(Y) < 0.15) & (abs(Z) < 0.2) & (abs(Z) > 0.18)
RING = (np.hypot(Y, Z) < 0.25) & (np.hypot(Y, Z) > 0.2)


@pytest.mark.parametrize(
    ("section", "filled", "within"),
    [
        (sp.Tube(0.5, 0.05), RING, 1e-3),
        (sp.ISection(0.3, 0.4, 0.02, 0.01), FLANGES | ((abs(Y) < 0.005) & (abs(Z) < 0.2)), 1e-4),
        (sp.Box(0.3, 0.4, 0.02, 0.01), FLANGES | ((abs(abs(Y) - 0.145) < 0.005) & (abs(Z) < 0.2)), 1e-4),
        (
            sp.Box(0.3, 0.4, 0.02, 0.01, 0.03),
            FLANGES | ((abs(abs(Y) - 0.115) < 0.005) & (abs(Z) < 0.2)),
            1e-4,
        ),
    ],
)
def test_properties_are_the_sums_over_a_drawing(section, filled, within):
    sums = [1e-6 * np.sum(weight * filled) for weight in (1, Z**2, Y**2)]
    assert [section.area, section.inertia_strong, section.inertia_weak] == pytest.approx(sums, rel=within)


def test_plastic_modulus_of_a_ring():
    assert ring_plastic_modulus(0.5, 0.05) == pytest.approx(1e-6 * np.sum(abs(Z) * RING), rel=1e-3)


@pytest.mark.parametrize(
    ("shape", "sizes", "name"),
    [
        (sp.Tube, (1, 0.5), "thickness"),
        (sp.Tube, (np.nan, 0.1), "diameter"),
        (sp.Box, (1, 1, 0.5, 0.1), "flange_thickness"),
        (sp.Box, (1, 1, 0.1, 0.1, 0.45), "web_thickness"),
        (sp.Box, (1, 1, 0.1, 0.1, -0.1), "outstand"),
        (sp.ISection, (0.1, 1, 0.1, 0.2), "web_thickness"),
        (sp.ISection, (0.1, 0, 0.1, 0.02), "depth"),
    ],
)
def test_impossible_sections(shape, sizes, name):
    with pytest.raises(sp.InputError, match=f"^{name} = "):
        shape(*sizes)
