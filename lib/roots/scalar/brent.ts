// Brent's method: secant and inverse quadratic steps while they shrink fast enough, and otherwise bisection.
// R. P. Brent, Algorithms for Minimization without Derivatives (1973), chapter 4.
import { Bracket, type BracketStatus, exponentSplit, needsExponentSplit, toleranceAt } from './bracket.js';

/** The step from b to the zero of the inverse interpolant through a, b and c; a may coincide with c. */
function interpolate(a: number, fa: number, b: number, fb: number, c: number, fc: number): number {
  // Only ratios of values appear, so their scale cannot overflow or underflow.
  const s = fb / fa;
  if (a === c) return ((a - b) * s) / (s - 1);
  const q = fa / fc;
  const r = fb / fc;
  return (s * ((b - a) * (r - 1) - (c - b) * q * (q - r))) / ((q - 1) * (r - 1) * (s - 1));
}

export function brent(bracket: Bracket, rtol: number, atol: number): BracketStatus {
  let previous = bracket.other;
  let fPrevious = bracket.fOther;
  let step = bracket.width;
  let stepBefore = step;
  for (;;) {
    const { best, fBest, other, fOther } = bracket;
    const tolerance = toleranceAt(best, rtol, atol);
    const status = bracket.status(tolerance);
    if (status) return status;

    const half = other / 2 - best / 2;
    const least = tolerance / 2;
    const isImproving = Math.abs(stepBefore) >= least && Math.abs(fPrevious) > Math.abs(fBest);
    const trial = isImproving ? interpolate(previous, fPrevious, best, fBest, other, fOther) : NaN;
    const isSafe = trial / half >= 0 && trial / half < 1.5 && Math.abs(trial) < Math.abs(stepBefore) / 2;
    stepBefore = isSafe ? step : half;
    step = isSafe ? trial : half;
    let x = best + (Math.abs(step) > least ? step : Math.sign(half) * least);
    if (needsExponentSplit(best, other, bracket.iterations)) x = exponentSplit(best, other);
    if (!bracket.cut(x)) return 'undefined';

    if (bracket.other !== other) step = stepBefore = x - best;
    const isNewBest = bracket.best === x;
    previous = isNewBest ? best : bracket.other;
    fPrevious = isNewBest ? fBest : bracket.fOther;
  }
}

/**
 * The sign change of f between a and b, where f(a) = fa and f(b) = fb have opposite signs or one is zero, to within
 * atol + rtol · |x|; NaN if f is NaN around it. For the library's own continuous functions: it looks for no pole.
 */
export function bracketedRoot(
  f: (x: number) => number,
  a: number,
  b: number,
  fa = f(a),
  fb = f(b),
  rtol = 0,
  atol = 0,
): number {
  const bracket = new Bracket('bracketedRoot', f, a, fa, b, fb);
  return brent(bracket, rtol, atol) === 'narrow' ? bracket.best : NaN;
}
