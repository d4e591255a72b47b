"""Results with chosen capacities, for tests of the statistics."""

import json

import numpy as np
import xarray as xr

RATIO = "diameter_thickness"
QUIET = "ignore::steelpier.SteelpierWarning"


def results_of(alpha, ratios=None, *, limit=np.inf, pgv=1.0, static=None, settings=None, **leading):
    """`alpha` is over (*leading, record, D/t). Zero is an unstable pier, and `limit` censors."""
    alpha = np.asarray(alpha, float)
    ratios = np.asarray(10 * np.arange(2, alpha.shape[-1] + 2) if ratios is None else ratios, float)
    dims, records = (*leading, "record", RATIO), alpha.shape[-2]
    thickness = np.sqrt(0.6 / (np.pi * (ratios - 1)))
    data = {
        "alpha_max": (dims, np.minimum(alpha, limit)),
        "alpha_fail": (dims, np.where(alpha < limit, alpha, np.inf)),
        "record_pgv": ("record", np.broadcast_to(pgv, records)),
        "record_pga": ("record", np.full(records, 3.0)),
        "thickness": (RATIO, thickness),
        "diameter": (RATIO, ratios * thickness),
        **{"stiffness": 1e6, "yield_force": 1e5, "post_yield_stiffness": 0.0, "ultimate_displacement": 0.4},
    }
    if static is not None:
        data["static_ratio"] = (RATIO, np.asarray(static, float))
    coords = {**leading, "record": [f"r{index}" for index in range(records)], RATIO: ratios}
    return xr.Dataset(data, coords, {"settings": json.dumps(settings or {})})


def noise(*shape, seed=0, spread=0.3):
    """Seeded lognormal capacities of median 1."""
    return np.random.default_rng(seed).lognormal(0, spread, shape)
