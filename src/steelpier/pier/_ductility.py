"""Ductility laws: the ultimate displacement over the yield displacement, without and with axial force."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steelpier._arguments import Floats, positive, require
from steelpier.errors import InputError

DEFAULT_LAW = "gao-1998"
FITTED_RANGE = "0.05 ≤ R_t ≤ 0.11, 0.25 ≤ λ ≤ 0.5, P/P_y ≤ 0.3"


def gao_ductility(
    axial_ratio: Floats, slenderness: Floats, radius_thickness: Floats, shape: Floats
) -> Floats:
    """μ by the fit of Gao, Usami and Ge; `shape` is Z_p/Z_e. Zero from the squash load on."""
    ratio = np.minimum(axial_ratio, 1.0)
    over_first_yield = 0.24 / (np.cbrt((1 + ratio) * (1 + ratio) * slenderness) * radius_thickness)
    # The fit divides by the first-yield displacement, and the spring yields at the plastic hinge's.
    return np.asarray(over_first_yield * (1 - ratio) / (shape * np.cos(np.pi / 2 * ratio)))


def gao_extrapolated(axial_ratio: Floats, slenderness: Floats, radius_thickness: Floats) -> NDArray[np.bool_]:
    """Where a pier lies outside the range that the law was fitted to."""
    inside = (
        (radius_thickness >= 0.05) & (radius_thickness <= 0.11) & (slenderness >= 0.25) & (slenderness <= 0.5)
    )
    return ~(inside & (axial_ratio <= 0.3 + 1e-12))


@dataclass(frozen=True, init=False)
class DuctilityTable:
    """Ductility against D/t: linear between rows, and refused outside them.

    Parameters
    ----------
    diameter_thickness : array
        D/t of each row, rising.
    mu_0, mu_c : array
        The ductility without and with the axial force.
    """

    diameter_thickness: tuple[float, ...]
    mu_0: tuple[float, ...]
    mu_c: tuple[float, ...]

    def __init__(self, diameter_thickness: ArrayLike, mu_0: ArrayLike, mu_c: ArrayLike) -> None:
        rows = positive("diameter_thickness", diameter_thickness)
        if rows.ndim != 1 or rows.size < 2:
            raise InputError(
                f"a ductility table has diameter_thickness = {rows}. Give a list of two or more."
            )
        require("diameter_thickness", rows, np.diff(rows, prepend=0.0) > 0, "above the row before it")
        for name, values in {"diameter_thickness": rows, "mu_0": mu_0, "mu_c": mu_c}.items():
            column = positive(name, values)
            if column.shape != rows.shape:
                raise InputError(
                    f"{name} has {column.size} values. Give one for each of the {rows.size} rows."
                )
            object.__setattr__(self, name, tuple(column.tolist()))

    def _at(self, diameter_thickness: Floats) -> tuple[Floats, Floats]:
        first, last = self.diameter_thickness[0], self.diameter_thickness[-1]
        outside = diameter_thickness[(diameter_thickness < first) | (diameter_thickness > last)]
        if outside.size:
            raise InputError(
                f"diameter_thickness = {outside[0]:g} is outside the ductility table, which runs from "
                f"{first:g} to {last:g}. Add rows to the table, or keep D/t within it."
            )
        return (
            np.interp(diameter_thickness, self.diameter_thickness, self.mu_0),
            np.interp(diameter_thickness, self.diameter_thickness, self.mu_c),
        )
