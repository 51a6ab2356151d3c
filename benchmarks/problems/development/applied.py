"""Problems of the sorts that users bring, the development half. All data are made up."""

import numpy as np
from numpy import cos, exp, log, pi, sqrt
from scipy.spatial.distance import pdist

from ..problem import Array, Collection, Outcome, distances, scatter, sites, squares

PROBLEMS = Collection(__file__)
add = PROBLEMS.add

# Design, in physical units


@add([(0.01, 0.2), (0.02, 0.5)])
def tin_can(x: Array) -> Outcome:
    """The metal in a can that holds 330 ml and fits a hand. Its ends are twice as thick."""
    r, h = x
    return 4 * pi * r**2 + 2 * pi * r * h, [330e-6 - pi * r**2 * h, r - 0.04]


@add([(0.02, 0.4), (0.05, 0.8)])
def timber_joist(x: Array) -> Outcome:
    """The mass of a 5 m joist under 4 kN/m, limited by stress in Pa, sag and slenderness."""
    b, h = x
    sag = 5 * 4000 * 5**4 / (384 * 11e9 * b * h**3 / 12)
    return 450 * 5 * b * h, [75000 / (b * h**2) - 12e6, sag - 5 / 300, h - 4 * b]


@add([(0.01, 0.2), (5e-4, 0.02)])
def drive_shaft(x: Array) -> Outcome:
    """The mass of a steel tube, limited by shear, twist, whirling and buckling of its wall."""
    d, t = x
    polar = pi * d**3 * t / 4
    return 7850 * 1.5 * pi * d * t, [
        1000 * d / polar / 120e6 - 1,
        3000 / (80e9 * polar) - 0.05,
        90 - 1280 * d,
        d / t - 60,
    ]


@add([(5e-4, 5e-3), (1e-3, 0.02), (0.01, 0.08)])
def heat_sink(x: Array) -> Outcome:
    """The thermal resistance of plate fins of some thickness, gap and height, within 300 g."""
    t, gap, height = x
    fins, film = 0.1 / (t + gap), 12 * np.tanh((gap / 0.006) ** 2)
    m = sqrt(2 * film / (200 * t))
    return 1 / (fins * 0.2 * film * np.tanh(m * height) / m), [2700 * fins * t * height * 0.1 - 0.3]


@add([(0.05, 1)] * 4)
def water_main(x: Array) -> Outcome:
    """The cost of four pipes in series that may lose 25 m of head."""
    lengths, flows = np.array([800, 500, 1200, 300]), np.array([0.2, 0.14, 0.08, 0.02])
    return 900 * lengths @ x**1.4, [np.sum(10.67 * lengths * (flows / 130) ** 1.852 / x**4.87) - 25]


@add([(1e-6, 1e-3), (1e-6, 1e-2), (2e4, 2e6)])
def buck_converter(x: Array) -> Outcome:
    """The cost of an inductor, a capacitor and switching losses, with limits on ripple."""
    inductance, capacitance, frequency = x
    ripple = 2.9 / (inductance * frequency)
    cost = 900 * inductance**0.75 + 60 * capacitance**0.6 + 2e-6 * frequency + 0.1 * ripple**2
    return cost, [ripple - 0.6, ripple / (8 * capacitance * frequency) - 0.005]


@add([(0.01, 0.1)] * 3 + [(0.05, 0.6)] * 3)
def stepped_beam(x: Array) -> Outcome:
    """The volume of a cantilever of three 1 m steps with 20 kN at its tip."""
    b, h = x[:3], x[3:]
    sag = 2e4 / (3 * 2e11) * np.sum(np.array([19, 7, 1]) * 12 / (b * h**3))
    return b @ h, [
        *(1.2e5 * np.array([3, 2, 1]) / (b * h**2) / 1.4e8 - 1),
        *(h - 12 * b),
        sag - 0.008,
    ]


@add([(300, 420), (10, 5000)])
def batch_reactor(x: Array) -> Outcome:
    """Minus the yield of B in A → B → C, less a charge for time, in kelvin and seconds."""
    temperature, time = x
    first, second = 4e4 * exp(-6000 / temperature), 3e9 * exp(-10500 / temperature)
    return 2e-5 * time - first / (second - first) * (exp(-first * time) - exp(-second * time))


# Fits by least squares


@add([(0, 100), (0, 50)])
def enzyme_kinetics(x: Array) -> Outcome:
    """Michaelis and Menten's law."""
    s = np.geomspace(0.05, 20, 12)
    return squares(x[0] * s / (x[1] + s) - 12 * s / (0.8 + s) - scatter(12, 0.3))


