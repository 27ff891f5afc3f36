// Tells a root from the other things that change sign. As a bracket closes, |f| falls at a root, grows at a pole,
// and stays level at a jump.
import type { Bracket, BracketMethod } from './bracket.js';

/** A fall of |f| by this factor from both first ends, to the least value seen, needs no second look. */
export const CLEAR_FALL = 1e-6;

/** A jump this small, relative to the values at the first ends, is taken for noise in f. */
const NOISE = 1e-4;

/** How many widths of the last bracket away f is sampled for comparison. */
const STEP_BACK = 1024;

export type Crossing = 'root' | 'pole' | 'jump' | 'budget' | 'undefined';

const finiteSize = (value: number): number => (Number.isFinite(value) ? Math.abs(value) : 0);

/** Narrows the bracket, and says what was in it. */
export function resolveCrossing(bracket: Bracket, method: BracketMethod, rtol: number, atol: number): Crossing {
  const { best, fBest, other, fOther } = bracket;
  const small = CLEAR_FALL * finiteSize(fBest);
  let status = method(bracket, rtol, atol);
  // At a loose tolerance a steep root looks like a jump, so a doubtful case is narrowed further.
  for (
    let shrink = 1 / STEP_BACK;
    status === 'narrow' && Math.abs(bracket.fBest) > Math.min(small, bracket.least);
    shrink *= shrink
  ) {
    const verdict = compareNearby(bracket, Math.min(best, other), Math.max(best, other));
    if (verdict === 'root') return verdict;
    if (shrink === 0) {
      const isNoise = Math.abs(bracket.fOther) <= NOISE * (finiteSize(fBest) + finiteSize(fOther));
      return verdict === 'jump' && isNoise ? 'root' : verdict;
    }
    status = method(bracket, rtol * shrink, atol * shrink);
    if (rtol * shrink < Number.EPSILON && atol * shrink <= Number.EPSILON * Math.abs(bracket.best)) shrink = 0;
  }
  return status === 'narrow' ? 'root' : status;
}

function compareNearby(bracket: Bracket, low: number, high: number): Crossing {
  const { best, fBest, fOther, width } = bracket;
  const inner = Math.abs(fBest) + Math.abs(fOther);
  if (inner === Infinity) return 'pole';
  // A bracket that began a few doubles wide holds no evidence against a root.
  if (high - low <= 16 * Number.EPSILON * Math.abs(best)) return 'root';
  if (bracket.evaluations + 2 > bracket.maxEvaluations) return 'budget';
  const reach = STEP_BACK * width;
  const outer = Math.abs(bracket.at(Math.max(low, best - reach))) + Math.abs(bracket.at(Math.min(high, best + reach)));
  return outer > 1.5 * inner ? 'root' : outer < inner / 16 ? 'pole' : 'jump';
}

/** Why a sign change near x gave no root. */
export function explainCrossing(crossing: Exclude<Crossing, 'root'>, x: number): string {
  switch (crossing) {
    case 'pole':
      return `the sign change at ${x} is a pole, not a root; choose a bracket that leaves it out`;
    case 'jump':
      return `f jumps across zero at ${x} without reaching it; check that f is continuous there`;
    case 'undefined':
      return `f is NaN around the sign change, near ${x}; choose a bracket on which f is defined`;
    case 'budget':
      return `the limit on evaluations or iterations was reached near ${x}; raise it, or loosen rtol`;
  }
}
