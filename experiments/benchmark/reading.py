"""Do the time and the memory to read a record grow in proportion to its length?"""

import tempfile
import tracemalloc
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from timing import best_time, processor, show

import steelpier as sp

STEP = 0.01


def _wrapped(gal: np.ndarray, form: str, across: int) -> str:
    cells = [form % value for value in gal.tolist()]
    return "".join("".join(cells[at : at + across]) + "\n" for at in range(0, len(cells), across))


def _timed(gal: np.ndarray, separator: str) -> str:
    rows = (f"{at * STEP:.2f}{separator}{value:.3f}\n" for at, value in enumerate(gal.tolist()))
    return f"time (s){separator}acceleration (gal)\n{''.join(rows)}"


LAYOUTS: dict[str, Callable[[np.ndarray], str]] = {
    "PEER AT2": lambda gal: (
        f"PEER\nNoise\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {gal.size}, DT= {STEP} SEC\n"
        + _wrapped(gal / 980.665, "%15.7E", 5)
    ),
    "one column": lambda gal: f"unit: gal\ndt = {STEP}\n" + _wrapped(gal, "%.3f", 1),
    "CSV with time": lambda gal: _timed(gal, ","),
    "decimal commas": lambda gal: _timed(gal, ";").replace(".", ","),
    "touching fields": lambda gal: f"unit: gal\ndt = {STEP}\n" + _wrapped(gal, "%8.3f", 10),
}


def _peak_memory(work: Callable[[], object]) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def main(sizes: Sequence[int] = (100_000, 300_000, 1_000_000)) -> None:
    """Print each layout's time and peak memory. Growth is linear if the figures per sample stay level."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "record.txt"
        read = partial(sp.read_record, path)
        for name, layout in LAYOUTS.items():
            for size in sizes:
                noise = np.random.default_rng(0).normal(size=size + 8)
                gal = np.round(40 * np.convolve(noise, np.hanning(9), "valid"), 3)
                path.write_text(layout(gal), encoding="utf-8")
                record = read()
                assert record.dt == STEP
                np.testing.assert_allclose(100 * record.acceleration, gal, rtol=1e-6)
                seconds, memory = best_time(read, 2), _peak_memory(read)
                rows.append((name, f"{size:,}", seconds, 1e9 * seconds / size, memory / 1e6, memory / size))
    header = ("layout", "samples", "time (s)", "ns a sample", "memory (MB)", "bytes a sample")
    show(f"Reading one record on {processor()}", header, rows)


if __name__ == "__main__":
    main()
