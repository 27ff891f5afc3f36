// A space of tensor-product splines, and the banded equations that data and roughness put on its coefficients.
import { checkCount, invalid } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { allocate } from '../../core/memory.js';
import { toFiniteVector } from '../../core/vector-input.js';
import { legendreRule } from '../../integrate/rules/legendre.js';
import { BSplineBasis } from '../../interpolate/spline/basis.js';
import { padKnots } from '../../interpolate/spline/knots.js';
import { BandTriangle } from './band.js';

/** A number of pieces, or breakpoints. */
export function checkBreaks(where: string, name: string, value: unknown): number | Float64Array {
  return typeof value === 'number' ? checkCount(where, name, value) : toFiniteVector(where, name, value);
}

export function distinctSorted(x: Float64Array): Float64Array {
  return x.toSorted().filter((value, i, all) => i === 0 || value > all[i - 1]);
}

/** The B-splines on the given breakpoints, which must cover `x`, or on a number of pieces that share out its values. */
export function basisFor(where: string, x: Float64Array, breaks: number | Float64Array, degree: number): BSplineBasis {
  let points = breaks;
  if (typeof points === 'number') {
    const [sites, pieces] = [distinctSorted(x), points];
    if (sites.length < 2) throw new ArgumentError(`${where}: the points must span an interval, but all lie at ${x[0]}`);
    points = allocate(where, pieces + 1).map((_, k) => {
      const place = (k * (sites.length - 1)) / pieces;
      const i = Math.floor(place);
      return place === i ? sites[i] : sites[i] + (place - i) * (sites[i + 1] - sites[i]);
    });
  }
  const [lower, upper] = [points[0], points[points.length - 1]];
  if (!(lower < upper) || points.some((value, i, all) => value < all[i - 1])) {
    throw invalid(where, 'knots', 'at least two ascending points', points);
  }
  const row = x.findIndex((value) => value < lower || value > upper);
  if (row >= 0) throw invalid(where, `the point in row ${row}`, `within the knots, ${lower} to ${upper}`, x[row]);
  const inner = points.filter((value) => value > lower && value < upper);
  if (inner.some((value, i) => value === inner[i + degree + 1])) {
    throw new ArgumentError(`${where}: a knot may be given at most degree + 1 = ${degree + 1} times`);
  }
  return new BSplineBasis(padKnots(points, inner, degree + 1), degree);
}

/** A quadrature rule that is exact for the product of two splines. */
function ruleFor(where: string, { knots, degree }: BSplineBasis): [Float64Array, Float64Array] {
  const { nodes, weights } = legendreRule(where, degree + 1);
  const breaks = distinctSorted(knots);
  const [x, w] = [0, 1].map(() => allocate(where, (breaks.length - 1) * nodes.length));
  for (let i = 0, k = 0; i < breaks.length - 1; i++) {
    const half = (breaks[i + 1] - breaks[i]) / 2;
    for (let j = 0; j < nodes.length; j++, k++) {
      x[k] = breaks[i] + half * (1 + nodes[j]);
      w[k] = half * weights[j];
    }
  }
  return [x, w];
}

/** The ways to share `total` differentiations among `count` variables, with their multinomial coefficients. */
function partials(total: number, count: number): { orders: number[]; weight: number }[] {
  if (count === 1) return [{ orders: [total], weight: 1 }];
  const terms = [];
  for (let own = 0, binomial = 1; own <= total; binomial *= (total - own) / ++own) {
    for (const { orders, weight } of partials(total - own, count - 1)) {
      terms.push({ orders: [own, ...orders], weight: weight * binomial });
    }
  }
  return terms;
}

/** The coordinates of every point of a grid, the last axis running fastest. */
export function expandGrid(where: string, axes: readonly Float64Array[]): Float64Array[] {
  const count = axes.reduce((product, { length }) => product * length, 1);
  let stride = count;
  return axes.map((axis) => {
    stride /= axis.length;
    return allocate(where, count).map((_, i) => axis[Math.floor(i / stride) % axis.length]);
  });
}

