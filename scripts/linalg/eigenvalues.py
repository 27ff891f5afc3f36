"""Writes test/linalg/reference/eigenvalues.json: hard matrices, and their eigenvalues as pairs of doubles."""
import json
import pathlib

import mpmath as mp

mp.mp.dps = 120


def grid(n, entry):
    return [[entry(i, j) for j in range(n)] for i in range(n)]


def frank(n, corner=0):
    return grid(n, lambda i, j: (n - max(i, j) if j >= i - 1 else 0) + (corner if (i, j) == (0, n - 1) else 0))


def split(x):
    return [float(x), float(x - float(x))]


MATRICES = {
    "Frank 12": frank(12),
    "Frank 12 with complex pairs": frank(12, -(2.0**-16)),
    "Frank 16": frank(16),
    "Wilkinson 21": grid(21, lambda i, j: abs(i - 10) if i == j else int(abs(i - j) == 1)),
    "Hilbert 10": grid(10, lambda i, j: 1 / (i + j + 1)),
    "badly scaled": grid(6, lambda i, j: (1 + (2 ** (i * j + i) + j) % 13) * 2.0 ** (20 * (i - j))),
}

table = {}
for name, rows in MATRICES.items():
    values = mp.eig(mp.matrix(rows), right=False)
    table[name] = {"a": rows, "values": [split(mp.re(z)) + split(mp.chop(mp.im(z), 1e-60)) for z in values]}
target = pathlib.Path(__file__).parents[2] / "test/linalg/reference/eigenvalues.json"
target.write_text(json.dumps(table, separators=(",", ":")) + "\n")
