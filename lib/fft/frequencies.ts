// The frequencies of a transform's outputs, their order, and the lengths that transform fastest.
import { checkCount, checkInteger, checkPositive } from '../core/check.js';
import type { AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../core/complex-vector.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import type { VectorLike } from '../core/vector-input.js';
import {
  type AnyArray,
  LAYOUT_OPTIONS,
  type TransformOptions,
  present,
  readAxes,
  readSignal,
  sizeOf,
} from './layout.js';

/** The options of {@link fftFrequencies} and {@link rfftFrequencies}. */
export interface FrequencyOptions {
  /** The distance between samples, 1 by default. Frequencies are in cycles per unit of it. */
  spacing?: number;
}

const FREQUENCY_OPTIONS = { spacing: checkPositive } satisfies OptionChecks<FrequencyOptions>;

/**
 * The frequency of each output of `fft`: 0, 1, … and then …, −2, −1, divided by n · spacing.
 *
 * @example
 * fftFrequencies(4, { spacing: 0.5 }); // Float64Array [0, 0.5, -1, -0.5]
 */
export function fftFrequencies(n: number, options?: FrequencyOptions): Float64Array {
  const { spacing = 1 } = checkOptions('fftFrequencies', options, FREQUENCY_OPTIONS);
  const frequencies = allocate('fftFrequencies', checkCount('fftFrequencies', 'n', n));
  for (let k = 0; k < n; k++) frequencies[k] = (2 * k < n ? k : k - n) / (n * spacing);
  return frequencies;
}

/**
 * The frequency of each output of `rfft` for `n` samples: 0 to ⌊n/2⌋, divided by n · spacing.
 *
 * @example
 * rfftFrequencies(4); // Float64Array [0, 0.25, 0.5]
 */
export function rfftFrequencies(n: number, options?: FrequencyOptions): Float64Array {
  const { spacing = 1 } = checkOptions('rfftFrequencies', options, FREQUENCY_OPTIONS);
  const frequencies = allocate('rfftFrequencies', Math.floor(checkCount('rfftFrequencies', 'n', n) / 2) + 1);
  for (let k = 0; k < frequencies.length; k++) frequencies[k] = k / (n * spacing);
  return frequencies;
}

/**
 * The least length from `n` on whose only prime factors are 2, 3 and 5. Padding to it gives the fastest transform.
 *
 * @example
 * nextFastLength(1009); // 1024
 */
export function nextFastLength(n: number): number {
  checkInteger('nextFastLength', 'n', n, 1, 2 ** 52);
  let best = Infinity;
  for (let fives = 1; fives < best; fives *= 5) {
    for (let threes = fives; threes < best; threes *= 3) {
      let length = threes;
      while (length < n) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}

/** The options of {@link fftShift} and {@link ifftShift}. */
export type ShiftOptions = Pick<TransformOptions<never>, 'shape' | 'axis'>;

function rotate(where: string, x: unknown, options: unknown, round: (half: number) => number): AnyArray {
  const { shape: given, axis } = checkOptions(where, options, LAYOUT_OPTIONS);
  const signal = readSignal(where, 'x', x, given);
  const { shape } = signal;
  let { data } = signal;
  for (const k of readAxes(where, axis, shape.length)) {
    const inner = sizeOf(shape.slice(k + 1)) * (signal.complex ? 2 : 1);
    const slab = shape[k] * inner;
    const shift = round(shape[k] / 2) * inner;
    const rotated = allocate(where, data.length);
    for (let start = 0; start < data.length; start += slab) {
      for (let i = 0; i < slab; i++)
        rotated[start + (i + shift < slab ? i + shift : i + shift - slab)] = data[start + i];
    }
    data = rotated;
  }
  return present({ ...signal, data });
}

/**
 * A copy with the zero frequency moved to the middle of each axis, so that frequencies ascend.
 *
 * @example
 * fftShift([0, 1, 2, -2, -1]); // Float64Array [-2, -1, 0, 1, 2]
 */
export function fftShift(x: VectorLike, options?: ShiftOptions): Float64Array;
export function fftShift(x: ComplexVectorLike, options?: ShiftOptions): ComplexVector;
export function fftShift(x: MatrixLike, options?: ShiftOptions): Matrix;
export function fftShift(x: AnyMatrixLike, options?: ShiftOptions): ComplexMatrix;
export function fftShift(x: unknown, options?: unknown): AnyArray {
  return rotate('fftShift', x, options, Math.floor);
}

/**
 * The inverse of {@link fftShift}, from which it differs at odd lengths.
 *
 * @example
 * ifftShift([-2, -1, 0, 1, 2]); // Float64Array [0, 1, 2, -2, -1]
 */
export function ifftShift(x: VectorLike, options?: ShiftOptions): Float64Array;
export function ifftShift(x: ComplexVectorLike, options?: ShiftOptions): ComplexVector;
export function ifftShift(x: MatrixLike, options?: ShiftOptions): Matrix;
export function ifftShift(x: AnyMatrixLike, options?: ShiftOptions): ComplexMatrix;
export function ifftShift(x: unknown, options?: unknown): AnyArray {
  return rotate('ifftShift', x, options, Math.ceil);
}
