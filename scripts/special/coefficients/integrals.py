"""The exponential and trigonometric integrals."""
import mpmath as mp
from fitting import constant, piecewise, polynomial, split, write


def scaled_ei(x):
    return x * mp.exp(-x) * mp.ei(x)


def auxiliary(x):
    """g + if (DLMF 6.2.17-18)."""
    return mp.expj(-x) * mp.e1(mp.mpc(0, -x))


def generate():
    root = mp.findroot(mp.ei, 0.37)
    write("integrals/coefficients.ts", __file__, [
        polynomial("EIN", "Ein(x)/x", lambda x: mp.hyper([1, 1], [2, 2], -x), -0.5, 0.5, 12),
        piecewise("E1_SCALED", "x exp(x) E₁(x)", lambda x: scaled_ei(-x), 0.5, 64, 8),
        constant("EI_ROOT", "The zero x₀ of Ei, as a double and a remainder.", split(root)),
        polynomial("EI_NEAR_ROOT", "(Ei(x) − ln(x/x₀))/(x − x₀)", lambda x: (mp.ei(x) - mp.log(x / root)) / (x - root), 0, 2, 15),
        piecewise("EI_SCALED", "x exp(−x) Ei(x)", scaled_ei, 2, 64, 2),
        polynomial("EI_TAIL", "x exp(−x) Ei(x) in 1/x", lambda u: scaled_ei(1 / u), -1 / 64, 1 / 64, 14),
        polynomial("SHI", "Shi(x)/x in x²", lambda u: mp.hyper([0.5], [1.5, 1.5], u / 4), -4, 4, 10),
        polynomial("CINH", "Cinh(x)/x² in x²", lambda u: mp.hyper([1, 1], [2, 2, 1.5], u / 4) / 4, -4, 4, 10),
        piecewise("AUXILIARY_F", "x f(x)", lambda x: x * auxiliary(x).imag, 2, 32, 2),
        piecewise("AUXILIARY_G", "x² g(x)", lambda x: x * x * auxiliary(x).real, 2, 32, 2),
        polynomial("AUXILIARY_F_TAIL", "x f(x) in 1/x²", lambda u: auxiliary(u**-0.5).imag * u**-0.5, 0, 32**-2, 12),
        polynomial("AUXILIARY_G_TAIL", "x² g(x) in 1/x²", lambda u: auxiliary(u**-0.5).real / u, 0, 32**-2, 12),
    ])