@add([(0, 10), (0, 2), (0.5, 12), (-pi, pi)])
def ringing(x: Array) -> Outcome:
    """A damped oscillation, whose frequency has several local minima."""
    t = np.linspace(0, 5, 60)
    y = 3 * exp(-0.4 * t) * cos(5.2 * t + 0.7) + scatter(60, 0.15)
    return squares(x[0] * exp(-x[1] * t) * cos(x[2] * t + x[3]) - y)


@add([(0, 10), (0.01, 10)] * 2)
def two_decays(x: Array) -> Outcome:
    """A sum of two exponentials."""
    t = np.linspace(0, 8, 30)
    y = 4 * exp(-2.5 * t) + 1.5 * exp(-0.3 * t) + scatter(30, 0.05)
    return squares(x[0] * exp(-x[1] * t) + x[2] * exp(-x[3] * t) - y)


@add([(0, 5), (400, 500), (1, 30)] * 2 + [(0, 1)])
def two_peaks(x: Array) -> Outcome:
    """Two overlapping spectral lines on a baseline."""
    w = np.linspace(400, 500, 50)
    y = (
        2 * exp(-(((w - 440) / 9) ** 2))
        + 1.2 * exp(-(((w - 461) / 12) ** 2))
        + 0.2
        + scatter(50, 0.05)
    )
    return squares(
        x[0] * exp(-(((w - x[1]) / x[2]) ** 2)) + x[3] * exp(-(((w - x[4]) / x[5]) ** 2)) + x[6] - y
    )


# Fits whose variables are far smaller than 1, or span decades


@add([(1e-9, 1)] * 2)
def rates_over_nine_decades(x: Array) -> Outcome:
    """A bowl in the logarithms of two rates."""
    return 1 + squares(np.log10(x) + np.array([6, 3]))


@add([(1e-14, 1e-6), (1, 3), (0, 10)])
def diode(x: Array) -> Outcome:
    """Saturation current, ideality and series resistance, from voltages."""
    current = np.geomspace(1e-6, 0.1, 15)
    volts = 1.7 * 0.02585 * np.log1p(current / 3e-9) + 0.8 * current + scatter(15, 0.004)
    return squares(x[1] * 0.02585 * np.log1p(current / x[0]) + x[2] * current - volts)


@add([(0, 1e-7), (0, 5e-3)])
def diffusion_profile(x: Array) -> Outcome:
    """A diffusivity in m²/s and a surface concentration."""
    depth = np.linspace(1e-4, 4e-3, 16)
    y = 1.2e-3 * exp(-(depth**2) / (4 * 3600 * 4e-10)) + scatter(16, 3e-5)
    return squares(x[1] * exp(-(depth**2) / (4 * 3600 * x[0])) - y)


# Fits with kinks


@add([(-2, 2)] * 4, smooth=False)
def minimax_cubic(x: Array) -> Outcome:
    """The cubic that is nearest to the exponential at its worst."""
    t = np.linspace(-1, 1, 101)
    return np.abs(np.polyval(x, t) - exp(t)).max()


@add([(-10, 10)] * 3, smooth=False)
def robust_parabola(x: Array) -> Outcome:
    """Least absolute deviations, with outliers."""
    t = np.linspace(-2, 3, 25)
    y = 0.7 * t**2 - 1.5 * t + 2 + scatter(25, 0.3) + 6 * (np.arange(25) % 8 == 3)
    return np.abs(np.polyval(x, t) - y).sum()


@add([(-3, 3)] * 5, smooth=False)
def lasso(x: Array) -> Outcome:
    """A regression with a penalty that sets some coefficients to zero."""
    table = scatter(100, 1).reshape(20, 5)
    return squares(table @ (x - [1.5, 0, -0.8, 0, 0.05]) + scatter(20, 0.2)) + 2 * np.abs(x).sum()


# Control


@add([(0, 20), (0, 10), (0, 10)])
def pid_on_three_lags(x: Array) -> Outcome:
    """The squared error and effort after a step, for a plant of three first-order lags."""
    kp, ki, kd = x.tolist()
    a = b = y = integral = cost = 0.0
    for _ in range(100):
        integral += 0.15 * (1 - y)
        u = kp * (1 - y) + ki * integral - kd * (b - y)
        a, b, y = a + 0.15 * (u - a), b + 0.15 * (a - b), y + 0.15 * (b - y)
        cost += 0.15 * ((1 - y) ** 2 + 0.02 * (u - 1) ** 2)
    return cost


