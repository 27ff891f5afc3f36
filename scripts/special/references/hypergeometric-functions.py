"""Hypergeometric, Whittaker and parabolic cylinder functions."""
from functools import partial

import mpmath as mp
from sampling import Spec, cartesian, choice, decades, integer, near, negative, polar, short, signed, uniform

M, U, F = (partial(f, maxprec=20000, maxterms=10**5) for f in (mp.hyp1f1, mp.hyperu, mp.hyp2f1))
SMALL, LARGE = uniform(-8, 8), uniform(-150, 150)
ALMOST_INTEGER = near(integer(-8, 3), signed(decades(-14, -3)))
NEAR_ONE = near(1, negative(decades(-14, -1)))
HALVES = choice(*(k / 2 for k in range(-7, 12)))
SMALL_COMPLEX, LARGE_COMPLEX = polar(uniform(0, 6)), polar(uniform(6, 60))


def sixth_root(rng):
    return short(complex(0.5, rng.choice([0.866, -0.866])) + polar(uniform(0, 0.2))(rng))


KUMMER = [(SMALL, SMALL, uniform(-30, 30)), (SMALL, SMALL, signed(decades(1.5, 4))), (LARGE, LARGE, uniform(-300, 300)),
          (integer(-60, -1), uniform(0, 20), uniform(-50, 200)), (ALMOST_INTEGER, choice(SMALL, ALMOST_INTEGER), uniform(-150, 150))]
TRICOMI = [(SMALL, SMALL, decades(-2, 2.5)), (choice(SMALL, HALVES), integer(-5, 8), decades(-8, 1.5)), (LARGE, LARGE, decades(0, 3)),
           (ALMOST_INTEGER, SMALL, decades(-3, 2))]
GAUSS = [(SMALL, SMALL, SMALL, uniform(-1, 1)), (SMALL, SMALL, SMALL, NEAR_ONE), (SMALL, SMALL, SMALL, negative(decades(0, 40))),
         (HALVES, HALVES, near(HALVES, lambda _: 4), choice(NEAR_ONE, uniform(0.7, 1), negative(decades(0, 9)))),
         (LARGE, LARGE, LARGE, uniform(-3, 1)), (integer(-60, -1), uniform(-40, 40), uniform(0, 20), uniform(-3, 3)),
         (ALMOST_INTEGER, SMALL, SMALL, choice(NEAR_ONE, negative(decades(0, 6))))]
WHITTAKER = [(SMALL, SMALL, decades(-3, 2.7)), (uniform(-50, 50), uniform(0, 30), decades(0, 2.5))]
WEBER = [(SMALL, uniform(-10, 10)), (HALVES, uniform(-40, 40)), (LARGE, uniform(-30, 30)), (ALMOST_INTEGER, uniform(-12, 12))]
CONFLUENT_PLANE = [(SMALL_COMPLEX, SMALL_COMPLEX, polar(decades(-3, 1.5))), (SMALL_COMPLEX, choice(SMALL_COMPLEX, integer(1, 4)), polar(decades(1.5, 3))),
                   (LARGE_COMPLEX, LARGE_COMPLEX, polar(decades(0, 2.5))),
                   (SMALL, choice(SMALL, integer(1, 4)), cartesian(negative(decades(-1, 2.5)), signed(decades(-60, -1))))]
GAUSS_PLANE = [(SMALL_COMPLEX, SMALL_COMPLEX, SMALL_COMPLEX, choice(polar(uniform(0, 2)), polar(decades(0, 6)))),
               (SMALL_COMPLEX, SMALL, SMALL_COMPLEX, sixth_root), (HALVES, HALVES, near(HALVES, lambda _: 4), polar(uniform(0.7, 3))),
               (SMALL, SMALL, SMALL, cartesian(uniform(1, 5), signed(decades(-20, -1))))]
ANY = "parameters up to about 300"
complex_spec = partial(Spec, entry="special/complex", domain=ANY, points=6)

FUNCTIONS = [
    Spec("hypergeometric0F1", mp.hyp0f1, "all b and x", 6, [(SMALL, signed(decades(-6, 5))), (LARGE, signed(decades(-2, 5))), (ALMOST_INTEGER, SMALL)]),
    Spec("hypergeometric1F1", M, ANY, 8, KUMMER),
    Spec("hypergeometricU", U, f"{ANY}, x ≥ 0", 12, TRICOMI),
    Spec("hypergeometric2F1", F, f"{ANY}, x ≤ 1", 12, GAUSS),
    Spec("whittakerM", mp.whitm, f"{ANY}, x ≥ 0", 6, WHITTAKER),
    Spec("whittakerW", mp.whitw, f"{ANY}, x ≥ 0", 12, WHITTAKER),
    Spec("parabolicCylinderD", mp.pcfd, ANY, 12, WEBER, points=6),
    Spec("parabolicCylinderU", mp.pcfu, ANY, 12, WEBER, points=4),
    Spec("parabolicCylinderV", mp.pcfv, ANY, 12, WEBER, points=4),
    complex_spec("hypergeometric1F1", M, budget=8, regions=CONFLUENT_PLANE),
    complex_spec("hypergeometricU", U, budget=2, regions=CONFLUENT_PLANE),
    complex_spec("hypergeometric2F1", F, budget=8, regions=GAUSS_PLANE),
    complex_spec("whittakerM", mp.whitm, budget=6, regions=CONFLUENT_PLANE),
    complex_spec("whittakerW", mp.whitw, budget=2, regions=CONFLUENT_PLANE),
]
