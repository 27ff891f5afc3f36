"""Writes test/fit/reference.json: results of SciPy, or with the argument `minuit` those of iminuit, for the fit tests.

    python3 scripts/fit/reference.py && python3 scripts/fit/reference.py minuit
"""
import json
import sys
from pathlib import Path

import numpy as np


def noise(n):
    i = np.arange(n)
    return np.sin(1 + 2.4 * i + 0.7 * i * i)


def minuit():
    from iminuit import Minuit

    def run(cost, **start):
        m = Minuit(cost, **start)
        m.errordef, m.tol, m.strategy = 1, 1e-6, 2
        m.migrad().hesse().minos()
        profile = [[e.lower, e.upper] for e in m.merrors.values()]
        return {"values": list(m.values), "errors": list(m.errors), "cost": m.fval, "profile": profile}

    t = np.arange(8.0)
    y = 10 * np.exp(-t / 2) + noise(8)
    edges, counts = np.arange(7.0), np.array([21, 9, 7, 1, 0, 1])

    def deviance(n, life):
        mean = -n * np.diff(np.exp(-edges / life))
        return 2 * np.sum(mean - counts + counts * np.log(np.maximum(counts, 1) / mean))

    return {
        "chiSquare": run(lambda amount, life: np.sum((y - amount * np.exp(-t / life)) ** 2), amount=9, life=2),
        "binned": run(deviance, n=40, life=1.2),
    }


def scipy():
    from scipy.interpolate import make_lsq_spline, make_smoothing_spline
    from scipy.optimize import least_squares, linprog, lsq_linear

    a = noise(240).reshape(40, 6)
    b = np.cos(np.arange(40.0) ** 2)
    one, eye = np.ones((40, 1)), np.eye(40)
    free = [(None, None)]
    x = np.arange(40) / 8 + 0.05 * noise(40)
    y = np.sin(x) + 0.1 * b
    knots = np.r_[[-1] * 4, 1, 2, 3.5, [6] * 4]
    at = [0.5, 2.2, 4.1]
    spoiled = y.copy()
    spoiled[7] = 9
    tight = dict(xtol=1e-15, ftol=1e-15, gtol=1e-15, jac="cs", f_scale=0.1)
    return {
        "nonNegative": list(lsq_linear(a, b, (0, np.inf), method="bvls").x),
        "bounded": list(lsq_linear(a, b, (-0.05, 0.1), method="bvls").x),
        "absolute": list(linprog([0] * 6 + [1] * 80, A_eq=np.c_[a, eye, -eye], b_eq=b, bounds=free * 6 + [(0, None)] * 80).x[:6]),
        "minimax": list(linprog([0] * 6 + [1], np.r_[np.c_[a, -one], np.c_[-a, -one]], np.r_[b, -b], bounds=free * 7).x),
        "spline": list(make_lsq_spline(x, y, knots, w=1 / (1 + x)).c),
        "smoothed": list(make_smoothing_spline(x, y, lam=0.3)(at)),
        "crossValidated": list(make_smoothing_spline(x, y)(at)),
        "robust": {
            loss.replace("_", "-"): list(least_squares(lambda p: p[0] * np.sin(p[1] * x) - spoiled, [1, 1], loss=loss, **tight).x)
            for loss in ["soft_l1", "huber", "cauchy"]
        },
    }


path = Path(__file__).parents[2] / "test/fit/reference.json"
stored = json.loads(path.read_text()) if path.exists() else {}
path.write_text(json.dumps({**stored, **(minuit() if "minuit" in sys.argv else scipy())}, indent=2) + "\n")
