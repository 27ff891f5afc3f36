// Polynomial least squares in a centred and scaled variable, converted to powers of x in double-double.
import { checkInteger } from '../../core/check.js';
import { productError, sumError } from '../../core/error-free.js';
import { exponentOf, powerOfTwo, scaleByPowerOfTwo } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, outputVector, toVector } from '../../core/vector-input.js';
import { dot, horner, norm2 } from '../../core/vector.js';
import { type Extended, extend } from '../../linalg/refine/extended.js';
import { errorsFromRoot } from '../kernels/spectrum.js';
import { NAME_OPTIONS, type NameOptions, indicesWhere } from '../result.js';
import { DATA_ERROR_OPTIONS, type DataErrorOptions, Weighting, rangeOf, readColumn } from '../weighting.js';
import { type LinearFit, fitDesign } from './linear-fit.js';
import { checkInRange } from './solve.js';

/** Options of {@link polynomialFit}. */
export interface PolynomialFitOptions extends DataErrorOptions, NameOptions {}

/** What {@link polynomialFit} returns. The parameters are the coefficients of 1, x, x², … */
export interface PolynomialFit extends LinearFit {
  /** The polynomial at x. It is summed about the middle of the data, so it is accurate far from the origin too. */
  at(x: number): number;
  /** The polynomial at each point. */
  evaluate(xs: VectorLike, out?: Float64Array): Float64Array;
}

const OPTIONS = { ...DATA_ERROR_OPTIONS, ...NAME_OPTIONS } satisfies OptionChecks<PolynomialFitOptions>;

/** Powers are dependent to working precision long before this degree. */
const MAX_DEGREE = 100;

/** From coefficients in t = (x − center) / 2^exponent to those in x, by repeated synthetic division. */
function toPowers(coefficients: Extended, center: number, exponent: number): Float64Array {
  const [high, low] = [coefficients.high.slice(), coefficients.low.slice()];
  const shift = -scaleByPowerOfTwo(center, -exponent);
  for (let done = 0; done < high.length - 1; done++) {
    for (let k = high.length - 2; k >= done; k--) {
      const product = shift * high[k + 1];
      const sum = high[k] + product;
      low[k] += shift * low[k + 1] + productError(shift, high[k + 1], product) + sumError(high[k], product, sum);
      high[k] = sum;
    }
  }
  return high.map((value, k) => scaleByPowerOfTwo(value + low[k], -k * exponent));
}

/** The powers of (x − center) / 2^exponent, a row for each point. */
function powersOf(x: Float64Array, size: number, center: number, exponent: number): Matrix {
  const design = new Matrix(x.length, size);
  const { data } = design;
  // In two factors, as 2^exponent itself may be out of range.
  const [first, second] = [powerOfTwo(-(exponent >> 1)), powerOfTwo((exponent >> 1) - exponent)];
  for (let i = 0, at = 0; i < x.length; i++) {
    const t = (x[i] - center) * first * second;
    for (let k = 0, power = 1; k < size; k++, power *= t) data[at++] = power;
  }
  return design;
}

/**
 * The middle of the data, or the point nearest their weighted mean if the powers about it are better conditioned. A shift
 * keeps the volume that the columns span, so the shorter they are, the nearer they are to orthogonal.
 */
function chooseCenter(x: Float64Array, factors: Float64Array, size: number, middle: number, exponent: number): number {
  const [least, greatest] = rangeOf(factors);
  if (least === greatest) return middle;
  const shares = factors.map((factor) => factor / greatest);
  const total = dot(shares, shares);
  const mean = x.reduce((sum, value, i) => sum + value * ((shares[i] * shares[i]) / total), 0);
  const nearest = x.reduce((best, value) => (Math.abs(value - mean) < Math.abs(best - mean) ? value : best));
  const logLengths = (center: number): number => {
    const column = shares.slice();
    const t = x.map((value) => scaleByPowerOfTwo(value - center, -exponent));
    let sum = 0;
    for (let k = 1; k < size; k++) {
      for (let i = 0; i < t.length; i++) column[i] *= t[i];
      sum += Math.log(norm2(column));
    }
    return sum;
  };
  return logLengths(nearest) < logLengths(middle) ? nearest : middle;
}

/** {@link polynomialFit}, for checked data. */
export function fitPolynomial(
  where: string,
  x: Float64Array,
  y: Float64Array,
  degree: number,
  settings: Parameters<typeof fitDesign>[3],
): PolynomialFit {
  const size = degree + 1;
  const [least, greatest] = rangeOf(x);
  const middle = least / 2 + greatest / 2;
  const exponent = greatest > middle ? exponentOf(greatest - middle) + 1 : 0;
  const weighting = new Weighting(where, settings, x.length);
  const center = weighting.factors ? chooseCenter(x, weighting.factors, size, middle, exponent) : middle;
  const reduced = (value: number): number => scaleByPowerOfTwo(value - center, -exponent);
  const { fit, solution, deviation } = fitDesign(where, powersOf(x, size, center, exponent), y, settings, weighting);
  const { root, rank } = solution.spectrum;
  const columns = Array.from({ length: rank }, (_, k) => toPowers(extend(root.column(k)), center, exponent));
  // Each coefficient in t enters all the lower ones in x.
  const highest = fit.undetermined.at(-1) ?? -1;
  const undetermined = center === 0 ? fit.undetermined : indicesWhere(size, (k) => k <= highest);
  const at = (point: number): number => horner(solution.x.high, reduced(point));
  Object.assign(fit, errorsFromRoot(Matrix.from(columns).transpose(), deviation, undetermined));
  fit.parameters = checkInRange(where, 'the coefficients', toPowers(solution.x, center, exponent));
  const evaluate = (xs: VectorLike, out?: Float64Array): Float64Array => {
    const values = toVector('evaluate', 'xs', xs).map(at);
    if (out !== undefined) outputVector('evaluate', out, values.length).set(values);
    return out ?? values;
  };
  return Object.defineProperties(fit, { at: { value: at }, evaluate: { value: evaluate } }) as PolynomialFit;
}

/**
 * The least-squares polynomial of a given degree, as coefficients in ascending powers of x. If x has too few distinct
 * values, the coefficients are reported as `undetermined`. Above degree 30 or so, use {@link orthogonalFit}.
 *
 * @throws `ArgumentError` for data that are not finite, naming the row.
 * @example
 * ```js
 * import { polynomialFit } from 'householder/fit';
 * const parabola = polynomialFit([0, 1, 2, 3], [1, 2, 5, 10], 2);
 * console.log(parabola.parameters, parabola.at(4)); // 1, 0, 1 and 17
 * ```
 */
export function polynomialFit(
  x: VectorLike,
  y: VectorLike,
  degree: number,
  options?: PolynomialFitOptions,
): PolynomialFit {
  const where = 'polynomialFit';
  const xs = readColumn(where, 'x', x);
  const ys = readColumn(where, 'y', y, xs.length);
  checkInteger(where, 'degree', degree, 0, MAX_DEGREE);
  return fitPolynomial(where, xs, ys, degree, checkOptions(where, options, OPTIONS));
}
