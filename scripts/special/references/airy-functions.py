"""Airy functions, real and complex."""
import mpmath as mp
from sampling import Spec, cartesian, choice, decades, integer, near, negative, polar, signed, uniform

LINE = [(uniform(-10, 10),), (signed(decades(-10, 0)),), (uniform(10, 100),), (negative(decades(1, 8)),)]
STOKES = near(choice(1.0471975, 2.0943951, -1.0471975, -2.0943951), signed(decades(-7, -1)))
PLANE = [(polar(uniform(0, 3)),), (polar(uniform(3, 12)),), (polar(decades(1, 2)),), (polar(decades(0, 2), STOKES),),
         (cartesian(negative(decades(0, 3)), signed(decades(-12, 0))),)]


def scaled(f, derivative, is_real):
    def value(z):
        zeta = 0 if is_real and z < 0 else 2 * z * mp.sqrt(z) / 3
        return f(z, derivative) * mp.exp(zeta if f is mp.airyai else -abs(mp.re(zeta)))

    return value


FUNCTIONS = []
for letters, f, zero in (("Ai", mp.airyai, mp.airyaizero), ("Bi", mp.airybi, mp.airybizero)):
    for d in (0, 1):
        name = f"airy{letters}{'Prime' * d}"
        FUNCTIONS += [
            Spec(name, lambda x, f=f, d=d: f(x, d), "x ≥ −10¹⁶", 3, LINE),
            Spec(f"{name}Scaled", scaled(f, d, True), "x ≥ −10¹⁶", 3, LINE[:3] + [(decades(2, 9),)], points=4, digits=55),
            Spec(f"{name}Zero", lambda k, zero=zero, d=d: zero(k, d), "k ≥ 1", 3, [(integer(1, 6),), (integer(7, 400),)], discrete=(0,), points=5),
            Spec(name, lambda z, f=f, d=d: f(z, d), "modulus below 10⁸", 6, PLANE, entry="special/complex", points=6),
            Spec(f"{name}Scaled", scaled(f, d, False), "modulus below 10⁸", 8, PLANE, entry="special/complex", points=3),
        ]
