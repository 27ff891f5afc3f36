// The cubic spline through a table, under any end conditions.
import { checkFinite, invalid, isObject, oneOf } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import type { MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions, objectOf } from '../../core/options.js';
import { maxAbs } from '../../core/vector.js';
import { type VectorLike, checkLength, toFiniteVector } from '../../core/vector-input.js';
import { OUTSIDE_OPTIONS, type OutsideOptions } from '../domain.js';
import { readOrdinates, readSites } from '../samples.js';
import type { PiecewisePolynomial } from '../spline/piecewise.js';
import { type SplineFor, splineFor } from '../spline/vector-spline.js';
import { chordNoise } from './local-slopes.js';
import { chordSlopes, hermitePieces } from './hermite.js';
import { type End, periodicSlopes, splineSlopes } from './spline-slopes.js';

/**
 * The condition at one end of a cubic spline: the two end pieces are one cubic (`'not-a-knot'`), the second derivative
 * is zero (`'natural'`), the slope is zero (`'clamped'`), the end piece is a parabola (`'parabolic'`), or the first or
 * second derivative is given, for all components or for each.
 */
export type EndCondition =
  | 'not-a-knot'
  | 'natural'
  | 'clamped'
  | 'parabolic'
  | { readonly slope: number | VectorLike }
  | { readonly secondDerivative: number | VectorLike };

/** The options of {@link cubicSpline}. */
export interface CubicSplineOptions extends OutsideOptions {
  /**
   * One condition for both ends, or a pair for the ends of least and greatest x, or `'periodic'`, which also makes
   * `outside` periodic unless it is given. `'not-a-knot'` by default.
   */
  boundary?: EndCondition | 'periodic' | readonly [EndCondition, EndCondition];
}

/** Gives the condition for component j of `count`. */
type EndOf = (j: number, count: number) => End;

const checkEndName = oneOf('not-a-knot', 'natural', 'clamped', 'parabolic');
const checkDerivative = (where: string, name: string, value: unknown): number | Float64Array =>
  isObject(value) ? toFiniteVector(where, name, value) : checkFinite(where, name, value);
const checkEndFields = objectOf({ slope: checkDerivative, secondDerivative: checkDerivative });

function checkEnd(where: string, name: string, value: unknown): EndOf {
  if (!isObject(value)) {
    const kind = checkEndName(where, name, value);
    return () => (kind === 'natural' || kind === 'clamped' ? { order: kind === 'natural' ? 2 : 1, value: 0 } : kind);
  }
  const { slope, secondDerivative } = checkEndFields(where, name, value);
  const given = slope ?? secondDerivative;
  if (given === undefined || (slope !== undefined && secondDerivative !== undefined)) {
    throw new ArgumentError(`${where}: ${name} must have exactly one of slope and secondDerivative`);
  }
  return (j, count) => {
    if (typeof given !== 'number') checkLength(where, `the derivative in ${name}`, given, count);
    return { order: slope === undefined ? 2 : 1, value: typeof given === 'number' ? given : given[j] };
  };
}

function checkBoundary(where: string, name: string, value: unknown): 'periodic' | EndOf[] {
  if (value === 'periodic') return value;
  if (!Array.isArray(value)) return new Array<EndOf>(2).fill(checkEnd(where, name, value));
  if (value.length !== 2) throw invalid(where, name, 'one condition or a pair of them', value);
  return [0, 1].map((side) => checkEnd(where, `${name}[${side}]`, value[side]));
}

const OPTIONS = { ...OUTSIDE_OPTIONS, boundary: checkBoundary } satisfies OptionChecks<CubicSplineOptions>;

/** Makes the last ordinate equal the first, which it must already do but for rounding, as sin 2π does. */
function closePeriod(x: Float64Array, y: Float64Array): void {
  const last = y.length - 1;
  const noise = chordNoise(x, y, chordSlopes(x, y), last - 1) * (x[last] - x[last - 1]);
  if (Math.abs(y[last] - y[0]) > 4 * (EPSILON * maxAbs(y) + noise)) {
    throw new ArgumentError(`cubicSpline: periodic data must have equal end values, got ${y[0]} and ${y[last]}`);
  }
  y[last] = y[0];
}

/**
 * The piecewise cubic through the points that has two continuous derivatives, built in O(n). Its error is O(h⁴) unless
 * an end condition is untrue of the function, as `'natural'` usually is. `x` ascends or descends; `y` is a vector, or
 * a matrix with a row for each point. By default two points give a line, and three a parabola.
 *
 * @throws `ArgumentError` for fewer than two points, abscissae that repeat, are out of order or are not finite, or
 * periodic data whose end values differ.
 * @example
 * const s = cubicSpline([0, 1, 2, 3], [0, 1, 8, 27], { boundary: [{ slope: 0 }, 'not-a-knot'] });
 * s.at(1.5); // 3.375
 */
export function cubicSpline<Y extends VectorLike | MatrixLike>(
  x: VectorLike,
  y: Y,
  options?: CubicSplineOptions,
): SplineFor<Y, PiecewisePolynomial> {
  const where = 'cubicSpline';
  const { boundary, outside } = checkOptions(where, options, OPTIONS);
  const sites = readSites(where, 'x', x, 2);
  const values = readOrdinates(where, 'y', y, sites);
  return splineFor(values, (column, j) => {
    if (boundary === 'periodic') {
      closePeriod(sites.x, column);
      const slopes = periodicSlopes(sites.x, chordSlopes(sites.x, column));
      return hermitePieces(where, sites.x, column, outside ?? 'periodic', slopes);
    }
    const [lower, upper] = [0, 1].map((side) => boundary?.[side](j, values.columns.length) ?? 'not-a-knot');
    const slopes = splineSlopes(sites.x, chordSlopes(sites.x, column), lower, upper);
    return hermitePieces(where, sites.x, column, outside, slopes);
  });
}
