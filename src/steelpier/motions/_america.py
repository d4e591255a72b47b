"""The formats of the United States networks: CSMIP V2, COSMOS V2c and USGS SMC."""

import re

from steelpier._arguments import Floats
from steelpier.errors import InputError
from steelpier.motions._blocks import (
    REAL,
    data_end,
    find,
    need,
    read_counted,
    read_values,
    skip_filled,
    stated_peak,
)
from steelpier.motions._channel import Channel, Reading, other_quantity
from steelpier.motions._statements import acceleration_unit, quantity_in

_FORTRAN = r"\(\s*(\d{0,3})\s*[IFEGD]([1-9]\d?)(?:\.\d+)?\s*\)"

_CSMIP_TITLE = r"^\s*corrected accelerogram"
_CSMIP_BLOCK = (
    rf"^\s*(\d{{1,12}}) +points of +(acc|vel|dis)[a-z]* +data +equally spaced at +({REAL}) *sec(.*)"
)

_COSMOS_TITLE = r"^(.{0,40})\(Format v\s*\d+\.\d+ with +\d+ text lines"
_COSMOS_DIRECTIONS = {
    400: "Up", 401: "Down", 402: "Vertical", 500: "Radial", 501: "Transverse",
    600: "Longitudinal", 601: "Tangential", 700: "H1", 701: "H2",
}  # fmt: skip

SMC_TITLE = r"^\s*([0-5]) +(UNKNOWN|(?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA)"
_SMC_UNKNOWN = 1e37


def _starts(lines: list[str], title: str) -> list[tuple[int, int]]:
    """The first line of each channel, and the line after its last."""
    match = re.compile(title, re.IGNORECASE).match
    starts = [index for index, line in enumerate(lines) if match(line, 0, 200)]
    return list(zip(starts, [*starts[1:], len(lines)], strict=True))


def _csmip_channel(lines: list[str], start: int, stop: int) -> Channel:
    at, block = need(lines, _CSMIP_BLOCK, start, stop, 'the line "N points of accel data equally spaced at"')
    if block[2].lower() != "acc":
        raise other_quantity(at, "velocity" if block[2].lower() == "vel" else "displacement")
    peak = find(lines, rf"peak acceleration *= *({REAL}) +(\S+)", start, at)
    peak_unit = acceleration_unit(peak[1][2]) if peak else None
    # Caltech's volumes, which this format extends, give the unit only beside the peak.
    written = re.search(r"(?:units:|\bin) *([^\s()]+)", block[4], re.IGNORECASE)
    unit = acceleration_unit(written[1]) if written else peak_unit
    layout = re.search(_FORTRAN, block[4], re.IGNORECASE)
    after = find(lines, r"points of|^\s*/&|end of", at + 1, stop)
    end = after[0] if after else min(stop, data_end(lines))
    values = read_counted(lines, at + 1, end, int(block[1]), at, int(layout[2]) if layout else 10)
    named = find(lines, r"^\s*(?:chan +\d+ *:|comp) *(\S+(?: +deg\b)?)", start, at)
    component = " ".join(named[1][1].split()) if named else ""
    return Channel(
        values, unit, float(block[3]), component, float(peak[1][1]) if peak and peak_unit == unit else None
    )


def read_csmip(lines: list[str]) -> Reading | None:
    """Channels in sequence, each with announced blocks of acceleration, velocity and displacement."""
    if find(lines, r"^\s*uncorrected accelerogram", 0, 1):
        raise InputError("line 1: an uncorrected (V1) file is not read. Give the corrected V2 file.")
    if not find(lines, _CSMIP_TITLE, 0, 4) or not find(lines, r"points of|^\s*chan +\d+ *:", 0, 80):
        return None
    spans = _starts(lines, _CSMIP_TITLE)
    channels = [_csmip_channel(lines, start, stop) for start, stop in spans]
    blocks = [index for index, line in enumerate(lines) if "points of acc" in line[:40].lower()]
    if len(blocks) != len(channels):
        raise InputError(f"line {blocks[-1] + 1}: a channel has lost its first line. Get the file again.")
    if find(lines, r"^\s*chan +\d+ *:", 0, 30):
        need(lines, r"^\s*/&|end of data", *spans[-1], 'the file is cut short: the line "/& End of data"')
    return Reading("CSMIP V2", channels)


def _cosmos_header(lines: list[str], kind: str, start: int, stop: int) -> tuple[Floats, int]:
    pattern = rf"^\s*(\d{{1,4}}) +{kind}.header values follow on +(\d{{1,3}}) +lines.*{_FORTRAN}"
    at, match = need(lines, pattern, start, stop, f'the line "{kind}-header values follow"')
    end = skip_filled(lines, at + 1, int(match[2]))
    values = read_counted(lines, at + 1, end, int(match[1]), at, int(match[4]))
    if values.size < 64:
        raise InputError(f"line {at + 1}: a COSMOS header has 100 values of each kind. Get the file again.")
    return values, end


