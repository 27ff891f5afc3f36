"""Values of the Airy functions on a grid, and the coefficients of Olver's Airy-type expansion of Bessel functions."""
from fractions import Fraction

import mpmath as mp
from fitting import constant, write

REACH = 10
NODES, RADIUS = 48, mp.mpf(1) / 4
LEAST_ORDER, LARGEST_ZETA = 50, 0.94


def debye_polynomials(count):
    """U_k(p) as {power: coefficient} (DLMF 10.41.9)."""
    result = [{0: Fraction(1)}]
    for _ in range(count):
        following = {}
        for n, c in result[-1].items():
            following[n + 1] = following.get(n + 1, 0) + c * (Fraction(n, 2) + Fraction(1, 8 * (n + 1)))
            following[n + 3] = following.get(n + 3, 0) - c * (Fraction(n, 2) + Fraction(5, 8 * (n + 3)))
        result.append(following)
    return result


def olver(zeta):
    """A_1 … A_4 and B_0 … B_3 at zeta (DLMF 10.20.10–11)."""
    def ratio(w):
        return (mp.hyp2f1(1, 1.5, 2.5, w) / 2) ** (mp.mpf(2) / 3)

    root = mp.sqrt(zeta)
    p = mp.sqrt(ratio(mp.findroot(lambda w: w * ratio(w) - zeta, 1.6 * zeta))) / root
    debye = [sum(mp.mpf(c.numerator) / c.denominator * p**n for n, c in u.items()) for u in debye_polynomials(8)]
    u = [mp.rf(j + 0.5, 2 * j) / (54**j * mp.factorial(j)) for j in range(9)]
    v = [u[j] * (6 * j + 1) / (1 - 6 * j) for j in range(9)]

    def convolve(c, n):
        return sum(c[j] * (1.5 / root**3) ** j * debye[n - j] for j in range(n + 1))

    return [convolve(v, 2 * k) for k in range(1, 5)] + [-convolve(u, 2 * k + 1) / root for k in range(4)]


def olver_series():
    """Taylor coefficients by Cauchy's integral, as far as they matter for the orders and arguments in use."""
    points = [RADIUS * mp.expjpi(mp.mpf(2 * k + 1) / NODES) for k in range(NODES)]
    rows = []
    for values, power in zip(zip(*map(olver, points)), (2, 4, 6, 8, 1, 3, 5, 7)):
        c = [mp.re(sum(f / z**n for f, z in zip(values, points))) / NODES for n in range(36)]
        last = max(n for n, x in enumerate(c) if abs(x) * LARGEST_ZETA**n / LEAST_ORDER**power > 3e-18)
        rows.append(c[: last + 1])
    return rows[:4], rows[4:]


def generate():
    def grid(f):
        return [f(mp.mpf(k) / 2, derivative=d) for k in range(-2 * REACH, 2 * REACH + 1) for d in (0, 1)]

    write("airy/coefficients.ts", __file__, [
        constant("AI_GRID", "Ai and Ai′ at −10, −9.5, … 10.", grid(mp.airyai)),
        constant("BI_GRID", "Bi and Bi′ at −10, −9.5, … 10.", grid(mp.airybi)),
    ])
    with mp.workdps(80):
        a, b = olver_series()
    write("bessel/olver-coefficients.ts", __file__, [
        constant("OLVER_A", "The Taylor series in ζ of A₁ … A₄ (DLMF 10.20.10).", a),
        constant("OLVER_B", "The Taylor series in ζ of B₀ … B₃ (DLMF 10.20.11).", b),
    ])
