// The cost matrix of an assignment or a transportation problem.
import { invalid, oneOf } from '../core/check.js';
import { LimitError } from '../core/errors.js';
import { type Matrix, toMatrix } from '../core/matrix.js';

export const checkSense = oneOf('minimize', 'maximize');

/** Checks costs of which `sign` times each is to be minimised. An infinitely bad one forbids its pair. */
export function toCosts(where: string, value: unknown, sign: number): Matrix {
  const costs = toMatrix(where, 'costs', value);
  const { rows, cols, data } = costs;
  // A price is an alternating sum of costs along a path, and must not overflow.
  const largest = Number.MAX_VALUE / (4 * (rows + cols));
  for (let k = 0; k < data.length; k++) {
    if (Math.abs(data[k]) <= largest || sign * data[k] === Infinity) continue;
    const name = `costs[${Math.floor(k / cols)}][${k % cols}]`;
    if (Number.isFinite(data[k]))
      throw new LimitError(`${where}: ${name} = ${data[k]} is so large that sums would overflow`);
    throw invalid(where, name, `finite, or ${sign * Infinity} to forbid the pair`, data[k]);
  }
  return costs;
}
