"""Writes test/stats/reference.json with mpmath, by other formulas than the library's. Run from the project's root.

A row is [distribution, parameters, x, ln density, lower tail, upper tail].
"""
import json

from mpmath import *

mp.dps = 40
rows = []


def add(name, parameters, xs, law, digits=40):
    for x in xs:
        with workdps(digits):
            density, lower, upper = law(mpf(x), *map(mpf, parameters.values()))
            rows.append([name, parameters, x, float(log(density)), float(lower), float(upper)])


def tail_integral(f, x, step):
    """The integral of a bell-shaped f from x outwards, where it changes over the distance `step`."""
    return abs(quad(lambda t: f(t) / f(x), [x + step * k for k in (0, 1, 3, 8, 20, 50, 100)])) * f(x)


def from_bell(f, x, mean, sd):
    outer = tail_integral(f, x, sign(x - mean) * sd / (1 + abs(x - mean) / sd))
    return (f(x), outer, 1 - outer) if x < mean else (f(x), 1 - outer, outer)


def normal(x, mean, sd):
    return npdf(x, mean, sd), ncdf(x, mean, sd), ncdf(-x, -mean, sd)


def log_normal(x, mean, sd):
    density, lower, upper = normal(log(x), mean, sd)
    return density / x, lower, upper


def gamma_law(x, a, scale):
    f = lambda t: exp((a - 1) * log(t / scale) - t / scale - loggamma(a)) / scale
    if a > 1e5:
        return from_bell(f, x, a * scale, sqrt(a) * scale)
    return f(x), gammainc(a, 0, x / scale, regularized=True), gammainc(a, x / scale, regularized=True)


def beta_law(x, a, b):
    f = lambda t: exp((a - 1) * log(t) + (b - 1) * log1p(-t) - log(beta(a, b)))
    if min(a, b) > 1e5:
        return from_bell(f, x, a / (a + b), sqrt(a * b / (a + b) ** 3))
    return f(x), betainc(a, b, 0, x, regularized=True), betainc(b, a, 0, 1 - x, regularized=True)


def fisher(x, m, n):
    density, lower, upper = beta_law(m * x / (m * x + n), m / 2, n / 2)
    return density * m * n / (m * x + n) ** 2, lower, upper


def student(x, df):
    f = lambda t: (1 + t * t / df) ** (-(df + 1) / 2) / sqrt(df) / beta(df / 2, 0.5)
    if df > 1e5:
        return from_bell(f, x, 0, 1)
    outer = betainc(df / 2, 0.5, 0, df / (df + x * x), regularized=True) / 2
    return (f(x), outer, 1 - outer) if x < 0 else (f(x), 1 - outer, outer)


def weibull(x, k, scale):
    h = (x / scale) ** k
    return k / x * h * exp(-h), -expm1(-h), exp(-h)


def cauchy(x, location, scale):
    z = (x - location) / scale
    return 1 / (pi * scale * (1 + z * z)), atan2(1, -z) / pi, atan2(1, z) / pi


def noncentral_chi(x, df, nc):
    f = lambda t: exp(-(t + nc) / 2) * (t / nc) ** (df / 4 - 0.5) * besseli(df / 2 - 1, sqrt(nc * t)) / 2
    if nc > 1e4:
        return from_bell(f, x, df + nc, sqrt(2 * df + 4 * nc))
    terms = [(exp(-nc / 2) * (nc / 2) ** j / factorial(j), gamma_law(x, df / 2 + j, 2)) for j in range(250)]
    return f(x), fsum(w * g[1] for w, g in terms), fsum(w * g[2] for w, g in terms)


def noncentral_t(t, df, delta):
    """The series in incomplete beta functions, at a precision that outlasts its cancellation."""
    if t < 0:
        density, lower, upper = noncentral_t(-t, df, -delta)
        return density, upper, lower
    y = df / (df + t * t)
    weight = lambda j: exp(-delta * delta / 2) * (delta / sqrt(2)) ** j / gamma(j / mpf(2) + 1) / 2
    upper = fsum(weight(j) * betainc(df / 2, (j + 1) / mpf(2), 0, y, regularized=True) for j in range(450))
    slopes = (weight(j) * y ** (df / 2) * (1 - y) ** ((j + 1) / mpf(2)) / beta(df / 2, (j + 1) / mpf(2)) for j in range(450))
    return 2 * fsum(slopes) / t, 1 - upper, upper


