// Gradients, Jacobians and Hessians of users' functions, by the finite differences that the solvers use.
import { takeVector } from '../core/callback.js';
import { checkFinite, checkFunction, checkSize, oneOf } from '../core/check.js';
import { Matrix } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import {
  type VectorLike,
  checkFloat64Array,
  checkLength,
  copyFiniteVector,
  findNonFinite,
  isArrayLike,
  outputVector,
} from '../core/vector-input.js';
import {
  type Bandwidth,
  type Jacobian,
  STRUCTURE_OPTIONS,
  type StructureOptions,
  createJacobian,
  entriesOf,
} from '../sparse/newton/jacobian.js';
import type { SparseMatrix, SparseMatrixLike } from '../sparse/sparse-matrix.js';
import { DifferenceGradient } from './difference-gradient.js';
import { DifferenceHessian, symmetrize } from './difference-hessian.js';
import { DifferenceJacobian, type VectorField } from './difference-jacobian.js';
import {
  SAMPLING_OPTIONS,
  type SamplingOptions,
  type VectorFunction,
  checkCenter,
  notFiniteNearby,
  readSampling,
  toScalarField,
  toVectorField,
} from './options.js';
import type { DifferenceSettings } from './stencil.js';

/** The options that {@link gradient}, {@link jacobian} and {@link hessian} share. */
export interface DifferenceOptions extends SamplingOptions {
  /** `'central'` (the default) is of second order, also at a bound; `'forward'` is of first, at half the cost. */
  method?: 'central' | 'forward';
}

/** The options of {@link gradient}. */
export interface GradientOptions extends DifferenceOptions {
  /** f(x), if it is known. */
  value?: number;
  /** Receives the gradient. */
  out?: Float64Array;
}

/** The options of {@link jacobian}. */
export interface JacobianOptions extends DifferenceOptions, StructureOptions {
  /** The length of f's result. The default is that of `value`, `sparsity` or what f returns, or else that of x. */
  size?: number;
  /** f(x), if it is known. */
  value?: VectorLike;
}

/** The options of {@link hessian}. */
export interface HessianOptions extends DifferenceOptions {
  /** The gradient of f, which is then differenced instead of f: cheaper, and more accurate. */
  gradient?: VectorFunction;
  /** f(x), if it is known. */
  value?: number;
  /** The gradient at x, if it is known. */
  gradientValue?: VectorLike;
}

const SHARED = { ...SAMPLING_OPTIONS, method: oneOf('central', 'forward') };
const GRADIENT = { ...SHARED, value: checkFinite, out: checkFloat64Array } satisfies OptionChecks<GradientOptions>;
const JACOBIAN = {
  ...SHARED,
  ...STRUCTURE_OPTIONS,
  size: checkSize,
  value: copyFiniteVector,
} satisfies OptionChecks<JacobianOptions>;
const HESSIAN = {
  ...SHARED,
  gradient: toVectorField,
  value: checkFinite,
  gradientValue: copyFiniteVector,
} satisfies OptionChecks<HessianOptions>;

/**
 * The gradient of `f` at `x`. For well-scaled f, central differences give about 10 digits and forward ones 7.
 *
 * @throws `ArgumentError` if f is not finite at x, or on both sides of it.
 * @example
 * gradient((x) => x[0] * x[0] * x[1], [3, 2]); // about [12, 9]
 */
export function gradient(f: (x: Float64Array) => number, x: VectorLike, options?: GradientOptions): Float64Array {
  const where = 'gradient';
  const field = toScalarField(where, 'f', f);
  const point = copyFiniteVector(where, 'x', x);
  const checked = checkOptions(where, options, GRADIENT);
  const settings = { ...readSampling(where, point, checked), central: checked.method !== 'forward' };
  const out = outputVector(where, checked.out, point.length);
  const value = checked.value ?? field(point.slice());
  checkCenter(where, 'f', value);
  if (new DifferenceGradient(point.length, settings).compute(field, point, value, out)) return out;
  throw notFiniteNearby(where, 'f', findNonFinite(out));
}

