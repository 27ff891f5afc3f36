"""Fits to the Bessel functions of orders 0 and 1."""
import mpmath as mp
from fitting import around_zeros, constant, piecewise, polynomial, split, write

FAR = 48  # where the modulus and phase take over


def without_zeros(name, f, zeros, ends, lower, scale):
    """A table of f over x minus a nearby zero, which keeps the relative error small at that zero."""
    def quotient(x):
        return f(x) / (x - next(zero for zero, end in zip(zeros, ends) if x < end))

    rows = [value for zero, end in zip(zeros, ends) for value in (end, *split(zero))]
    return [
        constant(f"{name}_ZEROS", f"Triples: the end of a range, and the zero of {name} that serves it, in two parts.", rows),
        piecewise(f"{name}_MIDDLE", f"{name}(x)/(x − zero)", quotient, lower, 8, scale),
    ]


def hankel(n, u):
    """sqrt(x) H(x) without its leading oscillation, at x = u^(-1/2)."""
    x = 1 / mp.sqrt(u)
    return mp.sqrt(x) * mp.hankel1(n, x) * mp.expj(mp.pi * (2 * n + 1) / 4 - x)


def order(n):
    def of_square(f):
        return lambda u: f(mp.sqrt(u))

    def j(x):
        return mp.besselj(n, x)

    def y(x):
        return mp.bessely(n, x)

    def i(x):
        return mp.besseli(n, x)

    def k(x):
        return mp.besselk(n, x)

    over = "/x" if n else ""
    y_ends = [4, 7, 8] if n else [2.5, 6, 8]
    y_rest = (lambda x: (y(x) - 2 / mp.pi * (mp.log(x) * j(x) - 1 / x)) / x) if n else lambda x: y(x) - 2 / mp.pi * mp.log(x) * j(x)
    k_rest = (lambda x: (k(x) - mp.log(x) * i(x) - 1 / x) / x) if n else lambda x: k(x) + mp.log(x) * i(x)
    y_about = "(Y1 − (2/π)(J1 ln x − 1/x))/x" if n else "Y0 − (2/π) J0 ln x"
    k_about = "(K1 − I1 ln x − 1/x)/x" if n else "K0 + I0 ln x"
    return [
        polynomial(f"J{n}_SMALL", f"J{n}{over} in x²", of_square(lambda x: j(x) / x**n), 0, (2.25 if n else 0.875) ** 2, 10 if n else 8),
        around_zeros(f"J{n}_WAVES", f"J{n}", j, 2.25 if n else 0.875, FAR),
        polynomial(f"Y{n}_SMALL", f"{y_about} in x²", of_square(y_rest), 0, 0.25, 7, absolute=True),
        *without_zeros(f"Y{n}", y, [mp.besselyzero(n, m + 1) for m in range(3)], y_ends, 0.5, 8),
        around_zeros(f"Y{n}_WAVES", f"Y{n}", y, 7 if n else 5.5, FAR),
        polynomial(f"MODULUS_{n}", f"√x |J{n} + iY{n}| in 1/x²", lambda u: abs(hankel(n, u)), 0, FAR**-2, 6),
        polynomial(f"PHASE_{n}", f"x (arg(J{n} + iY{n}) − x + {2 * n + 1}π/4) in 1/x²", lambda u: mp.arg(hankel(n, u)) / mp.sqrt(u), 0, FAR**-2, 6),
        polynomial(f"I{n}_TINY", f"I{n}{over} in x²", of_square(lambda x: i(x) / x**n), 0, 1, 8),
        polynomial(f"I{n}_SMALL", f"I{n}{over} in x²", of_square(lambda x: i(x) / x**n), 0, 64, 18),
        piecewise(f"I{n}_LARGE", f"√x e^−x I{n} in 1/x", lambda t: i(1 / t) * mp.exp(-1 / t) / mp.sqrt(t), 0, 0.125, 48),
        polynomial(f"K{n}_SMALL", f"{k_about} in x²", of_square(k_rest), 0, 1, 9),
        piecewise(f"K{n}_LARGE", f"√x e^x K{n} in 1/x", lambda t: k(1 / t) * mp.exp(1 / t) / mp.sqrt(t), 0, 1, 8),
    ]


def generate():
    waves = [
        polynomial("COSINE", "(cos r − 1)/r² in r²", lambda u: (mp.cos(mp.sqrt(u)) - 1) / u, 0, 0.66, 7),
        polynomial("SINE", "(sin r / r − 1)/r² in r²", lambda u: (mp.sinc(mp.sqrt(u)) - 1) / u, 0, 0.66, 7),
    ]
    write("bessel/coefficients.ts", __file__, order(0) + order(1) + waves)
