// The Kolmogorov–Smirnov tests, and the exact distributions of their statistics.
import { takeNumber } from '../../core/callback.js';
import { checkCount, checkFunction, isObject, oneOf } from '../../core/check.js';
import { ArgumentError, LimitError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type OptionChecks, checkNamed, checkOptions } from '../../core/options.js';
import { type VectorLike, isArrayLike } from '../../core/vector-input.js';
import { checkProbability } from '../../random/weights.js';
import { toSample } from '../descriptive/centering.js';
import { type TailFunctions, isUndefinedAt, tailFunctions } from '../distributions/continuous.js';
import { type Lattice, latticeQuantile, latticeTail } from '../distributions/discrete.js';
import { kolmogorovTail } from '../distributions/kolmogorov.js';
import { MAX_TWO_SIDED, isOneBoundary, oneSidedTail, twoSidedLimit, twoSidedTail } from './smirnov-one-sample.js';
import { pathTails } from './smirnov-two-sample.js';

/**
 * Which distance is measured: `'greater'` is D⁺, by which the sample's distribution function exceeds the other;
 * `'less'` is D⁻; and `'two-sided'`, the default, is the larger.
 */
export type Alternative = 'two-sided' | 'greater' | 'less';

/** Options of {@link kolmogorovSmirnovTest}. */
export interface KolmogorovSmirnovOptions {
  /** Which distance is measured. */
  alternative?: Alternative;
}

/** Parameters of {@link kolmogorovSmirnov}. */
export interface KolmogorovSmirnovParameters extends KolmogorovSmirnovOptions {
  /** The size of the sample. */
  n: number;
  /** The size of the second sample, if there are two. */
  m?: number;
}

/** What {@link kolmogorovSmirnovTest} returns. */
export interface KolmogorovSmirnovResult {
  /** The largest distance between the two distribution functions. */
  statistic: number;
  /** The probability of a distance at least as large. */
  pValue: number;
  /** False if the samples were so large that the limiting distribution was used. */
  exact: boolean;
}

const OPTIONS = { alternative: oneOf('two-sided', 'greater', 'less') } satisfies OptionChecks<KolmogorovSmirnovOptions>;
const PARAMETERS = { ...OPTIONS, n: checkCount, m: checkCount } satisfies OptionChecks<KolmogorovSmirnovParameters>;

/** The one-sided sum has n terms. */
const MAX_ONE_SIDED = 1e6;

const limitsAt = (gap: number, alternative: Alternative): { below: number; above: number } => ({
  below: alternative === 'greater' ? -Infinity : -gap,
  above: alternative === 'less' ? Infinity : gap,
});

function tooLarge(sizes: string): LimitError {
  return new LimitError(`kolmogorovSmirnov: the exact distribution is too costly for ${sizes}; use kolmogorov()`);
}

/** The statistic of two samples is a multiple of 1/(n m). */
function twoSampleTails(where: string, n: number, m: number, alternative: Alternative): TailFunctions {
  const cells = n * m;
  const unit = Math.sqrt(cells * (n + m));
  const lattice: Lattice = {
    lower: 0,
    upper: cells,
    mean: 0.8 * unit,
    variance: 0.07 * unit * unit,
    tail(k, isUpper) {
      const tails = pathTails(n, m, limitsAt(k + 1, alternative));
      if (!tails) throw tooLarge(`n = ${n} and m = ${m}`);
      return tails[Number(isUpper)];
    },
  };
  // The factor lets a d that was rounded down from a multiple of 1/(n m) count as that multiple.
  const tail = (d: number, isUpper: boolean): number =>
    isUndefinedAt(where, d) ? NaN : latticeTail(lattice, d * cells * (1 + 4 * EPSILON), isUpper);
  const invert = (p: number, isUpper: boolean): number =>
    isUndefinedAt(where, p) ? NaN : latticeQuantile(lattice, p, isUpper) / cells;
  return {
    cdf: (d) => tail(d, false),
    sf: (d) => tail(d, true),
    quantile: (p) => invert(p, false),
    isf: (q) => invert(q, true),
  };
}

/**
 * The exact distribution of the Kolmogorov–Smirnov statistic of continuous data, for one sample of size `n` or for two
 * of sizes `n` and `m`. For two it is discrete, and `sf(d)` leaves out D = d. Both tails are good to about 1e-12.
 *
 * @throws `LimitError` for one sample above 10,000 (a million if one-sided), or two above about 100,000.
 * @example
 * kolmogorovSmirnov({ n: 20 }).isf(0.05); // the critical distance, 0.294
 * kolmogorovSmirnov({ n: 10, m: 15 }).cdf(0.4);
 */
