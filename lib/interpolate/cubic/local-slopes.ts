// Cubics whose slope at a point depends on nearby points only: the monotone rule of Fritsch and Butland (SIAM J. Sci.
// Stat. Comput. 5, 1984), and Akima's (J. ACM 17, 1970).
import { checkBoolean } from '../../core/check.js';
import { EPSILON } from '../../core/float.js';
import type { MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { OUTSIDE_OPTIONS, type OutsideOptions } from '../domain.js';
import { readOrdinates, readSites } from '../samples.js';
import type { PiecewisePolynomial } from '../spline/piecewise.js';
import { type SplineFor, splineFor } from '../spline/vector-spline.js';
import { chordSlopes, hermitePieces } from './hermite.js';

/** The end slope of the parabola through three points, limited so that the end piece is monotone. */
function monotoneEndSlope(nearWidth: number, farWidth: number, near: number, far: number): number {
  const slope = near + (near - far) * (nearWidth / (nearWidth + farWidth));
  if (Math.sign(slope) !== Math.sign(near)) return 0;
  return Math.abs(slope) > 3 * Math.abs(near) ? 3 * near : slope;
}

function monotoneSlopes(x: Float64Array, chords: Float64Array): Float64Array {
  const last = chords.length;
  const slopes = new Float64Array(last + 1);
  if (last === 1) return slopes.fill(chords[0]);
  for (let i = 1; i < last; i++) {
    const left = chords[i - 1];
    const right = chords[i];
    if (Math.sign(left) * Math.sign(right) <= 0) continue;
    // A weighted harmonic mean, arranged so that no reciprocal or product of slopes can overflow.
    const weight = (1 + (x[i + 1] - x[i]) / (x[i + 1] - x[i - 1])) / 3;
    slopes[i] =
      Math.abs(left) < Math.abs(right)
        ? left / (weight + (1 - weight) * (left / right))
        : right / (weight * (right / left) + (1 - weight));
  }
  slopes[0] = monotoneEndSlope(x[1] - x[0], x[2] - x[1], chords[0], chords[1]);
  slopes[last] = monotoneEndSlope(x[last] - x[last - 1], x[last - 1] - x[last - 2], chords[last - 1], chords[last - 2]);
  return slopes;
}

/**
 * The monotone piecewise cubic: it rises and falls where the data do, and has no extremum between points. It has one
 * continuous derivative. `x` ascends or descends; `y` is a vector, or a matrix with a row for each point.
 *
 * @throws `ArgumentError` for fewer than two points, or abscissae that repeat, are out of order or are not finite.
 * @example
 * pchip([0, 1, 2, 3], [0, 0, 1, 1]).evaluate([0.5, 1.5]); // Float64Array [0, 0.5]
 */
export function pchip<Y extends VectorLike | MatrixLike>(
  x: VectorLike,
  y: Y,
  options?: OutsideOptions,
): SplineFor<Y, PiecewisePolynomial> {
  const { outside } = checkOptions('pchip', options, OUTSIDE_OPTIONS);
  const sites = readSites('pchip', 'x', x, 2);
  return splineFor(readOrdinates('pchip', 'y', y, sites), (column) =>
    hermitePieces('pchip', sites.x, column, outside, monotoneSlopes(sites.x, chordSlopes(sites.x, column))),
  );
}

/** The options of {@link akima}. */
export interface AkimaOptions extends OutsideOptions {
  /** Whether to use the modified weights ("makima"), which keep every run of three equal values flat. False by default. */
  modified?: boolean;
}

const AKIMA_OPTIONS = { ...OUTSIDE_OPTIONS, modified: checkBoolean } satisfies OptionChecks<AkimaOptions>;

/** How far rounding of the data can move the slope of chord i. */
export function chordNoise(x: Float64Array, y: Float64Array, chords: Float64Array, i: number): number {
  const shift = Math.abs(y[i]) + Math.abs(y[i + 1]) + Math.abs(chords[i]) * (Math.abs(x[i]) + Math.abs(x[i + 1]));
  return (EPSILON * shift) / (x[i + 1] - x[i]);
}

function akimaSlopes(x: Float64Array, y: Float64Array, modified: boolean): Float64Array {
  const chords = chordSlopes(x, y);
  const n = x.length;
  const slopes = new Float64Array(n);
  if (n === 2) return slopes.fill(chords[0]);
  // Two more chords at each end continue the differences, as a parabola would.
  const m = new Float64Array(n + 3);
  m.set(chords, 2);
  for (const i of [1, 0]) m[i] = 2 * m[i + 1] - m[i + 2];
  for (const i of [n + 1, n + 2]) m[i] = 2 * m[i - 1] - m[i - 2];
  const weight = (i: number): number => Math.abs(m[i + 1] - m[i]) + (modified ? Math.abs(m[i + 1] + m[i]) / 2 : 0);
  for (let i = 0; i < n; i++) {
    const before = weight(i);
    const total = before + weight(i + 2);
    // Where two straight runs meet, both weights are rounding errors, and their ratio means nothing.
    let noise = 0;
    for (let j = Math.max(i - 2, 0); j <= Math.min(i + 1, n - 2); j++) noise += chordNoise(x, y, chords, j);
    slopes[i] = m[i + 1] + (m[i + 2] - m[i + 1]) * (total > noise ? before / total : 0.5);
  }
  return slopes;
}

/**
 * Akima's piecewise cubic, which follows straight runs of the data and overshoots little. It has one continuous
 * derivative. `x` ascends or descends; `y` is a vector, or a matrix with a row for each point.
 *
 * @throws `ArgumentError` for fewer than two points, or abscissae that repeat, are out of order or are not finite.
 * @example
 * akima([0, 1, 2, 3, 4, 5], [0, 0, 0, 1, 1, 1]).evaluate([1.5, 2.5]); // Float64Array [0, 0.5]
 */
export function akima<Y extends VectorLike | MatrixLike>(
  x: VectorLike,
  y: Y,
  options?: AkimaOptions,
): SplineFor<Y, PiecewisePolynomial> {
  const { outside, modified = false } = checkOptions('akima', options, AKIMA_OPTIONS);
  const sites = readSites('akima', 'x', x, 2);
  return splineFor(readOrdinates('akima', 'y', y, sites), (column) =>
    hermitePieces('akima', sites.x, column, outside, akimaSlopes(sites.x, column, modified)),
  );
}
