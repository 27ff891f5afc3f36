// The two vector operations in which real and complex Krylov methods differ, so that each method is written once.
import { combine, dot } from './vectors.js';

/** out = A·x, for vectors that do not overlap. Complex vectors are interleaved. */
export type Operator = (x: Float64Array, out: Float64Array) => void;

export class Field {
  readonly complex: boolean;
  /** The real part of the last result. */
  declare re: number;
  /** The imaginary part of the last result. */
  declare im: number;

  constructor(complex: boolean) {
    this.complex = complex;
    this.re = this.im = NaN;
  }

  /** xᴴy, left in `re` and `im`. */
  dot(x: Float64Array, y: Float64Array): void {
    this.re = dot(x, y);
    let im = 0;
    if (this.complex) for (let i = 0; i < x.length; i += 2) im += x[i] * y[i + 1] - x[i + 1] * y[i];
    this.im = im;
  }

  /** Divides the last result by re + i·im, whose squared modulus need not be in range. */
  divideBy(re: number, im: number): void {
    const size = Math.abs(re) + Math.abs(im);
    const c = re / size;
    const s = im / size;
    const divisor = size * (c * c + s * s);
    const real = this.re;
    this.re = (real * c + this.im * s) / divisor;
    this.im = (this.im * c - real * s) / divisor;
  }

  /** y += (re + i·im)·x */
  axpy(re: number, im: number, x: Float64Array, y: Float64Array): void {
    if (!this.complex) return combine(re, x, 1, y);
    for (let i = 0; i < x.length; i += 2) {
      y[i] += re * x[i] - im * x[i + 1];
      y[i + 1] += re * x[i + 1] + im * x[i];
    }
  }
}

const MODULUS = 2147483647;

/** Fills `x` with numbers in (−1, 1) that have no structure (Park and Miller), and returns the next seed. */
export function fillIrregular(x: Float64Array, seed: number): number {
  for (let i = 0; i < x.length; i++) x[i] = (2 * (seed = (seed * 48271) % MODULUS)) / MODULUS - 1;
  return seed;
}
