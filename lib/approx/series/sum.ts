// Sums of slowly converging series, by a sequence transformation of their partial sums.
import { checkCount, checkInteger, checkNonNegative, checkSize, oneOf } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { sumError } from '../../core/error-free.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { Sampled } from '../sampled.js';
import { BestEstimate, type Estimate, Euler, Levin, Richardson, Wynn } from './transforms.js';

/** The options of {@link sumSeries}. */
export interface SumSeriesOptions extends FailureOptions {
  /**
   * `'levin'` suits most series of one sign or of alternating signs; `'wynn'`, power and Fourier series;
   * `'richardson'`, rational terms, for which it is the most accurate; `'euler'`, alternating series. `'auto'`, the
   * default, tries them in that order on the same terms.
   */
  method?: 'auto' | 'levin' | 'euler' | 'wynn' | 'richardson';
  /** The index of the first term; 0 by default. */
  first?: number;
  /** The index of the last term of a long alternating series, which is summed by `'euler'`. Without it the series is infinite. */
  last?: number;
  /** How many irregular terms at the start to add as they are; 0 by default. */
  leading?: number;
  /** How many irregular terms before `last` to add as they are; 0 by default. */
  trailing?: number;
  /** The relative tolerance, 1e-8 by default. The sum is refined beyond it for as long as that helps. */
  rtol?: number;
  /** The absolute tolerance, 0 by default. */
  atol?: number;
  /** The most terms to evaluate; 20,000 by default. */
  maxEvaluations?: number;
}

/** The result of {@link sumSeries}. */
export interface SumSeriesResult extends Outcome {
  /** The sum. */
  value: number;
  /** An estimate of its absolute error. */
  error: number;
  /** The number of terms that were evaluated. */
  evaluations: number;
}

