// Narrows a bracket around a minimum by golden sections and, optionally, parabolic steps.
// R. P. Brent, Algorithms for Minimization without Derivatives (1973), chapter 5.

/** (3 − √5) / 2, the smaller part of a golden section. */
export const GOLDEN_SECTION = 0.3819660112501051;

/** An interval with the lowest point known inside it. An end's value is Infinity until it is evaluated. */
export interface Valley {
  low: number;
  fLow: number;
  x: number;
  value: number;
  high: number;
  fHigh: number;
}

/**
 * Narrows `valley` in place until x is within 2 · tolerance(x) of both ends, and returns true; or returns false once
 * `mayContinue` does. `f` must give Infinity in place of NaN.
 */
export function narrowValley(
  f: (x: number) => number,
  valley: Valley,
  tolerance: (x: number) => number,
  mayContinue: () => boolean,
  useParabolas = true,
): boolean {
  // The second and third lowest points.
  let w = valley.x;
  let fw = valley.value;
  let v = w;
  let fv = fw;
  let step = 0;
  let stepBefore = 0;
  for (;;) {
    const { low, x, value, high } = valley;
    const least = tolerance(x);
    if (Math.max(x - low, high - x) <= 2 * least) return true;
    if (!mayContinue()) return false;

    const longSide = x - low < high - x ? high - x : low - x;
    const trial = useParabolas && Math.abs(stepBefore) > least ? vertexStep(w - x, fw - value, v - x, fv - value) : NaN;
    if (Math.abs(trial) < Math.abs(stepBefore) / 2 && x + trial > low && x + trial < high) {
      stepBefore = step;
      step = Math.min(x + trial - low, high - x - trial) < 2 * least ? Math.sign(longSide) * least : trial;
    } else {
      stepBefore = longSide;
      step = GOLDEN_SECTION * longSide;
    }
    const u = x + (Math.abs(step) >= least ? step : Math.sign(step || longSide) * least);
    const fu = f(u);

    const isLower = fu < value;
    moveEnd(valley, u < x === isLower, isLower ? x : u, isLower ? value : fu);
    if (isLower || fu <= fw || w === x) {
      v = w;
      fv = fw;
      w = isLower ? x : u;
      fw = isLower ? value : fu;
    } else if (fu <= fv || v === x || v === w) {
      v = u;
      fv = fu;
    }
    if (isLower) {
      valley.x = u;
      valley.value = fu;
    }
  }
}

function moveEnd(valley: Valley, isHigh: boolean, x: number, value: number): void {
  if (isHigh) {
    valley.high = x;
    valley.fHigh = value;
  } else {
    valley.low = x;
    valley.fLow = value;
  }
}

/** The vertex of the parabola through (0, 0), (p, fp) and (q, fq). */
function vertexStep(p: number, fp: number, q: number, fq: number): number {
  const slopeP = fp / p;
  return (p - (q - p) * (slopeP / (fq / q - slopeP))) / 2;
}
