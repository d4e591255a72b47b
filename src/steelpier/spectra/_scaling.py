"""Multiplying a record to a PGA, a PGV or a design spectrum."""

import math

import numpy as np

from steelpier._arguments import Floats, positive, single
from steelpier.errors import InputError, choose, warn
from steelpier.motions._record import Record
from steelpier.spectra._design import DesignSpectrum, covered_range
from steelpier.spectra._inputs import as_record
from steelpier.spectra._measures import velocity_drift_warning
from steelpier.spectra._processing import derived

PERIOD_RANGE = (0.1, 5.0)
FITS = ("mean", "envelope")


def spectral_ratio(record: Record, target: DesignSpectrum, low: float, high: float) -> tuple[Floats, Floats]:
    """Periods from `low` to `high`, 0.2% apart at most, and the record's spectrum over the target at each."""
    from steelpier.spectra._elastic import pseudo_acceleration

    periods = np.clip(np.geomspace(low, high, 1 + math.ceil(math.log(high / low) / 0.002)), low, high)
    return periods, pseudo_acceleration(record, periods, target.damping) / target.at(periods)


def describe(target: DesignSpectrum, low: float, high: float) -> str:
    """The target and the periods, for a record's history."""
    periods = f"at {low:g} s" if low == high else f"from {low:g} to {high:g} s"
    return f"{target.name}, {100 * target.damping:g}% damping, {periods}"


def scale_record(
    record: Record,
    *,
    pga: float | None = None,
    pgv: float | None = None,
    target: DesignSpectrum | None = None,
    period_range: tuple[float, float] | None = None,
    fit: str | None = None,
) -> Record:
    """The record times one factor, which its `processing` states. Give one of `pga`, `pgv` and `target`.

    Parameters
    ----------
    record : Record
    pga : m/s²
    pgv : m/s
    target : DesignSpectrum
    period_range : (shortest, longest), s
        Where the record is compared with `target`; 0.1 to 5 s by default. The two may be equal.
    fit : {"mean", "envelope"}
        "mean", the default, makes the geometric mean of the record's spectrum over the target 1.
        "envelope" is the least factor that leaves the spectrum nowhere below the target.
    """
    record = as_record(record)
    if sum(goal is not None for goal in (pga, pgv, target)) != 1:
        raise InputError("give exactly one of pga, pgv and target to scale a record to.")
    if target is None and (period_range is not None or fit is not None):
        raise InputError("period_range and fit serve only a target. Remove them, or give a target.")
    if target is not None:
        low, high = covered_range(target, PERIOD_RANGE if period_range is None else period_range)
        fit = choose("fit", "mean" if fit is None else fit, FITS)
        ratio = spectral_ratio(record, target, low, high)[1]
        wanted, present = 1.0, float(np.exp(np.log(ratio).mean()) if fit == "mean" else ratio.min())
        goal = f"{describe(target, low, high)} ({fit} fit)"
    elif pga is not None:
        wanted, present = single("pga", positive("pga", pga)), record.pga
        goal = f"a PGA of {wanted:g} m/s2"
    else:
        wanted, present = single("pgv", positive("pgv", pgv)), record.pgv
        goal = f"a PGV of {wanted:g} m/s"
        if present == 0:
            raise InputError(f"{record.name}: its PGV is zero, so no factor reaches {goal}. Scale it by pga.")
        if message := velocity_drift_warning(record):
            warn(message)
    factor = wanted / present
    return derived(record, record.acceleration * factor, f"scaled by {factor:.6g} to {goal}")
