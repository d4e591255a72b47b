"""Buckling of columns and portal frames."""
