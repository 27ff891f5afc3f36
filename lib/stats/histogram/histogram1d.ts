// The weighted histogram of one variable.
import { checkCount, checkFinite, checkInteger, invalid } from '../../core/check.js';
import { INSPECT, formatNumber } from '../../core/inspect.js';
import { checkStored } from '../../core/json.js';
import { type VectorLike, toIncreasingVector } from '../../core/vector-input.js';
import { dot, maxAbs } from '../../core/vector.js';
import { Axis, type Binning, type HistogramAxis } from './axis.js';
import { Cells, type CellsJson, Histogram, toCoordinates, toFillWeights } from './cells.js';

/** A {@link Histogram1d} as it is stored. Its cells are the underflow, the bins, then the overflow. */
export interface Histogram1dJson extends CellsJson {
  format: 'householder.Histogram1d';
  version: 1;
  edges: number[];
}

const BAR_WIDTH = 50;
const MAX_INSPECTED_BINS = 100;
const MAX_PASSES = 100;

/**
 * A weighted histogram with errors, an underflow and an overflow. A bin's error is the root of its sum of squared
 * weights. A bad argument, such as a NaN to fill, throws an `ArgumentError` and changes nothing.
 *
 * @example
 * const histogram = new Histogram1d({ bins: 4, lower: 0, upper: 2 }).fillAll([0.1, 0.5, 0.6, 7]);
 * histogram.contents; // [1, 2, 0, 0]
 * histogram.overflow; // 1
 */
export class Histogram1d extends Histogram<Histogram1d> {
  readonly #axis: Axis;

  constructor(binning: Binning) {
    const axis = new Axis('Histogram1d', 'binning', binning);
    super(new Cells('Histogram1d', axis.bins + 2));
    this.#axis = axis;
  }

  /** Opens a stored histogram. */
  static from(stored: Histogram1dJson): Histogram1d {
    const where = 'Histogram1d.from';
    const fields = checkStored(where, stored, 'householder.Histogram1d', 1);
    const histogram = new Histogram1d(toIncreasingVector(where, 'edges', fields.edges));
    histogram.cells.load(where, fields);
    return histogram;
  }

  /** The bins. */
  get axis(): HistogramAxis {
    return this.#axis;
  }

  /** A copy of the contents of the bins. */
  get contents(): Float64Array {
    return this.cells.sums.slice(1, -1);
  }

  /** The errors of the bins. */
  get errors(): Float64Array {
    return this.cells.variances.subarray(1, -1).map(Math.sqrt);
  }

  /** The weight below the first bin. */
  get underflow(): number {
    return this.cells.sums[0];
  }

