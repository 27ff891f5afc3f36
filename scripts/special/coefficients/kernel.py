"""Constants, and the table behind the extended-precision logarithm."""
import mpmath as mp
from fitting import constant, polynomial, split, write


def generate():
    write("kernel/coefficients.ts", __file__, [
        constant("LOG_TABLE", "ln(k/128) for k = 90 … 182, each as a double and a remainder.",
                 [part for k in range(90, 183) for part in split(mp.log(mp.mpf(k) / 128))]),
        polynomial("SIN_PI", "(sin πx / x − π)/x² in x²",
                   lambda u: (mp.sinpi(mp.sqrt(u)) / mp.sqrt(u) - mp.pi) / u, 0, 1 / 16, 7),
        polynomial("COS_PI", "(cos πx − 1)/x² in x²", lambda u: (mp.cospi(mp.sqrt(u)) - 1) / u, 0, 1 / 16, 7),
    ])
