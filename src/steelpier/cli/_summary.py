"""A study's optimum, as `steelpier run` prints it."""

import math
from typing import Any

import numpy as np
import xarray as xr

from steelpier.cli._output import print_table

_TABLE_ROWS, _JSON_ROWS = 60, 100_000
_STATISTICS = {
    "geometric_mean": "geometric mean",
    "percentile": "percentile {percentile:g}",
    "worst": "worst",
}


def _dims(best: xr.Dataset) -> list[str]:
    return sorted(map(str, best["outcome"].dims), key=lambda dim: dim == "case")


def _rows(best: xr.Dataset, most: int) -> list[dict[str, Any]]:
    dims = _dims(best)
    shape = [best.sizes[dim] for dim in dims]
    places = np.unravel_index(np.arange(min(math.prod(shape), most)), shape)
    picked = best.isel({dim: xr.Variable("row", place) for dim, place in zip(dims, places, strict=True)})
    columns = {
        name: np.broadcast_to(picked[name], len(places[0])).tolist() for name in [*dims, *best.data_vars]
    }
    return [dict(zip(map(str, columns), row, strict=True)) for row in zip(*columns.values(), strict=True)]


def optimum_json(best: xr.Dataset) -> dict[str, Any]:
    """A row for each optimum, the settings behind them, and how many rows are left out."""
    rows = _rows(best, _JSON_ROWS)
    return {"optimum": rows, "rows_left_out": best["outcome"].size - len(rows), "criterion": best.attrs}


def _cell(row: dict[str, Any], name: str) -> Any:
    value = row[name]
    if name == "failure_mode":
        return (value if row["outcome"] == "found" else f"no optimum: {row['outcome']}").replace("_", " ")
    if value != value or value == "":
        return "-"
    if name == "chance":
        return f"{value:.0%}"
    if name == "static_ratio":
        return f"{value:.3f}"
    if name in ("alpha_max", "capacity"):
        return f"{'>=' if row['bound'] else ''}{value:#.4g}"
    if name == "diameter_thickness":
        return f"{value:g}{' (edge)' if row['at_edge'] else ''}"
    # A Japanese Windows code page has no en dash.
    return value.replace("–", "-") if name == "band" else f"{value:g}" if isinstance(value, float) else value


def print_optimum(best: xr.Dataset, synthetic: int) -> None:
    """Print a short table, with a row for each case and each value of the other swept keys."""
    attrs, header = best.attrs, {}
    for dim in _dims(best):
        units = best[dim].attrs.get("units", "1")
        header[dim] = dim if units == "1" else f"{dim} ({units})"
    header |= {"diameter_thickness": "best D/t", "alpha_max": "alpha_max"}
    if synthetic:
        print(f"Synthetic motions: {synthetic:,} of {attrs['records']:,}.")
    if attrs["records"] > 1:
        statistic = _STATISTICS[attrs["statistic"]].format(**attrs)
        print(f"Capacity over {attrs['records']:,} records: {statistic}, on {attrs['intensity']}.")
        if attrs["intensity"] != "alpha":
            header["capacity"] = f"{attrs['intensity']} ({best['capacity'].attrs['units']})"
    header["band"] = f"within {100 * attrs['band']:g}%"
    optional = {
        "chance": "chance of best",
        "static_ratio": "static ratio",
        "free_diameter_thickness": "free D/t",
    }
    header |= {name: title for name, title in optional.items() if name in best} | {
        "failure_mode": "failure mode"
    }
    rows = _rows(best, _TABLE_ROWS)
    print_table(list(header.values()), [[_cell(row, name) for name in header] for row in rows])
    if (left := best["outcome"].size - len(rows)) > 0:
        print(f"... and {left:,} more rows.")