export function kolmogorovSmirnov(parameters: KolmogorovSmirnovParameters): TailFunctions {
  const where = 'kolmogorovSmirnov';
  const { n, m, alternative = 'two-sided' } = checkNamed(where, parameters, PARAMETERS, ['n']);
  if (m !== undefined) return twoSampleTails(where, n, m, alternative);
  const isTwoSided = alternative === 'two-sided';
  if (n > (isTwoSided ? MAX_TWO_SIDED : MAX_ONE_SIDED)) throw tooLarge(`n = ${n}`);
  return tailFunctions(where, {
    lower: isTwoSided ? 0.5 / n : 0,
    upper: 1,
    tail: (d, isUpper) => (isTwoSided ? twoSidedTail : oneSidedTail)(n, d, isUpper),
    inverse: { start: 0.8 / Math.sqrt(n), step: 0.4 / Math.sqrt(n) },
  });
}

const choose = (alternative: Alternative, above: number, below: number): number =>
  alternative === 'greater' ? above : alternative === 'less' ? below : Math.max(above, below);

function testOne(
  where: string,
  x: Float64Array,
  cdf: (x: number) => number,
  alternative: Alternative,
): KolmogorovSmirnovResult {
  const n = x.length;
  let [above, below] = [0, 0];
  for (let i = 0; i < n; i++) {
    const p = takeNumber(where, 'cdf', cdf(x[i]));
    if (!(p >= 0 && p <= 1)) checkProbability(where, `cdf(${x[i]})`, p);
    above = Math.max(above, (i + 1) / n - p);
    below = Math.max(below, p - i / n);
  }
  const statistic = choose(alternative, above, below);
  if (statistic === 0 || statistic === 1) return { statistic, pValue: 1 - statistic, exact: true };
  if (alternative !== 'two-sided') return { statistic, pValue: oneSidedTail(n, statistic, true), exact: true };
  const exact = n <= MAX_TWO_SIDED || isOneBoundary(n, statistic);
  return { statistic, pValue: exact ? twoSidedTail(n, statistic, true) : twoSidedLimit(n, statistic), exact };
}

function testTwo(x: Float64Array, y: Float64Array, alternative: Alternative): KolmogorovSmirnovResult {
  const [n, m] = [x.length, y.length];
  const pooled = new Float64Array(n + m);
  let [above, below] = [0, 0];
  for (let i = 0, j = 0; i + j < n + m;) {
    const value = j === m || x[i] < y[j] ? x[i] : y[j];
    while (x[i] === value) pooled[i++ + j] = value;
    while (y[j] === value) pooled[i + j++] = value;
    above = Math.max(above, i * m - j * n);
    below = Math.max(below, j * n - i * m);
  }
  const gap = choose(alternative, above, below);
  const statistic = gap / (n * m);
  const tails = gap === 0 ? [0, 1] : pathTails(n, m, { ...limitsAt(gap, alternative), pooled });
  if (tails) return { statistic, pValue: tails[1], exact: true };
  const z = statistic * Math.sqrt((n * m) / (n + m));
  return {
    statistic,
    pValue: alternative === 'two-sided' ? kolmogorovTail(z, true) : Math.exp(-2 * z * z),
    exact: false,
  };
}

/**
 * The Kolmogorov–Smirnov test of a sample against a continuous distribution, or against a second sample. The p-value
 * is exact, with ties between two samples allowed for, until the samples are too large for that; the result says which.
 * It does not hold for a distribution that was fitted to the same data.
 *
 * @param reference A distribution, its distribution function, or the second sample.
 * @throws `ArgumentError` for an empty sample, a value that is not finite, or a discrete distribution.
 * @example
 * kolmogorovSmirnovTest([0.3, -1.2, 0.8, 2.1, -0.4], normal()).pValue;
 * kolmogorovSmirnovTest([1, 2, 3], [4, 5, 6, 7]).pValue; // 2/35
 */
export function kolmogorovSmirnovTest(
  sample: VectorLike,
  reference: VectorLike | Pick<TailFunctions, 'cdf'> | ((x: number) => number),
  options?: KolmogorovSmirnovOptions,
): KolmogorovSmirnovResult {
  const where = 'kolmogorovSmirnovTest';
  const { alternative = 'two-sided' } = checkOptions(where, options, OPTIONS);
  const x = toSample(where, 'sample', sample).toSorted();
  const given: unknown = reference;
  if (isArrayLike(given)) return testTwo(x, toSample(where, 'reference', given).toSorted(), alternative);
  if (!isObject(given)) return testOne(where, x, checkFunction(where, 'reference', given), alternative);
  if ('pmf' in given) throw new ArgumentError(`${where}: reference must be continuous; for counts, use chiSquaredTest`);
  const cdf = checkFunction<(x: number) => number>(where, 'reference.cdf', given.cdf);
  return testOne(where, x, cdf.bind(given), alternative);
}
