// The Chebyshev series of a function, from samples on grids that double until the upper half of the series is noise.
import { checkNonNegative, integerIn } from '../../core/check.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { ArgumentError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { maxAbs } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { OUTSIDE_OPTIONS, type OutsideOptions } from '../../interpolate/domain.js';
import { checkRepresentable } from '../../interpolate/spline/spline.js';
import { Sampled } from '../sampled.js';
import { clenshaw } from '../sums.js';
import { ChebyshevSeries } from './series.js';
import { type Interval, checkInterval, fromUnit, toCoefficients, toUnit, toValues, unitPoint } from './transform.js';

/** The options of {@link chebyshev}. */
export interface ChebyshevOptions extends OutsideOptions, FailureOptions {
  /** The tolerance relative to the largest |f|. With neither tolerance, the series is as accurate as f's rounding allows. */
  rtol?: number;
  /** The absolute tolerance. */
  atol?: number;
  /** In place of a tolerance: the expansion is cut off at exactly this degree. */
  degree?: number;
  /** The highest degree to try; 32,768 by default. */
  maxDegree?: number;
}

/** The result of {@link chebyshev}. */
export interface ChebyshevResult extends Outcome {
  /** The series. */
  approximant: ChebyshevSeries;
  /** An estimated bound on its absolute error over the interval. */
  error: number;
  /** The number of calls of f. */
  evaluations: number;
}

const HIGHEST_DEGREE = 2 ** 22;

const OPTIONS = {
  ...OUTSIDE_OPTIONS,
  rtol: checkNonNegative,
  atol: checkNonNegative,
  degree: integerIn(0, HIGHEST_DEGREE),
  maxDegree: integerIn(0, HIGHEST_DEGREE),
  onFailure: checkOnFailure,
} satisfies OptionChecks<ChebyshevOptions>;

const COARSEST_GRID = 64;

/** The error between the samples is taken to be at most this multiple of the largest at them. */
const SAFETY = 2;

/**
 * At a kink, the last doubling of the degree leaves this share of the deviation or more, and the interpolant's own error
 * is at most this multiple of the deviation before it.
 */
const KINK_RATE = 0.2;
const KINK_SAFETY = 2;

/** To resolve a kink, the grid may be this many times finer than the highest degree. */
const FINEST_GRID = 16;

/** An error that stops falling below this share of |f| is noise in f. */
const NOISIEST = 1e-12;

/** Points on no grid, which expose a function that the samples alias to a smoother one. */
const PROBES = [-0.8719, -0.3307, 0.1423, 0.6181];

/** The samples on one grid, and their interpolant. */
class Level {
  readonly values: Float64Array;
  readonly coefficients: Float64Array;
  readonly scale: number;
  /** What rounding of the values and of the points does to the samples. */
  readonly rounding: number;
  /** The error of the interpolant itself, which no sample shows. It matters only if the series converges slowly. */
  readonly aliasing: number;

  constructor(f: Sampled, interval: Interval, n: number, coarser?: Level) {
    const points = Float64Array.from({ length: n + 1 }, (_, j) => fromUnit(interval, unitPoint(j, n)));
    const values = (this.values = points.map((x, j) => (coarser && j % 2 === 0 ? coarser.values[j / 2] : f.at(x))));
    this.coefficients = checkRepresentable('chebyshev', toCoefficients(values));
    this.scale = maxAbs(values);
    const reach = Math.max(Math.abs(interval[0]), Math.abs(interval[1]));
    const shifts = points.map((x, j) =>
      j > 0 && x > points[j - 1] ? (values[j] - values[j - 1]) * ((EPSILON * reach) / (x - points[j - 1])) : 0,
    );
    // On an interval that holds few doubles, a jump would pass for the effect of rounding.
    this.rounding = 4 * EPSILON * this.scale + Math.min(maxAbs(shifts), 1e-4 * this.scale);
    const left = this.deviation(n / 2);
    const isNoise = left <= Math.max(this.rounding, NOISIEST * this.scale);
    const earlier = isNoise ? 0 : this.deviation(n / 4);
    const slowness = Math.min(left / earlier / KINK_RATE, 1);
    this.aliasing = isNoise ? 0 : KINK_SAFETY * earlier * slowness * slowness;
  }

