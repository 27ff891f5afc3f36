// The error function, its inverse and Dawson's integral (DLMF 7.2), from piecewise polynomials.
import { toNumber } from '../kernel/argument.js';
import { ONE_OVER_SQRT_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { expOfSum } from '../kernel/exp.js';
import { polynomial } from '../kernel/polynomial.js';
import { piecewise } from '../kernel/table.js';
import { GRID_ROW, GRID_TERMS, defineGrid, onGrid } from '../kernel/taylor-grid.js';
import {
  DAWSON,
  DAWSON_TAIL,
  ERF,
  ERFCX,
  ERFCX_TAIL,
  ERFC_INVERSE,
  ERFC_INVERSE_TAIL,
  ERF_INVERSE_SMALL,
  ERF_SMALL,
} from './coefficients.js';

const ERFCX_TABLE_END = 16;
/** From here erf rounds to 1. */
const ERF_SATURATES = 6;
/** From here exp(±x²) is out of range. */
const GAUSSIAN_LIMIT = 27.3;

const GRID_DENSITY = 32;
/** Up to here the first term that a polynomial of the grid omits is below 10⁻¹⁶ of the value. */
const GRID_END = 12;

const exponent = new DoubleDouble();

/** factor · exp(sign · x²), with the square exact. */
function gaussianTimes(sign: number, x: number, factor: number): number {
  return exponent
    .set(0)
    .addProduct(sign * x, x)
    .expTimes(factor);
}

function erfcxPositive(x: number): number {
  return x < ERFCX_TABLE_END ? piecewise(ERFCX, x) : polynomial(ERFCX_TAIL, 1 / (x * x)) / x;
}

/** The Taylor polynomial of erfc about point k, from y″ = −2x y′. */
function makeErfcRow(k: number, rows: Float64Array): void {
  const x = k / GRID_DENSITY;
  const gaussian = expOfSum(-x * x, 0);
  const value = new DoubleDouble();
  if (x < 0.5)
    value
      .set(1)
      .add(-x)
      .addProduct(-x, polynomial(ERF_SMALL, x * x));
  else value.set(0).addProduct(gaussian, erfcxPositive(x));
  const c = rows.subarray(k * GRID_ROW + 1);
  rows[k * GRID_ROW] = value.lo;
  c[0] = value.hi;
  c[1] = -2 * ONE_OVER_SQRT_PI * gaussian;
  for (let n = 2; n < GRID_TERMS; n++) c[n] = (-2 * (x * c[n - 1] + ((n - 2) / (n - 1)) * c[n - 2])) / n;
}

const ERFC_GRID = defineGrid(GRID_DENSITY, GRID_END, makeErfcRow);

/** erfc x beyond the grid. */
function farTail(x: number): number {
  return x >= GAUSSIAN_LIMIT ? 0 : gaussianTimes(-1, x, erfcxPositive(x));
}

/**
 * The error function, (2/√π) ∫₀ˣ exp(−t²) dt, to less than one unit in the last place.
 *
 * @example
 * erf(1); // 0.8427007929497149
 */
export function erf(x: number): number {
  x = toNumber(x);
  const size = Math.abs(x);
  if (size < 0.5) return x + x * polynomial(ERF_SMALL, x * x);
  return size < ERF_SATURATES ? Math.sign(x) * piecewise(ERF, size) : Math.sign(x);
}

/**
 * The complementary error function, 1 − erf x, to about two units in the last place until it underflows at 27.2.
 *
 * @example
 * erfc(10); // 2.088487583762545e-45
 */
export function erfc(x: number): number {
  const size = Math.abs(x);
  const tail = size < GRID_END ? onGrid(ERFC_GRID, size) : farTail(size);
  return x < 0 ? 2 - tail : tail;
}

/**
 * The scaled complementary error function, exp(x²) erfc x, to about one unit in the last place.
 *
 * @example
 * erfcx(1e10); // 5.641895835477563e-11
 */
export function erfcx(x: number): number {
  if (!(x < 0)) return erfcxPositive(x);
  return x > -GAUSSIAN_LIMIT ? gaussianTimes(1, x, 2) - erfcxPositive(-x) : Infinity;
}

/** erfc⁻¹ q for q < ½. */
function inverseOfTail(q: number): number {
  if (q >= 1 / 32) return piecewise(ERFC_INVERSE, q);
  if (!(q > 0)) return q === 0 ? Infinity : NaN;
  const s = Math.sqrt(-Math.log(q));
  return s * piecewise(ERFC_INVERSE_TAIL, s);
}

/**
 * The x with erf x = p, for −1 ≤ p ≤ 1, to about one unit in the last place.
 *
 * @example
 * erfInverse(0.5); // 0.4769362762044699
 */
export function erfInverse(p: number): number {
  const size = Math.abs(p);
  return size <= 0.5 ? p * (1 + polynomial(ERF_INVERSE_SMALL, p * p)) : Math.sign(p) * inverseOfTail(1 - size);
}

/**
 * The x with erfc x = q, for 0 ≤ q ≤ 2, to about one unit in the last place however small q is.
 *
 * @example
 * erfcInverse(1e-300); // 26.209469960516124
 */
export function erfcInverse(q: number): number {
  return q < 0.5 ? inverseOfTail(q) : erfInverse(1 - q);
}

/**
 * Dawson's integral, exp(−x²) ∫₀ˣ exp(t²) dt, to about one unit in the last place.
 *
 * @example
 * dawson(1); // 0.5380795069127684
 */
export function dawson(x: number): number {
  const square = x * x;
  return square < 64 ? x * piecewise(DAWSON, square) : polynomial(DAWSON_TAIL, 1 / square) / x;
}

/**
 * The imaginary error function, −i erf(ix), to a few units in the last place.
 *
 * @example
 * erfi(1); // 1.6504257587975428
 */
export function erfi(x: number): number {
  if (!(Math.abs(x) < GAUSSIAN_LIMIT)) return x * Infinity;
  return gaussianTimes(1, x, 2 * ONE_OVER_SQRT_PI * dawson(x));
}
