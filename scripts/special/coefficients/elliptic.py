"""The complete elliptic integrals, as functions of the complementary parameter c = 1 - m."""
import mpmath as mp
from fitting import piecewise, polynomial, write


def generate():
    K, E = mp.ellipk, mp.ellipe
    write("elliptic/coefficients.ts", __file__, [
        piecewise("COMPLETE_K", "K(1 − c)", lambda c: K(1 - c), 1 / 16, 2, 64),
        polynomial("K_LOGARITHMIC", "K(c)/π, the factor of −ln c in K(1 − c)", lambda c: K(c) / mp.pi, 0, 1 / 16, 10),
        polynomial("K_REGULAR", "The rest of K(1 − c)", lambda c: K(1 - c) + mp.log(c) * K(c) / mp.pi, 0, 1 / 16, 10),
        piecewise("COMPLETE_E", "E(1 − c)", lambda c: E(1 - c), 1 / 16, 2, 64),
        polynomial("E_LOGARITHMIC", "The factor of −c ln c in E(1 − c)", lambda c: (K(c) - E(c)) / (mp.pi * c), 0, 1 / 16, 10),
        polynomial("E_REGULAR", "The rest of E(1 − c)", lambda c: E(1 - c) + mp.log(c) * (K(c) - E(c)) / mp.pi, 0, 1 / 16, 10),
    ])
