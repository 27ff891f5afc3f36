// A piecewise cubic that bends the way the data do. The cubic spline's slopes are held between those of the
// neighbouring chords. Where the cubic on an interval would still have an inflection, a straight line and a shorter
// cubic replace it: of all convex curves with those end values and slopes, that one has the least ∫ s″².
import type { MatrixLike } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import type { VectorLike } from '../../core/vector-input.js';
import { OUTSIDE_OPTIONS, type Outside, type OutsideOptions } from '../domain.js';
import { readOrdinates, readSites } from '../samples.js';
import type { PiecewisePolynomial } from '../spline/piecewise.js';
import { type SplineFor, splineFor } from '../spline/vector-spline.js';
import { chordSlopes, hermitePieces } from './hermite.js';
import { chordNoise } from './local-slopes.js';
import { splineSlopes } from './spline-slopes.js';

const WHERE = 'convexSpline';

const between = (x: number, a: number, b: number): number => Math.min(Math.max(x, Math.min(a, b)), Math.max(a, b));

/** Marks the intervals that lie among three collinear points, where only a straight line is convex. */
function straightIntervals(x: Float64Array, y: Float64Array, chords: Float64Array): Uint8Array {
  const isStraight = new Uint8Array(chords.length).fill(chords.length === 1 ? 1 : 0);
  for (let i = 1; i < chords.length; i++) {
    const noise = chordNoise(x, y, chords, i - 1) + chordNoise(x, y, chords, i);
    if (Math.abs(chords[i] - chords[i - 1]) <= noise) isStraight[i - 1] = isStraight[i] = 1;
  }
  return isStraight;
}

function limitedSlopes(x: Float64Array, chords: Float64Array, isStraight: Uint8Array): Float64Array {
  const slopes = splineSlopes(x, chords, 'not-a-knot', 'not-a-knot');
  const last = chords.length;
  for (let i = 1; i < last; i++) {
    const left = chords[i - 1];
    const right = chords[i];
    // A slope near a chord's would crowd all the bending into a corner, so it may go only halfway from the parabola's.
    const parabola = left + (right - left) * ((x[i] - x[i - 1]) / (x[i + 1] - x[i - 1]));
    const limited = between(slopes[i], (left + parabola) / 2, (right + parabola) / 2);
    slopes[i] = isStraight[i - 1] ? left : isStraight[i] ? right : limited;
  }
  const limitEnd = (end: number, next: number, chord: number): void => {
    const bend = chord - slopes[next];
    slopes[end] = between(slopes[end], chord + bend / 2, chord + 2 * bend);
  };
  limitEnd(0, 1, chords[0]);
  limitEnd(last, last - 1, chords[last - 1]);
  return slopes;
}

function buildConvex(x: Float64Array, y: Float64Array, outside: Outside | undefined): PiecewisePolynomial {
  const chords = chordSlopes(x, y);
  const isStraight = straightIntervals(x, y, chords);
  const slopes = limitedSlopes(x, chords, isStraight);
  const [breaks, values, leaving, arriving] = [[x[0]], [y[0]], [] as number[], [0]];
  const addPiece = (end: number, value: number, startSlope: number, endSlope: number): void => {
    breaks.push(end);
    values.push(value);
    leaving.push(startSlope);
    arriving.push(endSlope);
  };
  for (let i = 0; i < chords.length; i++) {
    let start = isStraight[i] ? chords[i] : slopes[i];
    let end = isStraight[i] ? chords[i] : slopes[i + 1];
    const ratio = (chords[i] - start) / (end - chords[i]);
    if (ratio > 0 && (ratio < 0.5 || ratio > 2)) {
      const startsStraight = ratio < 1;
      const curved = (3 * (x[i + 1] - x[i])) / (1 + (startsStraight ? 1 / ratio : ratio));
      const joint = startsStraight ? x[i + 1] - curved : x[i] + curved;
      if (joint > x[i] && joint < x[i + 1]) {
        const slope = startsStraight ? start : end;
        const anchor = startsStraight ? i : i + 1;
        addPiece(joint, y[anchor] + slope * (joint - x[anchor]), start, slope);
        start = slope;
      } else if (curved < (x[i + 1] - x[i]) / 2) {
        // The bend is narrower than the spacing of doubles: a corner.
        start = end = chords[i];
      }
    }
    addPiece(x[i + 1], y[i + 1], start, end);
  }
  const [t, v, out, into] = [breaks, values, leaving, arriving].map((list) => Float64Array.from(list));
  return hermitePieces(WHERE, t, v, outside, out, into);
}

/**
 * A piecewise cubic that is convex wherever the data are convex, and concave wherever they are concave. It may add a
 * break inside an interval. Its slope is continuous, except where two straight runs of data meet at an angle. On
 * smooth, well-resolved data it is the cubic spline, away from inflections. `x` ascends or descends; `y` is a vector,
 * or a matrix with a row for each point.
 *
 * @throws `ArgumentError` for fewer than two points, or abscissae that repeat, are out of order or are not finite.
 * @example
 * const s = convexSpline([0.1, 0.2, 1, 5, 10], [10, 5, 1, 0.2, 0.1]);
 * s.at(3); // 0.520…, where the cubic spline swings far from the data
 */
export function convexSpline<Y extends VectorLike | MatrixLike>(
  x: VectorLike,
  y: Y,
  options?: OutsideOptions,
): SplineFor<Y, PiecewisePolynomial> {
  const { outside } = checkOptions(WHERE, options, OUTSIDE_OPTIONS);
  const sites = readSites(WHERE, 'x', x, 2);
  return splineFor(readOrdinates(WHERE, 'y', y, sites), (column) => buildConvex(sites.x, column, outside));
}
