import numpy as np
import pytest

import steelpier as sp


@pytest.fixture(scope="session")
def elcentro():
    return sp.read_record("elcentro-1940-ns")


@pytest.fixture(scope="session")
def far_field(shared):
    """The 44 components of the FEMA P695 far-field set."""
    tables = {path.stem: np.loadtxt(path) for path in sorted((shared / "records" / "p695").glob("*.txt"))}
    return [sp.Record(rows[:, 1] * 9.80665, rows[1, 0] - rows[0, 0], name) for name, rows in tables.items()]
