"""Structural steels."""

import math
import unicodedata
from dataclasses import dataclass, field

from steelpier._arguments import positive, require, single
from steelpier.errors import InputError, suggest
from steelpier.units import GRAVITY

POISSON = 0.3
DENSITY = 7850.0
"""kg/m³."""

_KGF_CM2 = GRAVITY * 1e4
# The highway bridge specification's kgf/cm² values, for plates up to 40 mm. An old name is the same steel.
_MODULUS = 2.1e6 * _KGF_CM2
_YIELD_STRESS = {
    name: stress * _KGF_CM2
    for stress, names in {
        2400: ("SS400", "SM400", "SS41", "SM41"),
        3200: ("SM490", "SM50"),
        3600: ("SM490Y", "SM520", "SM50Y", "SM53"),
        4600: ("SM570", "SM58"),
    }.items()
    for name in names
}


@dataclass(frozen=True)
class Steel:
    """A steel.

    Parameters
    ----------
    yield_stress : Pa
    modulus : Pa
        Young's modulus.
    name : str, optional
        A label for results.
    """

    yield_stress: float
    modulus: float
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        for key in ("yield_stress", "modulus"):
            object.__setattr__(self, key, single(key, positive(key, getattr(self, key))))
        # These bounds catch MPa or kgf/cm² given for Pa.
        require("yield_stress", self.yield_stress, self.yield_stress >= 1e6, "in Pa, such as 235e6")
        require("modulus", self.modulus, self.modulus > self.yield_stress, "in Pa and above the yield stress")
        if not self.name:
            object.__setattr__(self, "name", f"{self.yield_stress / 1e6:g} MPa, E {self.modulus / 1e9:g} GPa")


def as_steel(steel: object) -> Steel:
    """A `Steel`, from one or from the name of a grade."""
    if isinstance(steel, Steel):
        return steel
    name = unicodedata.normalize("NFKC", str(steel)).upper().replace(" ", "")
    if name not in _YIELD_STRESS:
        raise InputError(f"steel = {steel!r} is not a known grade. {suggest(name, _YIELD_STRESS)}")
    return Steel(_YIELD_STRESS[name], _MODULUS, name)


def thickest_plate(name: str, yield_stress: float) -> float:
    """The thickness, m, beyond which a grade's yield stress does not hold. A user's own is taken to suit."""
    return 0.040 * (1 + 1e-9) if _YIELD_STRESS.get(name) == yield_stress else math.inf
