"""Buckling of columns and portal frames, and the pushover of a tube pier, by one fibre solver."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
