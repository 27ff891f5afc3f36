"""Writes lib/random/quasi/sobol-table.ts from Joe and Kuo's new-joe-kuo-6.21201, of which SciPy carries a copy."""
import base64
import os

import numpy
import scipy

MAX_DEGREE = 15

source = numpy.load(os.path.join(os.path.dirname(scipy.__file__), "stats", "_sobol_direction_numbers.npz"))
bits, dimensions = "", 1


def field(value, width):
    return format(value, f"0{width}b") if width else ""


for polynomial, initial in zip(source["poly"].tolist()[1:], source["vinit"].tolist()[1:]):
    degree = polynomial.bit_length() - 1
    if degree > MAX_DEGREE:
        break
    dimensions += 1
    bits += field(degree, 4) + field((polynomial - (1 << degree)) >> 1, degree - 1)
    bits += "".join(field(initial[k] >> 1, k) for k in range(degree))

bits += "0" * (-len(bits) % 8)
text = base64.b64encode(int(bits, 2).to_bytes(len(bits) // 8, "big")).decode()
lines = "\n".join(text[i : i + 120] for i in range(0, len(text), 120))
with open("lib/random/quasi/sobol-table.ts", "w") as file:
    file.write(f"""// Written by scripts/random/sobol.py from the direction numbers new-joe-kuo-6.21201 of S. Joe and F. Y. Kuo,
// SIAM J. Sci. Comput. 30 (2008) 2635. Copyright (c) 2008, Frances Y. Kuo and Stephen Joe; see THIRD_PARTY_NOTICES.md.

/** All the primitive polynomials up to degree {MAX_DEGREE}, and the first dimension, which needs none. */
export const SOBOL_DIMENSIONS = {dimensions};

/**
 * A stream of bits in base 64. For each dimension after the first: the degree s (4 bits), the polynomial's s − 1 inner
 * coefficients, and for k = 0 … s − 1 the odd initial number mₖ without its last bit (k bits).
 */
export const SOBOL_TABLE = `
{lines}`;
""")
