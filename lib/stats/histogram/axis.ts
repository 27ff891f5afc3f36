// The bins along one axis. The stored edges alone decide where a value goes, and the edges of equal bins are the
// doubles nearest to the decimals meant, so 0.3 falls in the bin that starts at 0.3.
import { checkCount, checkFinite, checkInteger, checkNumber, checkPositive, invalid } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, checkOptions, objectOf } from '../../core/options.js';
import { type VectorLike, isArrayLike, toIncreasingVector } from '../../core/vector-input.js';
import { findInterval } from '../../core/vector.js';
import type { Cells } from './cells.js';

/** Bins of equal width. */
export interface EqualBins {
  /** How many there are. */
  bins: number;
  /** The lower edge of the first, which it includes. */
  lower: number;
  /** The upper edge of the last, which it does not include. */
  upper: number;
}

/** Equal bins, or the increasing edges of any bins. */
export type Binning = EqualBins | VectorLike;

/** The bins along one axis of a histogram. A bin includes its lower edge and excludes its upper one. */
export interface HistogramAxis {
  /** The number of bins, without the underflow and the overflow. */
  readonly bins: number;
  /** A copy of the edges. */
  readonly edges: Float64Array;
  /** The middle of each bin. */
  readonly centers: Float64Array;
  /** The bin of x, from 0; −1 for the underflow, and `bins` for the overflow. */
  indexOf(x: number): number;
}

const checkEqualBins = objectOf(
  { bins: checkCount, lower: checkFinite, upper: checkFinite } satisfies OptionChecks<EqualBins>,
  ['bins', 'lower', 'upper'],
);

/** Powers of ten are exact up to here. */
const LAST_EXACT_POWER = 1e22;

function equalEdges(where: string, { bins, lower, upper }: EqualBins): Float64Array {
  if (!(lower < upper)) throw invalid(where, 'upper', `above lower = ${lower}`, upper);
  const edges = allocate(where, bins + 1);
  const size = bins * Math.max(Math.abs(lower), Math.abs(upper));
  // If the limits are short decimals, each edge is a quotient of exact integers, and so is correctly rounded.
  for (let scale = 1; scale <= LAST_EXACT_POWER && size * scale < Number.MAX_SAFE_INTEGER; scale *= 10) {
    const [a, b] = [Math.round(lower * scale), Math.round(upper * scale)];
    if (a / scale === lower && b / scale === upper)
      return edges.map((_, i) => (a * (bins - i) + b * i) / (bins * scale));
  }
  return edges.map((_, i) => lower * (1 - i / bins) + upper * (i / bins));
}

/** The bin that equal widths would give if it is right, and otherwise the one that bisection finds. */
function locate(edges: Float64Array, binsPerUnit: number, x: number): number {
  const bins = edges.length - 1;
  const guess = ((x - edges[0]) * binsPerUnit) | 0;
  if (guess >= 0 && guess < bins && edges[guess] <= x && x < edges[guess + 1]) return guess;
  return x < edges[0] ? -1 : x >= edges[bins] ? bins : findInterval(edges, x);
}

export class Axis implements HistogramAxis {
  readonly bins: number;
  readonly #edges: Float64Array;
  readonly #binsPerUnit: number;

  constructor(where: string, name: string, binning: unknown) {
    const edges = isArrayLike(binning) ? binning : equalEdges(where, checkEqualBins(where, name, binning));
    this.#edges = toIncreasingVector(where, `${name}.edges`, edges).slice();
    if (edges.length < 2) throw invalid(where, name, 'at least 2 edges', edges);
    this.bins = edges.length - 1;
    this.#binsPerUnit = this.bins / (this.#edges[this.bins] - this.#edges[0]);
  }

  get edges(): Float64Array {
    return this.#edges.slice();
  }

  get centers(): Float64Array {
    return this.#edges.slice(1).map((upper, i) => this.#edges[i] / 2 + upper / 2);
  }

  indexOf(x: number): number {
    return locate(this.#edges, this.#binsPerUnit, checkNumber('Histogram', 'x', x));
  }

  /** Adds values, none of them NaN, to the cells of this axis alone. */
  accumulate({ sums, variances }: Cells, values: Float64Array, weights: Float64Array | undefined): void {
    const edges = this.#edges;
    const binsPerUnit = this.#binsPerUnit;
    for (let i = 0; i < values.length; i++) {
      const slot = locate(edges, binsPerUnit, values[i]) + 1;
      const weight = weights === undefined ? 1 : weights[i];
      sums[slot] += weight;
      variances[slot] += weight * weight;
    }
  }

  /** Where bin i is stored, the underflow being first. */
  slotOf(where: string, name: string, i: number): number {
    return checkInteger(where, name, i, -1, this.bins) + 1;
  }

  checkSame(where: string, other: Axis): void {
    if (other.bins !== this.bins || other.#edges.some((edge, i) => edge !== this.#edges[i])) {
      throw new ArgumentError(`${where}: the two histograms must have the same edges`);
    }
  }
}

/** Options of {@link roundBins}. Give at most one. */
export interface RoundBinsOptions {
  /** The most bins allowed, 2 or more; 100 by default. */
  maxBins?: number;
  /** Imposes this width, so that only the limits are chosen. */
  width?: number;
}

const ROUND_OPTIONS = {
  maxBins: (where, name, value) => checkInteger(where, name, value, 2),
  width: checkPositive,
} satisfies OptionChecks<RoundBinsOptions>;

const ROUND_WIDTHS = [1, 2, 2.5, 5, 10, 20, 25, 50];

/** The nearest multiples of the width with lower ≤ low and high < upper. */
function cover(low: number, high: number, width: number): EqualBins {
  const multiple = (k: number): number => Number((k * width).toPrecision(15));
  const floorOf = (x: number): number => {
    const k = Math.round(x / width);
    return multiple(k) > x ? k - 1 : k;
  };
  const [first, last] = [floorOf(low), floorOf(high) + 1];
  return { bins: last - first, lower: multiple(first), upper: multiple(last) };
}

/**
 * Round limits for a histogram of values from a to b, in either order. The width is the least of 1, 2, 2.5 or 5 times a
 * power of ten that needs at most `maxBins` bins, and the limits are multiples of it. Both values fall inside, so
 * `upper` exceeds the larger. If they are equal, the range is taken to be 1, or 1% of their size if that is more.
 *
 * @throws `ArgumentError` if the bins would be too narrow to tell apart, or the limits would overflow.
 * @example
 * roundBins(0.13, 9.7, { maxBins: 25 }); // { bins: 20, lower: 0, upper: 10 }
 */
export function roundBins(a: number, b: number, options?: RoundBinsOptions): EqualBins {
  const where = 'roundBins';
  const { maxBins, width } = checkOptions(where, options, ROUND_OPTIONS);
  if (maxBins && width) throw new ArgumentError(`${where}: give maxBins or width, not both`);
  const low = Math.min(checkFinite(where, 'a', a), checkFinite(where, 'b', b));
  const high = a === b && !width ? low + Math.max(1, Math.abs(low) / 100) : Math.max(a, b);
  const most = width ? Infinity : (maxBins ?? 100);
  const exponent = Math.floor(Math.log10(high / most - low / most));
  for (const step of width ? [width] : ROUND_WIDTHS.map((digits) => Number(`${digits}e${exponent}`))) {
    if (!(step > 1e-13 * Math.max(-low, high))) continue;
    const binning = cover(low, high, step);
    if (binning.bins <= most && Number.isFinite(binning.lower + binning.upper)) return binning;
  }
  throw new ArgumentError(`${where}: no round bins of that size can be represented from ${low} to ${high}`);
}
