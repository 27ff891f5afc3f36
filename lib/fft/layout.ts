// The arrays that transforms take and give: vectors, matrices, and vectors with a shape.
import { arrayOf, checkCount, checkInteger, invalid, isObject, oneOf } from '../core/check.js';
import { ComplexMatrix } from '../core/complex-matrix.js';
import { ComplexVector, interleave, isComplexVectorLike, toComplexVector } from '../core/complex-vector.js';
import { ArgumentError } from '../core/errors.js';
import { checkShape, readGrid } from '../core/grid.js';
import { Matrix } from '../core/matrix.js';
import { allocate, overlaps } from '../core/memory.js';
import { checkFloat64Array, checkLength, isArrayLike, isFloat64Array, toVector } from '../core/vector-input.js';

/**
 * Which direction is divided by the number of points: the inverse (`'backward'`, the default), the forward transform
 * (`'forward'`), or both by its square root (`'ortho'`). So an inverse with `'forward'` is the plain, unscaled sum.
 */
export type Norm = 'backward' | 'forward' | 'ortho';

/** The options that every transform takes. */
export interface TransformOptions<Out> {
  /** The scaling; `'backward'` by default. A transform and its inverse take the same value. */
  norm?: Norm;
  /** Reads a vector as an array of this shape, with the last axis fastest. A matrix has its own shape. */
  shape?: ArrayLike<number>;
  /** The axis or axes to transform; all by default. −1 is the last. The other axes are a batch. */
  axis?: number | ArrayLike<number>;
  /** Receives the result. It may be the input itself. */
  out?: Out;
}

const MAX_AXES = 32;

function listOf(check: (where: string, name: string, value: unknown) => number) {
  return (where: string, name: string, value: unknown): number[] => {
    if (!isArrayLike(value) || value.length < 1 || value.length > MAX_AXES) {
      throw invalid(where, name, `an array of 1 to ${MAX_AXES} integers`, value);
    }
    return arrayOf(check)(where, name, Array.from(value));
  };
}

const checkShapeOption = listOf(checkCount);

const checkAxis = (where: string, name: string, value: unknown): number[] =>
  isObject(value) ? listOf(checkInteger)(where, name, value) : [checkInteger(where, name, value)];

export const LAYOUT_OPTIONS = { shape: checkShapeOption, axis: checkAxis };

export const TRANSFORM_OPTIONS = {
  ...LAYOUT_OPTIONS,
  norm: oneOf('backward', 'forward', 'ortho'),
  // What `out` must be depends on the input, so `outputFor` checks it.
  out: (_where: string, _name: string, value: unknown): unknown => value,
};

/** A real or interleaved complex array. */
export interface Signal {
  readonly data: Float64Array;
  readonly shape: readonly number[];
  readonly complex: boolean;
  readonly isMatrix: boolean;
}

export const sizeOf = (shape: readonly number[]): number => shape.reduce((product, n) => product * n, 1);

/** Reads a vector or a matrix, real or complex. The result may share the argument's data. */
export function readSignal(where: string, name: string, value: unknown, shape?: readonly number[]): Signal {
  const isMatrix = isObject(value) && ('rows' in value || (Array.isArray(value) && isArrayLike(value[0])));
  const signal = isMatrix ? readMatrix(where, name, value) : readVector(where, name, value);
  if (signal.data.length === 0) throw new ArgumentError(`${where}: ${name} must not be empty`);
  if (shape === undefined) return signal;
  if (isMatrix ? shape.join() !== signal.shape.join() : sizeOf(shape) !== signal.shape[0]) {
    throw new ArgumentError(
      `${where}: shape [${shape.join(', ')}] does not fit ${name}, of size ${signal.shape.join('×')}`,
    );
  }
  return { ...signal, shape };
}

function readMatrix(where: string, name: string, value: unknown): Signal {
  const { rows, cols, data, complex = false } = readGrid(where, name, value);
  return { data, shape: [rows, cols], complex, isMatrix: true };
}

function readVector(where: string, name: string, value: unknown): Signal {
  const complex = isComplexVectorLike(value);
  const data = complex ? toComplexVector(where, name, value).data : toVector(where, name, value);
  return { data, shape: [complex ? data.length / 2 : data.length], complex, isMatrix: false };
}

export function readRealSignal(where: string, name: string, value: unknown, shape?: readonly number[]): Signal {
  const signal = readSignal(where, name, value, shape);
  if (signal.complex) throw new ArgumentError(`${where}: ${name} must be real, got complex data`);
  return signal;
}

export const complexData = ({ data, complex }: Signal): Float64Array => (complex ? data : interleave(data));

/** The axes to transform, counted from 0, in the order given. */
export function readAxes(where: string, axes: readonly number[] | undefined, rank: number): number[] {
  if (axes === undefined) return rank === 1 ? [0] : Array.from({ length: rank }, (_, k) => k);
  const counted = axes.map((axis) => (checkInteger(where, 'axis', axis, -rank, rank - 1) + rank) % rank);
  if (new Set(counted).size < counted.length) {
    throw new ArgumentError(`${where}: axis must not repeat, got [${axes.join(', ')}]`);
  }
  return counted;
}

/** The factor for a transform whose unscaled round trip multiplies by `period`. */
export function scaleOf(norm: Norm, inverse: boolean, period: number): number {
  return norm === 'ortho' ? 1 / Math.sqrt(period) : (norm === 'backward') === inverse ? 1 / period : 1;
}

export type AnyArray = Float64Array | ComplexVector | Matrix | ComplexMatrix;

/** The object that presents a signal's data. */
export function present({ data, shape, complex, isMatrix }: Signal): AnyArray {
  if (isMatrix) return new (complex ? ComplexMatrix : Matrix)(shape[0], shape[1], data);
  return complex ? new ComplexVector(data.length / 2, data) : data;
}

/** The result of a transform of `like`: the caller's `out` if it is of the right kind and size, or else a new array. */
export function outputFor(
  where: string,
  out: unknown,
  like: Signal,
  shape: readonly number[],
  complex: boolean,
): { result: AnyArray; data: Float64Array } {
  const { isMatrix } = like;
  const length = sizeOf(shape) * (complex ? 2 : 1);
  if (out === undefined) {
    const data = allocate(where, length);
    return { result: present({ data, shape, complex, isMatrix }), data };
  }
  if (!isMatrix && !complex) {
    const data = checkFloat64Array(where, 'out', out);
    checkLength(where, 'out', data, length);
    return { result: data, data };
  }
  if (!isObject(out) || !isFloat64Array(out.data) || 'rows' in out !== isMatrix || (out.complex === true) !== complex) {
    throw invalid(where, 'out', `a ${complex ? 'Complex' : ''}${isMatrix ? 'Matrix' : 'Vector'}`, out);
  }
  if (isMatrix) checkShape(where, 'out', out as unknown as Matrix, shape[0], shape[1]);
  else checkLength(where, 'out', out as unknown as ComplexVector, length / 2);
  const { data } = out;
  checkLength(where, 'out.data', data, length);
  return { result: out as unknown as AnyArray, data };
}

/** The input, copied if writing to a caller's `output` could spoil it. The addon copes when they are one array. */
export function apartFrom(input: Float64Array, output: Float64Array, out: unknown): Float64Array {
  return out !== undefined && input !== output && overlaps(input, output) ? input.slice() : input;
}
