// A short cut for integrands that are smooth over the whole box: one product of Clenshaw–Curtis rules. It needs a small
// share of the samples that subdivision does, and the last Chebyshev coefficients of every grid line show whether it may.
import { sumError } from '../../core/error-free.js';
import { axpy } from '../../core/vector.js';
import type { Level } from '../refinement.js';
import { barycentricWeights, lagrangeAt } from '../rules/lagrange.js';
import { legendreRule } from '../rules/legendre.js';
import type { Box } from './box.js';
import { FACE } from './genz-malik.js';

/** The degrees that an axis may have. */
const DEGREES = [8, 12, 16, 20, 24, 32, 48, 64, 96, 128];
/** The highest coefficients, which stand for all that are missing. Two are even and two odd. */
const TAIL = 4;
/** The coefficients must have fallen to this fraction of the values, so that a jump or a kink cannot pass. */
const RESOLVED = 1e-5;
/** Samples are also the search for narrow peaks, so even the simplest integrand gets about this many. */
export const FEWEST_POINTS = 2 ** 14;

/** Chebyshev points of (0, 1) that reach as near to the faces as the samples of Genz and Malik's rule do. */
class AxisRule {
  readonly size: number;
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  /** For each node, its weight in each of the last coefficients. */
  readonly #toTail: Float64Array;

  constructor(degree: number) {
    const size = (this.size = degree + 1);
    const points = new Float64Array(size).map((_, i) => FACE * Math.sin(Math.PI * (i / degree - 0.5)));
    const [barycentric, cardinals] = [barycentricWeights(points), new Float64Array(size)];
    const gauss = legendreRule('cubature', degree / 2 + 1);
    this.nodes = points.map((t) => (1 + t) / 2);
    this.weights = new Float64Array(size);
    gauss.nodes.forEach((t, j) =>
      axpy(gauss.weights[j] / 2, lagrangeAt(points, barycentric, t, cardinals), this.weights),
    );
    this.#toTail = new Float64Array(TAIL * size).map((_, entry) => {
      const i = Math.floor(entry / TAIL);
      const turn = (i * (degree - (entry % TAIL))) % (2 * degree);
      return ((i % degree ? 2 : 1) * Math.cos((Math.PI * turn) / degree)) / degree;
    });
  }

  /** The size of the last coefficients of the line of values that starts at `first`. */
  tail(values: Float64Array, first: number, stride: number): number {
    const table = this.#toTail;
    let c0 = 0;
    let c1 = 0;
    let c2 = 0;
    let c3 = 0;
    for (let k = 0, i = first; k < table.length; k += TAIL, i += stride) {
      const value = values[i];
      c0 += table[k] * value;
      c1 += table[k + 1] * value;
      c2 += table[k + 2] * value;
      c3 += table[k + 3] * value;
    }
    return Math.abs(c0) + Math.abs(c1) + Math.abs(c2) + Math.abs(c3);
  }

  /** The mean of `tail` over all the lines along this axis of a grid, whose points have these weights. */
  meanTail(values: Float64Array, weights: Float64Array, stride: number): number {
    let sum = 0;
    for (let slab = 0; slab < values.length; slab += stride * this.size) {
      for (let first = slab; first < slab + stride; first++) sum += weights[first] * this.tail(values, first, stride);
    }
    return sum / this.weights[0];
  }
}

const rules: Partial<Record<number, AxisRule>> = {};

const ruleOf = (degree: number): AxisRule => (rules[degree] ??= new AxisRule(degree));

/** The smallest rule that resolves the line through `point` along axis j to this fraction of its mean size. */
function ruleForLine(box: Box, point: readonly number[], j: number, share: number): AxisRule | undefined {
  const u = Float64Array.from(point);
  for (const degree of DEGREES) {
    const rule = ruleOf(degree);
    const values = rule.nodes.map((t) => box.at(u.fill(t, j, j + 1)));
    const size = values.reduce((sum, value, i) => sum + rule.weights[i] * Math.abs(value), 0);
    if (rule.tail(values, 0, 1) <= share * size) return rule;
  }
  return undefined;
}

function weightedSum(values: Float64Array, weights: Float64Array): Level {
  let sum = 0;
  let lost = 0;
  let magnitude = 0;
  for (let i = 0; i < values.length; i++) {
    const term = weights[i] * values[i];
    lost += sumError(sum, term, sum + term);
    sum += term;
    magnitude += Math.abs(term);
  }
  return { value: sum + lost, magnitude };
}

export class ChebyshevGrid {
  /** The number of samples. */
  readonly size: number;
  readonly #axes: readonly AxisRule[];

  private constructor(axes: readonly AxisRule[]) {
    this.#axes = axes;
    this.size = axes.reduce((count, axis) => count * axis.size, 1);
  }

  /** The grid, if any, that should give an error of `share` times ∫|f|, to judge by the lines through a rough point. */
  static plan(box: Box, point: readonly number[], share: number): ChebyshevGrid | undefined {
    const least = DEGREES.findLast((degree) => degree <= Math.pow(FEWEST_POINTS, 1 / point.length)) ?? 0;
    const axes: AxisRule[] = [];
    for (let j = 0; j < point.length; j++) {
      const rule = ruleForLine(box, point, j, Math.min(share, RESOLVED) / point.length);
      if (!rule) return undefined;
      axes.push(rule.size > least ? rule : ruleOf(least));
    }
    return new ChebyshevGrid(axes);
  }

  /** The integral, and the mean size of the last coefficients as its error; Infinity unless f is resolved. */
  integrate(box: Box): { value: number; error: number } {
    const { faults } = box;
    const [values, weights] = this.#sample(box);
    const { value, magnitude } = weightedSum(values, weights);
    let [error, stride] = [0, 1];
    for (const axis of this.#axes) {
      error += axis.meanTail(values, weights, stride);
      stride *= axis.size;
    }
    return { value, error: box.faults === faults && error <= RESOLVED * magnitude ? error : Infinity };
  }

  /** The value and the weight at each point, with the first axis fastest. */
  #sample(box: Box): [Float64Array, Float64Array] {
    const axes = this.#axes;
    const values = new Float64Array(this.size);
    const weights = new Float64Array(this.size);
    const index = new Int32Array(axes.length);
    const u = new Float64Array(axes.length);
    for (let i = 0; i < values.length; i++) {
      let weight = 1;
      for (let j = 0; j < axes.length; j++) {
        u[j] = axes[j].nodes[index[j]];
        weight *= axes[j].weights[index[j]];
      }
      weights[i] = weight;
      values[i] = box.at(u);
      for (let j = 0; j < axes.length && ++index[j] === axes[j].size; j++) index[j] = 0;
    }
    return [values, weights];
  }
}
