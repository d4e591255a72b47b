"""Cross-sections from their plates' dimensions. The strong axis is parallel to the flanges."""

import math
from dataclasses import dataclass, fields
from typing import TypeVar

from steelpier._arguments import Floats, not_negative, positive, require, single

_Size = TypeVar("_Size", float, Floats)


def ring_inertia(diameter: _Size, thickness: _Size) -> _Size:
    """Second moment of a ring (m⁴): π (D⁴ − d⁴)/64, factored so that thin walls lose no digits."""
    inner = diameter - 2 * thickness
    return math.pi / 16 * thickness * (diameter - thickness) * (diameter * diameter + inner * inner)


def ring_plastic_modulus(diameter: _Size, thickness: _Size) -> _Size:
    """Plastic modulus of a ring (m³): (D³ − d³)/6, factored likewise."""
    inner = diameter - 2 * thickness
    return thickness * (diameter * diameter + diameter * inner + inner * inner) / 3


def _check_dimensions(section: "Tube | Box | ISection") -> None:
    for field in fields(section):
        check = not_negative if field.name == "outstand" else positive
        object.__setattr__(
            section, field.name, single(field.name, check(field.name, getattr(section, field.name)))
        )


@dataclass(frozen=True)
class Tube:
    """A circular tube of outer `diameter` and wall `thickness`, in m."""

    diameter: float
    thickness: float

    def __post_init__(self) -> None:
        _check_dimensions(self)
        require("thickness", self.thickness, 2 * self.thickness < self.diameter, "under half the diameter")

    @property
    def area(self) -> float:
        """m²."""
        return math.pi * self.thickness * (self.diameter - self.thickness)

    @property
    def inertia_strong(self) -> float:
        """m⁴."""
        return ring_inertia(self.diameter, self.thickness)

    @property
    def inertia_weak(self) -> float:
        """m⁴."""
        return self.inertia_strong


@dataclass(frozen=True)
class Box:
    """A welded box, in m.

    `depth` is overall. `flange_width` is the whole flange, including the `outstand` that projects beyond
    the outer face of each web.
    """

    flange_width: float
    depth: float
    flange_thickness: float
    web_thickness: float
    outstand: float = 0.0

    def __post_init__(self) -> None:
        _check_dimensions(self)
        require("flange_thickness", self.flange_thickness, self._web_depth > 0, "under half the depth")
        require(
            "web_thickness",
            self.web_thickness,
            self._clear_width > 0,
            "under half of what the outstands leave of flange_width",
        )

    @property
    def _web_depth(self) -> float:
        return self.depth - 2 * self.flange_thickness

    @property
    def _clear_width(self) -> float:
        return self.flange_width - 2 * (self.outstand + self.web_thickness)

    @property
    def area(self) -> float:
        """m²."""
        return 2 * (self.flange_width * self.flange_thickness + self._web_depth * self.web_thickness)

    @property
    def inertia_strong(self) -> float:
        """m⁴."""
        hollow = self.flange_width - 2 * self.web_thickness
        return (self.flange_width * self.depth**3 - hollow * self._web_depth**3) / 12

    @property
    def inertia_weak(self) -> float:
        """m⁴."""
        webs = self._web_depth * ((self._clear_width + 2 * self.web_thickness) ** 3 - self._clear_width**3)
        return (2 * self.flange_thickness * self.flange_width**3 + webs) / 12


@dataclass(frozen=True)
class ISection:
    """A doubly symmetric welded I, in m. `depth` is overall."""

    flange_width: float
    depth: float
    flange_thickness: float
    web_thickness: float

    def __post_init__(self) -> None:
        _check_dimensions(self)
        require("flange_thickness", self.flange_thickness, self._web_depth > 0, "under half the depth")
        require(
            "web_thickness", self.web_thickness, self.web_thickness < self.flange_width, "under flange_width"
        )

    @property
    def _web_depth(self) -> float:
        return self.depth - 2 * self.flange_thickness

    @property
    def area(self) -> float:
        """m²."""
        return 2 * self.flange_width * self.flange_thickness + self._web_depth * self.web_thickness

    @property
    def inertia_strong(self) -> float:
        """m⁴."""
        hollow = self.flange_width - self.web_thickness
        return (self.flange_width * self.depth**3 - hollow * self._web_depth**3) / 12

    @property
    def inertia_weak(self) -> float:
        """m⁴."""
        return (
            2 * self.flange_thickness * self.flange_width**3 + self._web_depth * self.web_thickness**3
        ) / 12
