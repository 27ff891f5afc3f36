// Integrals of tabulated values at any spacing, through their broken line, their parabolas or their cubic spline.
import { checkFinite, checkNonNegative, checkPositive, invalid, oneOf } from '../core/check.js';
import { sumError } from '../core/error-free.js';
import { ArgumentError } from '../core/errors.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, checkLength, toFiniteVector, toIncreasingVector } from '../core/vector-input.js';
import { findInterval, maxAbs, norm2 } from '../core/vector.js';
import { cubicSpline } from '../interpolate/cubic/cubic-spline.js';

/** Options of {@link cumulativeIntegral}. */
export interface CumulativeIntegralOptions {
  /**
   * `'trapezoid'` (the default) suits noisy data. `'simpson'` lays a parabola over each pair of intervals, and over the
   * last three points if one interval is left. `'spline'` integrates the not-a-knot cubic spline.
   */
  method?: 'trapezoid' | 'simpson' | 'spline';
  /** The standard deviations of independent errors in y, one for all or one each. Not for `'spline'`. */
  sigma?: number | VectorLike;
}

/** Options of {@link integrateSamples}. */
export interface IntegrateSamplesOptions extends CumulativeIntegralOptions {
  /** The limit to integrate from; the first x by default. */
  lower?: number;
  /** The limit to integrate to; the last x by default. */
  upper?: number;
  /** What a limit beyond the table does: `'throw'` (the default), or `'extrapolate'` the end piece. */
  outside?: 'throw' | 'extrapolate';
}

/** The result of {@link integrateSamples}. */
export interface SampleIntegral {
  /** The integral. */
  value: number;
  /** The trapezoidal rule's value, as a check on the other methods. */
  trapezoid: number;
  /** With `sigma`, the standard deviation of `value`. */
  standardError?: number;
}

/** The result of {@link cumulativeIntegral}. */
export interface CumulativeIntegral {
  /** The integral from the first x to each x, starting with 0. */
  values: Float64Array;
  /** With `sigma`, the standard deviation of each value. */
  standardErrors?: Float64Array;
}

const CUMULATIVE_OPTIONS = {
  method: oneOf('trapezoid', 'simpson', 'spline'),
  sigma: (where: string, name: string, value: unknown) =>
    typeof value === 'number' ? checkNonNegative(where, name, value) : toFiniteVector(where, name, value),
} satisfies OptionChecks<CumulativeIntegralOptions>;
const SAMPLES_OPTIONS = {
  ...CUMULATIVE_OPTIONS,
  lower: checkFinite,
  upper: checkFinite,
  outside: oneOf('throw', 'extrapolate'),
} satisfies OptionChecks<IntegrateSamplesOptions>;

type Table = { x: Float64Array; y: Float64Array; sigma: Float64Array | undefined };

function readTable(where: string, xs: unknown, ys: unknown, method: string, deviations?: number | Float64Array): Table {
  const y = toFiniteVector(where, 'y', ys);
  const least = method === 'simpson' ? 3 : 2;
  if (y.length < least) throw invalid(where, 'y', `${least} or more values for the method '${method}'`, y);
  const spacing = typeof xs === 'number' ? checkPositive(where, 'the spacing x', xs) : 0;
  const x = toIncreasingVector(where, 'x', spacing > 0 ? y.map((_, i) => i * spacing) : xs);
  checkLength(where, 'x', x, y.length);
  const sigma = typeof deviations === 'number' ? y.map(() => deviations) : deviations;
  if (sigma) {
    if (method === 'spline') throw new ArgumentError(`${where}: sigma needs the method 'trapezoid' or 'simpson'`);
    checkLength(where, 'sigma', sigma, y.length);
    const bad = sigma.findIndex((value) => value < 0);
    if (bad >= 0) throw invalid(where, `sigma[${bad}]`, '0 or more', sigma[bad]);
  }
  return { x, y, sigma };
}

/** The first of the degree + 1 points whose polynomial covers interval i. */
function stencil(x: Float64Array, degree: number, i: number): number {
  return degree === 1 ? i : Math.min(i - (i % 2), x.length - 3);
}

/** Adds the weights of the integral from `from` to `to` of the polynomial through the points from `first` on. */
function addWeights(
  weights: Float64Array,
  x: Float64Array,
  degree: number,
  first: number,
  from: number,
  to: number,
): void {
  const width = to - from;
  const h = x[first + 1] - x[first];
  const mean = (from - x[first] + (to - x[first])) / 2;
  weights[first] += width * (1 - mean / h);
  weights[first + 1] += width * (mean / h);
  if (degree === 1) return;
  // Newton's form adds the second divided difference times the integral of (x − x₀)(x − x₁), here over h².
  const k = x[first + 2] - x[first + 1];
  const bend = width * ((mean / h) * (mean / h - 1) + ((width / h) * (width / h)) / 12);
  weights[first] += bend * (h / (h + k));
  weights[first + 1] -= bend * (h / k);
  weights[first + 2] += bend * (h / k) * (h / (h + k));
}

