// What the low-discrepancy sequences share: options, the position, and the map to a box.
import { checkInteger, checkSize, invalid } from '../../core/check.js';
import { LimitError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { type VectorLike, checkLength, copyFiniteVector, outputVector } from '../../core/vector-input.js';
import { RANDOM_OPTIONS, type RandomOptions, chooseRng } from '../options.js';
import type { Rng } from '../rng.js';

/** Options of a quasi-random sequence. With a `seed` or an `rng` it is scrambled; without, it is the classical one. */
export interface QuasiRandomOptions extends RandomOptions {
  /** The lower corner of the box to fill; zeros by default. */
  lower?: VectorLike;
  /** The upper corner; ones by default. */
  upper?: VectorLike;
}

/** A low-discrepancy sequence of up to 2³² points; asking for more throws a `LimitError`. */
export interface QuasiRandomSequence {
  /** The number of coordinates of a point. */
  readonly dimension: number;
  /** The number of the next point, from 0. To resume a sequence, make it again and `skip` this many. */
  readonly index: number;
  /** The next point, in `out` if that is given. */
  next(out?: Float64Array): Float64Array;
  /** The next `count` points, one in each row. */
  take(count: number): Matrix;
  /** Passes over `count` points, in constant time. */
  skip(count: number): this;
}

/** Fills `out` with the points from number `first` on, in the unit cube. It may be quicker for successive calls. */
export type PointWriter = (first: number, out: Float64Array) => void;

export const MAX_POINTS = 2 ** 32;

const OPTIONS = {
  ...RANDOM_OPTIONS,
  lower: copyFiniteVector,
  upper: copyFiniteVector,
} satisfies OptionChecks<QuasiRandomOptions>;

type Box = { lower: Float64Array; upper: Float64Array };

class Sequence implements QuasiRandomSequence {
  readonly dimension: number;
  readonly #name: string;
  readonly #write: PointWriter;
  readonly #box: Box | undefined;
  #index = 0;

  constructor(name: string, dimension: number, write: PointWriter, box: Box | undefined) {
    this.dimension = dimension;
    this.#name = name;
    this.#write = write;
    this.#box = box;
  }

  get index(): number {
    return this.#index;
  }

  next(out?: Float64Array): Float64Array {
    const point = outputVector(this.#name, out, this.dimension);
    this.#checkRoom(1);
    this.#emit(point);
    return point;
  }

  take(count: number): Matrix {
    const points = new Matrix(this.#checkRoom(count), this.dimension);
    this.#emit(points.data);
    return points;
  }

  skip(count: number): this {
    this.#index += this.#checkRoom(count);
    return this;
  }

  #checkRoom(count: number): number {
    if (this.#index + checkSize(this.#name, 'count', count) <= MAX_POINTS) return count;
    throw new LimitError(`${this.#name}: the sequence has 2^32 points, but ${this.#index + count} are asked for`);
  }

  #emit(out: Float64Array): void {
    this.#write(this.#index, out);
    this.#index += out.length / this.dimension;
    if (!this.#box) return;
    const { lower, upper } = this.#box;
    for (let i = 0; i < out.length; i++) {
      const j = i % lower.length;
      // This form cannot overflow, and the clamp undoes its rounding in a narrow box.
      out[i] = Math.max(lower[j], Math.min(upper[j], (1 - out[i]) * lower[j] + out[i] * upper[j]));
    }
  }
}

function toBox(where: string, dimension: number, corners: Partial<Box>): Box {
  const { lower = new Float64Array(dimension), upper = new Float64Array(dimension).fill(1) } = corners;
  checkLength(where, 'lower', lower, dimension);
  checkLength(where, 'upper', upper, dimension);
  const bad = lower.findIndex((x, j) => x > upper[j]);
  if (bad >= 0) throw invalid(where, `upper[${bad}]`, `at least lower[${bad}] = ${lower[bad]}`, upper[bad]);
  return { lower, upper };
}

/** Checks the arguments of a sequence, and builds it. `prepare` gets a generator if it is to scramble. */
export function createSequence(
  where: string,
  dimension: number,
  maxDimension: number,
  options: unknown,
  prepare: (dimension: number, rng: Rng | undefined) => PointWriter,
): QuasiRandomSequence {
  checkInteger(where, 'dimension', dimension, 1, maxDimension);
  const checked = checkOptions(where, options, OPTIONS);
  const box = checked.lower || checked.upper ? toBox(where, dimension, checked) : undefined;
  const rng = checked.rng || checked.seed !== undefined ? chooseRng(where, checked) : undefined;
  return new Sequence(where, dimension, prepare(dimension, rng), box);
}
