// The norm in which solvers measure errors and corrections against their tolerances.
import { findNonFinite } from './vector-input.js';

/** Stands for a norm that overflows, so that only NaN and infinities make one that is not finite. */
const HUGE_NORM = 1e150;

/**
 * The root mean square of factor · v[i] / weights[i]. Give the factor that makes `v` commensurate with the weights,
 * such as the step for a derivative: applied afterwards, it comes too late for squares that have left the range.
 */
export function weightedNorm(v: Float64Array, weights: Float64Array, factor = 1): number {
  let sum = 0;
  for (let i = 0; i < v.length; i++) {
    const ratio = (factor * v[i]) / weights[i];
    sum += ratio * ratio;
  }
  return sum === Infinity && findNonFinite(v) < 0 ? HUGE_NORM : Math.sqrt(sum / v.length);
}
