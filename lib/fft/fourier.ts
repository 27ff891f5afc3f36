// Discrete Fourier transforms of complex and real data: X[k] = Σⱼ x[j] · exp(−2πi jk/n), along any axes.
import { checkCount } from '../core/check.js';
import type { AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../core/complex-vector.js';
import { ArgumentError } from '../core/errors.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { checkOptions } from '../core/options.js';
import type { VectorLike } from '../core/vector-input.js';
import {
  type AnyArray,
  type Norm,
  TRANSFORM_OPTIONS,
  type TransformOptions,
  apartFrom,
  complexData,
  outputFor,
  readAxes,
  readRealSignal,
  readSignal,
  scaleOf,
} from './layout.js';
import { Kind, type Step, transformAxis } from './native.js';

export function fourierStep(kind: number, backward: boolean, norm: Norm, n: number): Step {
  return { kind, backward, orthogonal: false, scale: scaleOf(norm, backward, n) };
}

function complexTransform(where: string, x: unknown, options: unknown, backward: boolean): AnyArray {
  const { norm = 'backward', shape: given, axis, out } = checkOptions(where, options, TRANSFORM_OPTIONS);
  const signal = readSignal(where, 'x', x, given);
  const { shape } = signal;
  const axes = readAxes(where, axis, shape.length);
  const { result, data } = outputFor(where, out, signal, shape, true);
  let source = apartFrom(complexData(signal), data, out);
  for (let i = axes.length - 1; i >= 0; i--) {
    const step = fourierStep(Kind.complex, backward, norm, shape[axes[i]]);
    transformAxis(where, step, shape, axes[i], source, data, out === undefined && source !== data);
    source = data;
  }
  return result;
}

/**
 * The discrete Fourier transform X[k] = Σⱼ x[j] · exp(−2πi jk/n), in O(n log n) for every n. A matrix, or a vector with
 * a `shape`, is transformed along all its axes unless `axis` chooses. The error is a few ε relative to the 2-norm of
 * the result. A NaN or an infinity spreads to every output that depends on it.
 *
 * @throws `ArgumentError` for empty input, or a `shape`, `axis` or `out` that does not fit it.
 * @example
 * fft([1, 2, 3, 4]).get(1); // Complex(-2 + 2i)
 * fft([[1, 2], [3, 4]], { axis: 1 }).get(1, 0); // Complex(7 + 0i): each row by itself
 */
export function fft(x: ComplexVectorLike, options?: TransformOptions<ComplexVector>): ComplexVector;
export function fft(x: AnyMatrixLike, options?: TransformOptions<ComplexMatrix>): ComplexMatrix;
export function fft(x: unknown, options?: unknown): AnyArray {
  return complexTransform('fft', x, options, false);
}

/**
 * The inverse of {@link fft}: x[j] = (1/n) Σₖ X[k] · exp(2πi jk/n). With `norm: 'forward'` the 1/n is left out.
 *
 * @throws `ArgumentError` for empty input, or a `shape`, `axis` or `out` that does not fit it.
 * @example
 * ifft(fft([1, 2, 3, 4])).real(); // Float64Array [1, 2, 3, 4]
 */
export function ifft(x: ComplexVectorLike, options?: TransformOptions<ComplexVector>): ComplexVector;
export function ifft(x: AnyMatrixLike, options?: TransformOptions<ComplexMatrix>): ComplexMatrix;
export function ifft(x: unknown, options?: unknown): AnyArray {
  return complexTransform('ifft', x, options, true);
}

/**
 * The transform of real data at about half the cost of {@link fft}: only the outputs from 0 to ⌊n/2⌋, as the rest are
 * their conjugates. Of several axes, the last that is listed is the one that is halved.
 *
 * @throws `ArgumentError` for empty or complex input, or a `shape`, `axis` or `out` that does not fit it.
 * @example
 * rfft([1, 2, 3, 4]).real(); // Float64Array [10, -2, -2]
 */
export function rfft(x: VectorLike, options?: TransformOptions<ComplexVector>): ComplexVector;
export function rfft(x: MatrixLike, options?: TransformOptions<ComplexMatrix>): ComplexMatrix;
export function rfft(x: unknown, options?: unknown): AnyArray {
  const where = 'rfft';
  const { norm = 'backward', shape: given, axis, out } = checkOptions(where, options, TRANSFORM_OPTIONS);
  const signal = readRealSignal(where, 'x', x, given);
  const axes = readAxes(where, axis, signal.shape.length);
  const halved = axes[axes.length - 1];
  const n = signal.shape[halved];
  const shape = signal.shape.with(halved, Math.floor(n / 2) + 1);
  const { result, data } = outputFor(where, out, signal, shape, true);
  const source = apartFrom(signal.data, data, out);
  transformAxis(where, fourierStep(Kind.real, false, norm, n), signal.shape, halved, source, data, out === undefined);
  for (let i = axes.length - 2; i >= 0; i--) {
    transformAxis(where, fourierStep(Kind.complex, false, norm, shape[axes[i]]), shape, axes[i], data, data);
  }
  return result;
}

/**
 * The inverse of {@link rfft}: `n` real numbers from their ⌊n/2⌋ + 1 outputs. `shape` is that of `x`, the half
 * spectrum. The imaginary parts of output 0, and of output n/2 if n is even, are ignored.
 *
 * @throws `ArgumentError` if `x` does not have ⌊n/2⌋ + 1 entries along the halved axis.
 * @example
 * irfft(rfft([1, 2, 3]), 3); // Float64Array [1, 2, 3]
 */
export function irfft(x: ComplexVectorLike, n: number, options?: TransformOptions<Float64Array>): Float64Array;
export function irfft(x: AnyMatrixLike, n: number, options?: TransformOptions<Matrix>): Matrix;
export function irfft(x: unknown, n: number, options?: unknown): AnyArray {
  const where = 'irfft';
  const { norm = 'backward', shape: given, axis, out } = checkOptions(where, options, TRANSFORM_OPTIONS);
  const signal = readSignal(where, 'x', x, given);
  const axes = readAxes(where, axis, signal.shape.length);
  const halved = axes[axes.length - 1];
  const bins = Math.floor(checkCount(where, 'n', n) / 2) + 1;
  if (signal.shape[halved] !== bins) {
    throw new ArgumentError(`${where}: for n = ${n}, x must have ${bins} frequencies, got ${signal.shape[halved]}`);
  }
  const shape = signal.shape.with(halved, n);
  const { result, data } = outputFor(where, out, signal, shape, false);
  const source = axes.length > 1 ? complexData(signal).slice() : apartFrom(complexData(signal), data, out);
  for (const k of axes.slice(0, -1)) {
    transformAxis(where, fourierStep(Kind.complex, true, norm, shape[k]), signal.shape, k, source, source);
  }
  transformAxis(where, fourierStep(Kind.real, true, norm, n), shape, halved, source, data, out === undefined);
  return result;
}
