// Tensor-product sums: each axis turns a coordinate into weights on a short window of its indices, and the value is
// the array contracted with those weights, the last axis first.
import { type Check, arrayOf, checkSize, invalid } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { Matrix, type MatrixLike, toMatrix } from '../../core/matrix.js';
import { allocate, overlaps } from '../../core/memory.js';
import {
  type VectorLike,
  checkLength,
  isArrayLike,
  outputVector,
  toFiniteVector,
  toVector,
} from '../../core/vector-input.js';
import { type Domain, type Outside, checkOutside } from '../domain.js';
import { isNested } from '../samples.js';

/** The option that every interpolant on a grid takes. */
export interface GridOutsideOptions {
  /** What to do beyond the grid, for all axes or for each; `'throw'` by default. */
  outside?: Outside | readonly Outside[];
}

/** One factor of a tensor product. */
export interface Axis {
  readonly range: Domain;
  /** The length of the array along this axis. */
  readonly size: number;
  /** The length of a window. */
  readonly width: number;
  /** Writes the weights that give the derivative of this order at `x`, and returns the start of their window. */
  fill(x: number, order: number, weights: Float64Array): number;
}

/** Contraction recurses once for each axis, and no grid with two nodes on more axes than this fits in memory. */
export const MAX_AXES = 32;

/** Makes the check for one value that serves all axes, or an array with one for each. */
export function perAxis<T>(check: Check<T>): Check<T | T[]> {
  return (where, name, value) =>
    isArrayLike(value) && value.length <= MAX_AXES
      ? arrayOf(check)(where, name, Array.from(value))
      : check(where, name, value);
}

/** A value for each of `count` axes, from the result of a {@link perAxis} check. */
export function spread<T>(where: string, name: string, value: T | T[], count: number): T[] {
  if (!Array.isArray(value)) return new Array<T>(count).fill(value);
  checkLength(where, name, value, count);
  return value;
}

export const GRID_OUTSIDE_OPTIONS = { outside: perAxis(checkOutside) };

/** Checks that `value` is a list of 1 to 32 items, one for each axis. */
export function checkAxisList(where: string, name: string, value: unknown): unknown[] {
  if (!Array.isArray(value) || value.length < 1 || value.length > MAX_AXES) {
    throw invalid(where, name, `an array with an item for each of 1 to ${MAX_AXES} axes`, value);
  }
  return Array.from(value as unknown[]);
}

/** A function of several variables that is made from data on a rectangular grid. It never changes once made. */
export abstract class GridFunction {
  /** The number of variables. */
  readonly dimension: number;
  /** @internal */
  protected readonly factors: readonly Axis[];
  readonly #data: Float64Array;
  readonly #strides: Int32Array;
  readonly #starts: Int32Array;
  readonly #weights: Float64Array[];

  /** @internal */
  protected constructor(factors: readonly Axis[], data: Float64Array) {
    const dimension = (this.dimension = factors.length);
    this.factors = factors;
    this.#data = data;
    this.#strides = new Int32Array(dimension).fill(1);
    for (let k = dimension - 1; k > 0; k--) this.#strides[k - 1] = this.#strides[k] * factors[k].size;
    this.#starts = new Int32Array(dimension);
    this.#weights = factors.map(({ width }) => new Float64Array(width));
  }

  /** The least and greatest coordinates on each axis. */
  get domain(): [number, number][] {
    return this.factors.map(({ range }) => [range.lower, range.upper]);
  }

  /** What it does beyond its domain, on each axis. */
  get outside(): Outside[] {
    return this.factors.map(({ range }) => range.outside);
  }

  /** The value at a point, which in one dimension may be a number. A NaN coordinate gives NaN. */
  at(point: VectorLike | number): number {
    return this.#partial('at', this.#readPoint('at', point), 0, -1, -1);
  }

  /** @internal The integral over a box. `over` gives `add` the weight of each entry for an interval of axis k. */
  protected integrateBy(
    lower: unknown,
    upper: unknown,
    over: (k: number, a: number, b: number, add: (j: number, area: number) => void) => void,
  ): number {
    const where = 'integrate';
    const [from, to] = Object.entries({ lower, upper }).map(([name, given]) => {
      const corner = toFiniteVector(where, name, typeof given === 'number' ? [given] : given);
      checkLength(where, name, corner, this.dimension);
      return corner;
    });
    const weights = this.factors.map((axis, k) => {
      const [areas, values] = [new Float64Array(axis.size), new Float64Array(axis.width)];
      const isDefined = axis.range.cover(where, from[k], to[k], {
        interval: (a, b, weight) => over(k, a, b, (j, area) => (areas[j] += weight * area)),
        point(x, weight) {
          const first = axis.fill(x, 0, values);
          values.forEach((value, r) => (areas[first + r] += weight * value));
        },
      });
      return isDefined ? areas : undefined;
    });
    return weights.every((areas) => areas !== undefined) ? this.contract(new Int32Array(this.dimension), weights) : NaN;
  }

  /** The values at the rows of a matrix, or in one dimension at the entries of a vector. */
  evaluate(points: MatrixLike | VectorLike, out?: Float64Array): Float64Array {
    const { dimension } = this;
    const isFlat = dimension === 1 && !isNested(points);
    const rows = isFlat ? undefined : toMatrix('evaluate', 'points', points);
    if (rows && rows.rows > 0 && rows.cols !== dimension) {
      throw invalid('evaluate', 'points', `a matrix of ${dimension} columns`, rows);
    }
    const given = rows?.data ?? toVector('evaluate', 'points', points);
    const values = outputVector('evaluate', out, given.length / dimension);
    const data = out && overlaps(given, values) ? given.slice() : given;
    for (let i = 0; i < values.length; i++) values[i] = this.#partial('evaluate', data, i * dimension, -1, -1);
    return values;
  }

