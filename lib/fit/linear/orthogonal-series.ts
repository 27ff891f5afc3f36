// Polynomials that are orthonormal over a set of weighted points, and sums of their tensor products (Forsythe,
// J. SIAM 5, 1957).
import { arrayOf, checkFinite, checkSize, invalid } from '../../core/check.js';
import { LimitError } from '../../core/errors.js';
import { MIN_NORMAL } from '../../core/float.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers } from '../../core/json.js';
import { objectOf } from '../../core/options.js';
import { type VectorLike, checkLength, copyFiniteVector } from '../../core/vector-input.js';
import { dot, norm2 } from '../../core/vector.js';
import type { Recurrence } from '../../integrate/rules/classical.js';
import { type RecurrenceLike, checkAllPositive, toRecurrence } from '../../integrate/rules/recurrence.js';
import { Domain } from '../../interpolate/domain.js';
import { type Axis, GridFunction, checkAxisList } from '../../interpolate/grid/tensor-product.js';
import { Matrix } from '../../core/matrix.js';

/** The JSON form of an {@link OrthogonalSeries}. */
export interface OrthogonalSeriesJson {
  format: 'householder.OrthogonalSeries';
  version: 1;
  recurrences: { a: JsonNumber[]; b: JsonNumber[] }[];
  coefficients: JsonNumber[];
}

/** The polynomials are no longer usable once their inner products are this far from zero. */
const LOST_ORTHOGONALITY = 1e-8;

/** p₀ = 1 / β₀ and βₖ₊₁ pₖ₊₁ = (x − aₖ) pₖ − βₖ pₖ₋₁, where βₖ = √bₖ. */
class PolynomialAxis implements Axis {
  readonly range = new Domain(-Number.MAX_VALUE, Number.MAX_VALUE, 'extrapolate');
  readonly size: number;
  readonly width: number;
  readonly #a: Float64Array;
  readonly #beta: Float64Array;

  constructor({ a, b }: Recurrence) {
    this.#a = a;
    this.#beta = b.map(Math.sqrt);
    this.size = this.width = b.length;
  }

  /** Each pass differentiates the recurrence once more, over the values of the pass before. */
  fill(x: number, order: number, out: Float64Array): number {
    const a = this.#a;
    const beta = this.#beta;
    out.fill(0);
    for (let pass = 0; pass <= Math.min(order, this.size); pass++) {
      let lower = out[0];
      out[0] = pass === 0 ? 1 / beta[0] : 0;
      for (let k = 0; k < a.length - 1; k++) {
        const next = ((x - a[k]) * out[k] - (k > 0 ? beta[k] * out[k - 1] : 0) + pass * lower) / beta[k + 1];
        lower = out[k + 1];
        out[k + 1] = next;
      }
    }
    return 0;
  }
}

function readRecurrence(where: string, name: string, value: unknown): Recurrence {
  const { a, b } = toRecurrence(where, name, value);
  checkAllPositive(where, `${name}.b`, b);
  return { a, b };
}

/**
 * A polynomial in one or more variables, as a sum of products of orthonormal polynomials. It has `at`, `evaluate`,
 * `evaluateGrid`, `gradient` and `hessian`, everywhere, and never forms powers of x.
 *
 * @example
 * new OrthogonalSeries([{ a: [0, 0], b: [1, 4] }], [1, 4]).at(3); // 1 + 4 · 3/2 = 7
 */
export class OrthogonalSeries extends GridFunction {
  /** For each variable, the recurrence of the monic polynomials, as `integrate.gaussRule` takes it. Do not change them. */
  readonly recurrences: readonly Recurrence[];
  /** Row-major, by the degree in each variable. Do not change them. */
  readonly coefficients: Float64Array;

  /** Copies its arguments. */
  constructor(recurrences: readonly RecurrenceLike[], coefficients: VectorLike) {
    const where = 'OrthogonalSeries';
    const checked = arrayOf(readRecurrence)(where, 'recurrences', checkAxisList(where, 'recurrences', recurrences));
    const data = copyFiniteVector(where, 'coefficients', coefficients);
    const count = checked.reduce((product, { b }) => product * b.length, 1);
    checkLength(where, 'coefficients', data, count);
    super(
      checked.map((recurrence) => new PolynomialAxis(recurrence)),
      data,
    );
    this.recurrences = checked;
    this.coefficients = data;
  }

