// The product of a band matrix with a dense one, in working precision and in double-double.
import { productError, sumError } from '../../core/error-free.js';
import { type Grid, widthOf } from '../../core/grid.js';
import { storage } from '../operands.js';
import type { Extended } from '../refine/extended.js';
import { type Band, forEachInBand, placeOf } from './storage.js';

function multiplyRealVector(a: Band, x: Float64Array, out: Float64Array): Float64Array {
  const { rows, cols, band } = a;
  const { lower, upper } = a.bandwidth;
  for (let i = 0; i < rows; i++) {
    const last = Math.min(cols - 1, i + upper);
    let sum = 0;
    for (let j = Math.max(0, i - lower), at = placeOf(a, i, j); j <= last; j++) sum += band[at++] * x[j];
    out[i] = sum;
  }
  return out;
}

/** A · x, where x is complex if A is. */
export function multiplyBand(where: string, a: Band, x: Grid): Grid {
  const { rows, cols, band, complex } = a;
  const { lower, upper } = a.bandwidth;
  const length = widthOf(x) * x.cols;
  const from = x.data;
  const data = storage(where, rows, x.cols, x.complex);
  if (length === 1) return { rows, cols: 1, data: multiplyRealVector(a, from, data) };
  for (let i = 0; i < rows; i++) {
    const last = Math.min(cols - 1, i + upper);
    for (let j = Math.max(0, i - lower), at = placeOf(a, i, j); j <= last; j++) {
      const re = band[at++];
      for (let k = 0; k < length; k++) data[i * length + k] += re * from[j * length + k];
      if (!complex) continue;
      const im = band[at++];
      for (let k = 0; k < length; k += 2) {
        data[i * length + k] -= im * from[j * length + k + 1];
        data[i * length + k + 1] += im * from[j * length + k];
      }
    }
  }
  return { rows, cols: x.cols, data, complex: x.complex };
}

/** sum += A x, in double-double. The vectors are interleaved if `complex` is set, which a complex A needs. */
export function addBandProduct({ high, low }: Extended, a: Band, x: Extended, complex: boolean): void {
  const add = (to: number, entry: number, from: number): void => {
    const term = entry * x.high[from];
    const total = high[to] + term;
    low[to] += sumError(high[to], term, total) + productError(entry, x.high[from], term) + entry * x.low[from];
    high[to] = total;
  };
  forEachInBand(a, (i, j, at) => {
    if (!complex) return add(i, a.band[at], j);
    add(2 * i, a.band[at], 2 * j);
    add(2 * i + 1, a.band[at], 2 * j + 1);
    if (!a.complex) return;
    add(2 * i, -a.band[at + 1], 2 * j + 1);
    add(2 * i + 1, a.band[at + 1], 2 * j);
  });
}
