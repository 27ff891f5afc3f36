// The choice of λ in chi-square + λ · roughness: by generalised cross-validation (Craven and Wahba, Numer. Math. 31,
// 1979), or to meet a residual budget (Reinsch, Numer. Math. 10, 1967).
import { integerIn } from '../../core/check.js';
import { type Smoothing, checkSmoothing } from '../../core/smoothing.js';
import { minimizeScalar } from '../../optimize/scalar/minimize-scalar.js';
import { findRoot } from '../../roots/scalar/find-root.js';
import { gammaPInverse } from '../../special/incomplete/gamma.js';
import type { BandTriangle } from './band.js';

/** The options of a fit that minimises chi-square + λ · roughness. */
export interface SmoothingOptions {
  /** λ, or the rule that chooses it. */
  smoothing?: Smoothing;
  /** The roughness is the integral of the square of this derivative, or of all partials of this order. Default 2. */
  penaltyOrder?: number;
}

export const SMOOTHING_OPTIONS = { smoothing: checkSmoothing, penaltyOrder: integerIn(0, 10) };

/** The search goes by decades, at most this many each way from where the two terms are of one size. */
const MAX_DECADES = 40;

/** The search ends where a decade changes the number of effective parameters by less than this. */
const SETTLED = 1e-4;

/** Cross-validation needs this many degrees of freedom: as they vanish its score is a ratio of two zeros. */
const LEAST_FREEDOM = 0.5;

const SIGNIFICANCE = 0.01;

interface Trial {
  decades: number;
  chiSquare: number;
  /** The trace of the influence matrix. */
  parameters: number;
}

/** λ for `count` points. */
export function chooseSmoothing(
  where: string,
  data: BandTriangle,
  penalty: BandTriangle,
  count: number,
  rule: Smoothing,
): number {
  if (typeof rule === 'number') return rule;
  const [seen, rough] = [data.columnSquares(), penalty.columnSquares()];
  const ratios = seen.map((value, j) => value / rough[j]).filter((ratio) => ratio > 0 && ratio < Infinity);
  const middle = ratios.sort().at(ratios.length >> 1) ?? 1;
  const lambda = (decades: number): number => middle * 10 ** decades;
  const attempt = (decades: number): Trial => {
    const merged = data.merge(where, penalty, Math.sqrt(lambda(decades)));
    return {
      decades,
      chiSquare: data.misfit(merged.solve(merged.c.slice())),
      parameters: merged.variances(data).trace,
    };
  };
  const trials = [attempt(0)];
  for (const direction of [1, -1]) {
    for (let k = 1, last = trials[0]; k <= MAX_DECADES; k++) {
      const next = attempt(direction * k);
      const change = direction * (last.parameters - next.parameters);
      // The trace falls as λ grows, until rounding takes over.
      if (!(change > 0 && Number.isFinite(next.chiSquare))) break;
      trials.push((last = next));
      const isSpent = rule === 'gcv' ? change < SETTLED : direction * (next.chiSquare - rule.chiSquare) > 0;
      if (isSpent || change < SETTLED * SETTLED) break;
    }
  }
  trials.sort((a, b) => a.decades - b.decades);
  return lambda(rule === 'gcv' ? crossValidate(trials, attempt, count) : meetBudget(trials, attempt, rule.chiSquare));
}

function crossValidate(trials: Trial[], attempt: (decades: number) => Trial, count: number): number {
  const score = ({ chiSquare, parameters }: Trial): number => chiSquare / (count - parameters) ** 2;
  const usable = trials.filter(({ parameters }) => count - parameters > LEAST_FREEDOM);
  if (usable.length < 2) return trials[trials.length - 1].decades;
  const scores = usable.map(score);
  let best = scores.lastIndexOf(Math.min(...scores));
  // Near interpolation the score rests on few degrees of freedom, and often dips by chance. A smoother local minimum is
  // preferred to such a dip unless the difference is significant.
  const freedom = count - usable[best].parameters;
  if (freedom < count / 2) {
    const bound = (scores[best] * freedom) / (2 * gammaPInverse(freedom / 2, SIGNIFICANCE));
    const isRival = (value: number, k: number): boolean =>
      k > best && value < bound && value < scores[k - 1] && value < scores[k + 1];
    best = Math.max(best, scores.findLastIndex(isRival));
  }
  const bracket = [usable[Math.max(best - 1, 0)].decades, usable[Math.min(best + 1, usable.length - 1)].decades];
  const { x, value } = minimizeScalar((at) => score(attempt(at)), bracket, { atol: 1e-3, onFailure: 'return' });
  return value < score(usable[best]) ? x : usable[best].decades;
}

/** A budget that no λ meets gets the nearest extreme. */
function meetBudget(trials: Trial[], attempt: (decades: number) => Trial, budget: number): number {
  const above = trials.findIndex(({ chiSquare }) => chiSquare > budget);
  if (above <= 0) return trials[above === 0 ? 0 : trials.length - 1].decades;
  const bracket = [trials[above - 1].decades, trials[above].decades];
  return findRoot((at) => attempt(at).chiSquare - budget, bracket, { atol: 1e-10, onFailure: 'return' }).x;
}
