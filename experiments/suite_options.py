"""What the experiments on a suite of records share: their options, and a study file that can be run again."""

import argparse
import json
from pathlib import Path

import steelpier as sp

PAPER = """[pier]
area = "6000 cm2"
height = ["20 m", "30 m", "45 m"]
diameter_thickness = {{ from = 20, to = 100, step = {step} }}
axial_ratio = 0.3
steel = "SS41"

[analysis]
cases = "{cases}"
"""

GENERATED = """
[target]
motion = "level-2-type-II"
ground = "II"
regional_factor = 1.0

[synthetic]
count = {count}
seed = 1
"""


def run_study(name, question, tables, arguments):
    """Sweep `tables` under the motions that `arguments` ask for. Returns the study, results and folder."""
    parser = argparse.ArgumentParser(description=question)
    parser.add_argument("--records", type=Path, help="a folder of real records, in place of generated ones")
    parser.add_argument("--unit", help="for files that do not state one")
    parser.add_argument("--count", type=int, default=20, help="the number of generated motions")
    parser.add_argument("-o", "--output", type=Path, default=Path("out") / name)
    options = parser.parse_args(arguments)
    motions = GENERATED.format(count=options.count)
    if options.records:
        motions = f"\n[records]\nfiles = [{json.dumps(str(options.records.resolve()), ensure_ascii=False)}]\n"
        motions += f"unit = {json.dumps(options.unit, ensure_ascii=False)}\n" if options.unit else ""
    options.output.mkdir(parents=True, exist_ok=True)
    path = options.output / f"{name}.toml"
    path.write_text(tables + motions, encoding="utf-8")
    try:
        study = sp.read_study(path)
        return study, sp.sweep(study, output=options.output, overwrite=True), options.output
    except sp.InputError as error:
        parser.error(str(error))
