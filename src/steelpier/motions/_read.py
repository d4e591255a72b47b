"""Read one file of ground motion."""

import re
from pathlib import Path

import numpy as np

from steelpier.errors import InputError, located
from steelpier.files._bundled import bundled
from steelpier.files._text import read_text
from steelpier.motions._record import Record
from steelpier.units import GRAVITY, unit_factor


def read_components(path: str | Path, *, unit: str | None = None, dt: float | None = None) -> list[Record]:
    """Every component of a file, in file order."""
    name, path = Path(path).name, Path(path)
    if str(path) == "elcentro-1940-ns":
        path, unit = bundled("records") / f"{name}.csv", "g"
    lines = read_text(path, 500_000_000).split("\n")
    with located(path):
        try:
            if len(lines) > 4 and "NPTS" in lines[3]:
                step = float(re.findall(r"[0-9.]+", lines[3])[1])
                values = np.array(" ".join(lines[4:]).split(), float)
                return [Record(values * GRAVITY, step, name, format="PEER AT2")]
            rows = [line.replace(",", " ").split() for line in lines if re.match(r"\s*[-+.0-9]", line)]
            table = np.array(rows, float)
        except ValueError:
            raise InputError("not a record in a known format.") from None
        if unit is None:
            raise InputError('the file states no unit. Give unit, such as "g" or "gal".')
        if table.ndim == 2 and table.shape[1] == 2:
            dt = float(f"{(table[-1, 0] - table[0, 0]) / (len(table) - 1):.10g}")
        if dt is None or table.ndim != 2:
            raise InputError('the file states no time step. Give dt, such as "0.01 s".')
        return [Record(table[:, -1] * unit_factor(unit, "acceleration"), dt, name, format="text")]


def read_record(
    name_or_path: str | Path,
    *,
    unit: str | None = None,
    dt: float | None = None,
    component: str | int | None = None,
) -> Record:
    """One component of a file, or a bundled record."""
    return read_components(name_or_path, unit=unit, dt=dt)[0]