  /** The values on the grid that has these coordinates on each axis, with the last axis fastest. */
  evaluateGrid(axes: readonly VectorLike[]): Float64Array {
    const where = 'evaluateGrid';
    const lists = checkAxisList(where, 'axes', axes).map((axis, k) => toVector(where, `axes[${k}]`, axis));
    checkLength(where, 'axes', lists, this.dimension);
    const shape = this.factors.map(({ size }) => size);
    // Taking first the axes that shrink most keeps every intermediate array within the larger of data and result.
    const sequence = [...shape.keys()].sort((j, k) => lists[j].length / shape[j] - lists[k].length / shape[k]);
    let data = this.#data;
    for (const k of sequence) {
      data = resample(where, data, shape, k, this.factors[k], lists[k]);
      shape[k] = lists[k].length;
    }
    return data;
  }

  /** The first partial derivatives at a point. */
  gradient(point: VectorLike | number, out?: Float64Array): Float64Array {
    const x = Array.from(this.#readPoint('gradient', point));
    const gradient = outputVector('gradient', out, this.dimension);
    for (let k = 0; k < gradient.length; k++) gradient[k] = this.#partial('gradient', x, 0, k, -1);
    return gradient;
  }

  /** The second partial derivatives at a point. */
  hessian(point: VectorLike | number): Matrix {
    const x = this.#readPoint('hessian', point);
    const n = this.dimension;
    const hessian = new Matrix(n, n);
    for (let j = 0; j < n; j++) {
      for (let k = 0; k <= j; k++) {
        hessian.data[j * n + k] = hessian.data[k * n + j] = this.#partial('hessian', x, 0, j, k);
      }
    }
    return hessian;
  }

  /** @internal The order of a derivative along each axis. In one dimension it may be a number. */
  protected readOrders(orders: unknown): number[] {
    if (!isArrayLike(orders) && this.dimension > 1) {
      throw invalid('derivative', 'orders', `an array with the order along each of ${this.dimension} axes`, orders);
    }
    return spread('derivative', 'orders', perAxis(checkSize)('derivative', 'orders', orders), this.dimension);
  }

  /** @internal Contracts the array with `weights[k]`, placed from `starts[k]`, along every axis from `axis` on. */
  protected contract(starts: Int32Array, weights: readonly Float64Array[], axis = 0, offset = 0): number {
    const window = weights[axis];
    const stride = this.#strides[axis];
    const first = offset + starts[axis] * stride;
    let sum = 0;
    const data = this.#data;
    if (axis === this.dimension - 1) {
      for (let r = 0; r < window.length; r++) sum += window[r] * data[first + r];
    } else if (axis === this.dimension - 2) {
      // Most of the calls would be to the last axis, and each would return a boxed number.
      const inner = weights[axis + 1];
      for (let r = 0, row = first + starts[axis + 1]; r < window.length; r++, row += stride) {
        let line = 0;
        for (let c = 0; c < inner.length; c++) line += inner[c] * data[row + c];
        sum += window[r] * line;
      }
    } else {
      for (let r = 0; r < window.length; r++)
        sum += window[r] * this.contract(starts, weights, axis + 1, first + r * stride);
    }
    return sum;
  }

  #readPoint(where: string, point: unknown): ArrayLike<number> {
    const x: unknown = typeof point === 'number' ? [point] : point;
    const isPlain = Array.isArray(x) && x.length === this.dimension && x.every((entry) => typeof entry === 'number');
    const coordinates = isPlain ? x : toVector(where, 'point', x);
    if (coordinates.length !== this.dimension) {
      throw new ArgumentError(`${where}: point must have ${this.dimension} coordinates, got ${coordinates.length}`);
    }
    return coordinates;
  }

  /** The value at the point that starts at `x[offset]`, differentiated along the axes `j` and `k` unless they are −1. */
  #partial(where: string, x: ArrayLike<number>, offset: number, j: number, k: number): number {
    const { factors } = this;
    for (let axis = 0; axis < factors.length; axis++) {
      const order = (axis === j ? 1 : 0) + (axis === k ? 1 : 0);
      this.#starts[axis] = weigh(where, factors[axis], x[offset + axis], order, this.#weights[axis]);
    }
    return this.contract(this.#starts, this.#weights);
  }
}

/** As `axis.fill`, under the axis's rule for the outside. */
function weigh(where: string, axis: Axis, x: number, order: number, weights: Float64Array): number {
  const { range } = axis;
  const place = range.place(where, x);
  if (Number.isNaN(place)) weights.fill(range.filler(x));
  else if (order > 0 && place !== x && range.outside === 'clamp') weights.fill(0);
  else return axis.fill(place, order, weights);
  return 0;
}

/** Replaces axis `k` of an array by its values at `points`. */
function resample(
  where: string,
  data: Float64Array,
  shape: readonly number[],
  k: number,
  axis: Axis,
  points: Float64Array,
): Float64Array {
  const outer = shape.slice(0, k).reduce((product, size) => product * size, 1);
  const inner = shape.slice(k + 1).reduce((product, size) => product * size, 1);
  const result = allocate(where, outer * points.length * inner);
  const weights = new Float64Array(axis.width);
  for (let p = 0; p < points.length; p++) {
    const start = weigh(where, axis, points[p], 0, weights);
    for (let o = 0; o < outer; o++) {
      const to = (o * points.length + p) * inner;
      for (let r = 0; r < weights.length; r++) {
        const from = (o * axis.size + start + r) * inner;
        for (let i = 0; i < inner; i++) result[to + i] += weights[r] * data[from + i];
      }
    }
  }
  return result;
}
