"""The one way kernels are compiled: cached where possible, free of the GIL, announced when slow."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(**options: Any) -> Callable[[_Function], _Function]:
    """Compile with numba. Kernels that call each other must share a file: the cache sees no other edits."""
    options = {"nogil": True, "error_model": "numpy", **options}

    def compile_(function: _Function) -> _Function:
        try:
            return cast(_Function, numba.njit(cache=True, **options)(function))
        except RuntimeError:  # No folder for the cache can be written.
            return cast(_Function, numba.njit(**options)(function))

    return compile_


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """numba raises this event only when its cache misses."""

    given = False

    def on_start(self, compiling: Any) -> None:
        if not self.given and compiling.data["dispatcher"].py_func.__module__.startswith("steelpier"):
            self.given = True
            logging.getLogger("steelpier").info(
                "Compiling the solver for this computer; later runs reuse it."
            )

    def on_end(self, compiling: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
