// Poisson, binomial and multinomial variates. Small means go by inversion; large ones, in constant time, by the
// transformed rejection of W. Hörmann: PTRS in Insurance Math. Econom. 12 (1993) 39, and BTRS in J. Stat. Comput.
// Simul. 46 (1993) 101. The numerical constants are his fits of the hat and the squeeze.
import { logBetaPrefactor } from '../special/incomplete/beta.js';
import { logGammaPrefactor } from '../special/incomplete/gamma.js';
import { SQRT_TWO_PI } from '../special/kernel/constants.js';
import type { Engine } from './engines/engine.js';
import { MAX_TRIES, neverAccepted } from './rejection.js';

/** The hats are valid from this mean on. */
const REJECTION_FROM = 10;

/** Up to this mean, every likely Poisson variate is a safe integer. */
export const MAX_POISSON_MEAN = 9e15;

/** Inversion for the laws with P(k)/P(k − 1) = a/k − b and P(0) = first. */
function invertFromZero(engine: Engine, first: number, a: number, b: number, largest: number): number {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    let u = engine.uniform();
    // The terms underflow within a few hundred steps. If rounding leaves some of u over, the draw is repeated.
    for (let k = 0, mass = first; mass > 0 && k <= largest; mass *= a / ++k - b) {
      if (u <= mass) return k;
      u -= mass;
    }
  }
  throw neverAccepted('a count');
}

/**
 * ln(√(2πk) P(k)) for a Poisson law and k ≥ 1, by Stirling's formula in plain doubles. It settles nearly every test of
 * acceptance; those that fall within {@link roughError} go to the accurate mass, so the variates are the same.
 */
function roughLogMass(k: number, mean: number): number {
  return k - mean - k * Math.log1p((k - mean) / mean) - 1 / (12 * k);
}

/** Several times the error of {@link roughLogMass}: the next term of Stirling's series, and rounding. */
const roughError = (k: number, mean: number): number => 0.01 / (k * k * k) + 1e-13 * (Math.abs(k - mean) + 100);

function isBelowPoissonMass(height: number, k: number, mean: number): boolean {
  const excess = Math.log(height * SQRT_TWO_PI * Math.sqrt(k)) - roughLogMass(k, mean);
  return Math.abs(excess) > roughError(k, mean) ? excess < 0 : Math.log(height) <= logGammaPrefactor(k, mean);
}

export function drawPoisson(engine: Engine, mean: number): number {
  if (mean < REJECTION_FROM) return invertFromZero(engine, Math.exp(-mean), mean, 0, Infinity);
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = 0.02483 * b - 0.059;
  const squeeze = 0.9277 - 3.6224 / (b - 2);
  // The whole part is added after rounding down, so that the fraction survives at a huge mean.
  const whole = Math.floor(mean);
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const u = engine.uniform() - 0.5;
    const v = engine.uniform();
    const margin = 0.5 - Math.abs(u);
    const k = whole + Math.floor(((2 * a) / margin + b) * u + (mean - whole) + 0.43);
    if (margin >= 0.07 && v <= squeeze) return k;
    if (k < 0 || (margin < 0.013 && v > margin)) continue;
    const hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
    if (isBelowPoissonMass(v * hat, k, mean)) return k;
  }
  throw neverAccepted('a Poisson variate');
}

/** ln P(k) for 0 ≤ k ≤ n and 0 < p < 1, where q = 1 − p and the smaller of the two is taken as exact. */
export function logBinomialMass(k: number, n: number, p: number, q: number): number {
  if (k === 0) return n * (p < q ? Math.log1p(-p) : Math.log(q));
  if (k === n) return logBinomialMass(0, n, q, p);
  return logBetaPrefactor(k, n - k, p, q) + Math.log(n / k / (n - k));
}

/** Whether `height` is at most P(k)/P(mode). A binomial law is that of two Poisson counts, given their sum. */
function isBelowBinomialRatio(height: number, k: number, n: number, p: number): boolean {
  const q = 1 - p;
  const mode = Math.floor(n * p + p);
  const successes = roughLogMass(k, n * p) - roughLogMass(mode, n * p);
  const failures = roughLogMass(n - k, n * q) - roughLogMass(n - mode, n * q);
  const excess = Math.log(height * Math.sqrt((k / mode) * ((n - k) / (n - mode)))) - successes - failures;
  const error = roughError(k, n * p) + roughError(n - k, n * q) + 2 * roughError(mode, n * p);
  if (Math.abs(excess) > error) return excess < 0;
  return Math.log(height) <= logBinomialMass(k, n, p, q) - logBinomialMass(mode, n, p, q);
}

export function drawBinomial(engine: Engine, n: number, p: number): number {
  if (p > 0.5) return n - drawBinomial(engine, n, 1 - p);
  const q = 1 - p;
  const mean = n * p;
  if (mean < REJECTION_FROM) return invertFromZero(engine, Math.exp(n * Math.log1p(-p)), ((n + 1) * p) / q, p / q, n);
  const sd = Math.sqrt(mean * q);
  const b = 1.15 + 2.53 * sd;
  const a = 0.0248 * b + 0.01 * p - 0.0873;
  const squeeze = 0.92 - 4.2 / b;
  const whole = Math.floor(mean);
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const u = engine.uniform() - 0.5;
    const v = engine.uniform();
    const margin = 0.5 - Math.abs(u);
    const k = whole + Math.floor(((2 * a) / margin + b) * u + (mean - whole) + 0.5);
    if (k < 0 || k > n) continue;
    if (margin >= 0.07 && v <= squeeze) return k;
    const hat = ((2.83 + 5.1 / b) * sd) / (a / (margin * margin) + b);
    if (isBelowBinomialRatio(v * hat, k, n, p)) return k;
  }
  throw neverAccepted('a binomial variate');
}

/** Each count is binomial, given those before it. `counts` must not be `probabilities`. */
export function drawMultinomial(engine: Engine, n: number, probabilities: Float64Array, counts: Float64Array): void {
  // What remains is summed from the far end, since subtracting from 1 would lose the small categories.
  for (let i = counts.length - 1, rest = 0; i >= 0; i--) counts[i] = rest += probabilities[i];
  for (let i = 0, left = n; i < counts.length; i++) {
    counts[i] = left === 0 ? 0 : drawBinomial(engine, left, probabilities[i] / counts[i]);
    left -= counts[i];
  }
}