const OPTIONS = {
  method: oneOf('auto', 'levin', 'euler', 'wynn', 'richardson'),
  first: checkInteger,
  last: checkInteger,
  leading: checkSize,
  trailing: checkSize,
  rtol: checkNonNegative,
  atol: checkNonNegative,
  maxEvaluations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<SumSeriesOptions>;

const TRANSFORMS = {
  levin: () => new Levin(),
  wynn: () => new Wynn(),
  richardson: () => new Richardson((index) => Math.pow(2, -index)),
  euler: () => new Euler(),
};

type Method = keyof typeof TRANSFORMS;

/** The transformations cost O(n) a term, and have long since done what they can. */
const MOST_MEMBERS = 2000;

/** No method but Richardson's reaches this far, even across zeros. */
const MOST_REMEMBERED = 200_000;

/** An estimate stands once this many later ones have not bettered it. */
const PATIENCE = 4;

/** After this many zeros in a row, the series is taken to have ended. */
const LONGEST_GAP = 100;

/** For terms like n⁻ᵖ, 1/(1 − their ratio) rises by 1/p a term. A smaller rise counts as geometric decay. */
const LEAST_CREEP = 0.02;

/** Partial sums beyond this are diverging, and the next term may overflow. */
const HUGE = 1e290;

/** A compensated running sum. */
class PartialSum {
  /** The largest so far, which sets the level of rounding. */
  largest = 0;
  #sum = 0;
  #lost = 0;

  add(term: number): number {
    this.#lost += sumError(this.#sum, term, this.#sum + term);
    this.#sum += term;
    this.largest = Math.max(this.largest, Math.abs(this.#sum));
    return this.value;
  }

  get value(): number {
    return this.#sum + this.#lost;
  }
}

/** How the latest terms decay. A transformation outside its class of series settles on a wrong sum, so this polices it. */
class Trend {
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

interface Tail {
  value: number;
  error: number;
  converged: boolean;
}

/** Sums term(0), term(1), … within `budget` terms. `allowed` gives the tolerance for a sum. */
function accelerate(
  term: (k: number) => number,
  method: Method,
  budget: number,
  allowed: (sum: number) => number,
): Tail {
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
    gap = step === 0 ? gap + 1 : 0;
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
  return { value: best.value, error: error(), converged: best.error < Infinity && isEnough() };
}

/** The first method to converge, or else the one with the least error. Each term is evaluated once. */
function tryInTurn(
  term: (k: number) => number,
  methods: readonly Method[],
  budget: number,
  allowed: (sum: number) => number,
): Tail {
  const known: number[] = [];
  const remembered = (k: number): number =>
    methods.length > 1 && k < MOST_REMEMBERED ? (known[k] ??= term(k)) : term(k);
  let best: Tail = { value: NaN, error: Infinity, converged: false };
  for (const method of methods) {
    const tail = accelerate(remembered, method, budget, allowed);
    if (tail.converged) return tail;
    if (tail.error <= best.error) best = tail;
  }
  return best;
}

/**
 * The sum of `term(k)` from k = `first` on, from few terms. The terms must follow a smooth law after the `leading`
 * ones; zeros are skipped, and a hundred in a row end the series. An alternating series that diverges gets its Abel
 * sum, but one of a single sign is refused.
 *
 * @throws `ConvergenceError` if the estimates do not settle; `ArgumentError` if a term is not finite.
 * @example
 * sumSeries((k) => (k % 2 ? 1 : -1) / k, { first: 1 }).value; // ln 2
 */
export function sumSeries(term: (k: number) => number, options?: SumSeriesOptions): SumSeriesResult {
  const where = 'sumSeries';
  const settings = checkOptions(where, options, OPTIONS);
  const {
    first = 0,
    last = Infinity,
    leading = 0,
    trailing = 0,
    rtol = 1e-8,
    atol = 0,
    maxEvaluations = 20_000,
  } = settings;
  const { method = 'auto' } = settings;
  const terms = new Sampled(where, 'term', term);
  if (last < Infinity ? method !== 'euler' && method !== 'auto' : trailing > 0) {
    throw new ArgumentError(`${where}: last needs the method 'euler', and trailing needs last`);
  }
  const length = Math.max(last - first + 1, 0);
  const isShort = length <= maxEvaluations;
  checkInteger(where, 'leading + trailing', isShort ? 0 : leading + trailing, 0, maxEvaluations);
  const direct = new PartialSum();
  for (let k = 0; k < (isShort ? length : leading); k++) direct.add(terms.at(first + k));
  for (let k = 0; k < (isShort ? 0 : trailing); k++) direct.add(terms.at(last - k));
  const allowed = (sum: number): number => atol + rtol * Math.abs(direct.value + sum);
  // A finite alternating sum is the Euler sum forwards from its start, plus that backwards from its end.
  const runs = [(k: number) => terms.at(first + leading + k), (k: number) => terms.at(last - trailing - k)];
  const used = runs.slice(0, isShort ? 0 : last < Infinity ? 2 : 1);
  const budget = Math.floor((maxEvaluations - terms.evaluations) / used.length);
  const methods =
    last < Infinity ? ['euler' as const] : method === 'auto' ? (Object.keys(TRANSFORMS) as Method[]) : [method];
  const tails = used.map((run) => tryInTurn(run, methods, budget, allowed));
  const total = (key: 'value' | 'error'): number => tails.reduce((sum, tail) => sum + tail[key], 0);
  const rounding = EPSILON * direct.largest;
  const result = {
    value: direct.value + total('value'),
    error: total('error') + rounding,
    evaluations: terms.evaluations,
    converged: true,
  };
  if (Number.isFinite(result.value) && tails.every((tail) => tail.converged)) return result;
  const advice = 'the series may diverge; or try another method, more leading terms, or a larger rtol';
  return giveUp(
    where,
    `the estimates differ by ${result.error} after ${result.evaluations} terms: ${advice}`,
    result,
    settings.onFailure,
  );
}
