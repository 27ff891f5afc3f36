// Sobol's sequence in the Gray-code order of Antonov and Saleev, with Joe and Kuo's direction numbers. Scrambling is
// the random linear scramble and digital shift of J. Matoušek, J. Complexity 14 (1998) 527.
import type { Rng } from '../rng.js';
import {
  MAX_POINTS,
  type PointWriter,
  type QuasiRandomOptions,
  type QuasiRandomSequence,
  createSequence,
} from './sequence.js';
import { SOBOL_DIMENSIONS, SOBOL_TABLE } from './sobol-table.js';

const BITS = 32;
/** So many points are written a coordinate at a time: few enough to stay in the cache. */
const BLOCK = 64;
const CELL = 2 ** -32;

const lowestBit = (bits: number): number => BITS - 1 - Math.clz32(bits & ~(bits - 1));

let table: Uint8Array | undefined;

/** Gives a function that reads the table's next `width` bits. */
function tableReader(): (width: number) => number {
  const bytes = (table ??= Buffer.from(SOBOL_TABLE, 'base64'));
  let position = 0;
  return (width) => {
    let value = 0;
    for (const end = position + width; position < end; position++) {
      value = 2 * value + ((bytes[position >> 3] >> (7 - (position & 7))) & 1);
    }
    return value;
  };
}

/** The next dimension's direction numbers, as binary fractions: the initial ones, then its polynomial's recurrence. */
function readDirections(read: (width: number) => number, v: Int32Array): void {
  const degree = read(4);
  const inner = read(degree - 1);
  for (let k = 0; k < degree; k++) v[k] = (2 * read(k) + 1) << (BITS - 1 - k);
  for (let k = degree; k < BITS; k++) {
    v[k] = v[k - degree] ^ (v[k - degree] >>> degree);
    for (let i = 1; i < degree; i++) if ((inner >> (degree - 1 - i)) & 1) v[k] ^= v[k - i];
  }
}

/** Multiplies each direction number by one random unit triangular matrix: a digit disturbs only those after it. */
function scramble(rng: Rng, v: Int32Array): void {
  const original = v.slice();
  for (let bit = 1; bit < BITS; bit++) {
    const column = rng.integer(0, MAX_POINTS) >>> (BITS - bit);
    for (let k = 0; k < BITS; k++) if ((original[k] >>> bit) & 1) v[k] ^= column;
  }
}

interface Cursor {
  readonly dimension: number;
  readonly directions: Int32Array;
  /** Where in its cell a point stands. */
  readonly middle: number;
  /** The digits of the last point written, and the Gray code of its number. */
  readonly current: Int32Array;
  code: number;
}

const grayCode = (index: number): number => index ^ (index >>> 1);

/** Writes `count` points from number `first` on. The codes of n − 1 and n differ only in the lowest bit set in n. */
function writeBlock(cursor: Cursor, first: number, count: number, out: Float64Array, offset: number): void {
  const { dimension, directions, middle, current } = cursor;
  const jump = grayCode(first) ^ cursor.code;
  const start = first | 0;
  for (let j = 0; j < dimension; j++) {
    const row = j * BITS;
    let digits = current[j];
    for (let bits = jump; bits !== 0; bits &= bits - 1) digits ^= directions[row + lowestBit(bits)];
    let at = offset + j;
    out[at] = ((digits >>> 0) + middle) * CELL;
    for (let i = 1; i < count; i++) {
      digits ^= directions[row + lowestBit((start + i) | 0)];
      out[(at += dimension)] = ((digits >>> 0) + middle) * CELL;
    }
    current[j] = digits;
  }
  cursor.code = grayCode(first + count - 1);
}

function prepareSobol(dimension: number, rng: Rng | undefined): PointWriter {
  const directions = new Int32Array(BITS * dimension);
  const current = new Int32Array(dimension);
  const read = tableReader();
  const v = new Int32Array(BITS).map((_, k) => 1 << (BITS - 1 - k));
  for (let j = 0; j < dimension; j++) {
    if (j > 0) readDirections(read, v);
    if (rng) {
      scramble(rng, v);
      current[j] = rng.integer(0, MAX_POINTS);
    }
    directions.set(v, j * BITS);
  }
  // Scrambled points stand at the middle of their cells, so they are unbiased and never on the boundary.
  const middle = rng ? 0.5 : 0;
  const cursor = { dimension, directions, middle, current, code: 0 };
  return (first, out) => {
    const count = out.length / dimension;
    for (let i = 0; i < count; i += BLOCK)
      writeBlock(cursor, first + i, Math.min(BLOCK, count - i), out, i * dimension);
  };
}

/**
 * Sobol's low-discrepancy sequence in 1 to 3667 dimensions: the usual choice. It is best balanced when the number of
 * points is a power of 2. Unscrambled, it starts at the origin; scrambled, every point is strictly inside the cube.
 *
 * @throws `ArgumentError` for a dimension out of range, or a box of the wrong shape.
 * @example
 * sobol(2).take(4).toArray(); // [[0, 0], [0.5, 0.5], [0.75, 0.25], [0.25, 0.75]]
 * const starts = sobol(2, { seed: 1, lower: [-5, 0], upper: [5, 10] }).take(16);
 */
export function sobol(dimension: number, options?: QuasiRandomOptions): QuasiRandomSequence {
  return createSequence('sobol', dimension, SOBOL_DIMENSIONS, options, prepareSobol);
}
