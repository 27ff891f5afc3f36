"""Helpers for the generators in coefficients/: polynomial fits, and the data files that hold them.

A generator defines `generate()`, which ends by calling `write`. Run it with `python3 scripts/special/generate.py NAME`.
"""
import textwrap
from pathlib import Path

import mpmath as mp

mp.mp.dps = 40
ROOT = Path(__file__).resolve().parents[2]
NEGLIGIBLE = mp.mpf(2) ** -62


def _interpolate(f, lower, upper, terms, center):
    """Ascending coefficients, in x - center, of the interpolant at Chebyshev points; nearly the best polynomial."""
    middle, radius = (lower + upper) / 2, (upper - lower) / 2
    nodes = [middle - center + radius * mp.cospi(mp.mpf(2 * k + 1) / (2 * terms)) for k in range(terms)]
    c = [f(center + t) for t in nodes]
    with mp.extradps(30):
        for j in range(1, terms):
            for k in range(terms - 1, j - 1, -1):
                c[k] = (c[k] - c[k - 1]) / (nodes[k] - nodes[k - j])
        for j in range(terms - 2, -1, -1):
            for k in range(j, terms - 1):
                c[k] -= nodes[j] * c[k + 1]
    return c


def _error(f, c, lower, upper, center, absolute):
    """The largest error at some extrema of the first neglected Chebyshev polynomial."""
    points = [lower + (upper - lower) * mp.sinpi(mp.mpf(k) / (2 * len(c))) ** 2 for k in (0.01, 3, len(c) // 2 + 1, len(c) - 0.01)]
    pairs = [(mp.polyval(c[::-1], x - center), f(x)) for x in points]
    return max(abs(p - y) / (1 if absolute else abs(y)) for p, y in pairs)


def _shorten(c, radius):
    """Each coefficient with only the digits that matter within `radius` of the centre."""
    size = max(abs(x) * radius**k for k, x in enumerate(c))
    digits = [int(mp.ceil(mp.log10(abs(x) * radius**k / size / NEGLIGIBLE))) + 1 if x else 0 for k, x in enumerate(c)]
    return [float(x) if d > 15 else float(mp.nstr(x, d)) if d > 0 else 0.0 for x, d in zip(c, digits)]


def number(x):
    """A JavaScript literal."""
    text = repr(float(x))
    return text[:-2] if text.endswith(".0") else text.replace("e-0", "e-").replace("e+", "e")


def split(x):
    """The double nearest x, and the remainder."""
    return float(x), float(x - float(x))


def _list(values):
    return "[" + ", ".join(_list(x) if isinstance(x, (list, tuple)) else number(x) for x in values) + "]"


def constant(name, about, value):
    """The declaration of a number, a list of numbers, or a list of lists."""
    if not isinstance(value, (list, tuple)):
        return f"/** {about} */\nexport const {name} = {number(value)};\n"
    kind = "readonly (readonly number[])[]" if isinstance(value[0], (list, tuple)) else "readonly number[]"
    return f"/** {about} */\nexport const {name}: {kind} = {_list(value)};\n"


def polynomial(name, about, f, lower, upper, terms, center=0, absolute=False):
    """The declaration of a fit to f in powers of x - center, for `polynomial` of kernel/polynomial.ts."""
    lower, upper = mp.mpf(lower), mp.mpf(upper)
    c = _interpolate(f, lower, upper, terms, center)
    error = f"{'absolute' if absolute else 'relative'} error {mp.nstr(_error(f, c, lower, upper, center, absolute), 2)}"
    print(f"{name}: {error}")
    about = f"{about}, on [{mp.nstr(lower, 5)}, {mp.nstr(upper, 5)}]; {error}."
    return constant(name, about, _shorten(c, max(upper - center, center - lower)))


def _pieces(name, lower, upper, scale):
    """The index of the first piece from `lower` to `upper`, and the ends of each."""
    def start(i):
        return mp.mpf(i if i < 8 else (4 + i % 4) << (i // 4 - 1)) / scale

    indices = [i for i in range(120) if lower <= start(i) < upper]
    assert start(indices[0]) == lower and start(indices[-1] + 1) == upper, f"{name}: not the ends of pieces"
    return indices[0], [(start(i), start(i + 1)) for i in indices]


def _table(define, name, about, scale, first, pieces, fit_row, absolute=False):
    """The declaration of a table of kernel/table.ts. `fit_row(a, b)` gives the row of a piece and its error."""
    rows, errors = zip(*(fit_row(a, b) for a, b in pieces))
    error = f"{'absolute' if absolute else 'relative'} error {mp.nstr(max(errors), 2)}"
    print(f"{name}: {len(rows)} pieces, {error}")
    text = "\n".join(textwrap.fill(" ".join(map(number, row)), 120, break_on_hyphens=False) for row in rows)
    ends = ", ".join(number(mp.nstr(end, 8)) for end in (pieces[0][0], pieces[-1][1]))
    fields = f"{number(scale)}, {number(first)}, {len(rows)}, `\n{text}`"
    return f"/** {about}, on [{ends}); {error}. */\n// prettier-ignore\nexport const {name} = {define}({fields});\n"


def _remainder(x):
    return float(mp.nstr(x - float(x), 3))


def piecewise(name, about, f, lower, upper, scale, absolute=False):
    """A table of f for `piecewise`. `lower` and `upper` must be ends of pieces."""
    def fit_row(a, b):
        center = (a + b) / 2
        c = _interpolate(f, a, b, 14, center)
        return [center, _remainder(c[0]), *_shorten(c, center - a)], _error(f, c, a, b, center, absolute)

    return _table("definePieces", name, about, scale, *_pieces(name, lower, upper, scale), fit_row, absolute)


def around_zeros(name, about, f, lower, upper):
    """A table of f for `aroundZeros`, in pieces π wide from `lower` to beyond `upper`. Each must hold one zero."""
    def fit_row(a, b):
        zero, low = split(mp.findroot(f, (a + b) / 2))

        def quotient(x):
            return f(x) / (x - zero - low)

        c = _interpolate(quotient, a, b, 18, mp.mpf(zero))
        return [zero, low, _remainder(c[0]), *_shorten(c, mp.pi / 2)], _error(quotient, c, a, b, zero, False)

    pieces = [(lower + k * mp.pi, lower + (k + 1) * mp.pi) for k in range(int((upper - lower) / mp.pi) + 1)]
    return _table("defineWaves", name, about, 1 / mp.pi, lower, pieces, fit_row)


def write(path, generator, declarations):
    """Writes lib/special/`path`. `generator` is the caller's `__file__`."""
    source = Path(generator).resolve().relative_to(ROOT)
    body = "\n".join(declarations)
    names = ", ".join(name for name in ("definePieces", "defineWaves") if name in body)
    imports = f"import {{ {names} }} from '../kernel/table.js';\n" if names else ""
    (ROOT / "lib/special" / path).write_text(f"// Generated by {source}. Do not edit.\n{imports}\n{body}")