  /** Reads the JSON form. */
  static from(json: OrthogonalSeriesJson): OrthogonalSeries {
    const where = 'OrthogonalSeries.from';
    const { recurrences, coefficients } = checkStored(where, json, 'householder.OrthogonalSeries', 1);
    const decode = objectOf({ a: decodeNumbers, b: decodeNumbers }, ['a', 'b']);
    return new OrthogonalSeries(
      arrayOf(decode)(where, 'recurrences', recurrences),
      decodeNumbers(where, 'coefficients', coefficients),
    );
  }

  /** Every orthogonal polynomial of one variable at x, or its derivative of the given order. */
  basisAt(x: number, order = 0, axis = 0): Float64Array {
    const where = 'OrthogonalSeries.basisAt';
    const factor = this.factors.at(checkSize(where, 'axis', axis));
    if (!factor) throw invalid(where, 'axis', `below ${this.dimension}`, axis);
    const values = new Float64Array(factor.size);
    factor.fill(checkFinite(where, 'x', x), checkSize(where, 'order', order), values);
    return values;
  }

  toJSON(): OrthogonalSeriesJson {
    return {
      format: 'householder.OrthogonalSeries',
      version: 1,
      recurrences: this.recurrences.map(({ a, b }) => ({ a: encodeNumbers(a), b: encodeNumbers(b) })),
      coefficients: encodeNumbers(this.coefficients),
    };
  }
}

function squares(where: string, beta: Float64Array): Float64Array {
  const b = beta.map((entry) => entry * entry);
  if (b.every((entry) => entry >= MIN_NORMAL && entry < Infinity)) return b;
  throw new LimitError(`${where}: the squares of x or of 1/sigma leave the range of a double; rescale the data`);
}

/** Stieltjes's procedure. Row k of `basis` holds pₖ at the points, times their `factors`. */
export function orthogonalize(
  where: string,
  x: Float64Array,
  factors: Float64Array | undefined,
  degree: number,
): { recurrence: Recurrence; basis: Matrix } {
  const distinct = new Set(x.filter((_, i) => !factors || factors[i] > 0)).size;
  if (degree >= distinct) throw invalid(where, 'degree', `below the number of distinct points, ${distinct}`, degree);
  const basis = new Matrix(degree + 1, x.length);
  const row = (k: number): Float64Array => basis.data.subarray(k * x.length, (k + 1) * x.length);
  const [a, beta] = [new Float64Array(degree + 1), new Float64Array(degree + 1)];
  row(0).set(factors ?? x.map(() => 1));
  for (let k = 0; ; k++) {
    const p = row(k);
    beta[k] = norm2(p);
    for (let i = 0; i < p.length; i++) p[i] /= beta[k];
    // Far from the origin, rounding a alone tilts a polynomial by this much, which the fit's second pass absorbs.
    const tilt = k > 0 ? (Number.EPSILON * Math.abs(a[k - 1])) / beta[k] : 0;
    const overlap = k > 1 ? Math.abs(dot(p, row(0))) + Math.abs(dot(p, row(1))) : 0;
    if (!(overlap <= LOST_ORTHOGONALITY + 100 * tilt)) {
      throw new LimitError(`${where}: these points support degree ${k - 1} at most in double precision; use a spline`);
    }
    a[k] = x[0] + p.reduce((sum, value, i) => sum + (x[i] - x[0]) * value * value, 0);
    if (k === degree) return { recurrence: { a, b: squares(where, beta) }, basis };
    const [before, next] = [row(Math.max(k - 1, 0)), row(k + 1)];
    for (let i = 0; i < p.length; i++) next[i] = (x[i] - a[k]) * p[i] - (k > 0 ? beta[k] * before[i] : 0);
  }
}
