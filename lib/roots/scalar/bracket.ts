// A sign change being narrowed: the state and the safeguards that the bracketing methods share.
import { takeNumber } from '../../core/callback.js';
import { EPSILON, MIN_NORMAL } from '../../core/float.js';

/** Where to look instead, as fractions of the bracket, when f is NaN at the chosen point. */
const DETOURS = [0.382, 0.618, 0.1, 0.9, 0.01, 0.99];

/** Ends whose magnitudes differ by more than this factor are better split in the exponent. */
const WIDE_RATIO = 8;

/** Most problems are over by this iteration, and never pay for a split in the exponent. */
const PATIENCE = 10;

/** Whether the doubles between a and b are spread over many binades. */
function isWide(a: number, b: number): boolean {
  return a < 0 !== b < 0 || Math.abs(a) > WIDE_RATIO * Math.abs(b) || Math.abs(b) > WIDE_RATIO * Math.abs(a);
}

/**
 * Whether this iteration should halve the range of exponents instead of interpolating. Halving the length alone would
 * take a thousand steps to give a root at or near zero its relative accuracy.
 */
export function needsExponentSplit(a: number, b: number, iteration: number): boolean {
  return iteration >= PATIENCE && iteration % 3 === 1 && isWide(a, b);
}

/** Zero if it lies strictly between a and b; otherwise their geometric mean. */
export function exponentSplit(a: number, b: number): number {
  if (Math.sign(a) * Math.sign(b) < 0) return 0;
  const size = Math.sqrt(Math.max(Math.abs(a), MIN_NORMAL)) * Math.sqrt(Math.max(Math.abs(b), MIN_NORMAL));
  return a + b < 0 ? -size : size;
}

/** How near two points must be, around x, to count as one: never less than the spacing of the doubles. */
export function toleranceAt(x: number, rtol: number, atol: number): number {
  return Math.max(rtol, 2 * EPSILON) * Math.abs(x) + Math.max(atol, 2 * MIN_NORMAL);
}

/** Why a method stopped: the bracket is narrow enough, the budget is spent, or f is NaN wherever it was tried. */
export type BracketStatus = 'narrow' | 'budget' | 'undefined';

/** f changes sign between `best` and `other`, and |f| is no larger at `best`. */
export class Bracket {
  declare best: number;
  declare fBest: number;
  declare other: number;
  declare fOther: number;
  /** The end that the last step dropped, which interpolation can still use. */
  declare dropped: number;
  declare fDropped: number;
  /** The least |f| at any end so far. */
  declare least: number;
  declare evaluations: number;
  declare iterations: number;
  declare maxEvaluations: number;
  declare maxIterations: number;
  declare readonly where: string;
  declare readonly f: (x: number) => unknown;

  constructor(where: string, f: (x: number) => unknown, a: number, fa: number, b: number, fb: number) {
    this.where = where;
    this.f = f;
    this.best = a;
    this.fBest = fa;
    this.other = this.dropped = b;
    this.fOther = this.fDropped = fb;
    this.least = Math.min(Math.abs(fa), Math.abs(fb));
    this.evaluations = this.iterations = 0;
    this.maxEvaluations = this.maxIterations = 5000;
    this.order();
  }

  get width(): number {
    return Math.abs(this.other - this.best);
  }

  get middle(): number {
    return this.best / 2 + this.other / 2;
  }

  at(x: number): number {
    this.evaluations++;
    return takeNumber(this.where, 'f', this.f(x));
  }

  /** Why to stop now, if there is a reason. */
  status(tolerance: number): BracketStatus | undefined {
    if (this.fBest === 0 || this.width <= tolerance) return 'narrow';
    return this.evaluations >= this.maxEvaluations || this.iterations >= this.maxIterations ? 'budget' : undefined;
  }

  /** Replaces one end by the inner point x, or by another if f(x) is NaN. False if no number was found. */
  cut(x: number): boolean {
    this.iterations++;
    let fx = this.at(x);
    for (let k = 0; Number.isNaN(fx); k++) {
      if (k === DETOURS.length || this.evaluations >= this.maxEvaluations) return false;
      x = (1 - DETOURS[k]) * this.best + DETOURS[k] * this.other;
      fx = this.at(x);
    }
    if (fx < 0 === this.fBest < 0) {
      this.dropped = this.best;
      this.fDropped = this.fBest;
    } else {
      this.dropped = this.other;
      this.fDropped = this.fOther;
      this.other = this.best;
      this.fOther = this.fBest;
    }
    this.best = x;
    this.fBest = fx;
    this.least = Math.min(this.least, Math.abs(fx));
    this.order();
    return true;
  }

  private order(): void {
    const { best, fBest } = this;
    if (Math.abs(fBest) <= Math.abs(this.fOther)) return;
    this.best = this.other;
    this.fBest = this.fOther;
    this.other = best;
    this.fOther = fBest;
  }
}

/** Narrows a bracket until its width is at most atol + rtol · |x|. */
export type BracketMethod = (bracket: Bracket, rtol: number, atol: number) => BracketStatus;

/** Plain halving, then one linear interpolation, which costs an evaluation and usually doubles the correct digits. */
export function bisection(bracket: Bracket, rtol: number, atol: number): BracketStatus {
  let status: BracketStatus | undefined;
  while (!(status = bracket.status(toleranceAt(bracket.best, rtol, atol)))) {
    if (!bracket.cut(bracket.middle)) return 'undefined';
  }
  const { best, fBest, other, fOther } = bracket;
  const x = best + (other - best) * (fBest / (fBest - fOther));
  if (x !== best && Number.isFinite(x) && bracket.evaluations < bracket.maxEvaluations) {
    bracket.cut(x);
    bracket.iterations--;
  }
  return status;
}
