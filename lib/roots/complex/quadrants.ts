// A map of the quadrant in which f(z) lies. The four quadrants meet at each zero and pole.
import { checkFunction, checkInteger, invalid } from '../../core/check.js';
import { Complex } from '../../core/complex.js';
import { ComplexVector } from '../../core/complex-vector.js';
import { Matrix } from '../../core/matrix.js';
import { type OptionChecks, checkNamed } from '../../core/options.js';
import { type VectorLike, toFinitePair } from '../../core/vector-input.js';
import { takeScaledComplex } from '../scaled.js';
import type { ComplexFunction } from './find-complex-root.js';

/** A grid over a rectangle of the complex plane. */
export interface QuadrantGrid {
  /** The first and last real parts. */
  re: VectorLike;
  /** The first and last imaginary parts. */
  im: VectorLike;
  /** The numbers of points along the real and imaginary axes, ends included. Default [41, 41]. */
  grid?: VectorLike;
}

/** What {@link scanQuadrants} returns. */
export interface QuadrantMap {
  /** The quadrant of f, from 1 to 4 anticlockwise, or 0 where f is zero or NaN; a row for each imaginary part. */
  quadrants: Matrix;
  /** The centres of the cells round which f turns anticlockwise, and the points where it is 0: guesses at its zeros. */
  candidates: ComplexVector;
}

const FIELDS = { re: toFinitePair, im: toFinitePair, grid: toFinitePair } satisfies OptionChecks<QuadrantGrid>;

/**
 * Samples f on a grid to show roughly where its zeros are. It suits functions with poles or branch cuts, which
 * `complexZeros` refuses; a grid that is too coarse misses zeros.
 *
 * @throws `ArgumentError` for an empty rectangle, or fewer than two points along an axis.
 * @example
 * ```js
 * import { scanQuadrants } from 'householder/roots';
 * console.log(scanQuadrants((z) => z.exp().subtract(z), { re: [-1, 3], im: [0, 9] }).candidates);
 * ```
 */
export function scanQuadrants(f: ComplexFunction, rectangle: QuadrantGrid): QuadrantMap {
  const where = 'scanQuadrants';
  checkFunction(where, 'f', f);
  const { re, im, grid = [41, 41] } = checkNamed(where, rectangle, FIELDS, ['re', 'im']);
  const [cols, rows] = grid.map((count, k) => checkInteger(where, `grid[${k}]`, count, 2));
  const orientation = Math.sign(re[1] - re[0]) * Math.sign(im[1] - im[0]);
  if (orientation === 0) throw invalid(where, 'the area of the rectangle', 'above 0', 0);
  const pointAt = (i: number, j: number): Complex =>
    new Complex(re[0] + ((re[1] - re[0]) * j) / (cols - 1), im[0] + ((im[1] - im[0]) * i) / (rows - 1));
  const candidates: Complex[] = [];
  const angles = Matrix.fromFunction(rows, cols, (i, j) => {
    const { mantissa } = takeScaledComplex(where, 'f', f(pointAt(i, j)));
    if (!mantissa.equals(0)) return mantissa.arg();
    candidates.push(pointAt(i, j));
    return NaN;
  });
  for (let i = 1; i < rows; i++) {
    for (let j = 1; j < cols; j++) {
      const corners = [angles.get(i - 1, j - 1), angles.get(i - 1, j), angles.get(i, j), angles.get(i, j - 1)];
      const turns = corners.reduce(
        (sum, angle, k) => sum + Math.round((angle - corners[(k + 1) % 4]) / (2 * Math.PI)),
        0,
      );
      if (turns * orientation > 0) candidates.push(pointAt(i - 0.5, j - 0.5));
    }
  }
  const quadrants = angles.map((angle) => ((Math.floor(angle / (Math.PI / 2)) + 4) % 4) + 1 || 0);
  return { quadrants, candidates: ComplexVector.from(candidates) };
}
