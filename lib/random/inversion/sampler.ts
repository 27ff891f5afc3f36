// Sampling by inversion from a distribution made of pieces: the bins of a histogram, or the panels of a density.
import { checkBoolean, checkSize, invalid } from '../../core/check.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, toIncreasingVector } from '../../core/vector-input.js';
import { findInterval } from '../../core/vector.js';
import { checkRng } from '../options.js';
import type { Rng } from '../rng.js';
import { toWeights } from '../weights.js';

/** Draws numbers from a distribution that was set up once. Each takes exactly one uniform variate. */
export interface Sampler {
  /** The integral of the density as it was given, or the sum of the histogram. */
  readonly integral: number;
  /** The variate for the uniform number p, which may be quasi-random; NaN outside [0, 1]. */
  quantile(p: number): number;
  /** One variate. */
  next(rng: Rng): number;
  /** `n` variates. */
  sample(rng: Rng, n: number): Float64Array;
}

/** Options of {@link histogramSampler}. */
export interface HistogramSamplerOptions {
  /** Whether `contents` holds running totals, one for each bin; false by default. */
  cumulative?: boolean;
}

/** The sampler of pieces with these masses. `locate` gives the point of a piece that has a fraction of it below. */
export function piecewiseSampler(
  where: string,
  masses: Float64Array,
  locate: (piece: number, fraction: number) => number,
): Sampler {
  // Empty pieces at the end are dropped, so that p = 1 falls in one that has mass.
  const below = new Float64Array(masses.findLastIndex((mass) => mass > 0) + 2);
  for (let i = 1; i < below.length; i++) below[i] = below[i - 1] + masses[i - 1];
  const integral = below[below.length - 1];

  function quantile(p: number): number {
    if (typeof p !== 'number') throw invalid(where, 'p', 'a number', p);
    if (!(p >= 0 && p <= 1)) return NaN;
    const target = p * integral;
    const i = findInterval(below, target);
    return locate(i, target < below[i + 1] ? (target - below[i]) / (below[i + 1] - below[i]) : 1);
  }

  return {
    integral,
    quantile,
    next: (rng) => quantile(checkRng(where, 'rng', rng).uniform()),
    sample(rng, n) {
      const values = checkRng(where, 'rng', rng).fillUniform(allocate(where, checkSize(where, 'n', n)));
      for (let i = 0; i < n; i++) values[i] = quantile(values[i]);
      return values;
    },
  };
}

const OPTIONS = { cumulative: checkBoolean } satisfies OptionChecks<HistogramSamplerOptions>;

/**
 * A sampler of a histogram: it picks a bin in proportion to its content, then a uniform point in that bin.
 *
 * @param edges The increasing edges of the bins, one more than the contents.
 * @throws `ArgumentError` if a content is negative, or all are zero.
 * @example
 * const sampler = histogramSampler([0, 1, 2, 4], [10, 0, 30]);
 * sampler.sample(createRng({ seed: 1 }), 5);
 */
export function histogramSampler(edges: VectorLike, contents: VectorLike, options?: HistogramSamplerOptions): Sampler {
  const where = 'histogramSampler';
  const { cumulative = false } = checkOptions(where, options, OPTIONS);
  const x = toIncreasingVector(where, 'edges', edges).slice();
  const given = toWeights(where, 'contents', contents);
  checkLength(where, 'edges', x, given.length + 1);
  const masses = cumulative ? given.map((total, i) => (i === 0 ? total : total - given[i - 1])) : given;
  const bad = masses.findIndex((mass) => mass < 0);
  if (bad >= 0) throw invalid(where, `contents[${bad}]`, `at least the total before, ${given[bad - 1]}`, given[bad]);
  return piecewiseSampler(where, masses, (i, t) => Math.min(x[i + 1], Math.max(x[i], (1 - t) * x[i] + t * x[i + 1])));
}
