// Vectors and residuals in double-double: each number is the unevaluated sum of a high and a low part.
import { nativeRoutines } from '../../core/addon.js';
import { conjugateInPlace, partOf } from '../../core/complex-vector.js';
import { sumError } from '../../core/error-free.js';
import type { Grid } from '../../core/grid.js';

export interface Extended {
  readonly high: Float64Array;
  readonly low: Float64Array;
}

const native = nativeRoutines<{
  addProducts(
    m: number,
    n: number,
    step: number,
    a: Float64Array,
    x: Float64Array,
    xLow: Float64Array,
    high: Float64Array,
    low: Float64Array,
  ): void;
}>('extended');

/** Takes over `high`, with low parts of zero. */
export const extend = (high: Float64Array): Extended => ({ high, low: new Float64Array(high.length) });

export const rounded = ({ high, low }: Extended): Float64Array => high.map((value, k) => value + low[k]);

export const mapParts = ({ high, low }: Extended, f: (part: Float64Array) => Float64Array): Extended => ({
  high: f(high),
  low: f(low),
});

/** x += step, leaving each high part the nearest double to its sum. */
export function addStep({ high, low }: Extended, step: Float64Array): void {
  for (let k = 0; k < high.length; k++) {
    const sum = high[k] + step[k];
    const rest = low[k] + sumError(high[k], step[k], sum);
    high[k] = sum + rest;
    low[k] = sumError(sum, rest, high[k]);
  }
}

const swapParts = (x: Float64Array): Float64Array => x.map((_, k) => x[k ^ 1]);

/** sum += a · x, to about n²u² of Σ|aᵢⱼxⱼ|. The vectors are interleaved if `complex` is set, which a complex `a` needs. */
export function addProduct(sum: Extended, a: Grid, x: Extended, complex: boolean | undefined): void {
  const add = (part: number, { high, low }: Extended): void =>
    native().addProducts(
      a.rows,
      high.length,
      complex ? 2 : 1,
      a.data,
      high,
      low,
      sum.high.subarray(part),
      sum.low.subarray(part),
    );
  if (!complex) return add(0, x);
  // Read as real, a complex row gives the real part of its product against (re, −im), and the other against (im, re).
  add(
    0,
    mapParts(x, (part) => (a.complex ? conjugateInPlace(part.slice()) : partOf(part, 0))),
  );
  add(
    1,
    mapParts(x, (part) => (a.complex ? swapParts(part) : partOf(part, 1))),
  );
}
