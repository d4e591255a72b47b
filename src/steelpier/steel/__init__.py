"""Steel grades, cross-sections and strength curves."""
