// What histograms of any dimension share: each cell's sum of weights and its variance, and arithmetic on them.
import { checkFinite, checkSize, invalid } from '../../core/check.js';
import { type JsonNumber, decodeNumbers, encodeNumbers } from '../../core/json.js';
import { allocate } from '../../core/memory.js';
import { checkLength, toFiniteVector, toVector } from '../../core/vector-input.js';

/** The stored cells of a histogram, the underflow and overflow included. */
export interface CellsJson {
  /** The number of values filled. */
  entries: number;
  /** The sum of the weights in each cell. */
  sums: JsonNumber[];
  /** The square of each cell's error. */
  variances: JsonNumber[];
}

export class Cells {
  readonly sums: Float64Array;
  readonly variances: Float64Array;
  entries = 0;

  constructor(where: string, length: number) {
    this.sums = allocate(where, length);
    this.variances = allocate(where, length);
  }

  fill(slot: number, weight: number): void {
    this.sums[slot] += weight;
    this.variances[slot] += weight * weight;
    this.entries++;
  }

  set(where: string, slot: number, content: number, error: number | undefined): void {
    checkFinite(where, 'content', content);
    if (error !== undefined && checkFinite(where, 'error', error) < 0)
      throw invalid(where, 'error', '0 or more', error);
    this.sums[slot] = content;
    this.variances[slot] = error === undefined ? Math.abs(content) : error * error;
  }

  /** Adds `factor` times a cell of `source` to one of these. */
  take(slot: number, source: Cells, from: number, factor = 1): void {
    this.sums[slot] += factor * source.sums[from];
    this.variances[slot] += factor * factor * source.variances[from];
  }

  addScaled(other: Cells, factor: number): void {
    for (let i = 0; i < this.sums.length; i++) this.take(i, other, i, factor);
    this.entries += other.entries;
  }

  multiply(other: Cells): void {
    this.sums.forEach((a, i) => {
      const b = other.sums[i];
      this.sums[i] = a * b;
      this.variances[i] = this.variances[i] * b * b + other.variances[i] * a * a;
    });
  }

  divide(other: Cells): void {
    this.sums.forEach((a, i) => {
      const b = other.sums[i];
      const ratio = (this.sums[i] = b === 0 ? NaN : a / b);
      this.variances[i] = (this.variances[i] + other.variances[i] * ratio * ratio) / b / b;
    });
  }

  load(where: string, stored: Record<string, unknown>): void {
    for (const key of ['sums', 'variances'] as const) {
      const values = decodeNumbers(where, key, stored[key]);
      checkLength(where, key, values, this[key].length);
      this[key].set(values);
    }
    const bad = this.variances.findIndex((variance) => variance < 0);
    if (bad >= 0) throw invalid(where, `variances[${bad}]`, '0 or more', this.variances[bad]);
    this.entries = checkSize(where, 'entries', stored.entries);
  }

  toJSON(): CellsJson {
    return { entries: this.entries, sums: encodeNumbers(this.sums), variances: encodeNumbers(this.variances) };
  }
}

/** The operations that {@link Histogram1d} and {@link Histogram2d} share. Errors combine as if independent. */
export abstract class Histogram<Self extends Histogram<Self>> {
  /** @internal */
  readonly cells: Cells;

  /** @internal */
  protected constructor(cells: Cells) {
    this.cells = cells;
  }

  /** An empty histogram with the same bins. */
  abstract emptyCopy(): Self;

  /** @internal */
  protected abstract checkSameBins(where: string, other: unknown): Self;

  /** The number of values filled, whatever their weights, and in range or not. */
  get entries(): number {
    return this.cells.entries;
  }

  /** Adds the contents of a histogram with the same bins to this one, in place, as if it had been filled with both. */
  merge(other: Self): this {
    this.cells.addScaled(this.checkSameBins('Histogram.merge', other).cells, 1);
    return this;
  }

  /** An independent copy. */
  clone(): Self {
    return this.scale(1);
  }

  /** A new histogram whose contents and errors are `factor` times these. */
  scale(factor: number): Self {
    const result = this.emptyCopy();
    result.cells.addScaled(this.cells, checkFinite('Histogram.scale', 'factor', factor));
    return result;
  }

  /** The sum, as a new histogram. */
  add(other: Self): Self {
    return this.clone().merge(other);
  }

  /** The difference, as a new histogram. */
  subtract(other: Self): Self {
    const result = this.clone();
    result.cells.addScaled(this.checkSameBins('Histogram.subtract', other).cells, -1);
    return result;
  }

  /** The product, bin by bin, as a new histogram. */
  multiply(other: Self): Self {
    const result = this.clone();
    result.cells.multiply(this.checkSameBins('Histogram.multiply', other).cells);
    return result;
  }

  /** The quotient, bin by bin, as a new histogram. It is NaN where the divisor is 0. */
  divide(other: Self): Self {
    const result = this.clone();
    result.cells.divide(this.checkSameBins('Histogram.divide', other).cells);
    return result;
  }
}

/** Values to fill, which may be infinite but not NaN. */
export function toCoordinates(where: string, name: string, value: unknown): Float64Array {
  const values = toVector(where, name, value);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) throw invalid(where, `${name}[${i}]`, 'a number', NaN);
  }
  return values;
}

/** Weights of either sign, one for each value, if there are any. */
export function toFillWeights(where: string, weights: unknown, length: number): Float64Array | undefined {
  if (weights === undefined) return undefined;
  const checked = toFiniteVector(where, 'weights', weights);
  checkLength(where, 'weights', checked, length);
  return checked;
}
