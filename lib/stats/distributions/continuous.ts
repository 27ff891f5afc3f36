// What every continuous distribution shares. A law supplies its density and tails inside its support; this file adds
// the edge cases, reduces each inverse to the smaller tail, and finds that by root-finding if there is no formula.
import { checkSize, invalid } from '../../core/check.js';
import { MIN_NORMAL } from '../../core/float.js';
import { allocate } from '../../core/memory.js';
import { checkRng } from '../../random/options.js';
import type { Rng } from '../../random/rng.js';
import { bracketedRoot } from '../../roots/scalar/brent.js';

/** The two tails of a distribution and their inverses. NaN, or a probability outside [0, 1], gives NaN. */
export interface TailFunctions {
  /** P(X ≤ x). */
  readonly cdf: (x: number) => number;
  /** P(X > x), computed directly, so that it stays accurate where 1 − cdf would be 0. */
  readonly sf: (x: number) => number;
  /** The least x of the support with cdf(x) ≥ p. */
  readonly quantile: (p: number) => number;
  /** The least x of the support with sf(x) ≤ q. */
  readonly isf: (q: number) => number;
}

/** What continuous and discrete distributions have in common. The functions need no `this`, so `xs.map(d.cdf)` works. */
export interface Distribution extends TailFunctions {
  /** `Infinity` if it diverges, and NaN if it is undefined. */
  readonly mean: number;
  /** `Infinity` if it diverges, and NaN if it is undefined. */
  readonly variance: number;
  /** `n` variates. */
  readonly sample: (rng: Rng, n: number) => Float64Array;
}

/** A distribution with a density. */
export interface ContinuousDistribution extends Distribution {
  /** The density; 0 outside the support. */
  readonly pdf: (x: number) => number;
  /** The logarithm of the density, which stays finite where the density underflows. */
  readonly logPdf: (x: number) => number;
}

export interface Tails {
  /** The ends of the support; infinite by default. */
  readonly lower?: number;
  readonly upper?: number;
  /** P(X > x) or P(X ≤ x), for x strictly inside the support. */
  readonly tail: (x: number, isUpper: boolean) => number;
  /** The x at which a tail has the probability p, for 0 < p ≤ ½; or where to search from, and with what first step. */
  readonly inverse: ((p: number, isUpper: boolean) => number) | { readonly start: number; readonly step: number };
}

export interface Law extends Tails {
  readonly mean: number;
  readonly variance: number;
  /** For finite x in the support, its ends included. */
  readonly logPdf: (x: number) => number;
  /** A formula that is more accurate than exp(logPdf). It may give NaN where it would leave the range of doubles. */
  readonly pdf?: (x: number) => number;
  /** One variate; by inversion if this is missing. */
  readonly draw?: (rng: Rng) => number;
}

/** Keeps the logarithm of a tail that has underflowed finite, for the root-finder to interpolate. */
const LOG_LIMIT = 1500;

/** Whether x is NaN. Anything but a number throws, since an array here is a mistake that NaN would hide. */
export function isUndefinedAt(where: string, x: unknown): boolean {
  if (typeof x !== 'number') throw invalid(where, 'the argument', 'a number', x);
  return Number.isNaN(x);
}

/** Brackets the quantile by ever faster steps, which cross the whole range of doubles in under 70, then narrows it. */
export function searchTail(
  law: Omit<Tails, 'inverse'>,
  p: number,
  isUpper: boolean,
  start: number,
  step: number,
): number {
  const excess = (x: number): number =>
    (isUpper ? -1 : 1) * Math.max(-LOG_LIMIT, Math.min(LOG_LIMIT, Math.log(law.tail(x, isUpper) / p)));
  let [x, value] = [start, excess(start)];
  const sign = value < 0 ? 1 : -1;
  const end = (sign > 0 ? law.upper : law.lower) ?? sign * Infinity;
  for (let growth = 2, stride = step; value !== 0; stride *= growth, growth *= 2) {
    if (Number.isNaN(value + stride) || growth === Infinity) return NaN;
    if (Math.abs(x) === (end === 0 ? MIN_NORMAL : Number.MAX_VALUE)) return end;
    let next = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, x + sign * stride));
    if (sign * (end - next) <= 0) next = end + (x - end) / growth;
    if (end === 0 && Math.abs(next) < MIN_NORMAL) next = -sign * MIN_NORMAL;
    const nextValue = next === end ? sign * LOG_LIMIT : excess(next);
    if (sign * nextValue > 0) return bracketedRoot(excess, x, next, value, nextValue);
    [x, value] = [next, nextValue];
  }
  return x;
}