  /** The largest error at the samples of the series that is cut off at `degree`. */
  deviation(degree: number): number {
    return maxAbs(toValues(this.coefficients.slice().fill(0, 0, degree + 1)));
  }

  /** A least degree, up to `high`, whose deviation is within `limit`. */
  shortest(limit: number, high: number): number {
    for (let low = 0; low < high;) {
      const middle = (low + high) >> 1;
      if (this.deviation(middle) <= limit) high = middle;
      else low = middle + 1;
    }
    return high;
  }
}

/**
 * The Chebyshev series of `f` on an interval, of the least degree that meets the tolerance. A smooth function needs
 * few terms; one with a kink or a jump needs a loose tolerance, or the interval split there. `f` is called at both
 * ends. As with any sampling, a spike narrower than a fiftieth of the interval can go unseen.
 *
 * @throws `ConvergenceError` if `maxDegree` is not enough; `ArgumentError` if `f` is not finite.
 * @example
 * const { approximant } = chebyshev(Math.cos, [0, 5]);
 * approximant.roots(); // π/2 and 3π/2
 */
export function chebyshev(f: (x: number) => number, interval: VectorLike, options?: ChebyshevOptions): ChebyshevResult {
  const where = 'chebyshev';
  const { rtol, atol, degree, maxDegree, outside, onFailure } = checkOptions(where, options, OPTIONS);
  if (degree !== undefined && (rtol ?? atol ?? maxDegree) !== undefined) {
    throw new ArgumentError(`${where}: degree excludes rtol, atol and maxDegree`);
  }
  const sampled = new Sampled(where, 'f', f);
  const range = checkInterval(where, 'interval', interval);
  const probes = PROBES.map((t) => fromUnit(range, t)).map((x) => [toUnit(range, x), sampled.at(x)]);
  const missAtProbes = (c: Float64Array): number =>
    Math.max(...probes.map(([t, value]) => Math.abs(clenshaw(c, t) - value)));
  const finish = (level: Level, last: number): ChebyshevResult => {
    const c = level.coefficients.subarray(0, last + 1);
    const deviation = level.deviation(last);
    const error = Math.max(Math.max(SAFETY * deviation, deviation + level.aliasing) + level.rounding, missAtProbes(c));
    return {
      approximant: new ChebyshevSeries(c, range, { outside }),
      error,
      evaluations: sampled.evaluations,
      converged: true,
    };
  };
  if (degree !== undefined) return finish(new Level(sampled, range, Math.max(4 * degree, COARSEST_GRID)), degree);
  const highest = maxDegree ?? 2 ** 15;
  let level: Level | undefined;
  for (let n = COARSEST_GRID, before = Infinity; ; n *= 2) {
    level = new Level(sampled, range, n, level);
    const longest = Math.min(n / 2, highest);
    const deviation = level.deviation(longest);
    const allowed = ((atol ?? 0) + (rtol ?? 0) * level.scale - level.rounding) / SAFETY;
    const isStalled = (rtol ?? atol) === undefined && deviation > 0.8 * before && deviation <= NOISIEST * level.scale;
    const isNoise = deviation <= level.rounding || isStalled;
    const limit = Math.max(allowed, isNoise ? 1.5 * deviation + (EPSILON * level.scale) / 2 : 0);
    const isSharp = level.aliasing <= limit;
    if (deviation <= limit && isSharp && missAtProbes(level.coefficients) <= SAFETY * (limit + level.rounding)) {
      return finish(level, level.shortest(limit, longest));
    }
    const mayGain = deviation <= limit && !isSharp && n < Math.min(FINEST_GRID * highest, HIGHEST_DEGREE);
    if (n / 2 >= highest && !mayGain) {
      const result = finish(level, longest);
      const advice = 'split the interval at any kink or singularity, or raise rtol or maxDegree';
      return giveUp(where, `the error is still ${result.error} at degree ${longest}; ${advice}`, result, onFailure);
    }
    before = deviation;
  }
}
