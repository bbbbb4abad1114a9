"""The beam equation, integrated step by step: what the closed forms are tested against."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve


def integrated(force, root_moment, *, curved=0.0, give=0.0, exact_stretch=False, points=65):
    """Rows of x, y, slope and moment along a beam of unit length and rigidity.

    `give` is its strain under a unit force, and `curved` its curvature at rest.
    """

    def rates(_, state):
        cos, sin = np.cos(state[2]), np.sin(state[2])
        stretch = 1 + give * (force[0] * cos + force[1] * sin)
        shear = (force[0] * sin - force[1] * cos) * (stretch if exact_stretch else 1)
        return stretch * cos, stretch * sin, state[3] + curved, shear

    along = np.linspace(0, 1, points)
    start = 0, 0, 0, root_moment
    return solve_ivp(rates, (0, 1), start, "DOP853", along, rtol=1e-12, atol=1e-13).y


def cantilever(force, moment=0.0, curved=0.0, steps=4):
    """The same under loads at its end, which are raised from zero."""
    root = 0.0
    for part in np.arange(1, steps + 1) / steps:
        load = part * np.array(force, dtype=float)

        def miss(guess, load=load, part=part):
            return integrated(load, guess[0], curved=curved, points=2)[3, -1] - part * moment

        guess = root * part / (part - 1 / steps) if root else load[1] + part * moment
        (root,) = fsolve(miss, [guess], xtol=1e-9)
    return integrated(force, root, curved=curved)
