"""Standard smooth problems, the held-out half. A name's number is the one in its source."""

import numpy as np
from numpy import cos, exp, log, pi, sin, sqrt
from scipy.spatial.distance import pdist

from ..problem import HS, MGH, Array, Collection, Outcome, squares

PROBLEMS = Collection(__file__)
add = PROBLEMS.add


@add([(1, 5), (0, 5)], HS, 8 / 3, [1.125, 0.125])
def hs4(x: Array) -> Outcome:
    return (x[0] + 1) ** 3 / 3 + x[1]


@add([(-15, 15)] * 2, HS, -1, [-10, 10])
def hs10(x: Array) -> Outcome:
    a, b = x
    return a - b, [3 * a**2 - 2 * a * b + b**2 - 1]


@add([(-10, 10)] * 2, HS, -30, [0, 0])
def hs12(x: Array) -> Outcome:
    a, b = x
    return a**2 / 2 + b**2 - a * b - 7 * (a + b), [4 * a**2 + b**2 - 25]


@add([(2, 50), (0, 50)], HS, 5, [2, 2])
def hs18(x: Array) -> Outcome:
    a, b = x
    return 0.01 * a**2 + b**2, [25 - a * b, 25 - x @ x]


@add([(-5, 5)] * 2, HS, 1, [2, 2])
def hs22(x: Array) -> Outcome:
    a, b = x
    return (a - 2) ** 2 + (b - 1) ** 2, [a + b - 2, a**2 - b]


@add([(0, 6)] * 2, HS, -1, [1, 0.5])
def hs24(x: Array) -> Outcome:
    a, b = x
    return ((a - 3) ** 2 - 9) * b**3 / (27 * sqrt(3)), [
        b - a / sqrt(3),
        -a - sqrt(3) * b,
        a + sqrt(3) * b - 6,
    ]


@add([(1, 10), (-10, 10), (-10, 10)], HS, 1, [1, 1, 1])
def hs30(x: Array) -> Outcome:
    return x @ x, [1 - x[0] ** 2 - x[1] ** 2]


@add([(-10, 10)] * 4, HS, 0, [-3, -1, -3, -1], scale=1)
def hs38(x: Array) -> Outcome:
    a, b, c, d = x
    valleys = 100 * (b - a**2) ** 2 + (1 - a) ** 2 + 90 * (d - c**2) ** 2 + (1 - c) ** 2
    return valleys + 10.1 * ((b - 1) ** 2 + (d - 1) ** 2) + 19.8 * (b - 1) * (d - 1)


@add([(0, 10)] * 4, HS, -15, [0] * 4)
def hs44(x: Array) -> Outcome:
    a, b, c, d = x
    return a - b - c - (a - b) * (c - d), [
        a + 2 * b - 8,
        4 * a + b - 12,
        3 * a + 4 * b - 12,
        2 * c + d - 8,
        c + 2 * d - 8,
        c + d - 5,
    ]


@add([(1e-5, 500)] * 3, HS, 6299.842428, [1] * 3)
def hs64(x: Array) -> Outcome:
    return x @ [5, 20, 10] + 1 / x @ [50000, 72000, 144000], [1 / x @ [4, 32, 120] - 1]


@add([(0.001, 1e5 * k) for k in (4, 3, 2, 1)], HS, 727.67937, [1] * 4)
def hs72(x: Array) -> Outcome:
    return 1 + x.sum(), [
        1 / x @ [4, 2.25, 1, 0.25] - 0.0401,
        1 / x @ [0.16, 0.36, 0.64, 0.64] - 0.010085,
    ]


@add([(0, 5)] * 4, HS, -4.681818, [0.5] * 4)
def hs76(x: Array) -> Outcome:
    a, b, c, d = x
    f = x**2 @ [1, 0.5, 1, 0.5] - a * c + c * d - a - 3 * b + c - d
    return f, [a + 2 * b + c + d - 5, 3 * a + b + 2 * c - d - 4, 1.5 - b - 4 * c]


