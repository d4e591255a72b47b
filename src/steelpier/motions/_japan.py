"""NIED's K-NET and KiK-net ASCII files, and the Japan Meteorological Agency's CSV."""

from dataclasses import replace

import numpy as np

from steelpier.errors import InputError
from steelpier.motions._blocks import REAL, data_end, find, need, read_counted, stated_peak
from steelpier.motions._channel import Channel, Reading
from steelpier.motions._plain import read_plain
from steelpier.motions._statements import acceleration_unit

_KNET_KEYS = ("Origin Time", "Station Code", "Record Time", "Duration Time", r"Dir\.", "Scale Factor", "Memo")
# KiK-net numbers its channels. As in its file suffixes, 1 is the borehole and 2 the surface.
_KIKNET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}
_HEADER = 40


def read_knet(lines: list[str]) -> Reading | None:
    """Counts times the scale factor, less the whole record's mean, as NIED defines its own peak."""
    if sum(find(lines, rf"^\s*{key}", 0, _HEADER) is not None for key in _KNET_KEYS) < 5:
        return None

    def header(key: str, value: str, example: str) -> tuple[int, tuple[str, ...]]:
        index, match = need(lines, rf"^\s*{key}[\s,]*{value}[\s,]*$", 0, _HEADER, f'a line like "{example}"')
        return index, match.groups()

    _, (rate,) = header(r"Sampling Freq\(Hz\)", rf"({REAL})\s*(?:Hz)?", "Sampling Freq(Hz) 100Hz")
    at, (duration,) = header(r"Duration Time\(s\)", r"(\d{1,9}(?:\.\d*)?)", "Duration Time(s) 60")
    _, (direction,) = header(r"Dir\.", r"([^\s,]+)", "Dir. N-S")
    scale_at, (top, written, bottom) = header(
        "Scale Factor", rf"({REAL})\s*\(([^)]+)\)\s*/\s*({REAL})", "Scale Factor 3920(gal)/6182761"
    )
    start = header(r"Memo\.?", ".*", "Memo.")[0] + 1
    unit = acceleration_unit(written)
    if unit is None or not all(0 < float(value) < 1e15 for value in (top, bottom, rate)):
        raise InputError(
            f"line {scale_at + 1}: the scale factor is not an acceleration above zero, or the sampling "
            "frequency is zero. Get the file again."
        )
    counts = read_counted(lines, start, data_end(lines), round(float(duration) * float(rate)), at)
    if (counts != np.rint(counts)).any():
        at = need(lines, r"[^-+0-9\s]", start, len(lines), "a whole count")[0]
        raise InputError(
            f"line {at + 1}: K-NET values are whole counts, and these are not. Get the file again."
        )
    values = (counts - counts.mean() if counts.size else counts) * (float(top) / float(bottom))
    component = _KIKNET.get(direction, direction.replace("-", ""))
    peak = stated_peak(lines, r"^\s*Max\.? Acc\.? \(gal\)", 0, start) if unit == "gal" else None
    return Reading(
        "KiK-net" if direction in _KIKNET else "K-NET",
        [Channel(values, unit, 1 / float(rate), component, peak)],
    )


def read_jma(lines: list[str]) -> Reading | None:
    """A header that states the rate and the unit, the names of the columns, then rows with no time."""
    if not (find(lines, r"^\W*SITE CODE\s*=", 0, 5) and find(lines, r"^\W*INITIAL TIME\s*=", 0, 20)):
        return None
    need(lines, r"^\W*(?:NS|EW|UD|[XYZ])\b", 0, 20, 'the line "NS,EW,UD"')
    reading = read_plain(lines)
    size, dt = reading.channels[0].values.size, reading.channels[0].dt
    doubts = reading.doubts
    if dt and abs(size * dt - round(size * dt)) > dt / 2:
        doubts += (f"its {size:,} rows are not a whole number of seconds, so it may be cut short.",)
    return replace(reading, format="JMA CSV", doubts=doubts)
