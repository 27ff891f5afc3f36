"""Mathieu functions, which mpmath lacks: LAPACK locates the eigenpair, and inverse iteration in mpmath refines it."""
from functools import cache

import mpmath as mp
import numpy as np
from sampling import Spec, decades, integer, signed, uniform


@cache
def mode(is_sine, n, q):
    """The characteristic value, and pairs of a wave number and its coefficient."""
    first = 1 if n % 2 else 2 * is_sine
    waves = list(range(first, n + 120 + 4 * int(abs(q) ** 0.5), 2))
    size = len(waves)
    d = [mp.mpf(r * r) + (r == 1) * (-q if is_sine else q) for r in waves]
    e = [q * (mp.sqrt(2) if r == 0 else 1) for r in waves[:-1]]
    values, vectors = np.linalg.eigh(np.diag(np.array(d, float)) + np.diag(np.array(e, float), -1))
    index = (n - first) // 2
    a, v = mp.mpf(values[index]) + 1e-13, [mp.mpf(x) for x in vectors[:, index]]
    for _ in range(6):
        pivots, w = [x - a for x in d], list(v)
        for i in range(1, size):
            pivots[i] -= e[i - 1] ** 2 / pivots[i - 1]
            w[i] -= e[i - 1] / pivots[i - 1] * w[i - 1]
        for i in reversed(range(size)):
            w[i] = (w[i] - (e[i] * w[i + 1] if i + 1 < size else 0)) / pivots[i]
        value, norm = a + 1 / mp.fdot(v, w), mp.norm(w)
        v = [x / norm for x in w]
    terms = [(r, c / mp.sqrt(2) if r == 0 else c) for r, c in zip(waves, v)]
    # ce(0) and se'(0) never vanish, and are positive at q = 0.
    sign = mp.sign(sum(c * (r if is_sine else 1) for r, c in terms))
    return value, [(r, sign * c) for r, c in terms]


def periodic(is_sine, derivative):
    wave = mp.sin if is_sine else mp.cos
    return lambda n, q, x: sum(c * r**derivative * wave(r * x + derivative * mp.pi / 2) for r, c in mode(is_sine, n, q)[1])


FUNCTIONS = []
for is_sine, value, function in ((0, "A", "Ce"), (1, "B", "Se")):
    orders = [(integer(is_sine, 10), signed(uniform(0, 25))), (integer(is_sine, 6), signed(decades(-6, 0))),
              (integer(is_sine, 12), signed(decades(1.4, 3))), (integer(12, 80), signed(decades(0, 3)))]
    points = [(*region, uniform(-7, 7)) for region in orders]
    domain = f"integer n ≥ {is_sine}, all q"
    FUNCTIONS += [
        Spec(f"mathieu{value}", lambda n, q, s=is_sine: mode(s, n, q)[0], domain, 6, orders, discrete=(0,), points=6, digits=80),
        Spec(f"mathieu{function}", periodic(is_sine, 0), domain, 16, points, discrete=(0,), digits=80),
        Spec(f"mathieu{function}Prime", periodic(is_sine, 1), domain, 16, points, discrete=(0,), points=4, digits=80),
    ]
