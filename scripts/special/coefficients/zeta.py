"""The zeta function and the dilogarithm's relatives."""
import mpmath as mp
from fitting import constant, piecewise, polynomial, write

ALTERNATING_TERMS = 23


def alternating_weights(n):
    """Cohen, Rodriguez Villegas and Zagier (2000): tails of the coefficients of T_n(1 + 2x), over their sum."""
    c = [mp.mpf(n) / (n + k) * mp.binomial(n + k, 2 * k) * 4**k for k in range(n + 1)]
    return [(-1) ** k * sum(c[k + 1 :]) / sum(c) for k in range(n)]


def clausen_rest(u):
    return mp.nsum(lambda k: abs(mp.bernoulli(2 * k)) * u ** (k - 1) / (2 * k * mp.factorial(2 * k + 1)), [1, 40])


def generate():
    def clausen_near_pi(u):
        return mp.log(2) + u * (clausen_rest(u) - 4 * clausen_rest(4 * u))

    write("zeta/coefficients.ts", __file__, [
        piecewise("ZETA_REGULAR", "ζ(s) − 1/(s − 1)", lambda s: mp.zeta(s) - 1 / (s - 1), 0, 4, 1),
        piecewise("ZETA_EXCESS", "2ˢ (ζ(s) − 1)", lambda s: 2**s * mp.zeta(s, 2), 3, 64, 4),
        constant("BERNOULLI_TAYLOR", "B₂ₖ/(2k)! for k = 1 … 24.", [mp.bernoulli(2 * k) / mp.factorial(2 * k) for k in range(1, 25)]),
        constant("DILOG", "B₂ₖ/(2k + 1)! for k = 1 … 11.", [mp.bernoulli(2 * k) / mp.factorial(2 * k + 1) for k in range(1, 12)]),
        constant("ALTERNATING_WEIGHTS", "Σ wₖ aₖ is Σ (−1)ᵏ aₖ to 5e-18, if the aₖ are moments of a positive measure on [0, 1].",
                 alternating_weights(ALTERNATING_TERMS)),
        polynomial("CLAUSEN", "(Cl₂(x)/x − 1 + ln x)/x² in x²", clausen_rest, 0, 4, 11),
        polynomial("CLAUSEN_NEAR_PI", "Cl₂(π − x)/x in x²", clausen_near_pi, 0, 1.31, 11),
        piecewise("TANGENT_INTEGRAL", "Ti₂(x)/x in x²", lambda u: mp.hyper([0.5, 0.5, 1], [1.5, 1.5], -u), 0, 1.25, 4),
    ])
