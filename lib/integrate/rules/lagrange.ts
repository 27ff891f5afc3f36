// Lagrange's polynomials in barycentric form (Berrut and Trefethen, 2004), for the nodes of a rule on [−1, 1].
import type { QuadratureRule } from './rule.js';

/** The differences are doubled, since [−1, 1] has capacity 1/2: the products then stay in range. */
export function barycentricWeights(nodes: Float64Array): Float64Array {
  return nodes.map((x, i) => 1 / nodes.reduce((product, y, j) => product * (i === j ? 1 : 2 * (x - y)), 1));
}

/** Fills `out` with the value at t of the polynomial of each node. */
export function lagrangeAt(nodes: Float64Array, barycentric: Float64Array, t: number, out: Float64Array): Float64Array {
  let total = 0;
  for (let i = 0; i < nodes.length; i++) {
    if (t === nodes[i]) return out.fill(0).fill(1, i, i + 1);
    total += out[i] = barycentric[i] / (t - nodes[i]);
  }
  for (let i = 0; i < nodes.length; i++) out[i] /= total;
  return out;
}

/** Polynomials given by their values at the nodes of a rule. */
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
