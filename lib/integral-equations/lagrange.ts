// Polynomials given by their values at the nodes of a rule on [−1, 1].
import { barycentricWeights, lagrangeAt } from '../integrate/rules/lagrange.js';
import type { QuadratureRule } from '../integrate/rules/rule.js';

export class LagrangeBasis {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  readonly #barycentric: Float64Array;
  readonly #cardinals: Float64Array;

  constructor({ nodes, weights }: QuadratureRule) {
    this.nodes = nodes;
    this.weights = weights;
    this.#barycentric = barycentricWeights(nodes);
    this.#cardinals = new Float64Array(nodes.length);
  }

  /** Each Lagrange polynomial at s. */
  fill(s: number, out: Float64Array): Float64Array {
    return lagrangeAt(this.nodes, this.#barycentric, s, out);
  }

  /** The polynomial whose values start at `offset`, at s. */
  at(values: Float64Array, offset: number, s: number): number {
    const cardinals = this.fill(s, this.#cardinals);
    let sum = 0;
    for (let j = 0; j < cardinals.length; j++) sum += cardinals[j] * values[offset + j];
    return sum;
  }

  /** The size of its last two Legendre coefficients, which shows how well it resolves the function. */
  tail(values: Float64Array, offset: number): number {
    const size = this.nodes.length;
    let [last, before] = [0, 0];
    this.nodes.forEach((s, j) => {
      let [p, previous] = [1, 0];
      for (let k = 0; k + 1 < size; k++) [p, previous] = [((2 * k + 1) * s * p - k * previous) / (k + 1), p];
      last += this.weights[j] * p * values[offset + j];
      before += this.weights[j] * previous * values[offset + j];
    });
    return size * (Math.abs(last) + Math.abs(before));
  }
}