  /** The weight at or above the last edge. */
  get overflow(): number {
    return this.cells.sums[this.#axis.bins + 1];
  }

  /** The sum of the bins, without the underflow and overflow. */
  get total(): number {
    return this.contents.reduce((sum, content) => sum + content, 0);
  }

  /** The mean of the bins' centres, weighted by their contents. */
  get mean(): number {
    return dot(this.contents, this.#axis.centers) / this.total;
  }

  /** The root mean square distance of the bins' centres from `mean`. */
  get standardDeviation(): number {
    const { mean } = this;
    const { contents } = this;
    const distances = this.#axis.centers.map((x, i) => (contents[i] === 0 ? 0 : x - mean));
    const scale = maxAbs(distances) || 1;
    const squares = distances.map((d) => (d / scale) * (d / scale));
    return scale * Math.sqrt(dot(contents, squares) / this.total);
  }

  /** The content of bin i, where −1 is the underflow and `axis.bins` the overflow. */
  content(i: number): number {
    return this.cells.sums[this.#axis.slotOf('Histogram1d.content', 'i', i)];
  }

  /** The error of bin i, numbered as for `content`. */
  error(i: number): number {
    return Math.sqrt(this.cells.variances[this.#axis.slotOf('Histogram1d.error', 'i', i)]);
  }

  /** Replaces bin i. The error is √|content| by default. */
  set(i: number, content: number, error?: number): this {
    this.cells.set('Histogram1d.set', this.#axis.slotOf('Histogram1d.set', 'i', i), content, error);
    return this;
  }

  /** Adds one value. */
  fill(x: number, weight = 1): this {
    this.cells.fill(this.#axis.indexOf(x) + 1, checkFinite('Histogram1d.fill', 'weight', weight));
    return this;
  }

  /** Adds many values, with a weight for each if `weights` is given. */
  fillAll(xs: VectorLike, weights?: VectorLike): this {
    const values = toCoordinates('Histogram1d.fillAll', 'xs', xs);
    this.#axis.accumulate(this.cells, values, toFillWeights('Histogram1d.fillAll', weights, values.length));
    this.cells.entries += values.length;
    return this;
  }

  /** A new histogram in which every `group` bins are joined. The last bin takes any that are left. */
  rebin(group: number): Histogram1d {
    checkCount('Histogram1d.rebin', 'group', group);
    const { bins, edges } = this.#axis;
    const result = new Histogram1d(edges.filter((_, i) => i % group === 0 || i === bins));
    return this.#regroup(result, (i) => (i === bins ? result.axis.bins : Math.floor(i / group)));
  }

  /** A new histogram of the bins from `start` up to, but not including, `end`. The rest join the underflow and overflow. */
  slice(start: number, end: number = this.#axis.bins): Histogram1d {
    checkInteger('Histogram1d.slice', 'start', start, 0, this.#axis.bins - 1);
    checkInteger('Histogram1d.slice', 'end', end, start + 1, this.#axis.bins);
    const result = new Histogram1d(this.#axis.edges.subarray(start, end + 1));
    return this.#regroup(result, (i) => Math.max(-1, Math.min(end, i) - start));
  }

  #regroup(result: Histogram1d, target: (i: number) => number): Histogram1d {
    for (let i = -1; i <= this.#axis.bins; i++) result.cells.take(target(i) + 1, this.cells, i + 1);
    result.cells.entries = this.entries;
    return result;
  }

  /**
   * A new histogram smoothed `passes` times by the weights ¼, ½, ¼, reflected at the ends so that the total is kept.
   * It suits equal bins. Its errors are propagated, but neighbours are now correlated, so do not fit it.
   */
  smooth(passes = 1): Histogram1d {
    checkInteger('Histogram1d.smooth', 'passes', passes, 0, MAX_PASSES);
    const { bins } = this.#axis;
    const result = this.clone();
    for (let i = 0; i < bins; i++) {
      const shares = new Map<number, number>();
      for (let k = 0, weight = 4 ** -passes; k <= 2 * passes; weight *= (2 * passes - k) / ++k) {
        const folded = (i + k - passes + 2 * bins * passes) % (2 * bins);
        const source = Math.min(folded, 2 * bins - 1 - folded);
        shares.set(source, (shares.get(source) ?? 0) + weight);
      }
      result.set(i, 0);
      for (const [source, share] of shares) result.cells.take(i + 1, this.cells, source + 1, share);
    }
    return result;
  }

  emptyCopy(): Histogram1d {
    return new Histogram1d(this.#axis.edges);
  }

  /** @internal */
  protected checkSameBins(where: string, other: unknown): Histogram1d {
    if (!(other instanceof Histogram1d)) throw invalid(where, 'other', 'a Histogram1d', other);
    this.#axis.checkSame(where, other.#axis);
    return other;
  }

  toJSON(): Histogram1dJson {
    return { format: 'householder.Histogram1d', version: 1, edges: [...this.#axis.edges], ...this.cells.toJSON() };
  }

  #title(): string {
    const flows = `underflow ${formatNumber(this.underflow)}, overflow ${formatNumber(this.overflow)}`;
    return `Histogram1d: ${this.#axis.bins} bins, ${this.entries} entries, ${flows}`;
  }

  /** A line for each bin: its edges, content, error and a bar. */
  override toString(): string {
    const { contents, errors } = this;
    const { edges } = this.#axis;
    const tallest = contents.reduce((most, c) => (Number.isFinite(c) ? Math.max(most, Math.abs(c)) : most), 0);
    const column = (values: Float64Array, format: (x: number) => string): string[] => {
      const texts = Array.from(values, format);
      const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
      return texts.map((text) => text.padStart(width));
    };
    const limits = column(edges, (x) => String(Number(x.toPrecision(10))));
    const [heights, spreads] = [column(contents, formatNumber), column(errors, formatNumber)];
    const lines = Array.from(contents, (c, i) => {
      const bar = (c < 0 ? '-' : '#').repeat(Math.round(BAR_WIDTH * Math.min(1, Math.abs(c) / tallest)) || 0);
      return `[${limits[i]}, ${limits[i + 1]})  ${heights[i]} ± ${spreads[i]}  ${bar}`.trimEnd();
    });
    return [this.#title(), ...lines].join('\n');
  }

  /** @internal */
  [INSPECT](): string {
    return this.#axis.bins > MAX_INSPECTED_BINS ? this.#title() : this.toString();
  }
}
