// The vector kernels that solvers share. They check nothing and allocate nothing.
import { sumError } from './error-free.js';

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** The sum, as if in twice the precision. An infinite one stays infinite. */
export function compensatedSum(x: Float64Array): number {
  let high = 0;
  let low = 0;
  for (let i = 0; i < x.length; i++) {
    const next = high + x[i];
    low += sumError(high, x[i], next);
    high = next;
  }
  return Number.isFinite(high) ? high + low : high;
}

/** y += alpha · x */
export function axpy(alpha: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += alpha * x[i];
}

/** x *= alpha */
export function scaleVector(alpha: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) x[i] *= alpha;
}

/** The largest magnitude; NaN if any entry is. */
export function maxAbs(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    const size = Math.abs(x[i]);
    if (!(size <= largest)) {
      if (Number.isNaN(size)) return NaN;
      largest = size;
    }
  }
  return largest;
}

/** The Euclidean norm, free of overflow and underflow. Of interleaved complex data, it is the complex norm. */
export function norm2(x: Float64Array): number {
  const squares = dot(x, x);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const largest = maxAbs(x);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] / largest) * (x[i] / largest);
  return largest * Math.sqrt(sum);
}

/** Σ coefficients[k] · xᵏ by Horner's rule. */
export function horner(coefficients: Float64Array, x: number): number {
  let k = coefficients.length - 1;
  if (k < 0) return 0;
  let sum = coefficients[k];
  while (--k >= 0) sum = sum * x + coefficients[k];
  return sum;
}

/** The i from 0 to length − 2 with points[i] ≤ x < points[i + 1], or the nearer end, for ascending points. */
export function findInterval(points: Float64Array, x: number): number {
  let low = 0;
  let high = points.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (points[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
