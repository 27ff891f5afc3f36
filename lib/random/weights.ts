// Checks of probabilities and of arrays of weights.
import { invalid } from '../core/check.js';
import { toFiniteVector } from '../core/vector-input.js';

export function checkProbability(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || !(value >= 0 && value <= 1)) throw invalid(where, name, 'from 0 to 1', value);
  return value;
}

/** Finite numbers, none negative and not all zero. Like `toVector`, it may return its argument. */
export function toWeights(where: string, name: string, value: unknown): Float64Array {
  const weights = toFiniteVector(where, name, value);
  let total = 0;
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] < 0) throw invalid(where, `${name}[${i}]`, '0 or more', weights[i]);
    total += weights[i];
  }
  if (!(total > 0 && total < Infinity)) throw invalid(where, `the sum of ${name}`, 'finite and above 0', total);
  return weights;
}

/** Loose enough for probabilities that were rounded to single precision. */
const SUM_TOLERANCE = 1e-6;

/** Weights that sum to 1. */
export function toProbabilities(where: string, name: string, value: unknown): Float64Array {
  const probabilities = toWeights(where, name, value);
  const total = probabilities.reduce((sum, p) => sum + p, 0);
  if (Math.abs(total - 1) > SUM_TOLERANCE) throw invalid(where, `the sum of ${name}`, '1', total);
  return probabilities;
}
