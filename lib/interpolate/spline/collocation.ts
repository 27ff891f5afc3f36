// Interpolation by B-splines: the banded matrix of the basis at the sites, factored once for any number of ordinates.
import { invalid, isObject } from '../../core/check.js';
import { ArgumentError, SingularMatrixError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import type { MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { maxAbs } from '../../core/vector.js';
import { type VectorLike, toFiniteVector } from '../../core/vector-input.js';
import { BandLu } from '../../linalg/kernels/band-lu.js';
import { OUTSIDE_OPTIONS, type OutsideOptions } from '../domain.js';
import { readOrdinates, readSites } from '../samples.js';
import { BSpline } from './b-spline.js';
import { BSplineBasis } from './basis.js';
import { type KnotRule, checkKnotRule, knotsFor } from './knots.js';
import { checkDegree, checkRepresentable } from './spline.js';
import { type SplineFor, splineFor } from './vector-spline.js';

export function checkKnots(where: string, name: string, value: unknown): KnotRule | Float64Array {
  return isObject(value) ? toFiniteVector(where, name, value) : checkKnotRule(where, name, value);
}

export function basisFor(where: string, x: Float64Array, degree: number, knots: KnotRule | Float64Array): BSplineBasis {
  if (typeof knots === 'string') return new BSplineBasis(knotsFor(where, x, degree, knots), degree);
  const needed = x.length + degree + 1;
  if (knots.length !== needed) {
    throw invalid(where, 'knots', `${needed} numbers, for ${x.length} points and degree ${degree}`, knots);
  }
  return new BSplineBasis(knots, degree);
}

/** Factors the matrix of `basis` at as many ascending sites as it has functions. */
export function factorCollocation(where: string, basis: BSplineBasis, x: Float64Array): BandLu {
  const { degree, size, knots } = basis;
  const [lower, upper] = basis.domain;
  if (x[0] < lower || x[size - 1] > upper) {
    throw new ArgumentError(
      `${where}: the knots span [${lower}, ${upper}], but the points span [${x[0]}, ${x[size - 1]}]`,
    );
  }
  const matrix = new BandLu(size, degree, degree);
  const values = new Float64Array(degree + 1);
  for (let i = 0; i < size; i++) {
    const first = basis.fill(x[i], 0, values);
    if (i < first || i > first + degree || values[i - first] === 0) {
      throw new ArgumentError(
        `${where}: the point ${x[i]} must lie between knots[${i}] = ${knots[i]} and knots[${i + degree + 1}] = ` +
          `${knots[i + degree + 1]} (the condition of Schoenberg and Whitney)`,
      );
    }
    for (let r = 0; r <= degree; r++) matrix.data[matrix.indexOf(i, first + r)] = values[r];
  }
  // The matrix is totally positive with unit row sums, so alternating signs give its condition number exactly.
  const signs = x.map((_, i) => 1 - 2 * (i % 2));
  const isFactored = matrix.factor();
  if (isFactored) matrix.solve(signs);
  const rcond = isFactored ? 1 / maxAbs(signs) : 0;
  if (!(rcond > EPSILON)) {
    const advice = `merge points that nearly coincide, lower the degree, or use 'averaged' knots`;
    throw new SingularMatrixError(`${where}: the interpolation is singular to working precision; ${advice}`, { rcond });
  }
  return matrix;
}

/** The options of {@link bSpline}. */
export interface BSplineOptions extends OutsideOptions {
  /** The degree, from 0 (the nearest point) to 50; 3 by default. */
  degree?: number;
  /** A rule, or x.length + degree + 1 ascending knots; `'not-a-knot'` by default. */
  knots?: KnotRule | VectorLike;
}

const OPTIONS = { ...OUTSIDE_OPTIONS, degree: checkDegree, knots: checkKnots } satisfies OptionChecks<BSplineOptions>;

/** Gives the spline through ordinates at sites that are already fixed. */
export type PreparedBSpline = <Y extends VectorLike | MatrixLike>(y: Y) => SplineFor<Y, BSpline>;

function prepare(where: string, x: unknown, options: unknown): PreparedBSpline {
  const { degree = 3, knots = 'not-a-knot', outside } = checkOptions(where, options, OPTIONS);
  const sites = readSites(where, 'x', x, Math.max(degree + 1, 2));
  const basis = basisFor(where, sites.x, degree, knots);
  const matrix = factorCollocation(where, basis, sites.x);
  return (y) =>
    splineFor(readOrdinates(where, 'y', y, sites), (column) => {
      matrix.solve(column);
      return new BSpline(basis.knots, checkRepresentable(where, column), degree, { outside });
    });
}

/**
 * The spline of any degree through the points, as a sum of B-splines, built in O(n · degree²). Its error is
 * O(h^(degree + 1)). `x` ascends or descends; `y` is a vector, or a matrix with a row for each point.
 *
 * @throws `ArgumentError` for no more points than the degree, abscissae that repeat, are out of order or are not
 * finite, or knots that do not interlace them; `SingularMatrixError` if rounding would leave no correct digit.
 * @example
 * bSpline([0, 1, 2, 3], [0, 1, 4, 9], { degree: 2 }).at(1.5); // 2.25
 */
export function bSpline<Y extends VectorLike | MatrixLike>(
  x: VectorLike,
  y: Y,
  options?: BSplineOptions,
): SplineFor<Y, BSpline> {
  return prepare('bSpline', x, options)(y);
}

/**
 * Places the knots and factors the matrix of {@link bSpline} once, for many sets of ordinates at the same sites.
 *
 * @throws As `bSpline` does.
 * @example
 * const through = prepareBSpline([0, 1, 2, 3]);
 * through([0, 1, 8, 27]).at(1.5); // 3.375
 */
export function prepareBSpline(x: VectorLike, options?: BSplineOptions): PreparedBSpline {
  return prepare('prepareBSpline', x, options);
}
