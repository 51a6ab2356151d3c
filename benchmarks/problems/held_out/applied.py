"""Problems of the sorts that users bring, the held-out half. All data are made up."""

import numpy as np
from numpy import cos, exp, log, pi, sin, sqrt

from ..problem import Array, Collection, Outcome, distances, scatter, sites, squares

PROBLEMS = Collection(__file__)
add = PROBLEMS.add

# Design, in physical units


@add([(0.5, 6), (1, 20), (0.1, 5)])
def grain_silo(x: Array) -> Outcome:
    """The cost of a cylinder on a conical hopper that holds 200 m³ and drains freely."""
    r, h, cone = x
    cost = 60 * 2 * pi * r * h + 110 * pi * r * np.hypot(r, cone) + 40 * pi * r**2
    return cost, [200 - pi * r**2 * (h + cone / 3), 1.2 * r - cone, h + cone - 11]


@add([(0.3, 3), (0.5, 6)])
def gravity_wall(x: Array) -> Outcome:
    """The concrete in a 4 m wall, by its top and base, that neither slides nor tips."""
    top, base = x
    weight, moment = 96e3 * (top + base) / 2, 96e3 * (2 * base**2 + 2 * base * top - top**2) / 6
    return 2 * (top + base), [1.5 * 48e3 - 0.6 * weight, 2.5 * 64e3 - moment, top - base]


@add([(0.05, 0.6), (0.005, 0.2), (100, 1500)])
def flywheel(x: Array) -> Outcome:
    """The mass and drag of a steel disc that stores 500 kJ."""
    r, t, speed = x
    mass = 7800 * pi * r**2 * t
    return mass + 2e-7 * speed**2.8 * r**2, [
        1 - mass * (r * speed) ** 2 / 2e6,
        3220 * (r * speed) ** 2 - 2.5e8,
        r - 12 * t,
    ]


@add([(5, 25), (6, 40), (15, 60)])
def glider_wing(x: Array) -> Outcome:
    """The sink rate, by span, area and speed, with limits on lift and chord."""
    span, area, speed = x
    weight, pressure = 2500 + 4 * span**3 / sqrt(area) + 25 * area, 0.6 * speed**2
    drag = pressure * (0.009 * area + 0.05) + weight**2 / (pressure * pi * 0.9 * span**2)
    return drag * speed / weight, [weight / (pressure * area) - 1.2, 0.6 - area / span]


@add([(1e-3, 0.15)] * 3)
def furnace_lining(x: Array) -> Outcome:
    """The cost of three layers and the heat that they lose, with limits on temperature."""
    resistance = x / [1.2, 0.25, 0.05]
    flux = 1080 / (resistance.sum() + 0.1)
    faces = 1100 - flux * np.cumsum(resistance)
    return x @ [900, 1400, 2500] + 0.2 * flux, [faces[0] - 1020, faces[1] - 650, faces[2] - 110]


@add([(1e-4, 2e-3), (50, 5000), (0.005, 0.05)])
def solenoid(x: Array) -> Outcome:
    """The power of a coil, by wire, turns and core, that pulls 20 N at 12 V and fits its bobbin."""
    wire, turns, core = x
    ohms = 1.7e-8 * turns * 8 * (core + 0.005) / wire**2
    force = 2e-7 * pi * (turns * 12 / ohms) ** 2 * pi * core**2 / 0.003**2
    return 144 / ohms + 3000 * core**2, [20 - force, turns * wire**2 - 3e-4]


@add([(1e3, 3e5)] * 3 + [(0.02, 0.5)] * 3)
def three_stage_rocket(x: Array) -> Outcome:
    """The mass at lift-off, by each stage's fuel and its thrust relative to 5 MN."""
    fuel, thrust = x[:3], x[3:]
    start = 2000 + np.cumsum((1.08 * fuel + 8000 * thrust)[::-1])[::-1]
    exhaust = np.array([2900, 3300, 4300])
    gain = exhaust @ log(start / (start - fuel)) - np.sum(
        [5, 2, 0.5] * fuel * exhaust / (5e6 * thrust)
    )
    return start[0], [9000 - gain, *(1 - 5e6 * thrust / (start * [13, 9, 6]))]


@add([(1.1, 30), (2, 80)])
def intercooled_compressor(x: Array) -> Outcome:
    """The work of three stages from 1 to 90 bar, by the two pressures between them."""
    ratios = np.array([x[0], x[1] / (0.97 * x[0]), 90 / (0.97 * x[1])])
    outlets = np.array([290, 310, 320]) * ratios**0.286
    return outlets @ [1.2, 1.25, 1.35], outlets - 490


# Fits by least squares


