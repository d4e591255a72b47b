"""What a run does once it has swept the study's own grid."""

from collections.abc import Callable

import xarray as xr

from steelpier.study._study import Study


def refined(study: Study, results: xr.Dataset, level: int) -> Study | None:
    """The study on a finer grid of D/t, or None once `level` refinements are all that it asks for."""
    return None


def follow_up(study: Study, results: xr.Dataset, run: Callable[[Study], xr.Dataset]) -> xr.Dataset:
    """The further analyses that the study asks for, as variables to store beside its results."""
    return xr.Dataset()
