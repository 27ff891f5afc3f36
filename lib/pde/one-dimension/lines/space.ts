// The nodes that carry a solution, and polynomial interpolation between them. A state holds the components of node 0,
// then those of node 1, and so on.
import { allocate } from '../../../core/memory.js';
import { findInterval } from '../../../core/vector.js';

/** The Lagrange basis on a run of nodes, and its first two derivatives, at one point. */
export class Weights {
  first = 0;
  count = 0;
  /** Indexed by the order of the derivative, and then by the node. */
  readonly byOrder: Float64Array[];

  constructor(capacity: number) {
    this.byOrder = [0, 1, 2].map(() => new Float64Array(capacity));
  }

  place(nodes: Float64Array, first: number, count: number, x: number): this {
    this.first = first;
    this.count = count;
    for (let p = first; p < first + count; p++) {
      let value = 1;
      let slope = 0;
      let curvature = 0;
      for (let q = first; q < first + count; q++) {
        if (q === p) continue;
        const gap = nodes[p] - nodes[q];
        const factor = (x - nodes[q]) / gap;
        curvature = curvature * factor + (2 * slope) / gap;
        slope = slope * factor + value / gap;
        value *= factor;
      }
      this.byOrder[0][p - first] = value;
      this.byOrder[1][p - first] = slope;
      this.byOrder[2][p - first] = curvature;
    }
    return this;
  }

  /** The derivative of the given order of component i. Differences are summed, so that a constant gives exactly 0. */
  applyTo(y: Float64Array, components: number, i: number, order: number): number {
    const weights = this.byOrder[order];
    const start = this.first * components + i;
    const base = order === 0 ? 0 : y[start];
    let sum = 0;
    for (let k = 0; k < this.count; k++) sum += weights[k] * (y[start + k * components] - base);
    return sum;
  }

  /** As `applyTo`, for every component. */
  apply(y: Float64Array, order: number, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = this.applyTo(y, out.length, i, order);
  }
}

/** Carries a vector from one mesh to another, linearly. */
export type Transfer = (old: Float64Array, out: Float64Array) => void;

/** Neighbouring curvatures that differ by more than this factor show a kink or a front. */
const ROUGHNESS = 4;

export class Space {
  readonly mesh: Float64Array;
  readonly components: number;
  /** The degree of the polynomial between mesh points, or 0 for differences on the mesh itself. */
  readonly degree: number;
  readonly nodes: Float64Array;
  /** A few units of rounding in x: a coefficient that jumps at a mesh point is sampled this far to one side. */
  readonly nudge: number;

  constructor(where: string, mesh: Float64Array, components: number, degree = 0) {
    this.mesh = mesh;
    this.components = components;
    this.degree = degree;
    this.nodes = degree === 0 ? mesh : chebyshevNodes(where, mesh, degree);
    let narrowest = Infinity;
    for (let j = 1; j < mesh.length; j++) narrowest = Math.min(narrowest, mesh[j] - mesh[j - 1]);
    const largest = Math.max(Math.abs(mesh[0]), Math.abs(mesh[mesh.length - 1]));
    this.nudge = Math.min(8 * Number.EPSILON * largest, narrowest / 1024);
  }

  /** The number of unknowns at the nodes. */
  get size(): number {
    return this.nodes.length * this.components;
  }

  newWeights(): Weights {
    return new Weights(Math.max(4, this.degree + 1));
  }

  /** Weights at x that do not depend on the solution: of its element, or of the three nearest nodes. */
  fixedWeights(x: number, weights = this.newWeights()): Weights {
    const { mesh, nodes, degree } = this;
    const j = findInterval(mesh, x);
    if (degree > 1) return weights.place(nodes, j * degree, degree + 1, x);
    const nearest = x - mesh[j] <= mesh[j + 1] - x ? j : j + 1;
    return weights.place(nodes, Math.max(0, Math.min(nearest - 1, nodes.length - 3)), 3, x);
  }

  /**
   * Weights at x for component i of y: cubic where it is smooth, and elsewhere on the smoother side (Harten, Engquist,
   * Osher and Chakravarthy, J. Comput. Phys. 71, 1987), so that a kink at a node does not spread.
   */
  adaptedWeights(x: number, y: Float64Array, i: number, weights: Weights): Weights {
    const { nodes } = this;
    if (this.degree > 1 || nodes.length < 4) return this.fixedWeights(x, weights);
    const j = findInterval(nodes, x);
    const center = Math.max(1, Math.min(j, nodes.length - 3));
    const left = Math.abs(this.#curvature(y, center, i));
    const right = Math.abs(this.#curvature(y, center + 1, i));
    if (left <= ROUGHNESS * right && right <= ROUGHNESS * left) return weights.place(nodes, center - 1, 4, x);
    const first = left < right ? center - 1 : center;
    return j < first || j > first + 1 ? weights.place(nodes, j, 2, x) : weights.place(nodes, first, 3, x);
  }

  /** Interpolation to the nodes of `target`, with the weights that suit y. */
  transfer(y: Float64Array, target: Space): Transfer {
    const { components } = this;
    const weights = this.newWeights();
    const width = weights.byOrder[0].length;
    const [starts, counts] = [new Int32Array(target.size), new Int32Array(target.size)];
    const table = new Float64Array(target.size * width);
    for (let k = 0; k < starts.length; k++) {
      this.adaptedWeights(target.nodes[Math.floor(k / components)], y, k % components, weights);
      starts[k] = weights.first * components + (k % components);
      counts[k] = weights.count;
      table.set(weights.byOrder[0], k * width);
    }
    return (old, out) => {
      for (let k = 0; k < starts.length; k++) {
        out[k] = 0;
        for (let p = 0; p < counts[k]; p++) out[k] += table[k * width + p] * old[starts[k] + p * components];
      }
    };
  }

  #curvature(y: Float64Array, j: number, i: number): number {
    const { nodes, components } = this;
    const k = j * components + i;
    const after = (y[k + components] - y[k]) / (nodes[j + 1] - nodes[j]);
    return (after - (y[k] - y[k - components]) / (nodes[j] - nodes[j - 1])) / (nodes[j + 1] - nodes[j - 1]);
  }
}

/** The extrema of the Chebyshev polynomial of the given degree, in each interval. */
export function chebyshevNodes(where: string, mesh: Float64Array, degree: number): Float64Array {
  const nodes = allocate(where, (mesh.length - 1) * degree + 1);
  for (let k = 0; k < nodes.length; k++) {
    const j = Math.floor(k / degree);
    const sine = Math.sin((Math.PI * (k % degree)) / (2 * degree));
    nodes[k] = sine === 0 ? mesh[j] : mesh[j] + (mesh[j + 1] - mesh[j]) * sine * sine;
  }
  return nodes;
}
