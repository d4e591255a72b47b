"""What free text above the numbers clearly states: the quantity, the unit, the step and the count."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from steelpier.motions._channel import MAX_STEP
from steelpier.units import GRAVITY, unit_factor

_FACTORS = {
    "g": GRAVITY,
    "gal": 0.01,
    "cm/s2": 0.01,
    "m/s2": 1.0,
    "mg": GRAVITY / 1000,
    "g/10": GRAVITY / 10,
    "%g": GRAVITY / 100,
}
_ALIASES = {"gals": "gal", "ガル": "gal", "g's": "g", "milli-g": "mg", "cms": "cm", "inch": "in"}
_SECOND = "s(?:ec(?:ond)?)?"
_LENGTH = "(cms?|mm|m|inch|in|ft)"
_PER_SQUARE = re.compile(
    rf"{_LENGTH}(?:/{_SECOND}(?:(?:\^|\*\*)?2|[/*]{_SECOND})|[*.·・]?{_SECOND}(?:\^|\*\*)?[-−]2)"
)
_VELOCITY_UNIT = re.compile(rf"{_LENGTH}/{_SECOND}|kine|カイン")

ACCELERATION = re.compile(r"(?<![a-z])(?:acc(?:[eé]l[a-zé]*|n)?|acel[a-zó]*)(?![a-z])|加速度", re.IGNORECASE)
_QUANTITIES = {
    "velocity": re.compile(r"(?<![a-z])vel(?:oc[a-z]*)?(?![a-z])|(?<!加)速度"),
    "displacement": re.compile(r"(?<![a-z])dis(?:p|pl|placements?)?(?![a-z])|変位"),
    "a spectrum": re.compile(r"^\W*(?:(?:response|design|fourier) spectr|応答スペクトル)"),
}
# Such a phrase is about one figure or the site. It may use another unit than the samples do.
_ASIDE = re.compile(
    r"(?<![a-z])(?:pg[avd]|peak|max|min(?![a-z])|rms|initial|shear|vs30|sensitivity|full.scale|range|offset"
    r"|original|converted from|scaled? to)|最大|最小|せん断|s波"
)
MULTIPLIER = re.compile(r"(?<![a-z])[x×*] ?(?:10|0?\.0*1)|10\^|1e-?[0-9]|(?<![\w.])0?\.0*1 ?[(\[]")
_TEN = r"(?:0?\.0*1|10+(?:\^?[-−][0-9])?|1e-?[0-9])"
_ODD_UNIT = re.compile(
    rf"(?<![\w./])(?:[x×*]? ?{_TEN} ?\(?(?:gal|m?g|[cm]?m/s\S*)|(?:gal|g)\)? ?[/x×*] ?{_TEN}"
    r"|[mμu]gal|[μu]g|[dμun]m/s\S*|counts)(?![\w.])"
)
_NAMING = re.compile(r"\W*(?:source|file ?name|file)\s*[:=,;\t]")
_BRACKET = re.compile(r"[(\[{<]([^(\[{<)\]}>]{1,24})[)\]}>]")
_AFTER_WORD = re.compile(
    r"(?:(?<![a-z])units?(?: of| are| is)?(?: in)?|単位は?|(?<![a-z])in(?= ))[\s:=,;\"]*"
    r"(?=([^\s,;()\"]{1,24}(?: ?[/^] ?[^\s,;()\"]{1,8})*)(.{0,4}))"
)
_NUMBER = r"((?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)(?:[ed][-+]?[0-9]{1,2})?)(?:\s*/\s*([1-9][0-9]*))?"
_TIME_UNIT = r"(ms(?:ec)?|milliseconds?|ミリ秒|s(?:ec(?:ond)?s?)?|秒|hz|sps|samples/s(?:ec)?)(?![a-z])"
_STEP = re.compile(
    r"(?:(?<![a-z])(?:d_?t|[δ∆⊿]t|delta(?:[ _]?t)?|time[ _]?(?:step|interval|increment)|step(?: size)?"
    r"|sampl(?:e|ing)[ _](?:interval|period|time|step)|(?:spac(?:ed|ing)|intervals?) (?:at|of))"
    r"|時間刻み幅?|刻み時間|刻み幅?|きざみ|時間間隔|時間ステップ|サンプリング(?:間隔|周期)"
    r"|(?P<rate>(?<![a-z])(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency|\.)?)|sampling|fs)"
    r"|サンプリング(?:周波数)?))"
    rf"(?:[\s_]*[(\[]?{_TIME_UNIT}[)\]]?)?[\s:=,;\"]*{_NUMBER}(?![0-9.:])[\s,;\"(\[]*(?:{_TIME_UNIT})?"
)
# "FS = 2000 gal" is a full scale, "delta = 0.3 deg" a distance, and "sampling 2011/03/11" a date.
_NOT_TIME = re.compile(
    r"(?:g|gal|[kcm]?m|deg\w*|m?v|min|khz|[uμ]s(?:ec)?|-?bits?|ch)(?![a-z])|[°%年]|ビット|(?<=[0-9])[-/][0-9]"
)
_COUNT = re.compile(
    r"(?:(?<![a-z])(?:npts?|ndata|(?:number|no\.?) of (?:data )?(?:points|samples|data|values))"
    r"|データ(?:点|個)?数|サンプル数)[\s:=,;\"]*([0-9]{1,3}(?:,[0-9]{3})+|[0-9]{1,12})(?![0-9.])"
    r"|^[\s#%]*([0-9]{1,12}) +points +(?:of|at) "
)
_COUNT_FIRST = re.compile(r"^[\s#%]*([0-9]{1,12})[\s,]+([0-9]*\.[0-9]+(?:e[-+]?[0-9]+)?)[\s,]+npts\W+dt\b")
_SCALE = re.compile(r"(?:scale[ _]?factor|multipl[a-z]+(?: by)?|倍率|換算係数)[\s:=,;]*([0-9.]*[0-9])(\S?)")


def folded(text: str) -> str:
    """Text in lower case, with full-width and squared characters as ASCII."""
    return unicodedata.normalize("NFKC", text[:2000]).casefold().replace("∕", "/")


def acceleration_unit(text: str) -> str | None:
    """The usual spelling of `text`, if all of it is a unit of acceleration."""
    text = "".join(folded(text).split()).strip(".")
    text = _ALIASES.get(text, text)
    if match := _PER_SQUARE.fullmatch(text):
        return f"{_ALIASES.get(match[1], match[1])}/s2"
    return text if text in _FACTORS else None


def to_si(unit: object) -> float:
    """One `unit` of acceleration in m/s². The common ones do not wait for pint to load."""
    spelt = (acceleration_unit(unit) if isinstance(unit, str) else None) or unit
    return (
        _FACTORS[spelt]
        if isinstance(spelt, str) and spelt in _FACTORS
        else unit_factor(spelt, "acceleration")
    )


def _unit_phrases(line: str) -> Iterator[str]:
    yield from _BRACKET.findall(line)
    for phrase, rest in _AFTER_WORD.findall(line):
        # "g x 10" is not g.
        if not re.match(r"\s*(?:[*×/]|x\s*[0-9])", rest):
            yield phrase
    yield from (cell.strip(' "#%') for cell in re.split(r"[,;\t]", line))


def odd_unit(line: str) -> str | None:
    """A scaled or unusual unit that a header line gives the samples, such as "0.1 gal"."""
    line = folded(line)
    if _NAMING.match(line) or _ASIDE.search(line):
        return None
    match = _ODD_UNIT.search(line)
    meant = match and (ACCELERATION.search(line) or re.search("unit|単位", line) or "gal" in match[0])
    return match[0].strip(" ()[],;") if match and meant else None


def quantity_in(text: str) -> str | None:
    """What a phrase names by word or by unit: "acceleration", another quantity, or nothing."""
    text = folded(text)
    if ACCELERATION.search(text):
        return "acceleration"
    for quantity, words in _QUANTITIES.items():
        if words.search(text):
            return quantity
    phrases = list(_unit_phrases(text))
    if any(map(acceleration_unit, phrases)):
        return "acceleration"
    return "velocity" if any(_VELOCITY_UNIT.fullmatch(phrase.strip(". ")) for phrase in phrases) else None


def _steps(line: str) -> Iterator[float]:
    for match in _STEP.finditer(line):
        rate, before, number, divisor, after = match.groups()
        value = float(number.replace(",", ".").replace("d", "e")) / int(divisor or 1)
        unit = before or after or ""
        if not unit and _NOT_TIME.match(line, match.end()):
            continue
        if unit in ("hz", "sps") or unit.startswith("samples") or (rate and not unit and value >= 10):
            value = 1 / value if value else 0
        elif unit.startswith(("m", "ミ")):
            value /= 1000
        if 0 < value < MAX_STEP:
            yield value


@dataclass(frozen=True)
class Statements:
    """Each maps what a header states to the index of the last line that does. Two units are no clear unit."""

    units: dict[str, int]
    steps: dict[float, int]
    counts: dict[int, int]
    quantity: tuple[str, int] | None
    scale: int | None

    @property
    def unit(self) -> str | None:
        return next(iter(self.units)) if len({to_si(unit) for unit in self.units}) == 1 else None

    @property
    def step(self) -> float | None:
        return next(iter(self.steps)) if len(self.steps) == 1 else None


def read_statements(header: Sequence[tuple[int, str]]) -> Statements:
    """Search header lines, each with its index in the file."""
    units: dict[str, int] = {}
    steps: dict[float, int] = {}
    counts: dict[int, int] = {}
    quantity = scale = None
    for index, written in header:
        line = folded(written)
        if _NAMING.match(line):
            continue
        if match := _COUNT_FIRST.match(line):
            line = f"npts={match[1]} dt={match[2]}"
        if "original" not in line:
            steps.update(dict.fromkeys(_steps(line), index))
            counts.update({int((a or b).replace(",", "")): index for a, b in _COUNT.findall(line)})
        if (match := _SCALE.search(line)) and not (re.fullmatch(r"1(\.0*)?", match[1]) and match[2] in ",;"):
            scale = index
        if aside := _ASIDE.search(line):
            labelled = re.search(r"units?\s*[:=]|単位\s*[:=]", line[aside.end() :])
            line = line[: aside.start()] + (f" {line[aside.end() + labelled.start() :]}" if labelled else "")
        found = [unit for unit in map(acceleration_unit, _unit_phrases(line)) if unit]
        # "Site (G)" is no unit.
        if not (ACCELERATION.search(line) or re.search(r"unit|単位|data|values|^\W*m?g\W*$", line)):
            line = _BRACKET.sub(lambda match: "" if match[1] in ("g", "mg") else match[0], line)
            found = [unit for unit in found if unit not in ("g", "mg")]
        if not MULTIPLIER.search(line):
            units.update(dict.fromkeys(found, index))
        if named := quantity_in(line):
            quantity = named, index
    return Statements(units, steps, counts, quantity, scale)