/**
 * The Jacobian of `f` at `x`: entry (i, j) is ∂f[i]/∂x[j], as accurate as {@link gradient}. With `bandwidth` or
 * `sparsity` the result is sparse, and columns that share no row are differenced in one evaluation.
 *
 * @throws `ArgumentError` if f is not finite at x, or on both sides of it.
 * @example
 * jacobian((x) => [x[0] * x[1], x[0] + x[1], x[1]], [3, 2]); // about [[2, 3], [1, 1], [0, 1]]
 */
export function jacobian(
  f: VectorFunction,
  x: VectorLike,
  options: JacobianOptions & ({ bandwidth: Bandwidth } | { sparsity: SparseMatrixLike }),
): SparseMatrix;
export function jacobian(
  f: VectorFunction,
  x: VectorLike,
  options?: JacobianOptions & { bandwidth?: undefined; sparsity?: undefined },
): Matrix;
export function jacobian(f: VectorFunction, x: VectorLike, options?: JacobianOptions): Jacobian;
export function jacobian(f: VectorFunction, x: VectorLike, options?: JacobianOptions): Jacobian {
  const where = 'jacobian';
  const field = toVectorField(where, 'f', f);
  const point = copyFiniteVector(where, 'x', x);
  const checked = checkOptions(where, options, JACOBIAN);
  const settings = { ...readSampling(where, point, checked), central: checked.method !== 'forward' };
  const size = checked.size ?? checked.sparsity?.rows;
  const value = checked.value ?? firstValue(where, 'f', f, point, size);
  checkLength(where, 'value', value, size ?? value.length);
  const out = createJacobian(where, value.length, point.length, checked);
  return fillJacobian(where, 'f', field, point, value, settings, out);
}

/** f(x). Without a `size`, it has the length of what f returns, or else that of x. */
export function firstValue(
  where: string,
  name: string,
  f: VectorFunction,
  x: Float64Array,
  size?: number,
): Float64Array {
  let value = allocate(where, size ?? x.length);
  const returned = f(x.slice(), value);
  if (size === undefined && returned !== value && isArrayLike(returned)) value = allocate(where, returned.length);
  takeVector(where, name, returned, value);
  checkCenter(where, name, value);
  return value;
}

function fillJacobian<Out extends Jacobian>(
  where: string,
  name: string,
  f: VectorField,
  x: Float64Array,
  value: Float64Array,
  settings: DifferenceSettings,
  out: Out,
): Out {
  if (new DifferenceJacobian(out, settings).compute(f, x, value, out)) return out;
  const bad = findNonFinite(entriesOf(out));
  throw notFiniteNearby(where, name, 'columnIndices' in out ? out.columnIndices[bad] : bad % out.cols);
}

/**
 * The Hessian of `f` at `x`, exactly symmetric. For well-scaled f, central differences of its values give about 7
 * digits and forward ones 5; differences of a given `gradient` give 10 and 7.
 *
 * @throws `ArgumentError` if f is not finite at x, or on both sides of it.
 * @example
 * hessian((x) => x[0] * x[0] * x[1], [3, 2]); // about [[4, 6], [6, 0]]
 */
export function hessian(f: (x: Float64Array) => number, x: VectorLike, options?: HessianOptions): Matrix {
  const where = 'hessian';
  const field = toScalarField(where, 'f', f);
  const point = copyFiniteVector(where, 'x', x);
  const n = point.length;
  const checked = checkOptions(where, options, HESSIAN);
  const settings = { ...readSampling(where, point, checked), central: checked.method !== 'forward' };
  const out = new Matrix(n, n);
  if (checked.gradient || checked.gradientValue) {
    const slopes = checkFunction<VectorField>(where, 'gradient', checked.gradient);
    const value = checked.gradientValue ?? firstValue(where, 'gradient', slopes, point, n);
    checkLength(where, 'gradientValue', value, n);
    symmetrize(fillJacobian(where, 'gradient', slopes, point, value, settings, out));
    return out;
  }
  const value = checked.value ?? field(point.slice());
  checkCenter(where, 'f', value);
  if (new DifferenceHessian(n, settings).compute(field, point, value, out)) return out;
  throw notFiniteNearby(where, 'f', findNonFinite(out.data) % n);
}
