"""Regenerates coefficient files: `python3 scripts/special/generate.py [NAME ...]`, then `npm run format`.

NAME is a file of coefficients/, without its ending; the default is all of them. Needs mpmath.
"""
import runpy
import sys
from pathlib import Path

sys.dont_write_bytecode = True
folder = Path(__file__).parent / "coefficients"
for name in sys.argv[1:] or sorted(path.stem for path in folder.glob("*.py")):
    runpy.run_path(str(folder / f"{name}.py"))["generate"]()
