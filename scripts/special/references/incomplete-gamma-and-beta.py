"""The incomplete gamma and beta functions and their inverses."""
import math

import mpmath as mp
import scipy.special
from sampling import Spec, choice, decades, integer, near, negative, signed, uniform


def fraction(numerator, denominator):
    """1/(denominator(0) + numerator(1)/(denominator(1) + ...)), by Lentz's method."""
    value = d = 1 / denominator(0)
    c = mp.inf
    for n in range(1, 100000):
        a, b = numerator(n), denominator(n)
        c, d = b + a / c, 1 / (b + a * d)
        value *= c * d
        if n > 1 and abs(c * d - 1) < mp.eps * 1e6:
            return value
    raise ValueError


def gamma_tail(a, x, upper):
    """mpmath's own function gives up at large a, where the fractions DLMF 8.9.1-2 take over."""
    if a < 500:
        return mp.gammainc(a, x, regularized=True) if upper else mp.gammainc(a, 0, x, regularized=True)
    if x > a:
        tail = fraction(lambda n: n * (a - n), lambda n: x - a + 2 * n + 1)
    else:
        tail = fraction(lambda n: -(a + n // 2) * x if n % 2 else n // 2 * x, lambda n: a + n)
    tail *= mp.exp(a * mp.log(x) - x - mp.loggamma(a))
    return tail if upper == (x > a) else 1 - tail


def beta_density(a, b, x):
    return mp.exp((a - 1) * mp.log(x) + (b - 1) * mp.log1p(-x) + mp.loggamma(a + b) - mp.loggamma(a) - mp.loggamma(b))


def beta_tail(a, b, x, upper):
    """DLMF 8.17.22."""
    if not 0 < x < 1:
        return None
    density = beta_density(a, b, x) * x * (1 - x)
    if x > (a + 1) / (a + b + 2):
        a, b, x, upper = b, a, 1 - x, not upper

    def numerator(n):
        m = n // 2
        return (-(a + m) * (a + b + m) if n % 2 else m * (b - m)) * x / ((a + n - 1) * (a + n))

    tail = density / a * fraction(numerator, lambda n: mp.mpf(1))
    return 1 - tail if upper else tail


def solve(tail, slope, p, start):
    """Polishes SciPy's double by Newton's method."""
    x = mp.mpf(start)
    for _ in range(8):
        value = tail(x) if x > 1e-300 else None
        if value is None:
            return None
        step = mp.log(value / p) * value / slope(x)
        x -= step
        if abs(step) < 1e-19 * x:
            return x
    return None


def gamma_inverse(upper):
    start = scipy.special.gammainccinv if upper else scipy.special.gammaincinv
    return lambda a, p: solve(lambda x: gamma_tail(a, x, upper),
                              lambda x: (-1) ** upper * mp.exp((a - 1) * mp.log(x) - x - mp.loggamma(a)),
                              p, start(float(a), float(p)))


def beta_inverse(upper):
    start = scipy.special.betainccinv if upper else scipy.special.betaincinv
    return lambda a, b, p: solve(lambda x: beta_tail(a, b, x, upper), lambda x: (-1) ** upper * beta_density(a, b, x),
                                 p, start(float(a), float(b), float(p)))


def gamma_point(shape, deviations):
    def region(rng):
        a = shape(rng)
        return a, abs(a + deviations(rng) * math.sqrt(a))
    return region


def beta_point(first, second, deviations):
    def region(rng):
        a, b = first(rng), second(rng)
        return a, b, (a + deviations(rng) * math.sqrt(a * b / (a + b + 1))) / (a + b)
    return region


CENTRE, TAILS = uniform(-3, 3), signed(uniform(2, 36))
GAMMA = [(uniform(0, 30), uniform(0, 40)), (decades(-12, 0), decades(-8, 1)), (uniform(0, 2), uniform(0, 3)),
         (decades(-1, 2), decades(-3, 2.8)), gamma_point(decades(1, 4), CENTRE), gamma_point(decades(1, 4), TAILS),
         gamma_point(decades(4, 18), TAILS)]
ANY_ORDER = GAMMA[:4] + [(uniform(-30, 0), decades(-3, 2)), (integer(-25, 0), decades(-8, 1)), (uniform(-2, 0), uniform(0, 3))]
BETA = [(uniform(0, 30), uniform(0, 30), uniform(0, 1)), (decades(-10, 0), decades(-10, 0), uniform(0, 1)),
        (uniform(0, 2), uniform(0, 2), uniform(0, 1)), (decades(-3, 1), decades(-2, 4), decades(-30, 0)),
        (decades(-1, 3), decades(-3, 1), near(1, negative(decades(-12, -1)))),
        beta_point(decades(-3, 1.5), decades(2, 18), uniform(-1, 12)), beta_point(decades(1, 4), decades(1, 4), CENTRE),
        beta_point(decades(1.5, 4), decades(1.5, 4), TAILS), beta_point(decades(4, 16), decades(4, 16), TAILS)]
PROBABILITY = choice(uniform(0, 1), decades(-15, -1), decades(-300, -15), near(1, negative(decades(-14, -1))))
SHAPES = [decades(-3, 0), uniform(0.3, 30), decades(1.5, 4)]
GAMMA_INVERSE = [(shape, PROBABILITY) for shape in SHAPES]
BETA_INVERSE = [(a, b, PROBABILITY) for a in SHAPES for b in SHAPES]

FUNCTIONS = [
    Spec("gammaP", lambda a, x: gamma_tail(a, x, False), "a, x ≥ 0", 4, GAMMA, digits=65),
    Spec("gammaQ", lambda a, x: gamma_tail(a, x, True), "a, x ≥ 0", 4, GAMMA, digits=65),
    Spec("gammaPInverse", gamma_inverse(False), "a > 0, 0 ≤ p ≤ 1", 4, GAMMA_INVERSE, digits=55, points=12),
    Spec("gammaQInverse", gamma_inverse(True), "a > 0, 0 ≤ q ≤ 1", 4, GAMMA_INVERSE, digits=55, points=12),
    Spec("gammaLower", lambda a, x: mp.gammainc(a, 0, x), "a > 0, x ≥ 0", 4, GAMMA[:4]),
    Spec("gammaUpper", mp.gammainc, "all a, x ≥ 0", 6, ANY_ORDER, points=5),
    Spec("gammaUpperScaled", lambda a, x: mp.gammainc(a, x) * mp.exp(x) / x**a, "all a, x ≥ 0", 8, ANY_ORDER, points=5),
    Spec("gammaTricomi", lambda a, x: x**-a * (1 - mp.gammainc(a, x) * mp.rgamma(a)) if a <= 0 else mp.gammainc(a, 0, x) / x**a / mp.gamma(a),
         "all a, x ≥ 0", 4, ANY_ORDER, points=5),
    Spec("betaRegularized", lambda a, b, x: beta_tail(a, b, x, False), "a, b > 0, 0 ≤ x ≤ 1", 6, BETA, digits=70),
    Spec("betaRegularizedComplement", lambda a, b, x: beta_tail(a, b, x, True), "a, b > 0, 0 ≤ x ≤ 1", 6, BETA, digits=70),
    Spec("betaRegularizedInverse", beta_inverse(False), "a, b > 0, 0 ≤ p ≤ 1", 4, BETA_INVERSE, digits=55, points=5),
    Spec("betaRegularizedComplementInverse", beta_inverse(True), "a, b > 0, 0 ≤ q ≤ 1", 4, BETA_INVERSE, digits=55, points=5),
]