HS86_QUADRATIC = np.array(
    [
        [30, -20, -10, 32, -10],
        [-20, 39, -6, -31, 32],
        [-10, -6, 10, -6, -10],
        [32, -31, -6, 39, -20],
        [-10, 32, -10, -20, 30],
    ]
)
HS86_ROWS = np.array(
    [
        [-16, 2, 0, 1, 0],
        [0, -2, 0, 4, 2],
        [-3.5, 0, 2, 0, 0],
        [0, -2, 0, -4, -1],
        [0, -9, -2, 1, -2.8],
        [2, 0, -4, 0, 0],
        [-1, -1, -1, -1, -1],
        [-1, -2, -3, -2, -1],
        [1, 2, 3, 4, 5],
        [1, 1, 1, 1, 1],
    ]
)


@add([(0, 5)] * 5, HS, -32.348679, [0, 0, 0, 0, 1])
def hs86(x: Array) -> Outcome:
    f = x @ [-15, -27, -36, -18, -12] + x @ HS86_QUADRATIC @ x + x**3 @ [4, 8, 10, 6, 2]
    return f, [-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1] - HS86_ROWS @ x


@add([(-10, 10)] * 7, HS, 680.630057, [1, 2, 0, 4, 0, 1, 1])
def hs100(x: Array) -> Outcome:
    a, b, c, d, e, p, q = x
    f = (a - 10) ** 2 + 5 * (b - 12) ** 2 + c**4 + 3 * (d - 11) ** 2 + 10 * e**6
    return f + 7 * p**2 + q**4 - 4 * p * q - 10 * p - 8 * q, [
        2 * a**2 + 3 * b**4 + c + 4 * d**2 + 5 * e - 127,
        7 * a + 3 * b + 10 * c**2 + d - e - 282,
        23 * a + b**2 + 6 * p**2 - 8 * q - 196,
        4 * a**2 + b**2 - 3 * a * b + 2 * c**2 + 5 * p - 11 * q,
    ]


@add([(0.1, 10)] * 8, HS, 3.9511634, [6, 3, 0.4, 0.2, 6, 6, 1, 0.5])
def hs104(x: Array) -> Outcome:
    a, b, c, d, e, p, q, r = x
    f = 0.4 * (a / q) ** 0.67 + 0.4 * (b / r) ** 0.67 + 10 - a - b
    return f, [
        0.0588 * e * q + 0.1 * a - 1,
        0.0588 * p * r + 0.1 * (a + b) - 1,
        4 * c / e + 2 / (c**0.71 * e) + 0.0588 * q / c**1.3 - 1,
        4 * d / p + 2 / (d**0.71 * p) + 0.0588 * r / d**1.3 - 1,
        1 - f,
        f - 4.2,
    ]


# The book gives 7049.3309. The lower value is that of the same problem as g10 of CEC 2006.
@add(
    [(100, 1e4), (1e3, 1e4), (1e3, 1e4)] + [(10, 1e3)] * 5,
    HS,
    7049.248,
    [5000, 5000, 5000, 200, 350, 150, 225, 425],
)
def hs106(x: Array) -> Outcome:
    a, b, c, d, e, p, q, r = x
    return a + b + c, [
        0.0025 * (d + p) - 1,
        0.0025 * (e + q - d) - 1,
        0.01 * (r - e) - 1,
        833.33252 * d + 100 * a - a * p - 83333.333,
        1250 * (e - d) + b * (d - q),
        1250000 + c * (e - r) - 2500 * e,
    ]


@add([(-2, 2)] * 8 + [(0, 2)], HS, -0.8660254, [1] * 9)
def hs108(x: Array) -> Outcome:
    a, b, c, d, e, p, q, r, s = x
    areas = np.array([a * d - b * c, c * s, -e * s, e * r - p * q])
    across = np.array([c, 0, e, a, a - e, a - q, c - e, c - q, q])
    up = np.array([d, s, p, b - s, b - p, b - r, d - p, d - r, r - s])
    return -areas.sum() / 2, [*(across**2 + up**2 - 1), *-areas]


@add([(2.001, 9.999)] * 10, HS, -45.77847, [9] * 10)
def hs110(x: Array) -> Outcome:
    return squares(log(x - 2)) + squares(log(10 - x)) - x.prod() ** 0.2


