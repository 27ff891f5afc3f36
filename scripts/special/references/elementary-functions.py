"""Elementary functions that Math lacks, and Lambert's W."""
import math

import mpmath as mp
from sampling import Spec, cartesian, choice, decades, integer, near, negative, polar, signed, uniform

COMPLEX = "special/complex"
LINE = [(uniform(-4, 4),), (signed(decades(-20, 0)),), (signed(decades(0, 2.8)),)]
OFFSET = signed(decades(-15, -1))
PLANE = [(polar(uniform(0, 4)),), (polar(decades(-200, 0)),), (polar(decades(0, 2.8)),),
         (near(choice(1, -1, 1j, -1j), polar(decades(-15, -1))),), (cartesian(uniform(-3, 3), OFFSET),), (cartesian(OFFSET, uniform(-3, 3)),)]
WHOLE_PLANE = PLANE + [(polar(decades(3, 300)),)]
AT_BRANCH = (near(-1 / math.e, decades(-15, -0.6)),)
LAMBERT_PLANE = WHOLE_PLANE + [(near(-1 / math.e, polar(decades(-12, 0))),)]

FUNCTIONS = [
    Spec("sinPi", mp.sinpi, "all x", 1.5, LINE),
    Spec("cosPi", mp.cospi, "all x", 1.5, LINE),
    Spec("sinDegrees", lambda x: mp.sinpi(x / 180), "all x", 1.5, LINE),
    Spec("cosDegrees", lambda x: mp.cospi(x / 180), "all x", 1.5, LINE),
    Spec("cot", mp.cot, "all x", 1.5, LINE),
    Spec("sinc", mp.sincpi, "all x", 2, LINE),
    Spec("exprel", lambda x: mp.expm1(x) / x, "all x", 1.5, LINE),
    Spec("log1pMinusX", lambda x: mp.log1p(x) - x, "x ≥ −1", 1, [(uniform(-1, 3),), LINE[1]], digits=70),
    Spec("logistic", lambda x: 1 / (1 + mp.exp(-x)), "all x", 1.5, LINE),
    Spec("logit", lambda p: mp.log(p / (1 - p)), "0 ≤ p ≤ 1", 1.5, [(uniform(0, 1),), (decades(-300, -1),), (near(0.5, OFFSET),)]),
    Spec("logAddExp", lambda x, y: mp.log(mp.exp(x) + mp.exp(y)), "all x, y", 2, [(uniform(-9, 9),) * 2, (uniform(-900, 900),) * 2]),
    Spec("lambertW", mp.lambertw, "x ≥ −1/e", 2, [(uniform(-0.36, 5),), (signed(decades(-20, -1)),), (decades(0, 300),), AT_BRANCH], digits=60),
    Spec("lambertWMinusOne", lambda x: mp.lambertw(x, -1), "−1/e ≤ x ≤ 0", 2,
         [(uniform(-0.36, 0),), (negative(decades(-300, -1)),), AT_BRANCH], digits=60),
    *(Spec(name, getattr(mp, name), "all z", 3, PLANE, entry=COMPLEX, points=3)
      for name in "exp expm1 sin cos tan cot sinh cosh tanh".split()),
    Spec("exprel", lambda z: mp.expm1(z) / z, "all z", 3, PLANE, entry=COMPLEX, points=3),
    *(Spec(name, getattr(mp, name), "all z", 3, WHOLE_PLANE, entry=COMPLEX, points=3, digits=650)
      for name in "log log10 log1p sqrt cbrt asin acos atan asinh acosh atanh".split()),
    Spec("pow", mp.power, "all z, w", 4, [(polar(decades(-3, 3)), choice(polar(uniform(0, 9)), integer(-70, 70)))], entry=COMPLEX, points=24),
    Spec("atan2", lambda y, x: -1j * mp.log((x + 1j * y) / mp.sqrt(x * x + y * y)), "all y, x", 3,
         [(polar(decades(-3, 3)),) * 2], entry=COMPLEX, points=24),
    Spec("lambertW", mp.lambertw, "all z", 4, LAMBERT_PLANE, entry=COMPLEX, points=4, digits=60),
    Spec("lambertWBranch", lambda k, z: mp.lambertw(z, k), "integer k, all z", 4,
         [(choice(-1, 1, integer(-50, 50)), *region) for region in LAMBERT_PLANE], discrete=(0,), entry=COMPLEX, points=4, digits=60),
]
