"""Writes the reference tables of test/special/reference/ with mpmath, one for each file of references/.

A point is [...arguments, value, remainder, scale]: value + remainder is the true result, a pair is a complex number,
and scale = |f| + sum |x df/dx| over the arguments. Points already in a table are kept, unless --fresh is given.
For a denser survey: tabulate.py NAME --times 20 --out FOLDER, then node scripts/special/accuracy.mjs --survey FOLDER.
"""
import argparse
import json
import random
import re
import runpy
import sys
from pathlib import Path

import mpmath as mp

sys.dont_write_bytecode = True
from sampling import draw  # noqa: E402

HERE = Path(__file__).resolve().parent
SMALLEST, LARGEST = 1e-305, 1e305


def encode(x, digits=17):
    if isinstance(x, (complex, mp.mpc)):
        return [encode(x.real, digits), encode(x.imag, digits)]
    x = float(f"{float(x):.{digits}g}")
    return int(x) if x.is_integer() and abs(x) < 1e15 else x


def evaluate(spec, arguments):
    """[value, remainder, scale], or None where the value is out of range or mpmath gives up."""
    with mp.workdps(spec.digits):
        x = [a if isinstance(a, int) and k in spec.discrete else mp.mpmathify(a) for k, a in enumerate(arguments)]
        step = mp.mpf(10) ** -22
        try:
            value = spec.exact(*x)
            if value is None or not SMALLEST < abs(value) < LARGEST:
                return None
            nudged = [[*x[:k], x[k] * (1 - step), *x[k + 1 :]] for k in range(len(x)) if k not in spec.discrete]
            scale = abs(value) + sum(abs(spec.exact(*y) - value) for y in nudged) / step
        except (ValueError, ZeroDivisionError, mp.libmp.NoConvergence):
            return None
        value = mp.mpc(value) if spec.entry == "special/complex" else mp.re(value)
        rounded = complex(value) if isinstance(value, mp.mpc) else float(value)
        return [encode(rounded), encode(value - rounded, 2), encode(scale, 3)] if scale < 1e308 else None


def tabulate(spec, times, known):
    points = []
    for index, region in enumerate(spec.regions):
        rng = random.Random(f"{spec.name} {index}")
        for _ in range(spec.points * times):
            arguments = region(rng) if callable(region) else [draw(sampler, rng) for sampler in region]
            encoded = [encode(a) for a in arguments]
            result = known.get(json.dumps(encoded)) or evaluate(spec, arguments)
            if result:
                points.append(encoded + result)
    return {"entry": spec.entry, "name": spec.name, "domain": spec.domain, "budget": spec.budget, "points": points}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=sorted(p.stem for p in (HERE / "references").glob("*.py")))
    parser.add_argument("--fresh", nargs="?", const="", metavar="PATTERN", help="recompute the functions that match")
    parser.add_argument("--times", type=int, default=1, help="multiplies the number of points")
    parser.add_argument("--out", type=Path, default=HERE.parents[1] / "test/special/reference")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    for family in options.families:
        path = options.out / f"{family}.json"
        known = {
            (table["entry"], table["name"]): {json.dumps(p[:-3]): p[-3:] for p in table["points"]}
            for table in (json.loads(path.read_text()) if path.exists() else [])
            if options.fresh is None or not re.search(options.fresh, table["name"])
        }
        specs = runpy.run_path(str(HERE / "references" / f"{family}.py"))["FUNCTIONS"]
        tables = [tabulate(spec, options.times, known.get((spec.entry, spec.name), {})) for spec in specs]
        lines = [json.dumps(table, separators=(",", ":"), ensure_ascii=False) for table in tables]
        path.write_text("[\n" + ",\n".join(lines) + "\n]\n")


main()