@add([(0, 2000), (0, 3), (0, 40)])
def logistic_growth(x: Array) -> Outcome:
    """A population's ceiling, rate and midpoint."""
    t = np.arange(0, 30, 2)
    return squares(
        x[0] / (1 + exp(-x[1] * (t - x[2]))) - 740 / (1 + exp(-0.35 * (t - 14))) - scatter(15, 15)
    )


@add([(0, 5), (50, 150), (0.001, 0.5)])
def resonance(x: Array) -> Outcome:
    """The gain, frequency and damping of a resonance."""
    w = np.linspace(60, 140, 40)
    y = 1.4 / np.hypot(1 - (w / 97) ** 2, 0.08 * w / 97) + scatter(40, 0.3)
    return squares(x[0] / np.hypot(1 - (w / x[1]) ** 2, 2 * x[2] * w / x[1]) - y)


@add([(2, 12), (500, 3000), (100, 300)])
def vapour_pressure(x: Array) -> Outcome:
    """Antoine's equation, whose constants lie in a long, thin valley."""
    t = np.linspace(5, 150, 16)
    return squares(x[0] - x[1] / (x[2] + t) - 8.07 + 1730 / (233 + t) - scatter(16, 0.01))


@add([(-5, 5)] * 2 + [(0.5, 8)] * 2 + [(0, pi)])
def ellipse_through_points(x: Array) -> Outcome:
    """The centre, axes and tilt of an ellipse."""
    t = np.linspace(0, 5.5, 20)
    points = (4 * cos(t) + 2j * sin(t)) * exp(0.6j) * (1 + scatter(20, 0.04)) + 1 - 0.5j
    local = (points - x[0] - 1j * x[1]) * exp(-1j * x[4])
    return squares(np.hypot(local.real / x[2], local.imag / x[3]) - 1) * x[2] * x[3]


# Fits whose variables are far smaller than 1, or span decades


@add([(1e-10, 1e-2), (0, 2)])
def binding_constant(x: Array) -> Outcome:
    """A dissociation constant in mol/l, and the signal at saturation."""
    dose = np.geomspace(1e-9, 1e-4, 14)
    return squares(x[1] * dose / (x[0] + dose) - 0.9 * dose / (3e-7 + dose) - scatter(14, 0.03))


@add([(1, 1e3), (10, 1e5), (1e-9, 1e-3)])
def impedance_spectrum(x: Array) -> Outcome:
    """Two resistances and a capacitance."""
    w = 1j * np.geomspace(1, 1e6, 20)
    z = (45 + 3300 / (1 + w * 3300 * 2e-6)) * (1 + scatter(20, 0.03))
    return squares(np.abs(log((x[0] + x[1] / (1 + w * x[1] * x[2])) / z)))


@add([(0, 5e-3), (0, 1e-3), (0, 1e-6)])
def thermistor(x: Array) -> Outcome:
    """Steinhart and Hart's three coefficients."""
    r = log(np.geomspace(300, 3e5, 14))
    kelvin = 1 / (1.13e-3 + 2.34e-4 * r + 8.8e-8 * r**3) + scatter(14, 0.3)
    return squares(kelvin**2 * (x[0] + x[1] * r + x[2] * r**3) - kelvin)


# Fits with kinks


@add([(-1, 1)] * 5, smooth=False)
def equiripple_filter(x: Array) -> Outcome:
    """The worst error of a symmetric low-pass filter."""
    w = np.concatenate([np.linspace(0, 0.9, 20), np.linspace(1.7, pi, 30)])
    return np.abs(cos(np.outer(w, np.arange(5))) @ x - (w < 1)).max()


@add([(0, 100), (0, 2), (0, 50)], smooth=False)
def robust_cooling(x: Array) -> Outcome:
    """Newton's law of cooling by least absolute deviations, with outliers."""
    t = np.linspace(0, 20, 21)
    y = 65 * exp(-0.22 * t) + 21 + scatter(21, 0.8) - 15 * (np.arange(21) % 9 == 4)
    return np.abs(x[0] * exp(-x[1] * t) + x[2] - y).sum()


@add([(0, 10), (-5, 5), (-5, 5), (0, 10)], smooth=False)
def broken_stick(x: Array) -> Outcome:
    """Two lines that meet at an unknown point."""
    t = np.linspace(0, 10, 24)
    y = 2 + 0.3 * t + 1.4 * np.maximum(t - 6.2, 0) + scatter(24, 0.25)
    return squares(x[0] + x[1] * t + x[2] * np.maximum(t - x[3], 0) - y)


# Control


@add([(10, 150), (1, 40), (0, 20), (0, 20)])
def pendulum_on_a_cart(x: Array) -> Outcome:
    """The logarithm of a quadratic cost, by four feedback gains."""
    k1, k2, k3, k4 = x.tolist()
    angle, spin, place, speed, cost = 0.1, 0.0, 0.5, 0.0, 0.0
    for _ in range(120):
        u = k1 * angle + k2 * spin + k3 * place + k4 * speed
        spin, speed = spin + 0.04 * (9.81 * angle - u), speed + 0.04 * u
        angle, place = angle + 0.04 * spin, place + 0.04 * speed
        cost += 0.04 * (10 * angle**2 + place**2 + 0.1 * u**2)
    return np.log1p(cost)


