"""Lambert's W near its branch point."""
import mpmath as mp
from fitting import constant, polynomial, split, write


def generate():
    def branches(p):
        return mp.lambertw((p * p / 2 - 1) / mp.e, 0 if p > 0 else -1).real

    write("elementary/coefficients.ts", __file__, [
        constant("INVERSE_E", "1/e, as a double and a remainder.", split(1 / mp.e)),
        polynomial("LAMBERT_NEAR_BRANCH", "(W(x) + 1)/p in p = ±√(2(ex + 1))", lambda p: (branches(p) + 1) / p, -0.5, 0.5, 22),
    ])
