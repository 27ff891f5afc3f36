// Splines as sums of B-splines (de Boor, A Practical Guide to Splines, ch. X).
import { checkSize } from '../../core/check.js';
import { sumError } from '../../core/error-free.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers } from '../../core/json.js';
import { Matrix } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, copyFiniteVector } from '../../core/vector-input.js';
import { Domain, OUTSIDE_OPTIONS, type Outside, type OutsideOptions, checkOutside } from '../domain.js';
import { BSplineBasis, differentiateSeries } from './basis.js';
import { PiecewisePolynomial } from './piecewise.js';
import { Spline, checkDegree, checkRepresentable } from './spline.js';

/** The JSON form of a {@link BSpline}. */
export interface BSplineJson {
  format: 'householder.BSpline';
  version: 1;
  knots: JsonNumber[];
  coefficients: JsonNumber[];
  degree: number;
  outside: Outside;
}

/**
 * The spline Σⱼ coefficients[j] · Bⱼ(x) in the B-splines of one degree on `knots`. This is the better conditioned
 * form, and the one in which splines are fitted.
 *
 * @example
 * const square = new BSpline([0, 0, 0, 1, 1, 1], [0, 0, 1], 2);
 * square.derivative().at(0.25); // 0.5
 */
export class BSpline extends Spline {
  /** The B-splines that are summed. */
  readonly basis: BSplineBasis;
  /** One for each B-spline. Do not change them. */
  readonly coefficients: Float64Array;
  readonly degree: number;
  readonly #values: Float64Array;

  /** Copies its arguments. There must be degree + 1 more knots than coefficients, or it throws `ArgumentError`. */
  constructor(knots: VectorLike, coefficients: VectorLike, degree: number, options?: OutsideOptions) {
    const basis = new BSplineBasis(knots, degree);
    const { outside = 'throw' } = checkOptions('BSpline', options, OUTSIDE_OPTIONS);
    super(new Domain(...basis.domain, outside));
    this.basis = basis;
    this.degree = degree;
    this.coefficients = copyFiniteVector('BSpline', 'coefficients', coefficients);
    checkLength('BSpline', 'coefficients', this.coefficients, basis.size);
    this.#values = new Float64Array(degree + 1);
  }

  /** Reads the JSON form. */
  static from(json: BSplineJson): BSpline {
    const where = 'BSpline.from';
    const { knots, coefficients, degree, outside } = checkStored(where, json, 'householder.BSpline', 1);
    return new BSpline(
      decodeNumbers(where, 'knots', knots),
      decodeNumbers(where, 'coefficients', coefficients),
      checkDegree(where, 'degree', degree),
      { outside: checkOutside(where, 'outside', outside) },
    );
  }

  /** The knots. Do not change them. */
  get knots(): Float64Array {
    return this.basis.knots;
  }

  derivative(order = 1): BSpline {
    checkSize('derivative', 'order', order);
    let { basis, coefficients } = this;
    for (let k = 0; k < order && k <= this.degree; k++) {
      [basis, coefficients] = differentiateSeries(basis, coefficients, 1);
    }
    const outside = this.range.differentiated(order);
    return new BSpline(basis.knots, checkRepresentable('derivative', coefficients), basis.degree, { outside });
  }

  antiderivative(): BSpline {
    const { knots, degree, coefficients } = this;
    const longer = new Float64Array(knots.length + 2).fill(knots[0]).fill(knots[knots.length - 1], -1);
    longer.set(knots, 1);
    const sums = new Float64Array(coefficients.length + 1);
    for (let j = 0, sum = 0, lost = 0; j < coefficients.length; j++) {
      const area = (coefficients[j] * (knots[j + degree + 1] - knots[j])) / (degree + 1);
      lost += sumError(sum, area, sum + area);
      sum += area;
      sums[j + 1] = sum + lost;
    }
    // Unless the knots are repeated at the start, the sums also count area that lies before the domain.
    const before = new BSpline(longer, checkRepresentable('antiderivative', sums), degree + 1).at(this.range.lower);
    const shifted = sums.map((sum) => sum - before);
    return new BSpline(longer, shifted, degree + 1, { outside: this.range.integrated() });
  }

  roots(level = 0): Float64Array {
    return this.toPiecewise().roots(level);
  }

  /** The same spline as breaks and Taylor coefficients, which are faster to evaluate but lose digits at high degree. */
  toPiecewise(): PiecewisePolynomial {
    const { knots, degree, size } = this.basis;
    const breaks = knots.subarray(degree, size + 1).filter((t, i, all) => i === 0 || t > all[i - 1]);
    const starts = breaks.subarray(0, -1);
    const taylor = new Matrix(starts.length, degree + 1);
    let term = this.derivative(0);
    for (let k = 0, factorial = 1; k <= degree; factorial *= ++k) {
      if (k > 0) term = term.derivative();
      term.evaluate(starts).forEach((value, i) => (taylor.data[i * (degree + 1) + k] = value / factorial));
    }
    return new PiecewisePolynomial(breaks, taylor, { outside: this.outside });
  }

  toJSON(): BSplineJson {
    const { degree, outside } = this;
    const [knots, coefficients] = [this.knots, this.coefficients].map(encodeNumbers);
    return { format: 'householder.BSpline', version: 1, knots, coefficients, degree, outside };
  }

  /** @internal */
  protected valueAt(x: number): number {
    const { coefficients } = this;
    const values = this.#values;
    const first = this.basis.fill(x, 0, values);
    let sum = 0;
    for (let r = 0; r < values.length; r++) sum += coefficients[first + r] * values[r];
    return sum;
  }

  /** @internal */
  protected integralOver(a: number, b: number): number {
    let sum = 0;
    let lost = 0;
    this.basis.visitIntegrals(a, b, (j, area) => {
      const term = this.coefficients[j] * area;
      lost += sumError(sum, term, sum + term);
      sum += term;
    });
    return Number.isFinite(sum) ? sum + lost : sum;
  }
}
