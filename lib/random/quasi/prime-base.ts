// Sequences built from the digits of the index in a prime base: J. H. Halton, Numer. Math. 2 (1960) 84, and H. Faure,
// Acta Arith. 41 (1982) 337. Both are scrambled by random affine maps of the digits (J. Matoušek, 1998).
import type { Rng } from '../rng.js';
import {
  MAX_POINTS,
  type PointWriter,
  type QuasiRandomOptions,
  type QuasiRandomSequence,
  createSequence,
} from './sequence.js';

const MAX_DIMENSION = 10_000;

/** The least prime that is at least n ≥ 2. */
function primeFrom(n: number): number {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return primeFrom(n + 1);
  return n;
}

/** How many digits an index can have, and the base to that power. */
function digitsIn(base: number): { digits: number; cells: number } {
  let [digits, cells] = [0, 1];
  for (; cells < MAX_POINTS; cells *= base) digits++;
  return { digits, cells };
}

function pointByPoint(
  dimension: number,
  write: (index: number, out: Float64Array, offset: number) => void,
): PointWriter {
  return (first, out) => {
    for (let i = 0; i * dimension < out.length; i++) write(first + i, out, i * dimension);
  };
}

function prepareHalton(dimension: number, rng: Rng | undefined): PointWriter {
  let prime = 1;
  const axes = Array.from({ length: dimension }, () => {
    const base = (prime = primeFrom(prime + 1));
    const { digits, cells } = digitsIn(base);
    const factors = Array.from({ length: digits }, () => rng?.integer(1, base) ?? 1);
    const shifts = Array.from({ length: digits }, () => rng?.integer(0, base) ?? 0);
    return { base, cells, factors, shifts };
  });
  const middle = rng ? 0.5 : 0;
  return pointByPoint(dimension, (index, out, offset) => {
    for (let j = 0; j < dimension; j++) {
      const { base, cells, factors, shifts } = axes[j];
      let reversed = 0;
      for (let k = 0, rest = index; k < factors.length; k++) {
        const quotient = Math.floor(rest / base);
        const mapped = factors[k] * (rest - quotient * base) + shifts[k];
        reversed = reversed * base + mapped - Math.floor(mapped / base) * base;
        rest = quotient;
      }
      out[offset + j] = (reversed + middle) / cells;
    }
  });
}

/** The jth power of Pascal's matrix modulo the base, column by column: column c holds the coefficients of (j + t)ᶜ. */
function pascalPower(j: number, base: number, digits: number): Int32Array {
  const matrix = new Int32Array(digits * digits);
  matrix[0] = 1;
  for (let c = 1; c < digits; c++) {
    for (let r = 0, previous = (c - 1) * digits; r <= c; r++) {
      matrix[c * digits + r] = (j * matrix[previous + r] + (r > 0 ? matrix[previous + r - 1] : 0)) % base;
    }
  }
  return matrix;
}

/** Multiplies from the left by a random nonsingular lower triangular matrix, last row first so as to work in place. */
function scramble(rng: Rng, matrix: Int32Array, base: number, digits: number): void {
  for (let r = digits - 1; r >= 0; r--) {
    const row = Array.from({ length: r + 1 }, (_, k) => rng.integer(k === r ? 1 : 0, base));
    for (let column = 0; column < matrix.length; column += digits) {
      matrix[column + r] = row.reduce((sum, entry, k) => sum + entry * matrix[column + k], 0) % base;
    }
  }
}

function prepareFaure(dimension: number, rng: Rng | undefined): PointWriter {
  const base = primeFrom(Math.max(2, dimension));
  const { digits, cells } = digitsIn(base);
  const axes = Array.from({ length: dimension }, (_, j) => {
    const matrix = pascalPower(j, base, digits);
    if (rng) scramble(rng, matrix, base, digits);
    return { matrix, current: Int32Array.from({ length: digits }, () => rng?.integer(0, base) ?? 0) };
  });
  const middle = rng ? 0.5 : 0;
  const code = new Int32Array(digits);
  return pointByPoint(dimension, (index, out, offset) => {
    // Digit c of the Gray code is the difference of digits c and c + 1. Successive codes differ in one place.
    for (let c = 0, rest = index; c < digits; c++) {
      const quotient = Math.floor(rest / base);
      const change = (rest - quotient + base - code[c]) % base;
      rest = quotient;
      if (change === 0) continue;
      code[c] = (code[c] + change) % base;
      for (const { matrix, current } of axes) {
        for (let r = 0; r < digits; r++) current[r] = (current[r] + change * matrix[c * digits + r]) % base;
      }
    }
    for (let j = 0; j < dimension; j++) {
      const { current } = axes[j];
      let cell = 0;
      for (let r = 0; r < digits; r++) cell = cell * base + current[r];
      out[offset + j] = (cell + middle) / cells;
    }
  });
}

/**
 * Halton's low-discrepancy sequence in 1 to 10,000 dimensions: coordinate j reverses the digits of the index in the
 * jth prime base. Any number of points suits it. Beyond about 8 dimensions, scramble it by giving a `seed`.
 *
 * @throws `ArgumentError` for a dimension out of range, or a box of the wrong shape.
 * @example
 * halton(2).skip(1).next(); // [1/2, 1/3]
 */
export function halton(dimension: number, options?: QuasiRandomOptions): QuasiRandomSequence {
  return createSequence('halton', dimension, MAX_DIMENSION, options, prepareHalton);
}

/**
 * Faure's low-discrepancy sequence in 1 to 10,000 dimensions, shuffled into Gray-code order. Its base b is the least
 * prime not below the dimension, and its first bᵐ points put exactly one in every b-adic box of volume b⁻ᵐ.
 *
 * @throws `ArgumentError` for a dimension out of range, or a box of the wrong shape.
 * @example
 * const points = faure(3, { seed: 7 }).take(81);
 */
export function faure(dimension: number, options?: QuasiRandomOptions): QuasiRandomSequence {
  return createSequence('faure', dimension, MAX_DIMENSION, options, prepareFaure);
}
