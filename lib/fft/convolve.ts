// Convolution and correlation of vectors and matrices: by the plain sum when that is quicker, and otherwise by
// transforms, with a long signal cut into overlapping blocks.
import { oneOf } from '../core/check.js';
import type { AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import {
  type ComplexVector,
  type ComplexVectorLike,
  conjugateInPlace,
  toFiniteComplexVector,
} from '../core/complex-vector.js';
import { ArgumentError } from '../core/errors.js';
import { type Matrix, type MatrixLike, checkFiniteEntries } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, toFiniteVector } from '../core/vector-input.js';
import { type AnyArray, type Signal, complexData, present, readSignal } from './layout.js';
import { convolveLines } from './convolve-lines.js';

/** The options of {@link convolve} and {@link correlate}. */
export interface ConvolveOptions {
  /**
   * Which outputs to give, for lengths m and n: all m + n − 1 (`'full'`, the default); the middle m (`'same'`); the
   * |m − n| + 1 that involve no padding (`'valid'`); or the max(m, n) of the periodic sum (`'circular'`).
   */
  mode?: 'full' | 'same' | 'valid' | 'circular';
  /**
   * `'direct'` sums term by term, so small outputs keep their relative accuracy. `'fft'` has an error of a few
   * ε · ‖a‖₂ · ‖b‖₂ in every output. `'auto'`, the default, takes the quicker.
   */
  method?: 'auto' | 'direct' | 'fft';
}

const OPTIONS = {
  mode: oneOf('full', 'same', 'valid', 'circular'),
  method: oneOf('auto', 'direct', 'fft'),
} satisfies OptionChecks<ConvolveOptions>;

/** A vector is one row. */
interface Plane {
  rows: number;
  cols: number;
  data: Float64Array;
}

function readFinite(where: string, name: string, value: unknown): Signal {
  const signal = readSignal(where, name, value);
  const { shape, data, complex } = signal;
  // One NaN would spread through a transform to outputs that do not depend on it.
  if (signal.isMatrix) checkFiniteEntries(where, name, { rows: shape[0], cols: shape[1], data, complex });
  else (complex ? toFiniteComplexVector : toFiniteVector)(where, name, present(signal));
  return signal;
}

function planeOf(signal: Signal, complex: boolean): Plane {
  const [rows, cols] = signal.isMatrix ? signal.shape : [1, signal.shape[0]];
  return { rows, cols, data: complex ? complexData(signal) : signal.data };
}

/** The rows end to end, `pitch` entries apart. Convolving two such lines convolves the planes. */
function flatten(where: string, { rows, cols, data }: Plane, pitch: number, width: number): Float64Array {
  if (rows === 1) return data;
  const line = allocate(where, ((rows - 1) * pitch + cols) * width);
  for (let i = 0; i < rows; i++) line.set(data.subarray(i * cols * width, (i + 1) * cols * width), i * pitch * width);
  return line;
}

/** The first index of the full result that a mode keeps, and how many it keeps. */
function windowOf(mode: ConvolveOptions['mode'], m: number, n: number, lagged: boolean): [number, number] {
  if (mode === 'same') return [Math.floor((n - 1) / 2), m];
  if (mode === 'valid') return [Math.min(m, n) - 1, Math.abs(m - n) + 1];
  return mode === 'circular' ? [lagged ? n - 1 : 0, Math.max(m, n)] : [0, m + n - 1];
}

function combine(where: string, first: unknown, second: unknown, options: unknown, correlates: boolean): AnyArray {
  const { mode = 'full', method = 'auto' } = checkOptions(where, options, OPTIONS);
  const [left, right] = [readFinite(where, 'a', first), readFinite(where, 'b', second)];
  const { isMatrix } = left;
  if (right.isMatrix !== isMatrix) throw new ArgumentError(`${where}: a and b must both be vectors, or both matrices`);
  const complex = left.complex || right.complex;
  const width = complex ? 2 : 1;
  const [a, b] = [planeOf(left, complex), planeOf(right, complex)];
  if (mode === 'valid' && (a.rows - b.rows) * (a.cols - b.cols) < 0) {
    throw new ArgumentError(`${where}: for mode 'valid' one matrix must fit inside the other`);
  }
  if (correlates) b.data = complex ? reverseConjugate(b.data) : b.data.toReversed();
  const pitch = a.cols + b.cols - 1;
  const full = convolveLines(where, flatten(where, a, pitch, width), flatten(where, b, pitch, width), complex, method);
  const [top, rows] = windowOf(mode, a.rows, b.rows, correlates);
  const [start, cols] = windowOf(mode, a.cols, b.cols, correlates);
  const shape = isMatrix ? [rows, cols] : [cols];
  if (mode === 'full') return present({ data: full, shape, complex, isMatrix });
  const data = allocate(where, rows * cols * width);
  if (mode === 'circular') {
    for (let i = 0; i < a.rows + b.rows - 1; i++) {
      const row = (i - top + rows) % rows;
      for (let j = 0; j < pitch; j++) {
        const to = (row * cols + ((j - start + cols) % cols)) * width;
        for (let part = 0; part < width; part++) data[to + part] += full[(i * pitch + j) * width + part];
      }
    }
  } else {
    for (let i = 0; i < rows; i++) {
      const from = ((top + i) * pitch + start) * width;
      data.set(full.subarray(from, from + cols * width), i * cols * width);
    }
  }
  return present({ data, shape, complex, isMatrix });
}

function reverseConjugate(data: Float64Array): Float64Array {
  return conjugateInPlace(data.map((_, i) => data[data.length - 2 - i + 2 * (i % 2)]));
}

/**
 * The convolution c[k] = Σⱼ a[j] · b[k − j] of two vectors or two matrices, real or complex: the coefficients of the
 * product of two polynomials.
 *
 * @throws `ArgumentError` for empty input, or an entry that is not finite.
 * @example
 * convolve([1, 2, 3], [0, 1, 0.5]); // Float64Array [0, 1, 2.5, 4, 1.5]
 */
export function convolve(a: VectorLike, b: VectorLike, options?: ConvolveOptions): Float64Array;
export function convolve(a: ComplexVectorLike, b: ComplexVectorLike, options?: ConvolveOptions): ComplexVector;
export function convolve(a: MatrixLike, b: MatrixLike, options?: ConvolveOptions): Matrix;
export function convolve(a: AnyMatrixLike, b: AnyMatrixLike, options?: ConvolveOptions): ComplexMatrix;
export function convolve(a: unknown, b: unknown, options?: unknown): AnyArray {
  return combine('convolve', a, b, options, false);
}

/**
 * The correlation Σⱼ a[j + lag] · conj(b[j]) of two vectors or two matrices; it is `b` that is conjugated. The full
 * result runs over the lags from 1 − b.length to a.length − 1, and the circular one starts at lag 0. No mean is removed.
 *
 * @throws `ArgumentError` for empty input, or an entry that is not finite.
 * @example
 * correlate([1, 2, 3], [0, 1, 0.5]); // Float64Array [0.5, 2, 3.5, 3, 0]
 */
export function correlate(a: VectorLike, b: VectorLike, options?: ConvolveOptions): Float64Array;
export function correlate(a: ComplexVectorLike, b: ComplexVectorLike, options?: ConvolveOptions): ComplexVector;
export function correlate(a: MatrixLike, b: MatrixLike, options?: ConvolveOptions): Matrix;
export function correlate(a: AnyMatrixLike, b: AnyMatrixLike, options?: ConvolveOptions): ComplexMatrix;
export function correlate(a: unknown, b: unknown, options?: unknown): AnyArray {
  return combine('correlate', a, b, options, true);
}
