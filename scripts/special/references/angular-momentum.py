"""Coupling coefficients and the rotation matrix, from their explicit sums with enough digits for the cancellation."""
import mpmath as mp
from sampling import Spec, uniform

F = mp.factorial


def steps(first, last):
    return [first + k for k in range(int(last - first) + 1)] if last >= first else []


def triangle(a, b, c):
    return mp.sqrt(F(a + b - c) * F(a - b + c) * F(b + c - a) / F(a + b + c + 1))


def exact_zero(terms):
    total = mp.fsum(terms)
    return total if abs(total) > 1e10 * mp.eps * mp.fsum(terms, absolute=True) else 0


def three_j(a, b, c, x, y, z):
    total = exact_zero([(-1) ** int(k) / mp.fprod(map(F, (k, a + b - c - k, a - x - k, b + y - k, c - b + x + k, c - a - y + k)))
                        for k in steps(max(0, b - c - x, a - c + y), min(a + b - c, a - x, b + y))])
    return (-1) ** int(a - b - z) * triangle(a, b, c) * mp.sqrt(mp.fprod(map(F, (a + x, a - x, b + y, b - y, c + z, c - z)))) * total


def six_j(a, b, c, d, e, f):
    triads = [(a, b, c), (a, e, f), (d, b, f), (d, e, c)]
    lower, upper = [sum(t) for t in triads], [a + b + d + e, b + c + e + f, a + c + d + f]
    total = exact_zero([(-1) ** int(k) * F(k + 1) / mp.fprod([F(k - t) for t in lower] + [F(t - k) for t in upper])
                        for k in steps(max(lower), min(upper))])
    return mp.fprod(triangle(*t) for t in triads) * total


def nine_j(a, b, c, d, e, f, g, h, i):
    return exact_zero([(-1) ** int(2 * x) * (2 * x + 1) * six_j(a, b, c, f, i, x) * six_j(d, e, f, b, x, h) * six_j(g, h, i, x, a, d)
                       for x in steps(max(abs(a - i), abs(d - h), abs(b - f)), min(a + i, d + h, b + f))])


def small_d(j, p, m, beta):
    c, s = mp.cos(beta / 2), mp.sin(beta / 2)
    total = mp.fsum((-1) ** int(p - m + k) * c ** int(2 * j + m - p - 2 * k) * s ** int(p - m + 2 * k)
                    / (F(j + m - k) * F(k) * F(p - m + k) * F(j - p - k)) for k in steps(max(0, m - p), min(j + m, j - p)))
    return mp.sqrt(F(j + p) * F(j - p) * F(j + m) * F(j - m)) * total


def coupled(rng, a, b, c=None, d=None):
    """A spin that a and b can couple to, and c and d also if they are given."""
    allowed = [j for j in steps(abs(a - b), a + b) if c is None or j in steps(abs(c - d), c + d)]
    return rng.choice(allowed)


def regions(make, *limits):
    def region(limit):
        def sample(rng):
            while True:
                try:
                    return make(rng, lambda: rng.randint(0, 2 * limit) / 2)
                except IndexError:
                    pass
        return sample
    return [region(limit) for limit in limits]


def three_j_point(rng, spin, sign=-1):
    a, b = spin(), spin()
    x, y = rng.choice(steps(-a, a)), rng.choice(steps(-b, b))
    return a, b, rng.choice([j for j in steps(abs(a - b), a + b) if j >= abs(x + y)]), x, y, sign * (x + y)


def six_j_point(rng, spin):
    a, b, d, e = spin(), spin(), spin(), spin()
    return a, b, coupled(rng, a, b, d, e), d, e, coupled(rng, a, e, d, b)


def racah_point(rng, spin):
    a, b, e, d, c, f = six_j_point(rng, spin)
    return a, b, c, d, e, f


def nine_j_point(rng, spin):
    a, b, d, e = spin(), spin(), spin(), spin()
    c, f, g, h = coupled(rng, a, b), coupled(rng, d, e), coupled(rng, a, d), coupled(rng, b, e)
    return a, b, c, d, e, f, g, h, coupled(rng, c, f, g, h)


def rotation_point(rng, spin):
    j = spin()
    return j, rng.choice(steps(-j, j)), rng.choice(steps(-j, j)), uniform(-7, 7)(rng)


def coefficient(name, exact, make, limit, sizes):
    return Spec(name, exact, f"j ≤ {limit}", 0.51, regions(make, *sizes), discrete=range(9), points=6, digits=200)


FUNCTIONS = [
    coefficient("wigner3j", three_j, three_j_point, 2000, (4, 30, 300)),
    coefficient("clebschGordan", lambda a, b, c, x, y, z: (-1) ** int(a - b + z) * mp.sqrt(2 * c + 1) * three_j(a, b, c, x, y, -z),
                lambda rng, spin: three_j_point(rng, spin, 1), 2000, (4, 30)),
    coefficient("wigner6j", six_j, six_j_point, 2000, (4, 30, 300)),
    coefficient("racahW", lambda a, b, c, d, e, f: (-1) ** int(a + b + c + d) * six_j(a, b, e, d, c, f), racah_point, 2000, (4, 30)),
    coefficient("wigner9j", nine_j, nine_j_point, 200, (3, 10, 30)),
    Spec("wignerSmallD", small_d, "j ≤ 10⁶, all β", 8, regions(rotation_point, 4, 30, 150), discrete=(0, 1, 2), digits=150),
]
