// Bessel functions of orders 0 and 1 for finite x > 0, from polynomial fits. Below x = 48, J and Y carry a nearby zero
// as an explicit factor; beyond, they are a modulus times the cosine of a phase (DLMF 10.18).
import { PI_LOW } from '../kernel/constants.js';
import { polynomial } from '../kernel/polynomial.js';
import { type Table, aroundZeros, piecewise } from '../kernel/table.js';
import * as fit from './coefficients.js';

const TWO_OVER_PI = 2 / Math.PI;
/** π/4 in three parts, the first two so short that their products with an integer below 2²⁶ are exact. */
const EIGHTH_TURN = 52707178 / 2 ** 26;
const EIGHTH_TURN_MIDDLE = Math.PI / 4 - EIGHTH_TURN;
const EIGHTH_TURN_LOW = PI_LOW / 4;
const REDUCIBLE_BELOW = 5e7;

/** Where the modulus and phase take over. */
const FAR = 48;
/** Below this, the logarithm in Y needs narrower pieces than one for each zero. */
const Y_WAVES_FROM = 8;

const WAVES = [fit.COSINE, fit.SINE];

/** cos(x − eighths·π/4 + offset) for odd `eighths` and a small offset, with little error even near its zeros. */
function shiftedCosine(x: number, eighths: number, offset: number): number {
  const quadrant = (x * TWO_OVER_PI - eighths / 2 + 4.5) | 0;
  const n = 2 * quadrant - 8 + eighths;
  const r = x - n * EIGHTH_TURN - n * EIGHTH_TURN_MIDDLE + (offset - n * EIGHTH_TURN_LOW);
  // Arithmetic picks the sine or cosine and the sign, since a branch on the quadrant cannot be predicted.
  const isOdd = quadrant & 1;
  const c = WAVES[isOdd];
  const lead = (1 - isOdd - isOdd * r) * (1 - (quadrant & 2));
  const u = r * r;
  const u2 = u * u;
  return lead + lead * u * (c[0] + u * c[1] + u2 * (c[2] + u * c[3] + u2 * (c[4] + u * c[5] + u2 * c[6])));
}

function farCosine(x: number, angle: number): number {
  return Math.cos(x) * Math.cos(angle) - Math.sin(x) * Math.sin(angle);
}

/** A polynomial of degree 5, without the loop of `polynomial`. */
function unrolled(c: readonly number[], u: number): number {
  return c[0] + u * (c[1] + u * c[2] + u * u * (c[3] + u * c[4] + u * u * c[5]));
}

function oscillation(modulus: readonly number[], phase: readonly number[], eighths: number, x: number): number {
  const inverse = 1 / x;
  const u = inverse * inverse;
  const offset = inverse * unrolled(phase, u);
  const cosine =
    x < REDUCIBLE_BELOW ? shiftedCosine(x, eighths, offset) : farCosine(x, offset - (eighths * Math.PI) / 4);
  return (unrolled(modulus, u) / Math.sqrt(x)) * cosine;
}

function nearOrigin(table: Table, zeros: readonly number[], x: number): number {
  const i = x < zeros[0] ? 0 : x < zeros[3] ? 3 : 6;
  return (x - zeros[i + 1] - zeros[i + 2]) * piecewise(table, x);
}

export function j0(x: number): number {
  if (x >= FAR) return oscillation(fit.MODULUS_0, fit.PHASE_0, 1, x);
  return x < fit.J0_WAVES.origin ? polynomial(fit.J0_SMALL, x * x) : aroundZeros(fit.J0_WAVES, x);
}

export function j1(x: number): number {
  if (x >= FAR) return oscillation(fit.MODULUS_1, fit.PHASE_1, 3, x);
  return x < fit.J1_WAVES.origin ? x * polynomial(fit.J1_SMALL, x * x) : aroundZeros(fit.J1_WAVES, x);
}

export function y0(x: number): number {
  if (x >= FAR) return oscillation(fit.MODULUS_0, fit.PHASE_0, 3, x);
  if (x >= Y_WAVES_FROM) return aroundZeros(fit.Y0_WAVES, x);
  if (x >= 0.5) return nearOrigin(fit.Y0_MIDDLE, fit.Y0_ZEROS, x);
  return TWO_OVER_PI * Math.log(x) * j0(x) + polynomial(fit.Y0_SMALL, x * x);
}

export function y1(x: number): number {
  if (x >= FAR) return oscillation(fit.MODULUS_1, fit.PHASE_1, 5, x);
  if (x >= Y_WAVES_FROM) return aroundZeros(fit.Y1_WAVES, x);
  if (x >= 0.5) return nearOrigin(fit.Y1_MIDDLE, fit.Y1_ZEROS, x);
  return TWO_OVER_PI * Math.log(x) * j1(x) + x * polynomial(fit.Y1_SMALL, x * x) - TWO_OVER_PI / x;
}

/** Above this, {@link lowOrderI} gives e^−x I. */
export const I_SCALED_ABOVE = 8;

/** I of order 0 or 1. */
export function lowOrderI(order: number, x: number): number {
  if (x > I_SCALED_ABOVE) return piecewise(order === 0 ? fit.I0_LARGE : fit.I1_LARGE, 1 / x) / Math.sqrt(x);
  return order === 0 ? polynomial(fit.I0_SMALL, x * x) : x * polynomial(fit.I1_SMALL, x * x);
}

/** Above this, {@link lowOrderK} gives e^x K. */
export const K_SCALED_ABOVE = 1;

/** K of order 0 or 1. */
export function lowOrderK(order: number, x: number): number {
  if (x <= K_SCALED_ABOVE) return smallK(order, x);
  return piecewise(order === 0 ? fit.K0_LARGE : fit.K1_LARGE, 1 / x) / Math.sqrt(x);
}

function smallK(order: number, x: number): number {
  const square = x * x;
  if (order === 0) return polynomial(fit.K0_SMALL, square) - Math.log(x) * polynomial(fit.I0_TINY, square);
  return 1 / x + x * (polynomial(fit.K1_SMALL, square) + Math.log(x) * polynomial(fit.I1_TINY, square));
}