/** Points are given as one array for each coordinate. Coefficients are row-major. */
export class SplineSpace {
  readonly where: string;
  readonly bases: readonly BSplineBasis[];
  readonly size: number;
  /** The distance between neighbouring coefficients along each axis. */
  readonly strides: number[];
  /** The span of the coefficients that act on one point. */
  readonly width: number;
  readonly #values: Float64Array[];

  constructor(where: string, bases: readonly BSplineBasis[]) {
    this.where = where;
    this.bases = bases;
    this.strides = bases.map((_, k) => bases.slice(k + 1).reduce((product, { size }) => product * size, 1));
    this.size = this.strides[0] * bases[0].size;
    this.width = bases.reduce((sum, { degree }, k) => sum + degree * this.strides[k], 1);
    this.#values = bases.map(({ degree }) => new Float64Array(degree + 1));
  }

  /** Writes `factor` times a derivative of the B-splines at point i into the zeroed `row`; returns its first column. */
  fill(
    points: readonly Float64Array[],
    i: number,
    orders: readonly number[],
    factor: number,
    row: Float64Array,
  ): number {
    let first = 0;
    for (let k = 0; k < points.length; k++) {
      first += this.strides[k] * this.bases[k].fill(points[k][i], orders[k], this.#values[k]);
    }
    this.#multiplyOut(0, 0, factor, row);
    return first;
  }

  #multiplyOut(axis: number, offset: number, factor: number, row: Float64Array): void {
    const values = this.#values[axis];
    for (let k = 0; k < values.length; k++) {
      if (axis === this.bases.length - 1) row[offset + k] = factor * values[k];
      else this.#multiplyOut(axis + 1, offset + k * this.strides[axis], factor * values[k], row);
    }
  }

  /** The indices of the points in order of their first column, by a counting sort. */
  #sort(points: readonly Float64Array[]): Int32Array {
    const keys = new Int32Array(points[0].length);
    this.bases.forEach((basis, k) =>
      points[k].forEach((x, i) => (keys[i] += this.strides[k] * (basis.span(x) - basis.degree))),
    );
    const starts = new Int32Array(this.size + 1);
    for (const key of keys) starts[key + 1]++;
    for (let j = 0; j < this.size; j++) starts[j + 1] += starts[j];
    const order = new Int32Array(keys.length);
    keys.forEach((key, i) => (order[starts[key]++] = i));
    return order;
  }

  /** The equations spline(point i) = values[i], each times its factor. */
  observe(points: readonly Float64Array[], values: Float64Array, factors: Float64Array | undefined): BandTriangle {
    const triangle = new BandTriangle(this.where, this.size, this.width);
    const [row, orders] = [new Float64Array(this.width), this.bases.map(() => 0)];
    for (const i of this.#sort(points)) {
      const factor = factors ? factors[i] : 1;
      triangle.add(this.fill(points, i, orders, factor, row), row, factor * values[i]);
    }
    return triangle;
  }

  /** P, for which ‖P c‖² is the integral of the squares of all the partial derivatives of one order. */
  roughness(order: number, width = this.width): BandTriangle {
    const { where, bases } = this;
    const lowest = Math.min(...bases.map(({ degree }) => degree));
    if (order > lowest) throw invalid(where, 'penaltyOrder', `at most the degree, ${lowest}`, order);
    const triangle = new BandTriangle(where, this.size, width);
    const rules = bases.map((basis) => ruleFor(where, basis));
    const [points, weights] = [0, 1].map((part) =>
      expandGrid(
        where,
        rules.map((rule) => rule[part]),
      ),
    );
    const [terms, row] = [partials(order, bases.length), new Float64Array(width)];
    for (const i of this.#sort(points)) {
      const volume = weights.reduce((product, axis) => product * axis[i], 1);
      for (const { orders, weight } of terms) {
        triangle.add(this.fill(points, i, orders, Math.sqrt(weight * volume), row), row, 0);
      }
    }
    return triangle;
  }
}
