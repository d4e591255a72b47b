"""Check files for tests, with every number in kgf and cm, and an element of each kind."""

import json
import math
import re
import warnings

import steelpier as sp
from steelpier.checks._schema import LOAD_KINDS
from steelpier.report._sheet import _block

KGF_CM2 = 98066.5
UNITS = {"force": "kgf", "moment": "kgf*cm", "bimoment": "kgf*cm2", "stress": "kgf/cm2", "length": "cm"}


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def write(folder, **tables):
    path = folder / "check.toml"
    lines = (f"{key} = {toml(value)}\n" for key, value in tables.items())
    path.write_text("".join(lines), encoding="utf-8")
    return path


def case(**loads):
    """Loads in kgf and cm, with their units."""
    return {
        key: f"{value:.15g} {UNITS[LOAD_KINDS[key]]}" if LOAD_KINDS.get(key) else value
        for key, value in loads.items()
    }


def assess(folder, element, *cases, **loads):
    """Check one element, with a safety factor of 1.7."""
    table, keys = element
    listed = [case(**each) for each in cases or [loads]]
    return checked(write(folder, safety_factor=1.7, **{table: [{"name": "A", **keys, "case": listed}]}))


def checked(path):
    """Check a file. Warnings are left in the result."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sp.SteelpierWarning)
        return sp.checks.check_file(path)


def ratios(assessment):
    """The largest ratio of each equation that was checked."""
    return {check.equation: check.ratio for check in reversed(assessment.checks) if check.ratio is not None}


def gaps(assessment):
    return {check.equation: check.reason for check in assessment.checks if check.ratio is None}


def changed(element, **keys):
    """An element with other keys; None removes one, and a table is merged."""
    table, old = element

    def merge(old, new):
        both = old | {
            key: merge(old.get(key, {}), value) if isinstance(value, dict) else value
            for key, value in new.items()
        }
        return {key: value for key, value in both.items() if value is not None}

    return table, merge(old, keys)


def stresses(**values):
    return {key: f"{value} kgf/cm2" for key, value in values.items()}


def centimetres(**values):
    return {key: f"{value} cm" for key, value in values.items()}


def rows(*pairs):
    return [{"position": f"{position} cm", "count": count} for position, count in pairs]


# Round numbers: the section moduli are 2500 and 400 cm³, and χ is 2.77.
MEMBER = (
    "member",
    {
        "steel": "SS400",
        "support": "braced",
        "length": "500 cm",
        "net_area": "90 cm2",
        "strengths": stresses(
            tension=2300, column=1800, lateral=1900, local=2100, shear=1300, shear_buckling=1200
        ),
        "constants": {
            "area": "100 cm2",
            "inertia_strong": "50000 cm4",
            "inertia_weak": "6000 cm4",
            "edge_strong": "20 cm",
            "edge_weak": "15 cm",
            "shear_area_strong": "40 cm2",
            "shear_area_weak": "30 cm2",
            "torsion_constant": "80 cm4",
            "torsion_modulus": "50 cm3",
            "warping_constant": "1e6 cm6",
            "warping_modulus": "5000 cm4",
            "warping_shear_modulus": "800 cm3",
        },
    },
)
BRACED = {"steel": "SS400", "support": "braced", "length": "300 cm"}
# The I of Toma and Kura.
BEAM = (
    "member",
    BRACED | {"i_section": centimetres(flange_width=30, depth=62, flange_thickness=1.0, web_thickness=1.2)},
)
TUBE = ("member", BRACED | {"tube": centimetres(diameter=160, thickness=1)})
BOX = (
    "member",
    BRACED | {"box": centimetres(flange_width=124, depth=165, flange_thickness=2.5, web_thickness=2)},
)
PLATE = (
    "plate",
    {
        "steel": "SS400",
        "strengths": stresses(
            compression_x=2000, compression_y=1000, bending_x=2200, bending_y=1600, shear_buckling=1100
        ),
    },
)
PANEL = ("plate", {"steel": "SS400", **centimetres(thickness=1, width=100, length=200)})
_SEAM = {
    **centimetres(throat=0.8, length=50, edge=25),
    "inertia": "8000 cm4",
    **stresses(shear_strength=1300),
}
GROOVE = ("weld", {"type": "groove", **_SEAM, **stresses(strength=2400)})
FILLET = ("weld", {"type": "fillet", **_SEAM})
FRICTION = (
    "bolts",
    {
        "type": "friction",
        "planes": 2,
        "slip_strength": "8000 kgf",
        "depth": "100 cm",
        "rows": rows((40, 3), (20, 2), (-20, 2), (-40, 3)),
    },
)
_SHANK = {
    "planes": 2,
    **centimetres(diameter=2, thickness=1.5),
    **stresses(shear_strength=1800, bearing_strength=4000),
}
BEARING = ("bolts", {"type": "bearing", "count": 6, **_SHANK})
RIVETS = ("rivets", {"rows": rows((30, 2), (10, 2), (-10, 2), (-30, 2)), "countersink": "0.6 cm", **_SHANK})
PIN = ("pin", {**_SHANK, "span": "4 cm", **stresses(bending_strength=3200)})
TEE = (
    "tension_bolts",
    {
        "count": 4,
        "tension_capacity": "20000 kgf",
        "shear_capacity": "5000 kgf",
        "steel": "SS400",
        **centimetres(plate_width=20, plate_thickness=3),
    },
)
SPLICE = (
    "splice_plate",
    {"steel": "SS400", "area": "60 cm2", "net_area": "48 cm2", "inertia": "20000 cm4", "edge": "40 cm"},
)
SPAN = ("deflection", {"safety_factor": 1, "span": "30 m", "bridge": "concrete_deck_girder"})
DETAIL = (
    "fatigue",
    {"damage_factor": 0.9, "mean_stress_factor": 1.2, **stresses(basic_range=1000, basic_shear_range=800)},
)
CRACK = (
    "crack",
    {
        **centimetres(initial_size=0.1, final_size=2.5),
        "coefficient": "1.5e-11 m",
        "exponent": 3,
        "intensity_unit": "MPa sqrt(m)",
        "geometry_factor": 1.12,
    },
)


def _evaluate(text):
    """Numbers as the sheet prints them, read as a reviewer with a calculator would."""
    for shown, meant in zip("×−²³^√", ("*", "-", "**2", "**3", "**", "sqrt"), strict=True):
        text = text.replace(shown, meant)
    names = {"π": math.pi, "sqrt": math.sqrt, "ln": math.log}
    return eval(re.sub(r"\|([^|]*)\|", r"abs(\1)", text), names)


def multiply_out(assessment):
    """Assert that each line of the sheet's working gives its printed result; return how many there are."""
    count = 0
    for system in ("N-mm", "kgf-cm"):
        for check in assessment.checks:
            block = _block(check, assessment._cases[check.element].names, system)
            lines = [(term["numbers"], term["value"]) for term in block.get("terms", ())]
            if check.ratio is not None and not check.reason:
                lines.append((block["numbers"], repr(check.ratio)))
            for numbers, value in lines:
                if numbers:
                    assert math.isclose(_evaluate(numbers), _evaluate(value), rel_tol=1e-3), (numbers, value)
                    count += 1
    return count
