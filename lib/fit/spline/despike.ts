// Isolated wrong values in a table, found by predicting each point from a cubic through its sound neighbours.
import { checkNonNegative, checkPositive, checkSize, invalid } from '../../core/check.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, toIncreasingVector } from '../../core/vector-input.js';
import { dot } from '../../core/vector.js';
import { solveUpper } from '../../optimize/quadratic/triangular.js';
import { Triangle } from '../kernels/triangle.js';
import { indicesWhere } from '../result.js';
import { storable } from '../result.js';
import { readColumn } from '../weighting.js';

/** Options of {@link despike}. */
export interface DespikeOptions {
  /** A point is wrong if it misses its prediction by this many standard deviations. Default 5. */
  threshold?: number;
  /** Smaller misses than this are left alone. Default 0. */
  atol?: number;
  /** The most points to correct. Default a quarter of them. */
  maxCorrections?: number;
}

/** What {@link despike} returns. */
export interface Despiked {
  /** The data, with the wrong values replaced and all others as given. */
  y: Float64Array;
  /** The ascending indices of the replaced values. */
  corrected: number[];
}

const OPTIONS = {
  threshold: checkPositive,
  atol: checkNonNegative,
  maxCorrections: checkSize,
} satisfies OptionChecks<DespikeOptions>;

const NEIGHBORS = 6;
const TERMS = 4;
const END_ALLOWANCE = 3;

/** The standard deviation of normal errors over the median of their magnitudes. */
const MEDIAN_TO_DEVIATION = 1.4826;

interface Prediction {
  value: number;
  /** The miss, over its standard deviation for unit errors in the data. */
  miss: number;
  /** The scatter of the neighbours about their cubic, or their rounding error if that is more. */
  scatter: number;
}

/** The nearest sound points on each side, as evenly as the ends allow. */
function neighborsOf(i: number, isWrong: Uint8Array): number[] {
  const found: number[] = [];
  for (let [below, above] = [i, i]; found.length < NEIGHBORS;) {
    while (isWrong[--below]);
    while (isWrong[++above]);
    if (below >= 0) found.push(below);
    if (above < isWrong.length && found.length < NEIGHBORS) found.push(above);
  }
  return found;
}

function predict(x: Float64Array, y: Float64Array, i: number, near: number[], triangle: Triangle): Prediction {
  const reach = Math.abs(x[near[NEIGHBORS - 1]] - x[i]);
  // With the powers descending, the constant term and its variance are read from the last row of the triangle.
  const design = new Float64Array(NEIGHBORS * TERMS).map(
    (_, k) => ((x[near[Math.floor(k / TERMS)]] - x[i]) / reach) ** (TERMS - 1 - (k % TERMS)),
  );
  const values = Float64Array.from(near, (j) => y[j]);
  const { r, c } = triangle.reduce(design, values);
  solveUpper(r, c);
  const left = values.map((value, k) => value - dot(c, design.subarray(k * TERMS, (k + 1) * TERMS)));
  const value = c[TERMS - 1];
  const scatter = Math.max(Math.hypot(...left) / Math.sqrt(NEIGHBORS - TERMS), 16 * EPSILON * Math.hypot(...values));
  return { value, miss: Math.abs(y[i] - value) / Math.hypot(1, 1 / r[TERMS * TERMS - 1]), scatter };
}

/**
 * Finds isolated wrong values in data that are otherwise smooth or evenly noisy, and replaces them, worst first, by the
 * cubic fitted to their six nearest sound neighbours. Wrong values within three points of each other can hide one
 * another. `x` must increase.
 *
 * @throws `ArgumentError` for fewer than 8 points, or data that are not finite.
 * @example
 * ```js
 * import { despike } from 'householder/fit';
 * const x = Array.from({ length: 30 }, (_, i) => i / 10);
 * console.log(despike(x, x.map(Math.sin).with(12, 1.5)).corrected); // [12]
 * ```
 */
export function despike(x: VectorLike, y: VectorLike, options?: DespikeOptions): Despiked {
  const where = 'despike';
  const xs = toIncreasingVector(where, 'x', x);
  const ys = readColumn(where, 'y', y, xs.length);
  const count = xs.length;
  if (count < NEIGHBORS + 2) throw invalid(where, 'x', `at least ${NEIGHBORS + 2} points`, x);
  const { threshold = 5, atol = 0, maxCorrections = count >> 2 } = checkOptions(where, options, OPTIONS);
  const [isWrong, triangle] = [new Uint8Array(count), new Triangle(where, TERMS)];
  const at = (i: number): Prediction => predict(xs, ys, i, neighborsOf(i, isWrong), triangle);
  const misses = ys.map((_, i) => at(i).miss);
  const noise = MEDIAN_TO_DEVIATION * misses.toSorted()[count >> 1];
  const suspects = indicesWhere(count, (i) => misses[i] > threshold * noise).sort((i, j) => misses[j] - misses[i]);
  const corrected: number[] = [];
  for (const i of suspects) {
    if (corrected.length >= Math.min(maxCorrections, count - NEIGHBORS - 1)) break;
    const { value, miss, scatter } = at(i);
    // An end point is extrapolated, so there the cubic's own error exceeds the scatter by far.
    const allowance = i === 0 || i === count - 1 ? END_ALLOWANCE : 1;
    if (miss <= threshold * Math.max(noise, allowance * scatter) || Math.abs(ys[i] - value) <= atol) continue;
    isWrong[i] = 1;
    corrected.push(i);
  }
  for (const i of corrected) ys[i] = at(i).value;
  return storable({ y: ys, corrected: corrected.sort((i, j) => i - j) });
}
