"""The error function and its inverse, Dawson's integral, and the Fresnel integrals."""
import mpmath as mp
from fitting import piecewise, polynomial, write


def erfcx(x):
    return mp.erfc(x) * mp.exp(x * x)


def dawson(x):
    return mp.sqrt(mp.pi) / 2 * mp.erfi(x) * mp.exp(-x * x)


def tail_quotient(s):
    return mp.findroot(lambda x: mp.log(mp.erfc(x)) + s * s, s) / s


def fresnel_auxiliary(x):
    """g + if (DLMF 7.5.10)."""
    return mp.mpc(1, 1) / 2 * erfcx(mp.sqrt(mp.pi) / 2 * mp.mpc(1, -1) * x)


def generate():
    root = mp.sqrt
    write("error/coefficients.ts", __file__, [
        polynomial("ERF_SMALL", "erf(x)/x − 1 in x²", lambda u: mp.erf(root(u)) / root(u) - 1, 0, 0.25, 10),
        piecewise("ERF", "erf x", mp.erf, 0.5, 6, 4),
        piecewise("ERFCX", "exp(x²) erfc x", erfcx, 0, 16, 4),
        polynomial("ERFCX_TAIL", "x exp(x²) erfc x in 1/x²", lambda u: erfcx(1 / root(u)) / root(u), 0, 1 / 256, 8),
        polynomial("ERF_INVERSE_SMALL", "erf⁻¹(p)/p − 1 in p²", lambda u: mp.erfinv(root(u)) / root(u) - 1, 0, 0.25, 16),
        piecewise("ERFC_INVERSE", "erfc⁻¹ q", lambda q: mp.erfinv(1 - q), 1 / 32, 0.5, 128),
        piecewise("ERFC_INVERSE_TAIL", "erfc⁻¹(exp(−s²))/s", tail_quotient, 1.75, 28, 4),
        piecewise("DAWSON", "F(x)/x in x²", lambda u: dawson(root(u)) / root(u), 0, 64, 1),
        polynomial("DAWSON_TAIL", "x F(x) in 1/x²", lambda u: dawson(1 / root(u)) / root(u), 0, 1 / 64, 11),
        polynomial("FRESNEL_C", "C(x)/x in x⁴", lambda u: mp.fresnelc(u**0.25) / u**0.25, 0, 1, 9),
        polynomial("FRESNEL_S", "S(x)/x³ in x⁴", lambda u: mp.fresnels(u**0.25) / u**0.75, 0, 1, 9),
        piecewise("FRESNEL_F", "The auxiliary function f", lambda x: fresnel_auxiliary(x).imag, 1, 6, 4),
        piecewise("FRESNEL_G", "The auxiliary function g", lambda x: fresnel_auxiliary(x).real, 1, 6, 4),
        polynomial("FRESNEL_F_TAIL", "x f(x) in 1/x⁴", lambda u: fresnel_auxiliary(u**-0.25).imag * u**-0.25, 0, 6**-4, 9),
        polynomial("FRESNEL_G_TAIL", "x³ g(x) in 1/x⁴", lambda u: fresnel_auxiliary(u**-0.25).real * u**-0.75, 0, 6**-4, 9),
    ])
