"""Do the optima of Mori, Ishikawa and Nishino come out, and how much rests on the digitisation?

Runs their study (3 heights, 5 cases, D/t from 20 to 100) under the bundled El Centro, or a file of your own.
"""

import argparse
from pathlib import Path

import steelpier as sp
from steelpier.cli._output import print_table
from steelpier.report._outputs import write_outputs

STUDY = Path(__file__).parent / "examples" / "study.toml"
PUBLISHED = {"a": "20, 20, 20", "e": "40, 50, 50"}


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("record", nargs="?", default="elcentro-1940-ns")
    parser.add_argument("--unit", help="if the file does not state one")
    parser.add_argument("-o", "--output", type=Path, default=Path("out/paper"))
    options = parser.parse_args(arguments)
    study = sp.read_study(STUDY, records=sp.read_record(options.record, unit=options.unit))
    results = sp.sweep(study, output=options.output, overwrite=True)
    best = sp.optimum(results)
    write_outputs(results, options.output, best=best)
    found = {case: best.diameter_thickness.sel(case=case).values.tolist() for case in study.cases}
    print_table(
        ["case", "best D/t at 20, 30, 45 m", "the paper"],
        [(case, ", ".join(f"{ratio:g}" for ratio in found[case]), PUBLISHED.get(case, "")) for case in found],
    )
    return found


if __name__ == "__main__":
    main()
