// Gauss–Kronrod rules: n + 1 nodes added to the n-point Gauss rule raise its degree to 3n + 1 (Kronrod, 1965).
import { oneOf } from '../../core/check.js';
import { KRONROD_TABLE } from './kronrod-table.js';
import { legendreRule } from './legendre.js';
import type { QuadratureRule } from './rule.js';

/** The number of nodes of a Gauss–Kronrod rule. */
export type KronrodSize = 15 | 21 | 31 | 41 | 51 | 61;

/** A Gauss–Kronrod rule with the Gauss rule that it extends. */
export interface KronrodRule extends QuadratureRule {
  /** The weights of the embedded Gauss rule, zero at the added nodes. */
  gaussWeights: Float64Array;
}

export const checkKronrodSize = oneOf(15, 21, 31, 41, 51, 61);

/**
 * The Gauss–Kronrod rule on [−1, 1] with `size` nodes, correctly rounded.
 *
 * @throws `ArgumentError` unless `size` is 15, 21, 31, 41, 51 or 61.
 * @example
 * const { nodes, weights, gaussWeights } = gaussKronrod(15);
 */
export function gaussKronrod(size: KronrodSize): KronrodRule {
  const half = KRONROD_TABLE[checkKronrodSize('gaussKronrod', 'size', size)];
  const n = (size - 1) / 2;
  const gauss = legendreRule('gaussKronrod', n).weights;
  const tabulate = (entry: (i: number) => number): Float64Array => new Float64Array(size).map((_, i) => entry(i));
  return {
    nodes: tabulate((i) => Math.sign(i - n) * half.nodes[Math.abs(i - n)]),
    weights: tabulate((i) => half.weights[Math.abs(i - n)]),
    gaussWeights: tabulate((i) => (i % 2 === 1 ? gauss[i >> 1] : 0)),
  };
}