@add([(0.7, 1.3), (0.01, 0.6)], smooth=False)
def tuned_mass_damper(x: Array) -> Outcome:
    """The highest peak of the frequency response, by the damper's tuning and damping."""
    w = np.linspace(0.6, 1.4, 81)
    link = x[0] ** 2 + 2j * x[1] * x[0] * w
    return np.abs((link - w**2) / ((1 - w**2) * (link - w**2) - 0.05 * w**2 * link)).max()


@add([(0, 6)] * 8)
def heating_schedule(x: Array) -> Outcome:
    """The cost of eight periods of heating at changing prices, with a warm room in some."""
    decay = np.tril(0.7 ** np.subtract.outer(np.arange(8.0), np.arange(8)))
    room = 10 + decay @ x
    return x @ [1, 1, 2, 3, 2, 2, 4, 3] + 0.15 * x @ x, [12, 14, 19, 19, 16, 16, 20, 20] - room


@add([(-3, 3)] * 5)
def river_crossing(x: Array) -> Outcome:
    """The time of a boat over six legs across a current, by its five waypoints."""
    along = np.diff([0, *x, 0])
    current = 0.8 * sin(pi * (np.arange(6) + 0.5) / 6)
    spare = 1 - current**2
    return np.sum((sqrt((along * current) ** 2 + spare * (along**2 + 1)) - along * current) / spare)


# Geometry and location


@add([(0, 10)] * 4, smooth=False)
def cable_junctions(x: Array) -> Outcome:
    """The length of cable that joins four houses through two junctions."""
    first, second = x[:2], x[2:]
    west = distances(np.array([[1, 1], [4, 4.5], second]), first)
    return west.sum() + distances(np.array([[9, 2], [8, 9]]), second).sum()


@add([(-1, 1)] * 2, smooth=False)
def roundness(x: Array) -> Outcome:
    """The width of the thinnest ring that holds the points measured on a shaft."""
    t = np.linspace(0, 2 * pi, 18, endpoint=False)
    points = (12 + scatter(18, 0.03))[:, None] * np.column_stack([cos(t), sin(t)])
    return np.ptp(distances(points, x - [0.21, -0.13]))


@add([(0, 10)] * 2, smooth=False)
def landfill(x: Array) -> Outcome:
    """Minus the distance to the nearest village, which gives several local minima."""
    return -distances(sites(12, 40), x).min()


@add([(-4, 4)] * 2 + [(0, 10)] * 2)
def path_round_a_pond(x: Array) -> Outcome:
    """The length of a path with two bends whose bends and midpoints keep out of a pond."""
    path = np.array([[0, 0], [x[2], x[0]], [x[3], x[1]], [10, 0]])
    checked = np.vstack([path[1:3], (path[1:] + path[:-1]) / 2])
    legs = distances(path[1:], path[:-1])
    return legs.sum() + 0.05 * squares(legs), 2 - distances(checked, [5, 0.4])


# Optima on bounds and in corners


@add([(0, 60)] * 5)
def advertising(x: Array) -> Outcome:
    """Minus the sales from five channels that share a budget. Some get nothing."""
    return (exp(-x / [20, 35, 10, 50, 25]) - 1) @ [90, 140, 12, 40, 75], [x.sum() - 80]


@add([(30, 300), (0.05, 0.8), (0.5, 4)])
def turning_a_bar(x: Array) -> Outcome:
    """The cost of machining, by speed, feed and depth, with limits on power and finish."""
    speed, feed, depth = x
    time, life = 900 / (speed * feed * depth), 6e9 / (speed**4 * feed**1.5 * depth**0.7)
    return time * (0.8 + 6 / life), [0.03 * speed * feed**0.8 * depth - 7, 39 * feed**2 - 3.2]


# Several local minima, and undefined regions


@add([(-pi, pi)] * 3)
def robot_arm(x: Array) -> Outcome:
    """The miss of a three-link arm, and a little for moving. The elbow can be up or down."""
    tip = exp(1j * np.cumsum(x)) @ [1, 0.8, 0.4]
    return abs(tip - (0.3 + 1.2j)) ** 2 + 0.02 * squares(x - [0.2, 0.3, -0.4])


@add([(0, 1)] * 3)
def chemical_equilibrium(x: Array) -> Outcome:
    """The Gibbs energy of four species. It is undefined if the fourth's share is negative."""
    shares = np.append(x, 1 - x.sum())
    return shares @ (log(shares) + np.array([-1, 0.5, -0.3, 2])) + 1.5 * x[0] * x[2]
