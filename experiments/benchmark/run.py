"""Run the benchmarks, each in its own process, and print their tables for this machine.

python experiments/benchmark/run.py [FOLDER] [TOPIC ...]
"""

import argparse
import importlib
import inspect
import multiprocessing
import sys
from pathlib import Path

from timing import processor

import steelpier as sp

# Every other module here that has a main(), with the kernel's and the search's first.
TOPICS = sorted(
    (
        path.stem
        for path in Path(__file__).parent.glob("*.py")
        if path.stem != "run" and "\ndef main(" in path.read_text(encoding="utf-8")
    ),
    key=lambda topic: (topic not in ("kernel", "search"), topic),
)


def run_topic(topic: str, folder: Path | None) -> None:
    """Call a topic's main(), with the folder of records if it takes one."""
    main = importlib.import_module(topic).main
    try:
        if "folder" in inspect.signature(main).parameters:
            main(folder=folder)
        else:
            sys.argv[1:] = []
            main()
    except sp.InputError as error:
        sys.exit(f"{topic}: {error}")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "words",
        nargs="*",
        metavar="FOLDER or TOPIC",
        help=f"a folder of records to use in place of the bundled one, and any of: {', '.join(TOPICS)}",
    )
    words = parser.parse_args(arguments).words
    topics = [word for word in words if word in TOPICS] or TOPICS
    folders = [Path(word) for word in words if word not in TOPICS]
    for folder in folders:
        if not folder.is_dir():
            parser.error(f"{folder} is neither a folder nor a topic. The topics are: {', '.join(TOPICS)}.")
    if len(folders) > 1:
        parser.error(f"{len(folders)} folders are given. Give one.")

    print(f"steelpier {sp.__version__} on {processor()}", flush=True)
    failed = []
    for topic in topics:
        process = multiprocessing.get_context("spawn").Process(
            target=run_topic, args=(topic, folders[0] if folders else None)
        )
        process.start()
        process.join()
        if process.exitcode:
            failed.append(topic)
    if failed:
        sys.exit(f"These benchmarks failed: {', '.join(failed)}.")


if __name__ == "__main__":
    main()
