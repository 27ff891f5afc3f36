// Sums a series from its first few terms, by a sequence transformation of the partial sums.
import { EPSILON } from '../../core/float.js';
import { type Allowance, HUGE, LONGEST_GAP, PartialSum, type Tail } from './partial-sum.js';
import { BestEstimate, type Estimate, Euler, Levin, Richardson, Wynn } from './transforms.js';

const TRANSFORMS = {
  levin: () => new Levin(),
  wynn: () => new Wynn(),
  richardson: () => new Richardson((index) => Math.pow(2, -index)),
  euler: () => new Euler(),
};

export type Method = keyof typeof TRANSFORMS;

/** The transformations cost O(n) a term, and have long since done what they can. */
const MOST_MEMBERS = 2000;

/** An estimate stands once this many later ones have not bettered it. */
const PATIENCE = 4;

/** For terms like n⁻ᵖ, 1/(1 − their ratio) rises by 1/p a term. A smaller rise counts as geometric decay. */
const LEAST_CREEP = 0.02;

/** How the latest terms decay. A transformation outside its class of series settles on a wrong sum, so this polices it. */
export class Trend {
  /** The number of terms that were not zero. */
  count = 0;
  #term = 0;
  #sameSign = 0;
  #rate = 0;
  #creep = 0;

  add(term: number): void {
    const rate = Math.abs(term / this.#term);
    this.count++;
    this.#sameSign = term > 0 === this.#term > 0 ? this.#sameSign + 1 : 0;
    this.#creep = 1 / (1 - rate) - 1 / (1 - this.#rate);
    this.#rate = rate;
    this.#term = term;
  }

  /** Terms of one sign that fall no faster than 1/n. */
  get mayDiverge(): boolean {
    return this.#sameSign >= 2 && this.count * this.#rate >= (this.count - 1) * (1 - 8 * EPSILON);
  }

  /** Terms of one sign that fall like a power of n. */
  get isAlgebraic(): boolean {
    return this.#sameSign >= 2 && this.#creep > LEAST_CREEP;
  }

  /** The size of the remainder, if the terms have one sign and the method cannot accelerate them; otherwise 0. */
  unaccelerated(method: Method): number {
    const isBeyond = method === 'euler' || (method === 'wynn' && this.#creep > LEAST_CREEP);
    if (!isBeyond || this.#sameSign < 2) return 0;
    return Math.abs(this.#term / (1 - this.#rate)) / Math.max(1 - Math.max(this.#creep, 0), EPSILON);
  }
}

/** Successive changes in a ratio above this are slow. */
const SLOW_RATIO = 0.6;

/**
 * Watches for estimates that creep, as they do when the terms hold a logarithm or a mixture of powers. They then
 * approach the sum like a power of n, so that they are some n times their last change away from it.
 */
class Drift {
  #count = 0;
  #slowSteps = 0;
  #value = NaN;
  #change = NaN;

  add({ value, rounding }: Estimate): void {
    const change = value - this.#value;
    if (Math.abs(change) > 4 * rounding) this.#slowSteps = change / this.#change > SLOW_RATIO ? this.#slowSteps + 1 : 0;
    this.#count++;
    this.#value = value;
    this.#change = change;
  }

  /** What the change between estimates must be multiplied by to cover the error. */
  get factor(): number {
    return this.#slowSteps > 0 ? this.#count : 1;
  }
}

/** Sums term(0), term(1), … within `budget` terms. */
export function accelerate(term: (k: number) => number, method: Method, budget: number, allowed: Allowance): Tail {
  const transform = TRANSFORMS[method]();
  const [partial, best, trend, drift] = [new PartialSum(), new BestEstimate(), new Trend(), new Drift()];
  let factor = 1;
  const error = (): number => best.error * factor;
  const isEnough = (): boolean => error() <= Math.max(allowed(best.value), 64 * EPSILON * partial.largest);
  for (
    let k = 0, gap = 0, negligible = 0, members = 0;
    k < budget && members < MOST_MEMBERS && partial.largest < HUGE;
    k++
  ) {
    const step = term(k);
    gap = step === 0 && trend.count > 0 ? gap + 1 : 0;
    if (gap === LONGEST_GAP || negligible > PATIENCE)
      return { value: partial.value, error: EPSILON * partial.largest, converged: true };
    if (step === 0) continue;
    const member = partial.add(step);
    trend.add(step);
    negligible = trend.count * Math.abs(step) < EPSILON * Math.abs(member) && !trend.mayDiverge ? negligible + 1 : 0;
    if (method === 'richardson' && (trend.count < 2 || (trend.count & (trend.count - 1)) !== 0)) continue;
    members++;
    const { value, rounding } = transform.next(member, step);
    drift.add({ value, rounding });
    const missed = trend.unaccelerated(method);
    best.add({ value, rounding }, missed > 0 ? missed + Math.abs(value - member) : 0);
    // The best estimate is judged by its neighbours: much later ones are mostly rounding.
    if (best.age <= 2 && trend.isAlgebraic) factor = Math.max(drift.factor, best.age > 0 ? factor : 1);
    if (trend.mayDiverge) best.discard();
    const isExact = members > 2 * PATIENCE && best.error <= 16 * EPSILON * partial.largest;
    if (isExact || (best.age >= (method === 'richardson' ? 1 : PATIENCE) && isEnough())) break;
    if (best.age > 25 * PATIENCE && best.error < Infinity) break;
  }
  if (trend.count === 0) return { value: 0, error: 0, converged: budget >= LONGEST_GAP };
  return { value: best.value, error: error(), converged: best.error < Infinity && isEnough() };
}
