// The weighted histogram of two variables.
import { checkFinite, checkInteger, checkNumber, invalid, oneOf } from '../../core/check.js';
import { INSPECT, formatGrid, formatNumber } from '../../core/inspect.js';
import { checkStored } from '../../core/json.js';
import { Matrix } from '../../core/matrix.js';
import { type VectorLike, checkLength, toIncreasingVector } from '../../core/vector-input.js';
import { Axis, type Binning, type HistogramAxis } from './axis.js';
import { Cells, type CellsJson, Histogram, toCoordinates, toFillWeights } from './cells.js';
import { Histogram1d } from './histogram1d.js';

/** A {@link Histogram2d} as it is stored. Along each axis come the underflow, the bins and the overflow; y is fastest. */
export interface Histogram2dJson extends CellsJson {
  format: 'householder.Histogram2d';
  version: 1;
  xEdges: number[];
  yEdges: number[];
}

const checkAxisName = oneOf('x', 'y');

/**
 * A weighted histogram of pairs (x, y), with errors, and an underflow and overflow along each axis. A bad argument
 * throws an `ArgumentError` and changes nothing.
 *
 * @example
 * const histogram = new Histogram2d({ bins: 2, lower: 0, upper: 2 }, [0, 1, 10]);
 * histogram.fill(0.5, 3).fill(1.5, 3, 2);
 * histogram.project('y').contents; // [0, 3]
 */
export class Histogram2d extends Histogram<Histogram2d> {
  readonly #x: Axis;
  readonly #y: Axis;

  constructor(xBinning: Binning, yBinning: Binning) {
    const [x, y] = [new Axis('Histogram2d', 'xBinning', xBinning), new Axis('Histogram2d', 'yBinning', yBinning)];
    super(new Cells('Histogram2d', (x.bins + 2) * (y.bins + 2)));
    this.#x = x;
    this.#y = y;
  }

  /** Opens a stored histogram. */
  static from(stored: Histogram2dJson): Histogram2d {
    const where = 'Histogram2d.from';
    const fields = checkStored(where, stored, 'householder.Histogram2d', 1);
    const [x, y] = ['xEdges', 'yEdges'].map((key) => toIncreasingVector(where, key, fields[key]));
    const histogram = new Histogram2d(x, y);
    histogram.cells.load(where, fields);
    return histogram;
  }

  /** The bins in x. */
  get xAxis(): HistogramAxis {
    return this.#x;
  }

  /** The bins in y. */
  get yAxis(): HistogramAxis {
    return this.#y;
  }

  /** A copy of the contents, with a row for each bin in x. */
  get contents(): Matrix {
    return this.#inRange(this.cells.sums);
  }

  /** The errors, laid out as the contents are. */
  get errors(): Matrix {
    return this.#inRange(this.cells.variances.map(Math.sqrt));
  }

  /** The sum of the bins that are in range in both x and y. */
  get total(): number {
    return this.project('x').total;
  }

  #inRange(values: Float64Array): Matrix {
    return new Matrix(this.#x.bins + 2, this.#y.bins + 2, values).block(1, 1, this.#x.bins, this.#y.bins);
  }

  #slot(i: number, j: number): number {
    return (i + 1) * (this.#y.bins + 2) + j + 1;
  }

  #checkedSlot(where: string, i: number, j: number): number {
    return this.#slot(this.#x.slotOf(where, 'i', i) - 1, this.#y.slotOf(where, 'j', j) - 1);
  }

  /** The content of bin i in x and j in y, where −1 is an underflow and the number of bins an overflow. */
  content(i: number, j: number): number {
    return this.cells.sums[this.#checkedSlot('Histogram2d.content', i, j)];
  }

  /** The error of a bin, numbered as for `content`. */
  error(i: number, j: number): number {
    return Math.sqrt(this.cells.variances[this.#checkedSlot('Histogram2d.error', i, j)]);
  }

  /** Replaces a bin. The error is √|content| by default. */
  set(i: number, j: number, content: number, error?: number): this {
    this.cells.set('Histogram2d.set', this.#checkedSlot('Histogram2d.set', i, j), content, error);
    return this;
  }

  /** Adds one pair. */
  fill(x: number, y: number, weight = 1): this {
    const slot = this.#slot(this.#x.indexOf(x), this.#y.indexOf(checkNumber('Histogram2d.fill', 'y', y)));
    this.cells.fill(slot, checkFinite('Histogram2d.fill', 'weight', weight));
    return this;
  }

  /** Adds many pairs, with a weight for each if `weights` is given. */
  fillAll(xs: VectorLike, ys: VectorLike, weights?: VectorLike): this {
    const where = 'Histogram2d.fillAll';
    const [x, y] = [toCoordinates(where, 'xs', xs), toCoordinates(where, 'ys', ys)];
    checkLength(where, 'ys', y, x.length);
    const w = toFillWeights(where, weights, x.length);
    for (let i = 0; i < x.length; i++) this.fill(x[i], y[i], w ? w[i] : 1);
    return this;
  }

  /** The histogram of one variable, for the pairs whose other variable is in range. It keeps this one's `entries`. */
  project(onto: 'x' | 'y'): Histogram1d {
    return this.slice(onto, 0, (checkAxisName('Histogram2d.project', 'onto', onto) === 'x' ? this.#y : this.#x).bins);
  }

  /**
   * The histogram of the variable `along`, summed over the other's bins from `start` up to, but not including, `end`:
   * one bin by default. From −1 to `bins + 1` takes in the underflow and overflow too. It keeps this one's `entries`.
   */
  slice(along: 'x' | 'y', start: number, end?: number): Histogram1d {
    const where = 'Histogram2d.slice';
    const [kept, summed] = checkAxisName(where, 'along', along) === 'x' ? [this.#x, this.#y] : [this.#y, this.#x];
    checkInteger(where, 'start', start, -1, summed.bins);
    const stop = checkInteger(where, 'end', end ?? start + 1, start + 1, summed.bins + 1);
    const result = new Histogram1d(kept.edges);
    for (let i = -1; i <= kept.bins; i++) {
      for (let k = start; k < stop; k++) {
        result.cells.take(i + 1, this.cells, along === 'x' ? this.#slot(i, k) : this.#slot(k, i));
      }
    }
    result.cells.entries = this.entries;
    return result;
  }

  emptyCopy(): Histogram2d {
    return new Histogram2d(this.#x.edges, this.#y.edges);
  }

  /** @internal */
  protected checkSameBins(where: string, other: unknown): Histogram2d {
    if (!(other instanceof Histogram2d)) throw invalid(where, 'other', 'a Histogram2d', other);
    this.#x.checkSame(where, other.#x);
    this.#y.checkSame(where, other.#y);
    return other;
  }

  toJSON(): Histogram2dJson {
    const edges = { xEdges: [...this.#x.edges], yEdges: [...this.#y.edges] };
    return { format: 'householder.Histogram2d', version: 1, ...edges, ...this.cells.toJSON() };
  }

  /** The contents as a table, with a row for each bin in x. The middle of a large one is left out. */
  override toString(): string {
    const [rows, cols] = [this.#x.bins, this.#y.bins];
    const title = `Histogram2d: ${rows}×${cols} bins, ${this.entries} entries`;
    return formatGrid(title, rows, cols, (i, j) => formatNumber(this.content(i, j)));
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}