@add([(0, 10), (0, 3)], smooth=False)
def pi_with_a_saturating_valve(x: Array) -> Outcome:
    """The time-weighted absolute error, for a lag with dead time."""
    kp, ki = x.tolist()
    y = integral = cost = 0.0
    inputs = [0.0] * 5
    for step in range(100):
        integral += 0.3 * (1 - y)
        inputs.append(min(max(kp * (1 - y) + ki * integral, 0), 1.8))
        y += 0.3 * (inputs[step] - y) / 4
        cost += 0.09 * step * abs(1 - y)
    return cost


@add([(-2, 2)] * 6)
def cart_to_a_stop(x: Array) -> Outcome:
    """The effort of six pushes that take a cart past 5 m, slowly at the end."""
    speed = np.cumsum(x)
    return x @ x, [5 - np.sum(speed - x / 2), speed[-1] - 0.1, *(speed - 1.1)]


@add([(0.05, 3)] * 5)
def fastest_slide(x: Array) -> Outcome:
    """The time of a bead on six straight ramps, by the depths of their joints."""
    depth = np.array([0, *x, 1])
    speed = sqrt(19.62 * depth)
    return np.sum(2 * np.hypot(0.5, np.diff(depth)) / (speed[1:] + speed[:-1]))


# Geometry and location


@add([(0, 10)] * 2, smooth=False)
def depot(x: Array) -> Outcome:
    """Weighted distances. One customer is so heavy that the depot belongs on top of it."""
    return distances(sites(7, 0), x) @ [1, 2, 1, 7, 1, 1.5, 1]


@add([(0, 10)] * 2, smooth=False)
def radio_mast(x: Array) -> Outcome:
    """The distance to the farthest village."""
    return distances(sites(9, 10), x).max()


@add([(0, 10)] * 4, smooth=False)
def two_warehouses(x: Array) -> Outcome:
    """Each customer goes to the nearer one, which gives several local minima."""
    customers = sites(14, 20)
    return np.minimum(distances(customers, x[:2]), distances(customers, x[2:])).sum()


@add([(0, 1)] * 6 + [(0, 0.5)])
def three_discs_in_a_square(x: Array) -> Outcome:
    """Minus the radius of three equal discs."""
    centres, r = x[:6], x[6]
    return -r, [*(4 * r**2 - pdist(centres.reshape(3, 2)) ** 2), *(r - centres), *(centres + r - 1)]


# Optima on bounds and in corners


@add([(0, 1)] * 4)
def portfolio(x: Array) -> Outcome:
    """Risk less return. Some assets are not worth holding."""
    risk = np.array([0.1, 0.25, 0.18, 0.3])
    variance = 0.4 * (risk @ x) ** 2 + 0.6 * squares(risk * x)
    return 2 * variance - x @ [0.06, 0.11, 0.02, 0.04], [x.sum() - 1]


@add([(50, 300), (20, 150), (10, 100), (0, 80), (30, 200)])
def power_dispatch(x: Array) -> Outcome:
    """The hourly cost of five generators that meet 560 MW and the losses."""
    cost = x @ [18, 24, 31, 45, 21] + x**2 @ [0.008, 0.02, 0.03, 0.01, 0.025]
    return cost, [560 + 1e-4 * x @ x - x.sum()]


# Several local minima, and undefined regions


@add([(40, 200), (60, 300), (50, 250)])
def film_stack(x: Array) -> Outcome:
    """The mean reflectance of three coatings on glass, by their thicknesses in nm."""
    wavelengths = np.linspace(420, 680, 9)
    admittance = np.full(9, 1.52 + 0j)
    for index, thickness in zip((1.7, 2.1, 1.38), x, strict=True):
        shift = 1j * np.tan(2 * pi * index * thickness / wavelengths)
        admittance = index * (admittance + index * shift) / (index + admittance * shift)
    return 100 * np.mean(np.abs((1 - admittance) / (1 + admittance)) ** 2)


@add([(0, 10), (0, 5), (0.1, 3)])
def threshold_law(x: Array) -> Outcome:
    """A power law above a threshold. It is undefined if the threshold is above a reading."""
    t = np.linspace(2, 9, 15)
    return squares(x[0] * exp(x[2] * log(t - x[1])) - 2.2 * (t - 1.8) ** 0.6 - scatter(15, 0.08))
