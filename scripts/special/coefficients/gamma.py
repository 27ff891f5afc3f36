"""The gamma and digamma functions."""
import mpmath as mp
from fitting import constant, piecewise, polynomial, split, write


def stirling(u):
    x = 1 / mp.sqrt(u)
    return x * (mp.loggamma(x) - (x - 0.5) * mp.log(x) + x - mp.log(2 * mp.pi) / 2)


def seed(x):
    c = mp.taylor(mp.gamma, x, 13)
    return [*c, *(float(mp.nstr(split(y)[1], 4)) for y in c[:2])]


def digamma_tail(u):
    x = 1 / mp.sqrt(u)
    return (mp.log(x) - 1 / (2 * x) - mp.digamma(x)) / u


def generate():
    root = mp.findroot(mp.digamma, 1.46)
    write("gamma/coefficients.ts", __file__, [
        constant("FACTORIALS", "n! for n = 0 … 170, correctly rounded.", [mp.factorial(n) for n in range(171)]),
        constant("BERNOULLI", "The Bernoulli numbers B₂, B₄, …, B₄₀.", [mp.bernoulli(2 * k) for k in range(1, 21)]),
        polynomial("RECIPROCAL_GAMMA", "(1/Γ(1 + t) − 1)/t", lambda t: (mp.rgamma(1 + t) - 1) / t, -0.5, 0.5, 16),
        constant("GAMMA_SEEDS", "About x = 1, 9/8, … 15/8: the Taylor coefficients c₀ … c₁₃ of Γ, then what rounding c₀ and c₁ lost.",
                 [seed(1 + mp.mpf(k) / 8) for k in range(8)]),
        polynomial("STIRLING", "x (ln Γ(x) − (x − ½) ln x + x − ½ ln 2π) in 1/x²", stirling, 0, 0.01, 7),
        piecewise("LOG_GAMMA", "ln Γ(x)/((x − 1)(x − 2))", lambda x: mp.loggamma(x) / ((x - 1) * (x - 2)), 0.5, 256, 8),
        constant("LOG_GAMMA_TAYLOR", "The Taylor series of ln Γ(2 + t)/t.",
                 [1 - mp.euler] + [(-1) ** k * (mp.zeta(k) - 1) / k for k in range(2, 28)]),
        constant("DIGAMMA_ROOT", "The positive zero x₀ of ψ, as a double and a remainder.", split(root)),
        piecewise("DIGAMMA", "ψ(x), divided below 4 by x − x₀", lambda x: mp.digamma(x) / (x - root if x < 4 else 1), 1, 256, 4),
        polynomial("DIGAMMA_TAIL", "x² (ln x − 1/(2x) − ψ(x)) in 1/x²", digamma_tail, 0, 0.01, 8),
    ])
