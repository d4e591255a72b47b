"""One component of a ground motion."""

import hashlib
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property

import numpy as np

from steelpier._arguments import Floats, finite, positive, single
from steelpier.errors import InputError, located

MAX_SAMPLES = 10_000_000


@dataclass(frozen=True, eq=False)
class Record:
    """Ground acceleration at even steps, linear between samples.

    Parameters
    ----------
    acceleration : array, m/s²
        Copied, and read-only afterwards.
    dt : s
    name : str
    component : str
        The direction, as the file names it.
    format : str
        The file format it was read from.
    synthetic : bool
        Whether it was generated, not recorded.
    processing : tuple of str
        What was done to it after reading, in order.
    """

    acceleration: Floats = field(repr=False)
    dt: float
    name: str = "record"
    _: KW_ONLY
    component: str = ""
    format: str = ""
    synthetic: bool = False
    processing: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        with located(self.name):
            samples = np.array(finite("acceleration", self.acceleration), order="C")
            if samples.ndim != 1 or not 2 <= samples.size <= MAX_SAMPLES:
                raise InputError(
                    f"acceleration has shape {samples.shape}. Give one row of 2 to {MAX_SAMPLES:,} samples."
                )
            if not samples.any():
                raise InputError("every acceleration sample is zero. Give a record with motion in it.")
            samples.flags.writeable = False
            object.__setattr__(self, "acceleration", samples)
            object.__setattr__(self, "dt", single("dt", positive("dt", self.dt)))

    @property
    def time(self) -> Floats:
        """s, from zero."""
        return np.arange(self.acceleration.size, dtype=np.float64) * self.dt

    @property
    def duration(self) -> float:
        """s."""
        return (self.acceleration.size - 1) * self.dt

    @property
    def velocity(self) -> Floats:
        """m/s, from rest by the trapezoid rule, uncorrected."""
        steps = (self.acceleration[1:] + self.acceleration[:-1]) * (self.dt / 2)
        return np.concatenate([[0.0], np.cumsum(steps)])

    @cached_property
    def pga(self) -> float:
        """Peak ground acceleration, m/s²."""
        return float(np.abs(self.acceleration).max())

    @cached_property
    def pgv(self) -> float:
        """Peak ground velocity, m/s."""
        return float(np.abs(self.velocity).max())

    @cached_property
    def sha256(self) -> str:
        """SHA-256 of the step and then the samples, as little-endian float64."""
        return hashlib.sha256(
            np.concatenate([[self.dt], self.acceleration]).astype("<f8").tobytes()
        ).hexdigest()
