"""Hydraulics with none of the engine's code: full pipes, and dE/dx = Sf - S0 by an adaptive integrator."""

import math

from scipy.integrate import solve_ivp
from scipy.optimize import brentq

G = 32.2


def circle(diameter):
    def shape(y):
        theta = 2 * math.acos(1 - 2 * min(y / diameter, 1))
        return (
            diameter**2 / 8 * (theta - math.sin(theta)),
            diameter * theta / 2,
            diameter * math.sin(theta / 2),
        )

    return shape


def box(rise, span):
    return lambda y: (span * y, span + 2 * y, span) if y < rise else (span * rise, 2 * (span + rise), 0.0)


def trapezoid(bottom, side):
    return lambda y: ((bottom + side * y) * y, bottom + 2 * y * math.hypot(1, side), bottom + 2 * side * y)


def integrate(shape, n, slope, q, outlet, length):
    """The depth, or pressure head, at `length` upstream of a depth at the outlet."""

    def energy(y):
        return y + (q / shape(y)[0]) ** 2 / (2 * G)

    critical = brentq(lambda y: G * shape(y)[0] ** 3 - q * q * shape(y)[2], 1e-4, 500)

    def depth(e):
        return critical if e <= energy(critical) else brentq(lambda y: energy(y) - e, critical, e + 1)

    def rate(_, e):
        area, perimeter, _ = shape(depth(e[0]))
        return (q * n / 1.486 / area) ** 2 / (area / perimeter) ** (4 / 3) - slope

    solution = solve_ivp(rate, (0, length), [energy(max(outlet, critical))], rtol=1e-8, atol=1e-9)
    return depth(solution.y[0, -1])


def full_area(inches):
    return math.pi * (inches / 24) ** 2


def head(q, inches):
    """The velocity head in a full pipe."""
    return (q / full_area(inches)) ** 2 / (2 * G)


def friction(q, inches, length):
    """The friction loss in a full pipe with an n of 0.013."""
    return length * (q * 0.013 / (1.486 * full_area(inches) * (inches / 48) ** (2 / 3))) ** 2
