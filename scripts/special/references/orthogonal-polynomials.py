"""The classical orthogonal polynomials."""
import mpmath as mp
from sampling import Spec, decades, integer, near, signed, uniform

LOW, HIGH = integer(0, 24), integer(25, 400)
INTERVAL = [(n, x) for n in (LOW, HIGH) for x in (uniform(-1, 1), signed(near(1, signed(decades(-12, -1)))), signed(decades(-9, 0.7)))]
LINE = [(LOW, uniform(-8, 8)), (integer(25, 150), uniform(-25, 25)), (LOW, signed(decades(-9, 6)))]
ORDER = uniform(-0.99, 8)


def spec(name, exact, domain, budget, regions):
    return Spec(name, exact, domain, budget, regions, discrete=(0,), points=5)


FUNCTIONS = [
    spec("chebyshevT", mp.chebyt, "integer n ≥ 0, all x", 4, INTERVAL),
    spec("chebyshevU", mp.chebyu, "integer n ≥ 0, all x", 4, INTERVAL),
    spec("gegenbauerC", mp.gegenbauer, "n ≤ 10⁶, λ > −½, all x", 16, [(n, uniform(-0.49, 8), x) for n, x in INTERVAL]),
    spec("jacobiP", mp.jacobi, "n ≤ 10⁶, α, β > −1, all x", 16, [(n, ORDER, ORDER, x) for n, x in INTERVAL]),
    spec("hermiteH", mp.hermite, "n ≤ 10⁶, all x", 16, LINE),
    spec("hermiteHe", lambda n, x: mp.hermite(n, x / mp.sqrt(2)) / mp.sqrt(2) ** n, "n ≤ 10⁶, all x", 16, LINE),
    spec("laguerreL", mp.laguerre, "n ≤ 10⁶, α > −1, all x", 16,
         [(n, a, x) for n in (LOW, HIGH) for a, x in [(ORDER, uniform(-5, 90)), (ORDER, decades(-9, 3)), (uniform(-1, 0), uniform(0, 9))]]),
]
