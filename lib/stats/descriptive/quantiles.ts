// Sample quantiles, by the definitions of R. J. Hyndman and Y. Fan, Am. Stat. 50 (1996) 361.
import { oneOf } from '../../core/check.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, toVector } from '../../core/vector-input.js';
import { checkProbability } from '../../random/weights.js';
import { toSample } from './centering.js';

/** Options of {@link quantile}. */
export interface QuantileOptions {
  /**
   * `'linear'`, the default of NumPy and R too, is Hyndman and Fan's type 7. `'hazen'`, `'weibull'` and
   * `'median-unbiased'` are types 5, 6 and 8. `'inverse-cdf'`, type 1, always gives one of the values.
   */
  method?: 'linear' | 'hazen' | 'weibull' | 'median-unbiased' | 'inverse-cdf';
}

const OPTIONS = {
  method: oneOf('linear', 'hazen', 'weibull', 'median-unbiased', 'inverse-cdf'),
} satisfies OptionChecks<QuantileOptions>;

/** The kth of n sorted values, counted from 1, stands at the probability (k − α)/(n + 1 − 2α). */
const ALPHA = { linear: 1, hazen: 1 / 2, weibull: 0, 'median-unbiased': 1 / 3 };

function quantileOfSorted(sorted: Float64Array, p: number, method: Required<QuantileOptions>['method']): number {
  const n = sorted.length;
  // The factor keeps a product such as 100 · 0.07 from rounding up past the integer meant.
  if (method === 'inverse-cdf') return sorted[Math.max(0, Math.ceil(n * p * (1 - 2 * EPSILON)) - 1)];
  const alpha = ALPHA[method];
  const position = Math.max(0, Math.min(n - 1, p * (n + 1 - 2 * alpha) + (alpha - 1)));
  const k = Math.floor(position);
  const t = position - k;
  if (t === 0) return sorted[k];
  const [a, b] = [sorted[k], sorted[k + 1]];
  return Number.isFinite(b - a) ? Math.min(b, a + t * (b - a)) : (1 - t) * a + t * b;
}

/**
 * The quantile of a sample at the probability p, or at each of several.
 *
 * @throws `ArgumentError` for an empty sample, a value that is not finite, or p outside [0, 1].
 * @example
 * quantile([1, 2, 3, 4, 5], [0.25, 0.75]); // [2, 4]
 */
export function quantile(x: VectorLike, p: number, options?: QuantileOptions): number;
export function quantile(x: VectorLike, p: VectorLike, options?: QuantileOptions): Float64Array;
export function quantile(x: VectorLike, p: number | VectorLike, options?: QuantileOptions): number | Float64Array {
  const where = 'quantile';
  const { method = 'linear' } = checkOptions(where, options, OPTIONS);
  const sorted = toSample(where, 'x', x).toSorted();
  const at = (name: string, value: number): number =>
    quantileOfSorted(sorted, checkProbability(where, name, value), method);
  return typeof p === 'number' ? at('p', p) : toVector(where, 'p', p).map((value, i) => at(`p[${i}]`, value));
}

/**
 * The middle value of a sample, or the mean of the middle two.
 *
 * @throws `ArgumentError` for an empty sample, or a value that is not finite.
 * @example
 * median([5, 1, 2, 100]); // 3.5
 */
export function median(x: VectorLike): number {
  return quantileOfSorted(toSample('median', 'x', x).toSorted(), 0.5, 'linear');
}
