import numpy as np
import pytest

import steelpier as sp


@pytest.fixture(scope="session")
def elcentro():
    return sp.read_record("elcentro-1940-ns")


@pytest.fixture(scope="session")
def draw():
    """draw(seed, count): the numbers of varied oscillators. Some are undamped, and some fall steeply."""

    def numbers(seed, count):
        random = np.random.default_rng(seed)
        mass = 10 ** random.uniform(0, 7, count)
        stiffness = mass * (2 * np.pi / 10 ** random.uniform(-0.7, 0.9, count)) ** 2
        x_y = 10 ** random.uniform(-2, -0.5, count)
        return {
            "mass": mass,
            "stiffness": stiffness,
            "yield_force": stiffness * x_y,
            "post_yield_stiffness": stiffness * random.choice([-2, -0.3, -0.05, 0, 0.05, 0.6], count),
            "damping": random.choice([0, 0.005, 0.05, 0.05, 0.3, 0.95], count),
            "ultimate_displacement": x_y * 10 ** random.uniform(0.005, 0.9, count),
        }

    return numbers


@pytest.fixture(scope="session")
def pick():
    """pick(numbers, index): the oscillator, or array of them, at that index."""
    return lambda numbers, index: sp.Oscillator(**{name: values[index] for name, values in numbers.items()})