def kolmogorov(x):
    lower = lambda t: 1 + 2 * fsum((-1) ** k * exp(-2 * k * k * t * t) for k in range(1, 500))
    return -8 * x * fsum((-1) ** k * k * k * exp(-2 * k * k * x * x) for k in range(1, 500)), lower(x), 1 - lower(x)


def bromwich(log_transform, x, c, step):
    """The density and the tails, from the Laplace transform on the line Re s = c, by the trapezoidal rule."""
    first = exp(log_transform(c) + c * x).real
    density, tail, k = first / 2, first / c / 2, 0
    while True:
        k += 1
        s = mpc(c, k * step)
        term = exp(log_transform(s) + s * x)
        density, tail = density + term.real, tail + (term / s).real
        if abs(term) < 1e-19 * first:
            tail *= step / pi
            return (density * step / pi, tail, 1 - tail) if c > 0 else (density * step / pi, 1 + tail, -tail)


def landau(x):
    if x < 2:
        c = max(1, exp(-1 - x))
        return bromwich(lambda s: s * log(s), x, c, sqrt(c) / 10)
    moment = lambda k: quad(lambda s: (s / x) ** (k - s / x) * exp(-s) * sin(pi * s / x) * x ** (k + 1), [0, 1, 5, 20, 90])
    upper = moment(-1) / pi / x
    return moment(0) / pi / x**2, 1 - upper, upper


def vavilov(x, kappa, beta2):
    def log_transform(s):
        z = mpc(s) / kappa
        return kappa * (1 + beta2 * euler) + s * log(kappa) + (s + kappa * beta2) * (log(z) + e1(z)) - kappa * exp(-z)

    exponent = lambda s: log_transform(s).real + s * x
    c = min((side * mpf(1.03) ** k for side in (-1, 1) for k in range(-60, 400)), key=exponent)
    curvature = (exponent(1.01 * c) - 2 * exponent(c) + exponent(0.99 * c)) / (c / 100) ** 2
    period = (45 - exponent(c)) / abs(c) + 20 * sqrt(curvature) + (12 / kappa if c < 0 else 0)
    return bromwich(log_transform, x, c, 2 * pi / period)


def counts(mass, ratio, lower, upper, mean):
    """Sums the nearer tail by the recurrence ratio(j) = P(j + 1)/P(j)."""

    def law(k, *_):
        j, term, total = k, mass(k), 0
        if k < mean:
            while j >= lower and term > 1e-20 * total:
                total, term, j = total + term, term / ratio(j - 1) if j > lower else 0, j - 1
            return mass(k), total, 1 - total
        while j < upper and term > 1e-20 * total:
            term, j = term * ratio(j), j + 1
            total += term
        return mass(k), 1 - total, total

    return law


def add_binomial(n, p, ks):
    mass = lambda k: binomial(n, k) * mpf(p) ** k * (1 - mpf(p)) ** (n - k)
    add("binomial", {"n": n, "p": p}, ks, counts(mass, lambda j: (n - j) / (j + 1) * p / (1 - mpf(p)), 0, n, n * p))


def add_poisson(mean, ks):
    mass = lambda k: exp(k * log(mean) - mean - loggamma(k + 1))
    add("poisson", {"mean": mean}, ks, counts(mass, lambda j: mean / (j + 1), 0, inf, mean))


def add_hypergeometric(size, marked, n, ks):
    mass = lambda k: binomial(marked, k) * binomial(size - marked, n - k) / binomial(size, n)
    ratio = lambda j: (marked - j) * (n - j) / ((j + 1) * (size - marked - n + j + 1))
    law = counts(mass, ratio, max(0, n + marked - size), min(n, marked), n * marked / size)
    add("hypergeometric", {"population": size, "successes": marked, "draws": n}, ks, law)


