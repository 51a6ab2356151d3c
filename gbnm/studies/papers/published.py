"""The figures that the two papers print, as printed: "mean±standard deviation".

Globalized: Luersen and Le Riche, "Globalized Nelder-Mead method for engineering optimization".
Constrained: Luersen, Le Riche and Guyon, "A constrained, globalized, and bounded Nelder-Mead
method for engineering optimization". Both 2004.
"""

# Globalized, Tables 1 and 2: Pnfm on f1, f2 and f3, by Nr
MISSED_WITH_STARTS = {
    1: "0.96904 0.99679 0.49420",
    2: "0.93201 0.99597 0.33697",
    3: "0.92247 0.99549 0.27986",
    10: "0.87097 0.99752 0.15167",
    20: "0.82177 0.99876 0.14210",
    50: "0.77436 0.99960 0.11170",
    1000: "0.79485 0.99974 0.08178",
}
MISSED_WITH_STARTS_AND_OPTIMA = {
    1: "0.96904 0.99679 0.49420",
    2: "0.93323 0.99444 0.29337",
    3: "0.91236 0.99860 0.23685",
    10: "0.84521 0.99862 0.09115",
    20: "0.79950 0.99945 0.07130",
    50: "0.74687 0.99971 0.04735",
    1000: "0.71452 0.99982 0.02681",
}

# By budget: GBNM's best value and its successes in 100 runs, then the same for the EA
GRIEWANK = {  # Globalized, Table 3
    200: "19.321±26.709 0 36.497±15.537 0",
    1000: "-0.526±0.499 0 4.861±1.920 0",
    5000: "-0.947±0.074 15 0.090±0.096 2",
    10000: "-0.982±0.024 30 -0.157±0.221 29",
}
TEST_1 = {  # Constrained, Table 1
    500: "-0.093768±0.011755 100 -0.059676±0.029717 92",
    1000: "-0.095825±0.00000 100 -0.064979±0.032577 100",
    2000: "-0.095825±0.00000 100 -0.087380±0.019187 100",
}
TEST_2 = {  # Constrained, Table 1
    500: "694.00±15.36 69 904.14±102.65 65",
    1000: "685.18±3.47 86 755.35±43.45 86",
    2000: "683.49±2.40 99 718.74±27.97 86",
}
CONSTRAINED_EX = {  # Constrained, Table 3
    100: "14.4906±0.0862 47 13.9060±0.3287 44",
    200: "14.5302±0.0059 97 14.2502±0.2090 56",
    500: "14.5311±0.0000 99 14.4550±0.0965 70",
}
BUCKLING_48 = {  # Constrained, Table 5
    200: "1.4260±0.0513 78 1.4557±0.0134 69",
    500: "1.4883±0.0145 99 1.4806±0.0073 83",
    1000: "1.4959±0.0125 100 1.4919±0.0035 94",
}

# Globalized, Table 4: the eight angles by budget, for GBNM and then the EA
BUCKLING_32 = {
    300: (
        "45.04±0.47 44.97±0.54 45.02±0.83 45.38±4.61 45.38±4.37 44.97±11.53 43.28±17.46 "
        "49.65±23.47",
        "45.09±1.75 44.91±1.96 45.23±2.67 44.55±3.00 44.78±3.66 45.02±5.19 45.16±8.80 44.85±15.69",
    ),
    500: (
        "45.01±0.17 45.03±0.22 45.00±0.39 45.08±0.40 45.04±0.29 44.97±0.46 45.05±0.92 45.18±4.22",
        "45.13±1.09 44.95±1.28 44.99±1.61 44.95±1.90 44.80±2.22 45.00±3.22 44.70±4.49 46.45±11.30",
    ),
    1000: (
        "45.00±0.02 45.00±0.02 45.00±0.03 45.00±0.05 44.99±0.04 45.00±0.06 44.98±0.15 45.02±0.44",
        "44.96±0.60 44.98±0.61 44.96±0.71 45.07±0.95 44.99±1.12 44.92±1.17 45.13±1.71 45.27±4.95",
    ),
}

# Globalized, Table 5: optima of Ex found in 2,000 analyses, by Nr
EX_OPTIMA = {
    1: "8.92±1.19",
    2: "9.11±1.13",
    3: "9.48±1.22",
    10: "9.50±1.13",
    50: "9.79±1.25",
    1000: "10.03±1.41",
}

# Constrained, Table 2: optima of Test 1 from one run; the last is infeasible
TEST_1_OPTIMA = {
    (1.22797, 4.24537): "-0.095825",
    (1.73414, 4.74608): "-0.0291438",
    (1.32441, 3.43043): "-0.0272629",
    (1.67400, 3.80228): "-0.0258123",
    (0.0386021, 4.22424): "-55.7608",
}

# The papers give no tolerances. We read these off the table above, whose active constraints are met
# to about 1e-9, and use them wherever λ adapts. λ rises only while a search finds better points, so
# a search that the small or the flat test ends any sooner leaves λ too low.
RECOVERED_TOLERANCE = {"small_tol": 1e-9, "flat_tol": 0.0}

# Constrained, Table 4: near-optimal stacks from one run, with Ex, Gxy and νxy
EX_DESIGNS = {
    (41.7, 57.7, 46.2, 39.5): "14.53 12.00 0.50",
    (43.0, 45.2, 39.1, 57.8): "14.53 12.00 0.50",
    (48.5, 34.9, 47.4, 53.9): "14.53 12.00 0.50",
    (49.7, 45.4, 35.4, 54.2): "14.53 12.00 0.50",
    (51.9, 52.1, 45.5, 35.1): "14.53 12.00 0.50",
    (57.7, 38.8, 45.0, 43.6): "14.52 12.00 0.50",
}

# Constrained, section 3: on Rosenbrock
ROSENBROCK_PENALTY = "0.500000±0.000001"
ROSENBROCK_ANALYSES = "746±178"
