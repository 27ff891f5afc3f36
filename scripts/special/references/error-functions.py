"""The error function and its relatives."""
import mpmath as mp
from sampling import Spec, cartesian, choice, decades, near, negative, polar, signed, uniform

COMPLEX = "special/complex"
LINE = [(uniform(-1, 1),), (uniform(-7, 7),), (uniform(-27, 27),), (signed(decades(-30, 0)),)]
WHOLE_LINE = LINE + [(decades(1, 9),)]
OFFSET = signed(decades(-12, -1))
PLANE = [(polar(uniform(0, 2)),), (polar(uniform(2, 8)),), (polar(decades(0.9, 1.5)),), (polar(decades(-30, 0)),),
         (cartesian(uniform(-9, 9), OFFSET),), (cartesian(OFFSET, uniform(-9, 9)),),
         (polar(decades(0.5, 2.5), near(choice(0.785, -0.785, 2.356), signed(decades(-4, -2)))),)]


def erfcx(z):
    return mp.erfc(z) * mp.exp(z * z)


def dawson(z):
    return mp.sqrt(mp.pi) / 2 * mp.erfi(z) * mp.exp(-z * z)


def erfc_inverse(q):
    return mp.erfinv(1 - q) if q > 1e-3 else mp.findroot(lambda x: mp.log(mp.erfc(x) / q), mp.sqrt(-mp.log(q)))


FUNCTIONS = [
    Spec("erf", mp.erf, "all x", 1, LINE),
    Spec("erfc", mp.erfc, "all x", 1.5, LINE),
    Spec("erfcx", erfcx, "all x", 1.5, WHOLE_LINE, digits=60),
    Spec("erfi", mp.erfi, "all x", 2, LINE),
    Spec("erfInverse", mp.erfinv, "−1 ≤ p ≤ 1", 1, [(uniform(-1, 1),), (OFFSET,), (near(1, negative(decades(-15, -1))),)]),
    Spec("erfcInverse", erfc_inverse, "0 ≤ q ≤ 2", 1.5, [(uniform(0, 2),), (decades(-9, 0),), (decades(-300, -9),)]),
    Spec("dawson", dawson, "all x", 1.5, WHOLE_LINE, digits=60),
    Spec("fresnelS", mp.fresnels, "all x", 1.5, WHOLE_LINE, digits=60),
    Spec("fresnelC", mp.fresnelc, "all x", 1.5, WHOLE_LINE, digits=60),
    Spec("faddeeva", lambda z: erfcx(-1j * z), "all z", 4, PLANE + [(polar(decades(2, 12), uniform(0, 3.14)),)], entry=COMPLEX, digits=70),
    *(Spec(name, f, "all z", 4, PLANE, entry=COMPLEX, points=4)
      for name, f in [("erf", mp.erf), ("erfc", mp.erfc), ("erfcx", erfcx), ("erfi", mp.erfi), ("dawson", dawson)]),
]