add("normal", {"mean": 0, "sd": 1}, [-37, -5, 0.3, 9], normal)
add("normal", {"mean": 100, "sd": 0.25}, [91, 100.5], normal)
add("logNormal", {"meanLog": 1, "sdLog": 3}, [1e-40, 2, 1e30], log_normal)
add("exponential", {"scale": 4}, [1e-300, 1, 2700], lambda x, scale: weibull(x, 1, scale))
add("weibull", {"shape": 0.3, "scale": 1e20}, [1e-300, 1e19, 1e29], weibull)
add("weibull", {"shape": 7, "scale": 2}, [1e-40, 1.5, 5], weibull)
add("cauchy", {"location": 1, "scale": 2}, [-1e299, 0, 1e9], cauchy)
add("gamma", {"shape": 0.001, "scale": 1e30}, [1e-300, 1e28, 6e32], gamma_law)
add("gamma", {"shape": 2, "scale": 0.5}, [1e-150, 1, 340], gamma_law)
add("gamma", {"shape": 1e14, "scale": 1}, [1e14 - 3.6e8, 1e14 + 1e6, 1e14 + 3e8], gamma_law)
add("chiSquared", {"df": 7}, [1e-80, 5, 1300], lambda x, df: gamma_law(x, df / 2, 2))
add("beta", {"a": 0.01, "b": 30}, [1e-300, 0.01, 0.999], beta_law, 340)
add("beta", {"a": 2.5, "b": 0.5}, [1e-110, 0.6, 1 - 2**-40], beta_law)
add("beta", {"a": 1e12, "b": 3e12}, [0.249993, 0.2500001, 0.250005], beta_law)
add("fisherF", {"df1": 0.5, "df2": 1}, [1e-307, 2, 1e308], fisher, 400)
add("fisherF", {"df1": 12, "df2": 400}, [1e-45, 1.1, 900], fisher, 80)
add("studentT", {"df": 0.1}, [-1e300, -3, 1e160], student)
add("studentT", {"df": 5}, [-1e59, 0.001, 12], student)
add("studentT", {"df": 1e15}, [-36, 0.5, 8], student, 60)
add("noncentralChiSquared", {"df": 0.01, "noncentrality": 0.02}, [1e-200, 0.5, 1200], noncentral_chi)
add("noncentralChiSquared", {"df": 5, "noncentrality": 30}, [1e-100, 33, 1500], noncentral_chi)
add("noncentralChiSquared", {"df": 3, "noncentrality": 2e5}, [1.7e5, 2.005e5, 2.3e5], noncentral_chi)
add("noncentralChiSquared", {"df": 10, "noncentrality": 1e14}, [1e14 - 7e8, 1e14 + 1e7], noncentral_chi)
add("noncentralT", {"df": 0.05, "noncentrality": 2}, [-1e200, 0.1, 1e9], noncentral_t, 50)
add("noncentralT", {"df": 10, "noncentrality": 7}, [-1e20, -1, 6, 1e25], noncentral_t, 70)
add("noncentralT", {"df": 300, "noncentrality": -1.5}, [-60, -1, 20], noncentral_t, 70)
add("kolmogorov", {}, [0.045, 0.5, 0.84, 0.86, 18], kolmogorov, 330)
add("landau", {}, [-7.4, -3, 0, 1.9, 3.9, 4.1, 50, 1e12, 1e140], landau, 25)
add("vavilov", {"kappa": 0.05, "beta2": 0.9}, [-6, 1, 40], vavilov, 25)
add("vavilov", {"kappa": 1, "beta2": 0}, [-7, 0, 100], vavilov, 25)
add("vavilov", {"kappa": 10, "beta2": 1}, [-7, -3.7, 10], vavilov, 25)
add("vavilov", {"kappa": 1e6, "beta2": 0.5}, [-14.76, -14.737], vavilov, 30)
add_binomial(40, 0.3, [0, 11, 39])
add_binomial(10**15, 1e-13, [2, 100, 600])
add_binomial(10**7, 0.75, [7450000, 7500100])
add_poisson(1e-9, [0, 25])
add_poisson(650.5, [0, 640, 1700])
add_hypergeometric(49, 6, 6, [0, 1, 5])
add_hypergeometric(10**15, 10**6, 10**6, [0, 40])
add_hypergeometric(5000, 3000, 2500, [900, 1500, 2100])
add_hypergeometric(2 * 10**8, 10**8, 9 * 10**7, [44875000, 44999000, 45020000])

with open("test/stats/reference.json", "w") as file:
    json.dump(rows, file)
