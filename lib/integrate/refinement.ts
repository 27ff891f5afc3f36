// The driver of the methods that refine a whole rule at a time and compare successive estimates.
import { takeNumber } from '../core/callback.js';
import { checkFunction } from '../core/check.js';
import { Deadline, giveUp } from '../core/convergence.js';
import { EPSILON } from '../core/float.js';
import { QUAD_EVALUATIONS, QUAD_RTOL } from './quad.js';
import type { IntegralOptions, IntegralResult } from './result.js';

/** A caller's integrand that counts its calls and remembers where it was first not finite. */
export class Sampler {
  evaluations = 0;
  fault: number | undefined;
  readonly #where: string;
  readonly #f: (x: number) => number;

  constructor(where: string, f: (x: number) => number) {
    this.#where = where;
    this.#f = checkFunction<typeof f>(where, 'f', f);
  }

  at(x: number): number {
    const f = this.#f;
    this.evaluations++;
    const value = takeNumber(this.#where, 'f', f(x));
    if (!Number.isFinite(value)) this.fault ??= x;
    return value;
  }

  /** Fails with the place of a value that was not finite. */
  giveUp(onFailure?: IntegralOptions['onFailure']): IntegralResult {
    const result = { value: NaN, error: Infinity, evaluations: this.evaluations, converged: false };
    const reason = `the integrand is NaN or infinite at x = ${this.fault}; quad can integrate up to a singularity`;
    return giveUp(this.#where, reason, result, onFailure);
  }
}

/** An estimate of an integral, and of the integral of the absolute value, which sets its rounding level. */
export interface Level {
  value: number;
  magnitude: number;
  /** Whether the rule is still too coarse to converge at its proper order. */
  isErratic?: boolean;
}

export const ROUNDING = 16 * EPSILON;
const ROUNDING_SHARE = 0.9;
/** Fewer samples than this agree too easily by chance, as those of sin² 8x on [0, π] do. */
const MIN_EVALUATIONS = 48;
/** The slowest rate of convergence that the error estimate allows for. */
const SLOWEST_RATE = 0.99;

/** Takes ever finer estimates until the last three agree. */
export function refine(where: string, f: Sampler, levels: Iterable<Level>, options: IntegralOptions): IntegralResult {
  const { rtol = QUAD_RTOL, atol = 0, maxEvaluations = QUAD_EVALUATIONS, onFailure } = options;
  const deadline = new Deadline(options.timeLimit);
  const result = { value: NaN, error: Infinity, evaluations: 0, converged: true };
  let earlier = NaN;
  let reason = 'the largest rule or the limit on work was reached';
  for (const { value, magnitude, isErratic } of levels) {
    if (f.fault !== undefined) return f.giveUp(onFailure);
    const change = Math.abs(value - result.value);
    const rounding = ROUNDING * magnitude;
    const rate = Math.min(change / earlier || 0, SLOWEST_RATE);
    // One small change may be chance, so the change before it keeps a say.
    const truncation = Math.max(
      change,
      isErratic ? 2 * earlier : earlier / 16,
      change > rounding ? (2 * change * rate) / (1 - rate) : 0,
    );
    Object.assign(result, { value, error: truncation + rounding || 0, evaluations: f.evaluations });
    if (Number.isNaN(truncation)) result.error = Infinity;
    earlier = change;
    if (f.evaluations >= MIN_EVALUATIONS && result.error < Infinity) {
      const tolerance = Math.max(atol, rtol * Math.abs(value));
      if (result.error <= tolerance) return result;
      if (truncation <= rounding) {
        if (Math.abs(value) <= result.error) return result;
        // Rounding that takes up only part of the tolerance leaves room for another try.
        if (rounding > ROUNDING_SHARE * tolerance) {
          reason = 'rounding stops the refinement';
          break;
        }
      }
    }
    if (f.evaluations >= maxEvaluations || deadline.passed) break;
  }
  const advice = 'raise rtol or atol, or use quad if the integrand is not smooth';
  return giveUp(where, `${reason}, with an error of ${result.error.toPrecision(2)}; ${advice}`, result, onFailure);
}
