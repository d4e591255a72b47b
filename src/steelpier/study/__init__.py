"""Study files, sweeps, their storage and their statistics."""
