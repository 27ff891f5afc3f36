// A Gauss–Kronrod rule with the tables that judge its samples: null rules (Berntsen and Espelid, 1991), which give the
// highest coefficients of the interpolating polynomial, and the means to evaluate and expand that polynomial.
import { type KronrodSize, gaussKronrod } from '../rules/kronrod.js';
import { barycentricWeights, lagrangeAt } from '../rules/lagrange.js';
import { legendreRule } from '../rules/legendre.js';

/** Three pairs of an even and an odd null rule: a pair cannot vanish by symmetry, and three show a trend. */
export const NULL_RULES = 6;

export class PanelRule {
  readonly size: number;
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** For each node up to the centre, its weight in each null rule, highest degree first. Even and odd alternate. */
  readonly nullRules: Float64Array;
  /** The weights that give the interpolant at 1; reversed, they give it at −1. */
  readonly toEnd: Float64Array;
  readonly #barycentric: Float64Array;
  #toLegendre: Float64Array | undefined;

  constructor(size: KronrodSize) {
    const { nodes, weights } = gaussKronrod(size);
    this.size = size;
    this.nodes = nodes;
    this.weights = weights;
    this.nullRules = nullRules(nodes, weights);
    this.#barycentric = barycentricWeights(nodes);
    this.toEnd = this.#cardinals(1);
  }

  /** The polynomial through `values`, at t in [−1, 1]. */
  interpolate(values: readonly number[], t: number): number {
    let numerator = 0;
    let denominator = 0;
    for (let i = 0; i < this.size; i++) {
      if (t === this.nodes[i]) return values[i];
      const term = this.#barycentric[i] / (t - this.nodes[i]);
      numerator += term * values[i];
      denominator += term;
    }
    return numerator / denominator;
  }

  /** The matrix, row by row, that takes samples to the Legendre coefficients of their interpolant. */
  get toLegendre(): Float64Array {
    if (this.#toLegendre) return this.#toLegendre;
    const { size } = this;
    const matrix = new Float64Array(size * size);
    const gauss = legendreRule('quad', size + 1);
    gauss.nodes.forEach((t, j) => {
      const cardinals = this.#cardinals(t);
      for (let k = 0, p = 1, before = 0; k < size; k++) {
        for (let i = 0; i < size; i++) matrix[k * size + i] += (k + 0.5) * gauss.weights[j] * p * cardinals[i];
        [before, p] = [p, ((2 * k + 1) * t * p - k * before) / (k + 1)];
      }
    });
    return (this.#toLegendre = matrix);
  }

  /** Lagrange's polynomials at t. */
  #cardinals(t: number): Float64Array {
    return lagrangeAt(this.nodes, this.#barycentric, t, new Float64Array(this.size));
  }
}

/** The polynomials orthonormal on the nodes, by Stieltjes's procedure; the last few, times the weights, are null rules. */
function nullRules(nodes: Float64Array, weights: Float64Array): Float64Array {
  const size = nodes.length;
  const table = new Float64Array((NULL_RULES * (size + 1)) / 2);
  let before = new Float64Array(size);
  let current = new Float64Array(size).fill(1);
  for (let degree = 1, norm = 0; degree < size; degree++) {
    const next = current.map((p, i) => nodes[i] * p - norm * before[i]);
    norm = Math.sqrt(next.reduce((sum, p, i) => sum + (weights[i] * p * p) / 2, 0));
    [before, current] = [current, next.map((p) => p / norm)];
    const rule = size - 1 - degree;
    if (rule < NULL_RULES) for (let i = 0; 2 * i < size; i++) table[NULL_RULES * i + rule] = weights[i] * current[i];
  }
  return table;
}

const rules: Partial<Record<KronrodSize, PanelRule>> = {};

export function panelRule(size: KronrodSize): PanelRule {
  return (rules[size] ??= new PanelRule(size));
}