@add(
    [(8, 21), (43, 57), (3, 16)] + [(0, 90), (0, 120), (0, 60)] * 4,
    HS,
    664.82045,
    [20, 55, 15] + [20, 60, 20] * 4,
)
def hs118(x: Array) -> Outcome:
    output = x.reshape(5, 3)
    change = np.diff(output, axis=0)
    f = np.sum(output @ [2.3, 1.7, 2.2] + output**2 @ [1e-4, 1e-4, 1.5e-4])
    shortfall = [60, 50, 70, 85, 100] - output.sum(axis=1)
    return f, [*(-7 - change).ravel(), *(change - [6, 7, 6]).ravel(), *shortfall]


@add([(-20, 20)] * 2, MGH, 0, [0.5, -2], scale=1)
def mgh2_freudenstein_roth(x: Array) -> Outcome:
    a, b = x
    return squares([a - 13 + ((5 - b) * b - 2) * b, a - 29 + ((b + 1) * b - 14) * b])


@add([(0, 2e6), (0, 2)], MGH, 0, [1, 1], scale=1)
def mgh4_brown_badly_scaled(x: Array) -> Outcome:
    return squares([x[0] - 1e6, x[1] - 2e-6, x.prod() - 2])


@add([(-1, 1)] * 2, MGH, 124.362, [0.3, 0.4])
def mgh6_jennrich_sampson(x: Array) -> Outcome:
    i = np.arange(1, 11)
    return squares(2 + 2 * i - exp(i * x[0]) - exp(i * x[1]))


@add([(-1, 2), (0.1, 5), (0.1, 5)], MGH, 8.21487e-3, [1] * 3)
def mgh8_bard(x: Array) -> Outcome:
    y = np.array([14, 18, 22, 25, 29, 32, 35, 39, 37, 58, 73, 96, 134, 210, 439]) / 100
    u = np.arange(1, 16)
    return squares(y - x[0] - u / ((16 - u) * x[1] + np.minimum(u, 16 - u) * x[2]))


@add([(0.001, 0.1), (2000, 8000), (200, 500)], MGH, 87.9458, [0.02, 4000, 250])
def mgh10_meyer(x: Array) -> Outcome:
    y = [34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744]
    y += [8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872]
    return squares(x[0] * exp(x[1] / (45 + 5 * np.arange(1, 17) + x[2])) - y)


@add([(0, 5), (6, 20), (0, 20)], MGH, 0, [0, 10, 20], scale=0.01)
def mgh12_box(x: Array) -> Outcome:
    t = np.arange(1, 11) / 10
    return squares(exp(-t * x[0]) - exp(-t * x[1]) - x[2] * (exp(-t) - exp(-10 * t)))


@add([(-30, 30)] * 4, MGH, 85822.2, [25, 5, -5, -1])
def mgh16_brown_dennis(x: Array) -> Outcome:
    t = np.arange(1, 21) / 5
    return squares((x[0] + t * x[1] - exp(t)) ** 2 + (x[2] + x[3] * sin(t) - cos(t)) ** 2)


@add([(0, 20)] * 6, MGH, 0, [1, 2, 1, 1, 1, 1], scale=0.01)
def mgh18_biggs(x: Array) -> Outcome:
    t = np.arange(1, 14) / 10
    y = exp(-t) - 5 * exp(-10 * t) + 3 * exp(-4 * t)
    return squares(x[2] * exp(-t * x[0]) - x[3] * exp(-t * x[1]) + x[5] * exp(-t * x[4]) - y)


@add([(-3, 3)] * 6, MGH, 2.28767e-3, [0] * 6)
def mgh20_watson(x: Array) -> Outcome:
    powers = np.vander(np.arange(1, 30) / 29, 6, increasing=True)
    slope = powers[:, :5] @ (np.arange(1, 6) * x[1:])
    return squares(slope - (powers @ x) ** 2 - 1) + x[0] ** 2 + (x[1] - x[0] ** 2 - 1) ** 2


@add([(-2, 2)] * 4, MGH, 9.37629e-6, [0.5] * 4)
def mgh24_penalty(x: Array) -> Outcome:
    grown, y = exp(x / 10), exp(np.arange(1, 5) / 10)
    small = squares(grown[1:] + grown[:-1] - y[1:] - y[:-1]) + squares(grown[1:] - exp(-0.1))
    return (x[0] - 0.2) ** 2 + 1e-5 * small + (x**2 @ [4, 3, 2, 1] - 1) ** 2


