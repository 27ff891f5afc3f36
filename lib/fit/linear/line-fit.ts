// The straight line through points with errors in both coordinates. Eliminating the true abscissae leaves residuals
// with a variance that depends on the slope; the errors are those of York et al., Am. J. Phys. 72 (2004) 367.
import { checkBoolean, checkNonNegative, invalid } from '../../core/check.js';
import { hypot } from '../../core/complex.js';
import { ArgumentError } from '../../core/errors.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { checkNumbers, spread } from '../../core/per-variable.js';
import { type VectorLike, checkLength, toVector } from '../../core/vector-input.js';
import { dot, norm2 } from '../../core/vector.js';
import { findRoot } from '../../roots/scalar/find-root.js';
import { type Fit, indicesWhere, printable } from '../result.js';
import { WEIGHT_OPTIONS, type WeightOptions, Weighting, rangeOf, readColumn } from '../weighting.js';
import { fitPolynomial } from './polynomial-fit.js';

/** Options of {@link lineFit}. */
export interface LineFitOptions extends WeightOptions {
  /** The standard deviation of each x, or one for all; 0 if it is exact. It needs `sigma`. */
  sigmaX?: number | VectorLike;
  /** The correlation of the errors in x and y, for each point or for all, between −1 and 1. It needs `sigmaX`. */
  correlation?: number | VectorLike;
  /** Leave out the points whose x or y is NaN, instead of refusing them. Their residuals are NaN. */
  skipMissing?: boolean;
}

/** What {@link lineFit} returns. The parameters are the intercept and the slope. */
export interface LineFit extends Fit {
  /** The line at x = 0. */
  intercept: number;
  /** Its slope. */
  slope: number;
  /** The likeliest true x of each point. */
  adjustedX: Float64Array;
  /** The line there. */
  adjustedY: Float64Array;
}

const OPTIONS = {
  ...WEIGHT_OPTIONS,
  sigmaX: checkNumbers,
  correlation: checkNumbers,
  skipMissing: checkBoolean,
} satisfies OptionChecks<LineFitOptions>;

/** Chi-square can have several minima, so this many directions are tried. */
const DIRECTIONS = 64;

function checkCorrelation(where: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || !(Math.abs(value) < 1)) throw invalid(where, name, 'between -1 and 1', value);
  return value;
}

type Cloud = Record<'x' | 'y' | 'sx' | 'sy' | 'rho', Float64Array>;

/** The best line of a given slope: the deviations of its residuals, the shifts in x, and half of dχ²/dslope. */
function lineOfSlope(
  { x, y, sx, sy, rho }: Cloud,
  slope: number,
): { sigma: Float64Array; shifts: Float64Array; derivative: number; chiSquare: number } {
  const sigma = sy.map((s, i) => hypot(slope * sx[i] - rho[i] * s, s * Math.sqrt(1 - rho[i] * rho[i])));
  const weights = sigma.map((s) => (sigma[0] / s) ** 2);
  const total = weights.reduce((sum, weight) => sum + weight);
  const [meanX, meanY] = [dot(weights, x) / total, dot(weights, y) / total];
  const residuals = y.map((value, i) => (value - meanY - slope * (x[i] - meanX)) / sigma[i]);
  const shifts = residuals.map((r, i) => r * sx[i] * ((slope * sx[i] - rho[i] * sy[i]) / sigma[i]));
  const derivative = residuals.reduce((sum, r, i) => sum - (r / sigma[i]) * (x[i] - meanX + shifts[i]), 0);
  return { sigma, shifts, derivative, chiSquare: dot(residuals, residuals) };
}

/** The weighted standard deviation, to which a far point with a huge error adds little. */
function scatterAbout(values: Float64Array, errors: Float64Array): number {
  const [least] = rangeOf(errors);
  const weights = errors.map((error) => (least / error) * (least / error));
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = dot(weights, values) / total;
  return norm2(values.map((value, i) => (value - mean) * (least / errors[i]))) / Math.sqrt(total);
}

/** The minima of chi-square that lie between evenly spread directions, where the diagonal has the slope `unit`. */
function localMinima(cloud: Cloud, unit: number): { slope: number; chiSquare: number }[] {
  const slopeAt = (angle: number): number => unit * Math.tan(angle);
  const derivativeAt = (angle: number): number => lineOfSlope(cloud, slopeAt(angle)).derivative;
  const angles = Array.from({ length: DIRECTIONS + 1 }, (_, k) => Math.PI * ((k + 0.5) / DIRECTIONS - 0.5));
  const derivatives = angles.map(derivativeAt);
  return indicesWhere(DIRECTIONS, (k) => derivatives[k] < 0 && derivatives[k + 1] >= 0)
    .map((k) => slopeAt(findRoot(derivativeAt, [angles[k], angles[k + 1]], { onFailure: 'return' }).x))
    .map((slope) => ({ slope, chiSquare: lineOfSlope(cloud, slope).chiSquare }));
}