export function tailFunctions(where: string, law: Tails): TailFunctions {
  const { lower = -Infinity, upper = Infinity, inverse } = law;
  function tail(x: number, isUpper: boolean): number {
    if (isUndefinedAt(where, x)) return NaN;
    if (x <= lower || x >= upper) return x <= lower === isUpper ? 1 : 0;
    return Math.min(1, law.tail(x, isUpper));
  }
  function invert(p: number, isUpper: boolean): number {
    if (isUndefinedAt(where, p) || p < 0 || p > 1) return NaN;
    if (p > 0.5) return invert(1 - p, !isUpper);
    if (p === 0) return isUpper ? upper : lower;
    return typeof inverse === 'function'
      ? inverse(p, isUpper)
      : searchTail(law, p, isUpper, inverse.start, inverse.step);
  }
  return {
    cdf: (x) => tail(x, false),
    sf: (x) => tail(x, true),
    quantile: (p) => invert(p, false),
    isf: (q) => invert(q, true),
  };
}

export function samplerOf(name: string, draw: (rng: Rng) => number): Distribution['sample'] {
  const where = `${name}.sample`;
  return (rng, n) => {
    checkRng(where, 'rng', rng);
    const values = allocate(where, checkSize(where, 'n', n));
    for (let i = 0; i < n; i++) values[i] = draw(rng);
    return values;
  };
}

export function continuous(where: string, law: Law): ContinuousDistribution {
  const tails = tailFunctions(where, law);
  const least = Math.max(law.lower ?? -Infinity, -Number.MAX_VALUE);
  const most = Math.min(law.upper ?? Infinity, Number.MAX_VALUE);
  const logPdf = (x: number): number =>
    isUndefinedAt(where, x) ? NaN : x < least || x > most ? -Infinity : law.logPdf(x);
  return {
    mean: law.mean,
    variance: law.variance,
    pdf(x) {
      const direct = law.pdf && !isUndefinedAt(where, x) && x >= least && x <= most ? law.pdf(x) : NaN;
      return Number.isNaN(direct) ? Math.exp(logPdf(x)) : direct;
    },
    logPdf,
    ...tails,
    sample: samplerOf(where, law.draw ?? ((rng) => tails.quantile(rng.uniform()))),
  };
}

/** Numbers this small are close enough to underflow to have lost digits on the way. */
export const NEARLY_UNDERFLOWING = 1e-290;

/** x itself if it is safely inside the range of doubles; otherwise NaN. */
export const inRange = (x: number): number => (x > NEARLY_UNDERFLOWING && x < 1 / NEARLY_UNDERFLOWING ? x : NaN);

/** ln(x/scale), also where the quotient leaves the range of doubles. */
export const logRatio = (x: number, scale: number): number =>
  inRange(x / scale) ? Math.log(x / scale) : Math.log(x) - Math.log(scale);

/** (x − center)/scale, also where the difference overflows. */
export const standardize = (x: number, center: number, scale: number): number =>
  Math.abs(x - center) < Infinity ? (x - center) / scale : 2 * ((x / 2 - center / 2) / scale);

/** The logarithm at x = 0 of a density that behaves as e^logFactor · x^(shape − 1). */
export const logPdfAtOrigin = (shape: number, logFactor: number): number =>
  shape === 1 ? logFactor : shape < 1 ? Infinity : -Infinity;
