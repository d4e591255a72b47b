"""Strength curves of the Japanese highway bridge specification, as fractions of the yield stress."""

import numpy as np
from numpy.typing import ArrayLike

from steelpier._arguments import Floats, not_negative, require
from steelpier.steel._grades import POISSON

# The margin keeps a tube that is exactly at the limit inside it, whatever its units.
TUBE_LIMIT = 200 * (1 + 1e-12)
_SS400_YIELD_STRAIN = 2400 / 2.1e6


def slenderness(length: ArrayLike, radius: ArrayLike, yield_stress: ArrayLike, modulus: ArrayLike) -> Floats:
    """λ of a column, from its effective length and radius of gyration (m) and its steel (Pa)."""
    return np.asarray(np.divide(length, radius) / np.pi * np.sqrt(np.divide(yield_stress, modulus)))


def column_curve(slenderness: ArrayLike) -> Floats:
    """ρ(λ): a column's strength over its squash load."""
    value = not_negative("slenderness", slenderness)
    return np.where(value <= 1.0, np.minimum(1.0, 1.0 - 0.545 * (value - 0.2)), 1.0 / (0.773 + value * value))


def plate_curve(width_thickness: ArrayLike) -> Floats:
    """min(1, 0.5/R²): an unstiffened plate's strength, from its width-thickness parameter R."""
    value = not_negative("width_thickness", width_thickness)
    return np.asarray(0.5 / np.maximum(value * value, 0.5))


def plate_slenderness(
    width: ArrayLike,
    thickness: ArrayLike,
    coefficient: ArrayLike,
    yield_stress: ArrayLike,
    modulus: ArrayLike,
) -> Floats:
    """R of a plate (m, Pa) whose elastic buckling coefficient k is `coefficient`."""
    strain = np.divide(np.divide(yield_stress, modulus), coefficient)
    return np.asarray(np.divide(width, thickness) / np.pi * np.sqrt(12 * (1 - POISSON**2) * strain))


def stiffened_plate_curve(width_thickness: ArrayLike) -> Floats:
    """A stiffened plate's strength, from the parameter R of the panels between its stiffeners."""
    value = not_negative("width_thickness", width_thickness)
    return np.where(value <= 1.0, np.minimum(1.0, 1.5 - value), plate_curve(value))


def lateral_slenderness(
    length: ArrayLike, width: ArrayLike, web_share: ArrayLike, yield_stress: ArrayLike, modulus: ArrayLike
) -> Floats:
    """α of an I-beam (m, Pa). `web_share` is the web's area over the compression flange's."""
    shape = np.sqrt(3 + np.maximum(web_share, 2.0) / 2)
    return np.asarray(2 * shape * slenderness(length, width, yield_stress, modulus))


def lateral_curve(slenderness: ArrayLike) -> Floats:
    """A beam's lateral-torsional strength. The line ends at α = √2, where it meets the elastic 1/α²."""
    value = not_negative("α", slenderness)
    require("α", value, value <= np.sqrt(2), "at most 1.414, where the lateral-torsional curve ends")
    return np.asarray(np.minimum(1.0, 1.0 - 0.412 * (value - 0.2)))


def tube_slenderness(
    diameter: ArrayLike, thickness: ArrayLike, yield_stress: ArrayLike, modulus: ArrayLike
) -> Floats:
    """Outer radius over thickness of the SS400 tube that has the same yield over elastic buckling stress."""
    scale = np.divide(yield_stress, modulus) / _SS400_YIELD_STRAIN
    return np.asarray(np.divide(diameter, thickness) / 2 * scale)


def tube_curve(radius_thickness: ArrayLike) -> Floats:
    """A tube's local buckling strength, from `tube_slenderness`. Not checked against the printed curve."""
    value = not_negative("R/t", radius_thickness)
    require("R/t", value, value <= TUBE_LIMIT, "at most 200 (scaled to SS400), where the tube curve ends")
    return np.asarray(np.minimum(1.0, 1.0 - 4.3 / 1400 * (value - 50)))
