"""A study's report: each module turns one analysis into a section, with its figures."""
