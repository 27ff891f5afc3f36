// The options and callbacks that the functions of several variables share.
import { type VectorReturn, takeNumber, takeVector } from '../core/callback.js';
import { checkFunction, checkNonNegative, checkNumber, checkPositive, invalid } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import type { Checked, OptionChecks } from '../core/options.js';
import { type VectorLike, checkLength, findNonFinite, toVector } from '../core/vector-input.js';
import type { ScalarField } from './difference-gradient.js';
import type { VectorField } from './difference-jacobian.js';

/** A function of several variables with a vector result: it fills `out`, or returns an array. */
export type VectorFunction = (x: Float64Array, out: Float64Array) => VectorReturn;

/** Where a function of several variables is sampled. A single number stands for every variable. */
export interface SamplingOptions {
  /** The typical size of each variable: steps are proportional to max(|x[j]|, scale[j]). The default is 1. */
  scale?: number | VectorLike;
  /** No point below these limits is evaluated. */
  lower?: number | VectorLike;
  /** No point above these limits is evaluated. A variable with lower = upper gets derivatives of 0. */
  upper?: number | VectorLike;
  /** The relative error of the function's values, below 1. The default is the machine epsilon. */
  noise?: number;
}

export function checkNoise(where: string, name: string, value: unknown): number {
  const noise = checkNonNegative(where, name, value);
  if (noise >= 1) throw invalid(where, name, 'below 1', value);
  return noise;
}

function numberOrVector(where: string, name: string, value: unknown): number | Float64Array {
  return typeof value === 'number' ? value : toVector(where, name, value);
}

export const SAMPLING_OPTIONS = {
  scale: numberOrVector,
  lower: numberOrVector,
  upper: numberOrVector,
  noise: checkNoise,
} satisfies OptionChecks<SamplingOptions>;

export interface Sampling {
  scale: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  noise: number;
}

/** Spreads the options over the variables, and checks that `x` is within the bounds. */
export function readSampling(where: string, x: Float64Array, options: Checked<typeof SAMPLING_OPTIONS>): Sampling {
  const spread = (name: string, value: number | Float64Array, check: typeof checkNumber): Float64Array => {
    if (typeof value === 'number') return new Float64Array(x.length).fill(check(where, name, value));
    checkLength(where, name, value, x.length);
    return Float64Array.from(value, (entry, j) => check(where, `${name}[${j}]`, entry));
  };
  const lower = spread('lower', options.lower ?? -Infinity, checkNumber);
  const upper = spread('upper', options.upper ?? Infinity, checkNumber);
  const bad = x.findIndex((entry, j) => entry < lower[j] || entry > upper[j]);
  if (bad >= 0) throw invalid(where, `x[${bad}]`, `from ${lower[bad]} to ${upper[bad]}`, x[bad]);
  return { scale: spread('scale', options.scale ?? 1, checkPositive), lower, upper, noise: options.noise ?? 0 };
}

export function toScalarField(where: string, name: string, value: unknown): ScalarField {
  const f = checkFunction<ScalarField>(where, name, value);
  return (x) => takeNumber(where, name, f(x));
}

export function toVectorField(where: string, name: string, value: unknown): VectorField {
  const f = checkFunction<VectorFunction>(where, name, value);
  return (x, out) => takeVector(where, name, f(x, out.fill(0)), out);
}

/** Refuses a function whose value at the point itself is NaN or infinite. */
export function checkCenter(where: string, name: string, value: number | Float64Array): void {
  const bad = typeof value === 'number' ? (Number.isFinite(value) ? -1 : 0) : findNonFinite(value);
  if (bad < 0) return;
  if (typeof value === 'number') throw invalid(where, `${name}(x)`, 'finite', value);
  throw invalid(where, `${name}(x)[${bad}]`, 'finite', value[bad]);
}

export function notFiniteNearby(where: string, name: string, variable: number): ArgumentError {
  return new ArgumentError(
    `${where}: ${name} is not finite on either side of x along variable ${variable}; give a smaller scale, or bounds`,
  );
}
