"""Constants, and the tables behind the extended-precision logarithm and exponential."""
import mpmath as mp
from fitting import constant, polynomial, split, write


def generate():
    write("kernel/coefficients.ts", __file__, [
        constant("LOG_TABLE", "For k = 90 … 182: ln(k/128) as a double and a remainder, then 128/k.",
                 [part for k in range(90, 183) for part in (*split(mp.log(mp.mpf(k) / 128)), 128 / k)]),
        constant("EXP_TABLE", "2^(k/32) for k = 0 … 31, each as a double and a remainder.",
                 [part for k in range(32) for part in split(2 ** (mp.mpf(k) / 32))]),
        polynomial("SIN_PI", "(sin πx / x − π)/x² in x²",
                   lambda u: (mp.sinpi(mp.sqrt(u)) / mp.sqrt(u) - mp.pi) / u, 0, 1 / 16, 7),
        polynomial("COS_PI", "(cos πx − 1)/x² in x²", lambda u: (mp.cospi(mp.sqrt(u)) - 1) / u, 0, 1 / 16, 7),
    ])
