// Sums of slowly converging series, under a smooth cut-off or by a sequence transformation.
import { checkCount, checkInteger, checkNonNegative, checkSize, oneOf } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { Sampled } from '../sampled.js';
import { type Method, accelerate } from './accelerate.js';
import { type Allowance, PartialSum, type Tail } from './partial-sum.js';
import { type Smoothed, sumSmoothly } from './smoothed.js';

/** The options of {@link sumSeries}. */
export interface SumSeriesOptions extends FailureOptions {
  /**
   * `'auto'`, the default, takes hundreds or thousands of terms, and copes with powers, logarithms, oscillations and their
   * mixtures. The others take few, and so must trust that the series is of their kind: `'levin'`, terms like one power of
   * k, of one sign or alternating; `'wynn'`, power series; `'richardson'`, rational terms; `'euler'`, alternating ones.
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
  /** The relative tolerance, 1e-8 by default. A named method refines the sum beyond it for as long as that helps. */
  rtol?: number;
  /** The absolute tolerance, 0 by default. */
  atol?: number;
  /** The most terms to evaluate; 70,000 by default. */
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

/** The terms that the default method may look at; it keeps them all. */
const MOST_TERMS = 2 ** 22;

/**
 * For terms that a smooth cut-off cannot sum. A transformation outside its class of series settles on a wrong sum just
 * as firmly, so it must agree with `smoothed`, and with itself when it starts further along the terms.
 */
function accelerateChecked({ terms, hasOverflowed, tail: smoothed }: Smoothed, allowed: Allowance): Tail {
  const from = (share: number, method: Method): Tail => {
    const first = Math.floor(share * terms.length);
    const head = new PartialSum();
    for (let k = 0; k < first; k++) head.add(terms[k]);
    const tail = accelerate(
      (k) => terms[first + k],
      method,
      terms.length - first,
      (sum) => allowed(head.value + sum),
    );
    return { ...tail, value: head.value + tail.value };
  };
  // Late terms that overflow, or that grow as they alternate, hold nothing but rounding.
  const isEarlyOnly =
    hasOverflowed || terms.every((term, k) => k === 0 || term / terms[k - 1] <= -1 || terms[k - 1] === 0);
  const late = terms.slice(terms.length >> 1);
  if (!isEarlyOnly && late.some((term) => term < 0) && late.some((term) => term > 0)) return smoothed;
  for (const share of isEarlyOnly ? [0] : [0, 1 / 2]) {
    for (const method of ['levin', 'wynn', 'richardson'] as const) {
      const tail = from(share, method);
      if (!tail.converged || Math.abs(tail.value - smoothed.value) > tail.error + smoothed.error) continue;
      if (isEarlyOnly) return tail;
      const again = from(share + 1 / 4, method);
      const error = tail.error + Math.abs(again.value - tail.value) + again.error;
      if (error <= allowed(tail.value)) return { ...tail, error };
    }
  }
  return smoothed;
}

function sumAutomatically(term: Sampled, first: number, budget: number, allowed: Allowance): Tail {
  const smoothed = sumSmoothly((k) => term.unchecked(k), first, Math.min(budget, MOST_TERMS), allowed);
  const tail = smoothed.tail.converged ? smoothed.tail : accelerateChecked(smoothed, allowed);
  if (!tail.converged && smoothed.fault !== undefined)
    throw term.refusal(first + smoothed.terms.length, smoothed.fault);
  return tail;
}

/**
 * The sum of `term(k)` from k = `first` on. The terms must follow a law after the `leading` ones; once they
 * have begun, a hundred zeros in a row end the series. An alternating series that diverges gets its Abel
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
    maxEvaluations = 70_000,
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
  const tails = used.map((run) =>
    method === 'auto' && last === Infinity
      ? sumAutomatically(terms, first + leading, budget, allowed)
      : accelerate(run, method === 'auto' ? 'euler' : method, budget, allowed),
  );
  const total = (key: 'value' | 'error'): number => tails.reduce((sum, tail) => sum + tail[key], 0);
  const rounding = EPSILON * direct.largest;
  const result = {
    value: direct.value + total('value'),
    error: total('error') + rounding,
    evaluations: terms.evaluations,
    converged: true,
  };
  if (Number.isFinite(result.value) && tails.every((tail) => tail.converged)) return result;
  const advice = 'the series may diverge; or raise maxEvaluations or rtol, or try another method';
  return giveUp(
    where,
    `the error is still ${result.error} after ${result.evaluations} terms: ${advice}`,
    result,
    settings.onFailure,
  );
}
