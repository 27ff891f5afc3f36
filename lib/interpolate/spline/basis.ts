// The B-spline basis on a knot vector, by the recurrence of Cox and de Boor (A Practical Guide to Splines, ch. IX–X).
import { checkFinite, checkSize, invalid } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers } from '../../core/json.js';
import { Matrix } from '../../core/matrix.js';
import { type VectorLike, copyFiniteVector, toFiniteVector } from '../../core/vector-input.js';
import { checkWidth } from '../samples.js';
import { IntervalIndex } from './interval-index.js';
import { checkDegree } from './spline.js';

/** The B-splines that need not vanish at a point. */
export interface BasisValues {
  /** The index of the first of these degree + 1 functions. */
  first: number;
  /** Their values, or their derivatives of the order that was asked for. */
  values: Float64Array;
  /** −1 or 1 if the point is below or above the domain, where the end pieces are continued; otherwise 0. */
  side: -1 | 0 | 1;
}

/** The JSON form of a {@link BSplineBasis}. */
export interface BSplineBasisJson {
  format: 'householder.BSplineBasis';
  version: 1;
  knots: JsonNumber[];
  degree: number;
}

/**
 * The `knots.length − degree − 1` B-splines of one degree on a knot vector. They sum to 1 on the domain, which runs
 * from `knots[degree]` to `knots[size]`. Knots may repeat; each repeat costs one continuous derivative.
 *
 * @example
 * new BSplineBasis([0, 0, 0, 1, 1, 1], 2).at(0.5).values; // Float64Array [0.25, 0.5, 0.25]
 */
export class BSplineBasis {
  /** The knots, which never decrease. Do not change them. */
  readonly knots: Float64Array;
  readonly degree: number;
  /** The number of functions. */
  readonly size: number;
  /** The first knot interval of the domain that is not empty. */
  readonly #firstSpan: number;
  readonly #index: IntervalIndex;

  /** Copies the knots. Throws `ArgumentError` if they decrease or leave the domain empty. The degree is 0 to 50. */
  constructor(knots: VectorLike, degree: number) {
    const where = 'BSplineBasis';
    const t = (this.knots = copyFiniteVector(where, 'knots', knots));
    this.degree = checkDegree(where, 'degree', degree);
    const size = (this.size = t.length - degree - 1);
    if (size <= degree) throw invalid(where, 'knots', `${2 * degree + 2} or more points for degree ${degree}`, t);
    for (let i = 1; i < t.length; i++) {
      if (t[i] < t[i - 1]) throw invalid(where, `knots[${i}]`, `at least knots[${i - 1}] = ${t[i - 1]}`, t[i]);
    }
    if (t[degree] === t[size]) {
      throw new ArgumentError(`${where}: the domain is empty, as knots[${degree}] = knots[${size}] = ${t[size]}`);
    }
    checkWidth(where, 'knots', t);
    this.#firstSpan = t.lastIndexOf(t[degree], size);
    this.#index = new IntervalIndex(t.subarray(this.#firstSpan, t.indexOf(t[size], degree) + 1));
  }

  /** Reads the JSON form. */
  static from(json: BSplineBasisJson): BSplineBasis {
    const where = 'BSplineBasis.from';
    const { knots, degree } = checkStored(where, json, 'householder.BSplineBasis', 1);
    return new BSplineBasis(decodeNumbers(where, 'knots', knots), checkDegree(where, 'degree', degree));
  }

  /** The interval on which the functions sum to 1. */
  get domain(): [number, number] {
    return [this.knots[this.degree], this.knots[this.size]];
  }

  /** The functions that need not vanish at `x`, or their derivatives of the given order. */
  at(x: number, order = 0): BasisValues {
    const where = 'BSplineBasis.at';
    const values = new Float64Array(this.degree + 1);
    const first = this.fill(checkFinite(where, 'x', x), checkSize(where, 'order', order), values);
    const [lower, upper] = this.domain;
    return { first, values, side: x < lower ? -1 : x > upper ? 1 : 0 };
  }

  /** The dense matrix whose row i holds every function, or its derivative of the given order, at `xs[i]`. */
  designMatrix(xs: VectorLike, order = 0): Matrix {
    const points = toFiniteVector('BSplineBasis.designMatrix', 'xs', xs);
    checkSize('BSplineBasis.designMatrix', 'order', order);
    const design = new Matrix(points.length, this.size);
    const values = new Float64Array(this.degree + 1);
    points.forEach((x, i) => design.data.set(values, i * this.size + this.fill(x, order, values)));
    return design;
  }

  /** The integral of every function from `a` to `b`. */
  integrate(a: number, b: number): Float64Array {
    checkFinite('BSplineBasis.integrate', 'a', a);
    checkFinite('BSplineBasis.integrate', 'b', b);
    const integrals = new Float64Array(this.size);
    this.visitIntegrals(Math.min(a, b), Math.max(a, b), (j, area) => (integrals[j] += a < b ? area : -area));
    return integrals;
  }

