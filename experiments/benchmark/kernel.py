"""How long does one Newmark step take, through `peak_displacement` and through its peers?"""

import sys
from functools import partial

import numpy as np
import peers
from timing import best_time, show

import steelpier as sp

OSCILLATORS = 16_384
# Name, solver, how many oscillators it is timed on, whether its spring can slope after yield, and how
# far its median peak may be from ours. gmspy uses linear acceleration, so it agrees only to O(Δt²).
PEERS = (
    ("gmspy sdf_response", peers.gmspy, OSCILLATORS, True, 1e-2),
    ("sdof", peers.sdof, 2048, False, 1e-6),
    ("OpenSeesPy sdfResponse", peers.opensees_sdf, 128, True, 1e-4),
    ("OpenSeesPy, full model", peers.opensees_model, 32, True, 1e-6),
)


def oscillators(count: int, sloped: bool = True) -> sp.Oscillator:
    """Different oscillators, nearly all of which yield under El Centro. A short list begins a longer one."""
    period, strength, slope = (
        np.random.default_rng(0).uniform([0.5, 0.3, 0.0], [3.0, 1.0, 0.05], (count, 3)).T
    )
    stiffness = (2 * np.pi / period) ** 2
    return sp.Oscillator(1.0, stiffness, 2 * strength / period, slope * stiffness * sloped, damping=0.05)


def check_textbook(record: sp.Record) -> None:
    """Chopra's peaks for 0.5, 1 and 2 s at 2% damping."""
    elastic = sp.Oscillator(1.0, (2 * np.pi / np.array([0.5, 1.0, 2.0])) ** 2, damping=0.02)
    inches = sp.peak_displacement(elastic, record) / 0.0254
    if not np.allclose(inches, [2.67, 5.97, 7.47], rtol=0.01):
        sys.exit(f"The textbook's peaks do not come out: {inches}.")


def main() -> None:
    record = sp.read_record("elcentro-1940-ns")
    check_textbook(record)
    ours = partial(sp.peak_displacement, record=record, substeps=1, threads=1)

    def per_step(work, count, repeats):
        return best_time(work, repeats) / (count * (record.acceleration.size - 1)) * 1e9

    # The oscillators are built inside the timing, so that their checks count.
    batch = oscillators(OSCILLATORS)
    numbers = (batch.mass, batch.stiffness, batch.yield_force, batch.post_yield_stiffness, batch.damping)
    own = per_step(lambda: ours(sp.Oscillator(*numbers)), OSCILLATORS, 50)
    rows = [("steelpier peak_displacement", f"{OSCILLATORS:,}", f"{own:.3g}", "", "")]
    for name, load, count, sloped, allowed in PEERS:
        try:
            solver = load()
        except peers.MISSING as error:
            rows.append((name, "", "", "", f"not installed ({type(error).__name__}: {error})"))
            continue
        batch = oscillators(count, sloped)
        difference = np.median(np.abs(solver(batch, record) / ours(batch) - 1))
        if not difference <= allowed:
            sys.exit(f"{name} differs from steelpier by {difference:.1e}, and {allowed:.0e} is allowed.")
        time = per_step(partial(solver, batch, record), count, 3)
        rows.append((name, f"{count:,}", f"{time:,.1f}", f"{time / own:,.0f}×", f"{difference:.0e}"))
    show(
        f"One Newmark step on one core, under {record.name}",
        ("Solver", "Oscillators", "ns per step", "Against steelpier", "Median difference in peak"),
        rows,
    )


if __name__ == "__main__":
    main()
