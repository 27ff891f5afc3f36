"""The vocabulary of the files in references/, each of which defines `FUNCTIONS`, a list of `Spec`.

A sampler is a function of a `random.Random`. A region is a tuple with a sampler or a constant for each argument, or one
function of the generator that returns all the arguments. Samples are short decimals, which keeps the tables small.
"""
import cmath
from dataclasses import dataclass
from typing import Callable


@dataclass
class Spec:
    name: str  # the export
    exact: Callable  # its value by mpmath; None or an exception of mpmath's drops the point
    domain: str  # for docs/accuracy.md
    budget: float  # the largest error allowed, in units of 2^-52 times the condition number
    regions: list
    discrete: tuple = ()  # the positions of arguments that do not count towards the condition number
    entry: str = "special"  # or "special/complex"
    points: int = 8  # per region
    digits: int = 40  # working precision


def short(x):
    return complex(short(x.real), short(x.imag)) if isinstance(x, complex) else float(f"{x:.6g}")


def draw(sampler, rng):
    return sampler(rng) if callable(sampler) else sampler


def uniform(lower, upper):
    return lambda rng: short(rng.uniform(lower, upper))


def decades(lower, upper):
    """From 10^lower to 10^upper, uniform in the logarithm."""
    return lambda rng: short(10 ** rng.uniform(lower, upper))


def integer(lower, upper):
    return lambda rng: rng.randint(lower, upper)


def choice(*samplers):
    return lambda rng: draw(rng.choice(samplers), rng)


def negative(sampler):
    return lambda rng: -sampler(rng)


def signed(sampler):
    return choice(sampler, negative(sampler))


def near(center, offset):
    return lambda rng: draw(center, rng) + offset(rng)


def cartesian(re, im):
    return lambda rng: complex(draw(re, rng), draw(im, rng))


def polar(modulus, angle=uniform(-3.14159, 3.14159)):
    return lambda rng: short(cmath.rect(draw(modulus, rng), draw(angle, rng)))