  /** Greville's knot averages. A function's values there are the coefficients of its variation-diminishing spline. */
  greville(): Float64Array {
    const { knots, degree } = this;
    return Float64Array.from({ length: this.size }, (_, j) => {
      if (degree === 0) return knots[j] + (knots[j + 1] - knots[j]) / 2;
      let sum = 0;
      for (let i = 2; i <= degree; i++) sum += knots[j + i] - knots[j + 1];
      return knots[j + 1] + sum / degree;
    });
  }

  toJSON(): BSplineBasisJson {
    return { format: 'householder.BSplineBasis', version: 1, knots: encodeNumbers(this.knots), degree: this.degree };
  }

  /** @internal The i of the knot interval [knots[i], knots[i + 1]) that holds `x`, or the nearest in the domain. */
  span(x: number): number {
    return this.#firstSpan + this.#index.find(x);
  }

  /**
   * @internal Writes the derivatives of one order of degree + 1 functions to `out`, and returns the index of the
   * first. It checks nothing and allocates nothing. Give `span` to take the limit from a chosen side of a knot.
   */
  fill(x: number, order: number, out: Float64Array, span = this.span(x)): number {
    const { knots, degree } = this;
    if (degree === 1 && order === 0) {
      out[1] = (x - knots[span]) / (knots[span + 1] - knots[span]);
      out[0] = 1 - out[1];
      return span - 1;
    }
    out[0] = order > degree ? 0 : 1;
    for (let j = 1; j <= degree; j++) {
      // The last `order` raisings of the degree differentiate instead of interpolating.
      const differentiates = j > degree - order;
      let carried = 0;
      for (let r = 0; r < j; r++) {
        const left = knots[span + 1 - j + r];
        const right = knots[span + 1 + r];
        const value = out[r];
        out[r] = carried + value * ((differentiates ? -j : right - x) / (right - left));
        carried = value * ((differentiates ? j : x - left) / (right - left));
      }
      out[j] = carried;
    }
    return span - degree;
  }

  /** @internal Reports the integral of function j over each knot interval that [a, b] meets, for a ≤ b. */
  visitIntegrals(a: number, b: number, visit: (j: number, area: number) => void): void {
    const { knots, degree } = this;
    const [first, last] = [this.span(a), this.span(b)];
    const sums = new Float64Array(degree + 1);
    const values = new Float64Array(degree + 1);
    for (let span = first; span <= last; span++) {
      const from = span === first ? a : knots[span];
      const to = span === last ? b : knots[span + 1];
      if (from === to) continue;
      this.#sumBezierPoints(span, from, to, sums, values);
      for (let r = 0; r <= degree; r++) visit(span - degree + r, (sums[r] * (to - from)) / (degree + 1));
    }
  }

  /**
   * The mean of a polynomial over [from, to] is the mean of its Bézier points, which are its blossom at `from` and
   * `to`, repeated. Running the recurrence with those arguments adds only positive terms, at any degree.
   */
  #sumBezierPoints(span: number, from: number, to: number, sums: Float64Array, values: Float64Array): void {
    const { knots, degree } = this;
    sums[0] = values[0] = 1;
    for (let j = 1; j <= degree; j++) {
      let carriedValue = 0;
      let carriedSum = 0;
      for (let r = 0; r < j; r++) {
        const left = knots[span + 1 - j + r];
        const right = knots[span + 1 + r];
        const value = values[r] / (right - left);
        const sum = sums[r] / (right - left);
        values[r] = carriedValue + value * (right - from);
        sums[r] = carriedSum + sum * (right - to) + values[r];
        carriedValue = value * (from - left);
        carriedSum = sum * (to - left);
      }
      values[j] = carriedValue;
      sums[j] = carriedSum + carriedValue;
    }
  }
}

/**
 * Differentiates a spline once. `coefficients` is an array of shape (any, basis.size, inner), and the spline runs
 * along its middle axis.
 */
export function differentiateSeries(
  basis: BSplineBasis,
  coefficients: Float64Array,
  inner: number,
): [BSplineBasis, Float64Array] {
  const { knots, degree, size } = basis;
  if (degree === 0) return [basis, new Float64Array(coefficients.length)];
  const result = new Float64Array((coefficients.length / size) * (size - 1));
  for (let from = 0, to = 0; from < coefficients.length; from += inner) {
    for (let j = 1; j < size; j++) {
      const width = knots[j + degree] - knots[j];
      for (let i = 0; i < inner; i++, from++, to++) {
        if (width > 0) result[to] = (degree * (coefficients[from + inner] - coefficients[from])) / width;
      }
    }
  }
  return [new BSplineBasis(knots.subarray(1, -1), degree - 1), result];
}
