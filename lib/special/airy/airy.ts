// The real Airy functions, their scaled forms and their zeros.
import { airy, evaluateAiry } from './kernel.js';

/** From this index on, three terms of the asymptotic series give a zero to rounding level. */
const SERIES_SUFFICES = 200;
const MAX_NEWTON_STEPS = 12;

/**
 * The Airy function Ai(x), to a few units in the last place (of its envelope, where it oscillates). It is NaN for
 * finite x below −10¹⁶, where the phase is lost.
 *
 * @example
 * airyAi(1); // 0.135292416313…
 */
export function airyAi(x: number): number {
  evaluateAiry(false, x, false);
  return airy.value;
}

/**
 * Ai(x) · exp(⅔ x^(3/2)) for x > 0, which stays in range, and plain Ai(x) for x ≤ 0. As accurate as {@link airyAi}.
 *
 * @example
 * airyAiScaled(400); // 0.0630774918006…
 */
export function airyAiScaled(x: number): number {
  evaluateAiry(false, x, true);
  return airy.value;
}

/**
 * The derivative Ai′(x) of the Airy function, to a few units in the last place (of its envelope, where it oscillates).
 * It is NaN for finite x below −10¹⁶, where the phase is lost.
 *
 * @example
 * airyAiPrime(1); // -0.159147441297…
 */
export function airyAiPrime(x: number): number {
  evaluateAiry(false, x, false);
  return airy.slope;
}

/**
 * Ai′(x) · exp(⅔ x^(3/2)) for x > 0, which stays in range, and plain Ai′(x) for x ≤ 0. As accurate as
 * {@link airyAiPrime}.
 *
 * @example
 * airyAiPrimeScaled(400); // -1.26158925637…
 */
export function airyAiPrimeScaled(x: number): number {
  evaluateAiry(false, x, true);
  return airy.slope;
}

/**
 * The Airy function Bi(x), to a few units in the last place (of its envelope, where it oscillates). It is NaN for
 * finite x below −10¹⁶, where the phase is lost.
 *
 * @example
 * airyBi(1); // 1.20742359495…
 */
export function airyBi(x: number): number {
  evaluateAiry(true, x, false);
  return airy.value;
}

/**
 * Bi(x) · exp(−⅔ x^(3/2)) for x > 0, which stays in range, and plain Bi(x) for x ≤ 0. As accurate as {@link airyBi}.
 *
 * @example
 * airyBiScaled(400); // 0.12615826893…
 */
export function airyBiScaled(x: number): number {
  evaluateAiry(true, x, true);
  return airy.value;
}

/**
 * The derivative Bi′(x) of the Airy function, to a few units in the last place (of its envelope, where it oscillates).
 * It is NaN for finite x below −10¹⁶, where the phase is lost.
 *
 * @example
 * airyBiPrime(1); // 0.932435933393…
 */
export function airyBiPrime(x: number): number {
  evaluateAiry(true, x, false);
  return airy.slope;
}

/**
 * Bi′(x) · exp(−⅔ x^(3/2)) for x > 0, which stays in range, and plain Bi′(x) for x ≤ 0. As accurate as
 * {@link airyBiPrime}.
 *
 * @example
 * airyBiPrimeScaled(400); // 2.52308652352…
 */
export function airyBiPrimeScaled(x: number): number {
  evaluateAiry(true, x, true);
  return airy.slope;
}

/** Newton's method from the asymptotic series of DLMF 9.9.6–9. */
function zero(isBi: boolean, isPrime: boolean, k: number): number {
  if (!(Number.isInteger(k) && k >= 1)) return NaN;
  const t = 1.5 * Math.PI * (k - (isBi === isPrime ? 0.25 : 0.75));
  const u = 1 / (t * t);
  const root = Math.cbrt(t);
  const correction = isPrime ? -7 / 48 + (35 / 288) * u : 5 / 48 - (5 / 36) * u;
  let x = -root * root * (1 + u * correction);
  for (let i = 0; i < MAX_NEWTON_STEPS && k < SERIES_SUFFICES; i++) {
    evaluateAiry(isBi, x, false);
    const step = isPrime ? airy.slope / (x * airy.value) : airy.value / airy.slope;
    x -= step;
    if (Math.abs(step) < 1e-10) break;
  }
  return x;
}

/**
 * The k-th zero of Ai, counted leftwards from k = 1, to a few units in the last place; NaN for any other k.
 *
 * @example
 * airyAiZero(1); // -2.33810741046…
 */
export function airyAiZero(k: number): number {
  return zero(false, false, k);
}

/**
 * The k-th zero of Ai′, counted leftwards from k = 1, to a few units in the last place; NaN for any other k.
 *
 * @example
 * airyAiPrimeZero(1); // -1.01879297165…
 */
export function airyAiPrimeZero(k: number): number {
  return zero(false, true, k);
}

/**
 * The k-th zero of Bi, counted leftwards from k = 1, to a few units in the last place; NaN for any other k.
 *
 * @example
 * airyBiZero(1); // -1.17371322271…
 */
export function airyBiZero(k: number): number {
  return zero(true, false, k);
}

/**
 * The k-th zero of Bi′, counted leftwards from k = 1, to a few units in the last place; NaN for any other k.
 *
 * @example
 * airyBiPrimeZero(1); // -2.29443968261…
 */
export function airyBiPrimeZero(k: number): number {
  return zero(true, true, k);
}
