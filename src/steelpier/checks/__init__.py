"""Limit-state design checks, after chapter 7 of the JSCE design guideline for steel structures.

A ratio is the left side of an equation whose right side is 1, so a ratio above 1 fails. The formulas take
keywords, as numbers or arrays that broadcast. The public names are those listed in ``__init__.pyi``.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
