"""Times Python statements for the benchmark: one JSON request per line in, one JSON answer per line out."""
import ctypes
import json
import math
import sys
import textwrap
import timeit


def answer(value):
    print(json.dumps(value), flush=True)


def blas_kernel():
    """Asks the OpenBLAS that NumPy has loaded for the name of its kernel."""
    try:
        with open("/proc/self/maps") as maps:
            paths = {line.split()[-1] for line in maps if "openblas" in line}
    except OSError:
        return "unknown"
    for path in paths:
        for prefix in ("scipy_", ""):
            for suffix in ("64_", ""):
                function = getattr(ctypes.CDLL(path), f"{prefix}openblas_get_corename{suffix}", None)
                if function:
                    function.restype = ctypes.c_char_p
                    return function().decode()
    return "unknown"


try:
    import numpy as np
    import scipy
except ImportError as error:
    answer({"missing": error.name})
    sys.exit()

answer({"numpy": np.__version__, "scipy": scipy.__version__, "kernel": blas_kernel()})
for line in sys.stdin:
    request = json.loads(line)
    if "run" in request:
        scope = {"np": np, "scipy": scipy, "math": math}
        exec(textwrap.dedent(request["setup"]), scope)
        timer = timeit.Timer(textwrap.dedent(request["run"]), globals=scope)
        answer(str(eval(request["note"], scope)) if "note" in request else "")
    else:
        answer(timer.timeit(request["calls"]))
