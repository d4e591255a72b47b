"""The entry point. Command modules import the package inside their functions, so that help is quick."""

import gc
import io
import logging
import os
import sys
import warnings
from typing import Annotated

import typer

from steelpier._version import __version__
from steelpier.cli._buckle import buckle
from steelpier.cli._check import check
from steelpier.cli._example import example
from steelpier.cli._output import note, show_warning
from steelpier.cli._pier import pier
from steelpier.cli._record import record
from steelpier.cli._report import report
from steelpier.cli._respond import respond
from steelpier.cli._run import run
from steelpier.errors import InputError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


@app.callback(invoke_without_command=True)
def _steelpier(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Seismic design of steel bridge piers.

    \b
    Example:
      steelpier example
      steelpier run study.toml -o results
    """
    if version:
        print(f"steelpier {__version__}")
        raise typer.Exit


app.command()(example)
app.command()(run)
app.command()(report)
app.command()(pier)
app.command()(respond)
app.command()(record)
app.command()(buckle)
app.command()(check)


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Exit status: 0 done, 1 a design check fails, 2 bad input, 130 interrupted."""
    for stream in (sys.stdout, sys.stderr):
        # A Windows code page lacks some characters of record names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    logger, notices = logging.getLogger("steelpier"), _Notices()
    logger.setLevel(logging.INFO)
    logger.addHandler(notices)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = show_warning
            app(arguments, prog_name="steelpier")
    except InputError as error:
        note(f"Error: {error}")
        sys.exit(2)
    finally:
        logger.removeHandler(notices)


def console() -> None:
    """`main` in a process of its own, which can be tuned to start and end quickly."""
    if not any(word.startswith("--scheduler") for word in sys.argv):
        # xarray and pint import Dask wherever it is installed, which takes longer than a small study.
        sys.modules["dask"] = sys.modules["distributed"] = None  # type: ignore[assignment]
    # Imports make a great many objects and no garbage.
    gc.set_threshold(200_000)
    try:
        main()
    except SystemExit as stop:
        if stop.code == 130:
            note("Interrupted.")
            # Every file is closed by now, and Python would wait for threads that are still computing.
            os._exit(130)
        raise
    finally:
        gc.freeze()
