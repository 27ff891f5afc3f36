// The vector kernels of iterative solvers. They check nothing, and hand long vectors to the addon's SIMD loops.
import { nativeRoutines } from '../../core/addon.js';
import * as scalar from '../../core/vector.js';

const native = nativeRoutines<{
  dot(length: number, x: Float64Array, y: Float64Array): number;
  combine(length: number, alpha: number, x: Float64Array, beta: number, y: Float64Array): void;
}>('vectors');

/** From this length, a pass repays a call to the addon. */
const NATIVE_LENGTH = 512;
/** A smaller sum of squares may have lost terms to underflow. */
const LEAST_SQUARES = 1e-280;

export function dot(x: Float64Array, y: Float64Array): number {
  return x.length < NATIVE_LENGTH ? scalar.dot(x, y) : native().dot(x.length, x, y);
}

/** y = alpha·x + beta·y */
export function combine(alpha: number, x: Float64Array, beta: number, y: Float64Array): void {
  // The addon refuses NaN, which here must spread for the solver to find it.
  if (x.length >= NATIVE_LENGTH && !Number.isNaN(alpha + beta)) native().combine(x.length, alpha, x, beta, y);
  else for (let i = 0; i < x.length; i++) y[i] = alpha * x[i] + beta * y[i];
}

/** The Euclidean norm, free of overflow and underflow. */
export function norm2(x: Float64Array): number {
  const squares = dot(x, x);
  return squares > LEAST_SQUARES && squares < Infinity ? Math.sqrt(squares) : scalar.norm2(x);
}