def _cosmos_channel(lines: list[str], start: int, stop: int) -> Channel:
    integers, after = _cosmos_header(lines, "Integer", start, stop)
    reals, after = _cosmos_header(lines, "Real", after, stop)
    pattern = rf"^\s*(\d{{1,12}}) +[a-z. ]+,.*units *= *([^(,]+)(?:\( *\d+\))?.*{_FORTRAN}"
    at, match = need(lines, pattern, after, stop, "the line that announces the values")
    unit = acceleration_unit(match[2])
    if unit is None:
        raise InputError(
            f'line {at + 1}: the values are in "{match[2].strip()}". Give the corrected V2c file.'
        )
    # Real 62 is the step of these values, in ms. Real 34 is the recorder's, before any resampling.
    if not reals[61] > 0:
        raise InputError(
            f"line {after}: real header 62 gives no even time step. Give the corrected V2c file."
        )
    end = find(lines, r"^\s*end-of-data", at + 1, stop)
    values = read_counted(lines, at + 1, end[0] if end else stop, int(match[1]), at, int(match[4]))
    azimuth = int(integers[53])
    code = find(lines, r"<SCNL>[^.\s]*\.(\w{3})\.", after, at)
    worded = find(lines, r"^\s*Sta Chan[^:]*: *(\d+ deg|up|down)\b", start, after)
    component = _COSMOS_DIRECTIONS.get(azimuth) or (worded[1][1] if worded else code[1][1] if code else "")
    if not component and 1 <= azimuth <= 360:
        component = f"{azimuth} Deg"
    return Channel(values, unit, reals[61] / 1000, component, reals[63] if reals[63] != -999 else None)


def read_cosmos(lines: list[str]) -> Reading | None:
    """Channels in sequence, whose blocks announce their size and Fortran format."""
    if not find(lines, _COSMOS_TITLE, 0, 4):
        return None
    spans = _starts(lines, _COSMOS_TITLE)
    kinds = [quantity_in(lines[start].partition("(")[0]) for start, _ in spans]
    if "acceleration" not in kinds:
        raise other_quantity(spans[0][0], kinds[0] or "another quantity")
    channels = []
    for (start, stop), kind in zip(spans, kinds, strict=True):
        end = find(lines, r"^\s*end-of-data", start, stop)
        if kind is None or (end and find(lines, "header values follow", end[0], stop)):
            raise InputError(
                f"lines {start + 1} to {stop}: a channel's first line is damaged. Get the file again."
            )
        if kind == "acceleration":
            channels.append(_cosmos_channel(lines, start, stop))
    return Reading("COSMOS V2c", channels)


def read_smc(lines: list[str]) -> Reading | None:
    """Eleven lines of text, 48 integers, 50 reals, comments, then the values in gal."""
    title = find(lines, SMC_TITLE, 0, 4)
    if title is None:
        return None
    if title[1][1] in "345":
        raise other_quantity(title[0], title[1][2].lower())
    start = need(lines, r"^(?: +-?\d+){8}\s*$", title[0] + 11, title[0] + 30, "the integer header")[0]
    middle = skip_filled(lines, start, 6)
    end = skip_filled(lines, middle, 10)
    integers, reals = read_values(lines, start, middle, 10), read_values(lines, middle, end, 15)
    if (integers.size, reals.size) != (48, 50):
        raise InputError(
            f"lines {start + 1} to {end}: the header does not have 48 integers and 50 reals. "
            "Get the file again."
        )
    if not 0 < reals[1] < _SMC_UNKNOWN:
        raise InputError(
            f"line {middle + 1}: an uncorrected USGS SMC file, sampled at uneven times, is not read. "
            "Give the corrected file of this record, whose name ends in _a.smc."
        )
    if title[1][1] == "0":
        raise InputError(f"line {title[0] + 1}: the kind of data is unknown. Give a corrected accelerogram.")
    first = skip_filled(lines, end, int(integers[15]))
    values = read_counted(lines, first, data_end(lines), int(integers[16]), start + 2)
    tilt, azimuth = int(integers[12]), int(integers[13])
    named = find(lines, r"component *= *(\S+)", title[0], start)
    component = {0: "Up", 180: "Down"}.get(tilt) or (named[1][1] if named else str(azimuth) * (azimuth >= 0))
    peaks = [abs(peak) for peak in reals[[29, 31]] if abs(peak) < _SMC_UNKNOWN]
    peak = max(peaks) if len(peaks) == 2 else stated_peak(lines, r"pk(?: acc)? *=", title[0], start)
    doubts = ("its header flags a problem with the record. Read the comments in it.",) * int(
        integers[17] == 1
    )
    return Reading("USGS SMC", [Channel(values, "gal", 1 / reals[1], component, peak)], doubts)