function integrateLocally(
  { x, y, sigma }: Table,
  degree: number,
  a: number,
  b: number,
): { value: number; standardError?: number } {
  const [lower, upper] = [Math.min(a, b), Math.max(a, b)];
  const [first, last] = [findInterval(x, lower), findInterval(x, upper)];
  const weights = new Float64Array(x.length);
  for (let i = first; i <= last; i++) {
    addWeights(weights, x, degree, stencil(x, degree, i), i === first ? lower : x[i], i === last ? upper : x[i + 1]);
  }
  let [sum, lost] = [0, 0];
  for (let i = 0; i < x.length; i++) {
    const term = weights[i] * y[i];
    lost += sumError(sum, term, sum + term);
    sum += term;
  }
  const value = (b < a ? -1 : 1) * (sum + lost);
  return sigma ? { value, standardError: norm2(weights.map((weight, i) => weight * sigma[i])) } : { value };
}

/**
 * The integral of tabulated values. `x` ascends, or is the constant spacing of points that start at 0. The error falls
 * as the square of the spacing for `'trapezoid'`, and as its fourth power for the others (third for uneven `'simpson'`).
 *
 * @throws `ArgumentError` for too few or non-finite values, an x out of order, or a limit beyond the table.
 * @example
 * integrateSamples([0, 1, 3], [0, 1, 9], { method: 'simpson' }).value; // 9
 */
export function integrateSamples(
  x: number | VectorLike,
  y: VectorLike,
  options?: IntegrateSamplesOptions,
): SampleIntegral {
  const where = 'integrateSamples';
  const settings = checkOptions(where, options, SAMPLES_OPTIONS);
  const { method = 'trapezoid', outside = 'throw' } = settings;
  const table = readTable(where, x, y, method, settings.sigma);
  const [start, end] = [table.x[0], table.x[table.x.length - 1]];
  const { lower = start, upper = end } = settings;
  for (const [name, limit] of Object.entries({ lower, upper })) {
    if (outside === 'throw' && (limit < start || limit > end)) {
      throw invalid(where, name, `from ${start} to ${end}, unless outside is 'extrapolate'`, limit);
    }
  }
  const linear = integrateLocally(table, 1, lower, upper);
  const trapezoid = linear.value;
  if (method !== 'spline')
    return { ...(method === 'simpson' ? integrateLocally(table, 2, lower, upper) : linear), trapezoid };
  return { value: cubicSpline(table.x, table.y, { outside }).integrate(lower, upper), trapezoid };
}

/**
 * The running integral of tabulated values, by the methods of {@link integrateSamples}.
 *
 * @throws `ArgumentError` for too few or non-finite values, or an x out of order.
 * @example
 * cumulativeIntegral(0.5, [0, 1, 2]).values; // [0, 0.25, 1]
 */
export function cumulativeIntegral(
  x: number | VectorLike,
  y: VectorLike,
  options?: CumulativeIntegralOptions,
): CumulativeIntegral {
  const where = 'cumulativeIntegral';
  const { method = 'trapezoid', sigma: deviations } = checkOptions(where, options, CUMULATIVE_OPTIONS);
  const { x: points, y: data, sigma } = readTable(where, x, y, method, deviations);
  if (method === 'spline') return { values: cubicSpline(points, data).antiderivative().evaluate(points) };
  const degree = method === 'simpson' ? 2 : 1;
  const [values, errors, weights] = [0, 1, 2].map(() => new Float64Array(data.length));
  const unit = ((sigma && maxAbs(sigma)) || 1) * (points[points.length - 1] - points[0]);
  // The points before `settled` have their final weights, so their sum and variance are kept.
  let [settled, sum, lost, variance] = [0, 0, 0, 0];
  const share = (j: number): number => (sigma ? (weights[j] * sigma[j]) / unit : 0);
  for (let i = 0; i + 1 < data.length; i++) {
    const first = stencil(points, degree, i);
    for (; settled < first; settled++) {
      const term = weights[settled] * data[settled];
      lost += sumError(sum, term, sum + term);
      sum += term;
      variance += share(settled) * share(settled);
    }
    addWeights(weights, points, degree, first, points[i], points[i + 1]);
    let open = lost;
    let total = variance;
    for (let j = first; j <= first + degree; j++) {
      open += weights[j] * data[j];
      total += share(j) * share(j);
    }
    values[i + 1] = sum + open;
    errors[i + 1] = unit * Math.sqrt(total);
  }
  return sigma ? { values, standardErrors: errors } : { values };
}
