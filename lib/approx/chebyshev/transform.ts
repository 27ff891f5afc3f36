// Chebyshev points, and the cosine transform between values there and coefficients.
import { checkCount } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { allocate } from '../../core/memory.js';
import { type VectorLike, toFinitePair } from '../../core/vector-input.js';
import { dct } from '../../fft/trigonometric.js';

export type Interval = readonly [number, number];

export const UNIT_INTERVAL: Interval = [-1, 1];

export function checkInterval(where: string, name: string, value: unknown): Interval {
  const [a, b] = toFinitePair(where, name, value);
  if (!(a < b && b - a < Infinity)) {
    throw new ArgumentError(`${where}: ${name} must ascend and have a finite width, got [${a}, ${b}]`);
  }
  return [a, b];
}

/** The image in [−1, 1] of a point of the interval. The ends map exactly. */
export const toUnit = (interval: Interval, x: number): number =>
  interval[0] === -interval[1] ? x / interval[1] : (x - interval[0] - (interval[1] - x)) / (interval[1] - interval[0]);

/** The point of the interval whose image is t, measured from the nearest of its middle and ends. */
export function fromUnit(interval: Interval, t: number): number {
  const half = (interval[1] - interval[0]) / 2;
  return t < -0.5
    ? interval[0] + half * (1 + t)
    : t > 0.5
      ? interval[1] - half * (1 - t)
      : interval[0] + half + half * t;
}

/** Point j of the n + 1 extrema of Tₙ, ascending. The sine makes them exactly symmetric. */
export const unitPoint = (j: number, n: number): number => (n === 0 ? 0 : Math.sin((Math.PI * (2 * j - n)) / (2 * n)));

/**
 * `count` Chebyshev points of the second kind, ascending from one end of the interval to the other. Polynomials
 * interpolate well in them at any degree.
 *
 * @example
 * chebyshevPoints(3, [0, 4]); // Float64Array [0, 2, 4]
 */
export function chebyshevPoints(count: number, interval: VectorLike = UNIT_INTERVAL): Float64Array {
  const where = 'chebyshevPoints';
  const range = checkInterval(where, 'interval', interval);
  const points = allocate(where, checkCount(where, 'count', count));
  for (let j = 0; j < count; j++) points[j] = fromUnit(range, unitPoint(j, count - 1));
  return points;
}

/** The coefficients of the polynomial through values at the ascending Chebyshev points. */
export function toCoefficients(values: Float64Array): Float64Array {
  const n = values.length - 1;
  if (n === 0) return values.slice();
  const scaled = values.map((_, j) => values[n - j] / n);
  const c = dct(scaled, { type: 1 });
  c[0] /= 2;
  c[n] /= 2;
  return c;
}

/** The inverse of {@link toCoefficients}, for two or more. */
export function toValues(c: Float64Array): Float64Array {
  const halved = c.map((value, k) => (k === 0 || k === c.length - 1 ? value : value / 2));
  return dct(halved, { type: 1 }).reverse();
}

/** The coefficients of the derivative with respect to t. */
export function differentiate(c: Float64Array): Float64Array {
  const slope = new Float64Array(c.length + 1);
  for (let k = c.length - 1; k > 0; k--) slope[k - 1] = slope[k + 1] + 2 * k * c[k];
  slope[0] /= 2;
  return slope.slice(0, Math.max(c.length - 1, 1));
}

export const sumOfSizes = (c: Float64Array): number => c.reduce((sum, value) => sum + Math.abs(value), 0);

/** Writes T₀(t), T₁(t), … to `out`. */
export function fillBasis(t: number, out: Float64Array): Float64Array {
  for (let k = 0; k < out.length; k++) out[k] = k === 0 ? 1 : k === 1 ? t : 2 * t * out[k - 1] - out[k - 2];
  return out;
}
