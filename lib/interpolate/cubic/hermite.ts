// Piecewise cubics from values and slopes, which is how every cubic interpolant here is finished, and broken lines.
import { invalid } from '../../core/check.js';
import { LimitError } from '../../core/errors.js';
import { EPSILON, MIN_NORMAL } from '../../core/float.js';
import { Matrix, type MatrixLike } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import { maxAbs } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { OUTSIDE_OPTIONS, type Outside, type OutsideOptions } from '../domain.js';
import { readOrdinates, readSites } from '../samples.js';
import { type PiecewisePolynomial, adoptPieces } from '../spline/piecewise.js';
import { checkRepresentable } from '../spline/spline.js';
import { type SplineFor, splineFor } from '../spline/vector-spline.js';

/** The slope of the chord over each interval. */
export function chordSlopes(x: Float64Array, y: Float64Array): Float64Array {
  const chords = new Float64Array(x.length - 1);
  for (let i = 0; i < chords.length; i++) chords[i] = (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
  return chords;
}

/** What underflow of its coefficients may do to a spline through `y`. */
const tolerableLoss = (y: Float64Array): number => Math.max(16 * EPSILON * maxAbs(y), MIN_NORMAL);

const underflow = (where: string, width: number): LimitError =>
  new LimitError(`${where}: the coefficients underflow on an interval of width ${width}; rescale the data`);

/** The cubics through (x, y) that leave each point with slope `leaving` and reach it with slope `arriving`. */
export function hermitePieces(
  where: string,
  x: Float64Array,
  y: Float64Array,
  outside: Outside | undefined,
  leaving: Float64Array,
  arriving = leaving,
): PiecewisePolynomial {
  const pieces = new Matrix(x.length - 1, 4);
  const { data } = pieces;
  const tolerable = tolerableLoss(y);
  // It stays 0 unless a coefficient is not finite.
  let poison = 0;
  for (let i = 0; i < x.length - 1; i++) {
    const h = x[i + 1] - x[i];
    const chord = (y[i + 1] - y[i]) / h;
    const before = chord - leaving[i];
    const after = arriving[i + 1] - chord;
    data[4 * i] = y[i];
    data[4 * i + 1] = leaving[i];
    poison += 0 * (data[4 * i + 2] = (2 * before - after) / h);
    poison += 0 * (data[4 * i + 3] = (after - before) / h / h);
    // The leading coefficient cannot be resolved below the least double, and h³ magnifies what is lost.
    if (h > 1 && Number.MIN_VALUE * h * h * h > tolerable && (before !== 0 || after !== 0)) throw underflow(where, h);
    if (Math.abs(chord) < MIN_NORMAL && Math.abs(y[i + 1] - y[i] - chord * h) > tolerable) throw underflow(where, h);
  }
  if (poison !== 0) checkRepresentable(where, data);
  return adoptPieces(x, pieces, outside);
}

/**
 * The piecewise cubic with the given value and slope at each point. It has one continuous derivative, and an error of
 * O(h⁴). `x` ascends or descends; `y` and `slopes` are both vectors, or both matrices with a row for each point.
 *
 * @throws `ArgumentError` for fewer than two points, or abscissae that repeat, are out of order or are not finite.
 * @example
 * hermiteSpline([0, 1], [0, 1], [0, 3]).at(0.5); // 0.125
 */
export function hermiteSpline<Y extends VectorLike | MatrixLike>(
  x: VectorLike,
  y: Y,
  slopes: VectorLike | MatrixLike,
  options?: OutsideOptions,
): SplineFor<Y, PiecewisePolynomial> {
  const where = 'hermiteSpline';
  const { outside } = checkOptions(where, options, OUTSIDE_OPTIONS);
  const sites = readSites(where, 'x', x, 2);
  const values = readOrdinates(where, 'y', y, sites);
  const { columns } = readOrdinates(where, 'slopes', slopes, sites);
  if (columns.length !== values.columns.length) throw invalid(where, 'slopes', 'of the same shape as y', slopes);
  return splineFor(values, (column, j) => hermitePieces(where, sites.x, column, outside, columns[j]));
}

/**
 * The broken line through the points, with an error of O(h²). `x` ascends or descends; `y` is a vector, or a matrix
 * with a row for each point.
 *
 * @throws `ArgumentError` for fewer than two points, or abscissae that repeat, are out of order or are not finite.
 * @example
 * linearSpline([0, 1, 3], [0, 2, 0], { outside: 'clamp' }).evaluate([2, 9]); // Float64Array [1, 0]
 */
export function linearSpline<Y extends VectorLike | MatrixLike>(
  x: VectorLike,
  y: Y,
  options?: OutsideOptions,
): SplineFor<Y, PiecewisePolynomial> {
  const where = 'linearSpline';
  const { outside } = checkOptions(where, options, OUTSIDE_OPTIONS);
  const sites = readSites(where, 'x', x, 2);
  return splineFor(readOrdinates(where, 'y', y, sites), (column) => {
    const chords = checkRepresentable(where, chordSlopes(sites.x, column));
    const pieces = new Matrix(chords.length, 2);
    const tolerable = tolerableLoss(column);
    for (let i = 0; i < chords.length; i++) {
      const h = sites.x[i + 1] - sites.x[i];
      if (Math.abs(column[i + 1] - column[i] - chords[i] * h) > tolerable) throw underflow(where, h);
      pieces.data[2 * i] = column[i];
      pieces.data[2 * i + 1] = chords[i];
    }
    return adoptPieces(sites.x, pieces, outside);
  });
}