@add([(-1, 2)] * 5, MGH, 0, [0.2] * 5, scale=0.01)
def mgh26_trigonometric(x: Array) -> Outcome:
    return squares(5 - cos(x).sum() + np.arange(1, 6) * (1 - cos(x)) - sin(x))


@add([(-1, 1)] * 10, MGH, 0, [k * (k - 11) / 121 for k in range(1, 11)], scale=1e-3)
def mgh28_boundary_value(x: Array) -> Outcome:
    t = np.arange(1, 11) / 11
    return squares((x + t + 1) ** 3 / 242 - np.diff([0, *x, 0], 2))


@add([(-2, 2)] * 12, MGH, 0, [-1] * 12, scale=1)
def mgh30_broyden_tridiagonal(x: Array) -> Outcome:
    padded = np.array([0, *x, 0])
    return squares((3 - 2 * x) * x - padded[:-2] - 2 * padded[2:] + 1)


@add([(-3, 3)] * 9, MGH, 6, [1] * 9)
def mgh32_linear(x: Array) -> Outcome:
    common = 2 * x.sum() / 15 + 1
    return squares(x - common) + 6 * common**2


@add([(0.01, 100)] * 5, "Fleury and Braibant (1986)", 1.339956)
def cantilever(x: Array) -> Outcome:
    return 0.0624 * x.sum(), [x**-3 @ [61, 37, 19, 7, 1] - 1]


@add([(10, 80), (10, 50), (0.9, 5), (0.9, 5)], "Gold and Krishnamurty (1997)", 0.0130741)
def i_beam(x: Array) -> Outcome:
    h, b, web, flange = x
    inner = h - 2 * flange
    inertia = web * inner**3 / 12 + b * flange**3 / 6 + b * flange * (h - flange) ** 2 / 2
    stress = 15000 * h / inertia + 15000 * b / (inner * web**3 + 2 * flange * b**3)
    return 5000 / inertia, [2 * b * flange + web * inner - 300, stress - 16]


@add(
    [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
    "Golinski (1973)",
    2994.4711,
)
def speed_reducer(x: Array) -> Outcome:
    b, m, z, l1, l2, d1, d2 = x
    f = 0.7854 * b * m**2 * (3.3333 * z**2 + 14.9334 * z - 43.0934) - 1.508 * b * (d1**2 + d2**2)
    f += 7.4777 * (d1**3 + d2**3) + 0.7854 * (l1 * d1**2 + l2 * d2**2)
    ratios = [
        27 / (b * m**2 * z),
        397.5 / (b * m**2 * z**2),
        1.93 * l1**3 / (m * z * d1**4),
        1.93 * l2**3 / (m * z * d2**4),
        sqrt((745 * l1 / (m * z)) ** 2 + 16.9e6) / (110 * d1**3),
        sqrt((745 * l2 / (m * z)) ** 2 + 157.5e6) / (85 * d2**3),
        m * z / 40,
        5 * m / b,
        b / (12 * m),
        (1.5 * d1 + 1.9) / l1,
        (1.1 * d2 + 1.9) / l2,
    ]
    return f, np.array(ratios) - 1


@add([(0.2, 4), (0.1, 1.6)], "Svanberg (1987), The Method of Moving Asymptotes", 1.5087)
def two_bar_truss(x: Array) -> Outcome:
    a, b = x
    length = sqrt(1 + b**2)
    return a * length, [0.124 * length * (8 + sign / b) / a - 1 for sign in (1, -1)]


@add([(-pi, pi)] * 9, "Thomson (1904), with six charges", 9.985281)
def charges_on_a_sphere(x: Array) -> Outcome:
    polar, azimuth = np.array([0, *x[:5]]), np.array([0, 0, *x[5:]])
    points = np.column_stack([sin(polar) * cos(azimuth), sin(polar) * sin(azimuth), cos(polar)])
    return np.sum(1 / pdist(points))


@add([(0.1, 10)] * 3, "Duffin, Peterson and Zener (1967), Geometric Programming", 100)
def gravel_box(x: Array) -> Outcome:
    a, b, c = x
    return 40 / (a * b * c) + 40 * b * c + 20 * a * c + 10 * a * b
