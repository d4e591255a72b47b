"""Seismic design of steel bridge piers. Every argument and result is in SI.

The public names are those listed in ``__init__.pyi``. Each is imported on first use, so that the
command starts without loading numba or xarray.
"""

import lazy_loader

from steelpier._version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
