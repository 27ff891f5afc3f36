// Discrete cosine and sine transforms of types I to IV, along any axes.
import { oneOf } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import type { VectorLike } from '../core/vector-input.js';
import {
  type AnyArray,
  TRANSFORM_OPTIONS,
  type TransformOptions,
  apartFrom,
  outputFor,
  readAxes,
  readRealSignal,
  scaleOf,
} from './layout.js';
import { Kind, transformAxis } from './native.js';

/** The options of the cosine and sine transforms. With `norm: 'ortho'` each is an orthogonal matrix. */
export interface TrigonometricOptions<Out> extends TransformOptions<Out> {
  /** The type, 2 by default. An inverse takes the type of the transform that it undoes. */
  type?: 1 | 2 | 3 | 4;
}

const OPTIONS = { ...TRANSFORM_OPTIONS, type: oneOf(1, 2, 3, 4) } satisfies OptionChecks<TrigonometricOptions<never>>;

function transform(where: string, family: 'cosine' | 'sine', inverse: boolean, x: unknown, options: unknown): AnyArray {
  const { type = 2, norm = 'backward', shape: given, axis, out } = checkOptions(where, options, OPTIONS);
  const signal = readRealSignal(where, 'x', x, given);
  const { shape } = signal;
  const axes = readAxes(where, axis, shape.length);
  const extension = type > 1 ? 0 : family === 'cosine' ? -1 : 1;
  if (axes.some((k) => shape[k] + extension === 0)) {
    throw new ArgumentError(`${where}: type 1 needs two or more points along each axis, got 1`);
  }
  // Types II and III undo each other; I and IV undo themselves.
  const kind = Kind[family] + (inverse && (type === 2 || type === 3) ? 5 - type : type);
  const { result, data } = outputFor(where, out, signal, shape, false);
  let source = apartFrom(signal.data, data, out);
  for (const k of axes) {
    const scale = scaleOf(norm, inverse, 2 * (shape[k] + extension));
    const step = { kind, backward: false, orthogonal: norm === 'ortho', scale };
    transformAxis(where, step, shape, k, source, data, out === undefined && source !== data);
    source = data;
  }
  return result;
}

/**
 * The discrete cosine transform, in O(n log n), with the accuracy and the handling of axes of `fft`. Output k is:
 *
 * 1. x[0] + (−1)ᵏ x[n−1] + 2 Σ x[j] cos(π jk/(n − 1)) over 0 < j < n − 1;
 * 2. 2 Σ x[j] cos(π (j + ½) k/n);
 * 3. x[0] + 2 Σ x[j] cos(π j (k + ½)/n) over j > 0;
 * 4. 2 Σ x[j] cos(π (j + ½)(k + ½)/n).
 *
 * @throws `ArgumentError` for empty or complex input, one point with type 1, or options that do not fit the input.
 * @example
 * dct([1, 1, 1, 1]); // Float64Array [8, 0, 0, 0]
 */
export function dct(x: VectorLike, options?: TrigonometricOptions<Float64Array>): Float64Array;
export function dct(x: MatrixLike, options?: TrigonometricOptions<Matrix>): Matrix;
export function dct(x: unknown, options?: unknown): AnyArray {
  return transform('dct', 'cosine', false, x, options);
}

/**
 * The inverse of {@link dct} with the same options.
 *
 * @throws `ArgumentError` as `dct` does.
 * @example
 * idct([8, 0, 0, 0]); // Float64Array [1, 1, 1, 1]
 */
export function idct(x: VectorLike, options?: TrigonometricOptions<Float64Array>): Float64Array;
export function idct(x: MatrixLike, options?: TrigonometricOptions<Matrix>): Matrix;
export function idct(x: unknown, options?: unknown): AnyArray {
  return transform('idct', 'cosine', true, x, options);
}

/**
 * The discrete sine transform, in O(n log n), with the accuracy and the handling of axes of `fft`. Output k is:
 *
 * 1. 2 Σ x[j] sin(π (j + 1)(k + 1)/(n + 1));
 * 2. 2 Σ x[j] sin(π (j + ½)(k + 1)/n);
 * 3. (−1)ᵏ x[n−1] + 2 Σ x[j] sin(π (j + 1)(k + ½)/n) over j < n − 1;
 * 4. 2 Σ x[j] sin(π (j + ½)(k + ½)/n).
 *
 * @throws `ArgumentError` for empty or complex input, or options that do not fit the input.
 * @example
 * dst([1, 0, -1], { type: 1 }); // Float64Array [0, 4, 0]
 */
export function dst(x: VectorLike, options?: TrigonometricOptions<Float64Array>): Float64Array;
export function dst(x: MatrixLike, options?: TrigonometricOptions<Matrix>): Matrix;
export function dst(x: unknown, options?: unknown): AnyArray {
  return transform('dst', 'sine', false, x, options);
}

/**
 * The inverse of {@link dst} with the same options.
 *
 * @throws `ArgumentError` as `dst` does.
 * @example
 * idst([0, 4, 0], { type: 1 }); // Float64Array [1, 0, -1]
 */
export function idst(x: VectorLike, options?: TrigonometricOptions<Float64Array>): Float64Array;
export function idst(x: MatrixLike, options?: TrigonometricOptions<Matrix>): Matrix;
export function idst(x: unknown, options?: unknown): AnyArray {
  return transform('idst', 'sine', true, x, options);
}