function bestSlope(where: string, cloud: Cloud): number {
  const [width, height] = [cloud.x, cloud.y].map(rangeOf).map(([least, greatest]) => greatest - least);
  if (width === 0) throw new ArgumentError(`${where}: all x are equal, so the line is vertical; exchange x and y`);
  if (height === 0) return 0;
  // The directions are spread about the slope of the whole cloud, and again about that of its weighty points.
  const units = [height / width, scatterAbout(cloud.y, cloud.sy) / scatterAbout(cloud.x, cloud.sy)];
  const isDistinct = Math.abs(Math.log(units[1] / units[0])) > 1 && units[1] > 0 && units[1] < Infinity;
  const minima = units.slice(0, isDistinct ? 2 : 1).flatMap((unit) => localMinima(cloud, unit));
  if (minima.length === 0) throw new ArgumentError(`${where}: the points favour no direction`);
  return minima.reduce((best, next) => (next.chiSquare < best.chiSquare ? next : best)).slope;
}

/**
 * The straight line of least chi-square, with errors in y, or in both coordinates and correlated between them.
 *
 * @throws `ArgumentError` for data that are not finite, naming the row.
 * @example
 * ```js
 * import { lineFit } from 'householder/fit';
 * console.log(lineFit([0, 1, 2, 3], [0.9, 3.2, 4.8, 7.1], { sigma: 0.2, sigmaX: 0.1 }));
 * ```
 */
export function lineFit(x: VectorLike, y: VectorLike, options?: LineFitOptions): LineFit {
  const where = 'lineFit';
  const { sigmaX, correlation, skipMissing, ...errors } = checkOptions(where, options, OPTIONS);
  const [givenX, givenY] = [toVector(where, 'x', x), toVector(where, 'y', y)];
  const count = givenX.length;
  checkLength(where, 'y', givenY, count);
  if (sigmaX === undefined ? correlation !== undefined : errors.sigma === undefined) {
    throw new ArgumentError(`${where}: sigmaX needs sigma, and correlation needs both`);
  }
  const isKept = (i: number): boolean => !skipMissing || !(Number.isNaN(givenX[i]) || Number.isNaN(givenY[i]));
  // A missing point's entries are replaced before they are checked, so that an error names the caller's row.
  const patch = (name: string, given: number | Float64Array, standIn: number): Float64Array =>
    spread(where, name, given, new Float64Array(count)).map((value, i) => (isKept(i) ? value : standIn));
  const keep = (values: Float64Array): Float64Array => values.filter((_, i) => isKept(i));
  const key = errors.sigma === undefined ? 'weights' : 'sigma';
  const patched = patch(key, errors[key] ?? 1, 1);
  new Weighting(where, { ...errors, [key]: patched }, count);
  const cloud = {
    x: readColumn(where, 'x', keep(readColumn(where, 'x', patch('x', givenX, 0)))),
    y: keep(readColumn(where, 'y', patch('y', givenY, 0))),
    sx: keep(spread(where, 'sigmaX', patch('sigmaX', sigmaX ?? 0, 0), new Float64Array(count), checkNonNegative)),
    sy: keep(patched),
    rho: keep(
      spread(
        where,
        'correlation',
        patch('correlation', correlation ?? 0, 0),
        new Float64Array(count),
        checkCorrelation,
      ),
    ),
  };
  // The solution is also the ordinary weighted fit of the adjusted points, which supplies its errors.
  const slope = sigmaX === undefined ? 0 : bestSlope(where, cloud);
  const { sigma, shifts } = sigmaX === undefined ? { sigma: cloud.sy, shifts: cloud.sx } : lineOfSlope(cloud, slope);
  const adjusted = cloud.x.map((value, i) => value + shifts[i]);
  const moved = cloud.y.map((value, i) => value + slope * shifts[i]);
  const names = ['intercept', 'slope'];
  const { fitted, singularValues, ...fit } = fitPolynomial(where, adjusted, moved, 1, { [key]: sigma, names });
  const restore = (values: Float64Array): Float64Array => {
    let next = 0;
    return givenX.map((_, i) => (isKept(i) ? values[next++] : NaN));
  };
  return printable({
    ...fit,
    residuals: restore(fit.residuals),
    intercept: fit.parameters[0],
    slope: fit.parameters[1],
    adjustedX: restore(adjusted),
    adjustedY: restore(fitted),
  });
}
