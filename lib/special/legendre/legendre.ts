// Legendre functions on the cut −1 ≤ x ≤ 1 (Ferrers functions), and conical functions.
import { checkBoolean, checkInteger, checkNumber } from '../../core/check.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { generalLegendre } from './general.js';
import { MAX_DEGREE, ferrers, normalizedFerrers, setCosine } from './recurrence.js';

/**
 * The Ferrers function P_l^m(x) for −1 ≤ x ≤ 1, with the Condon–Shortley phase (−1)^m; NaN for other x. The degree and
 * order may be any real numbers. For integers, up to l = 10⁶, the error grows like √l units in the last place of the
 * envelope. Other degrees may give NaN when they are in the thousands.
 *
 * @example
 * legendreP(2, 1, 0.6); // −3 · 0.6 · 0.8
 */
export function legendreP(l: number, m: number, x: number): number {
  if (typeof l !== 'number' || typeof m !== 'number' || typeof x !== 'number') return NaN;
  if (!(Math.abs(x) <= 1)) return NaN;
  const degree = l < -0.5 ? -l - 1 : l;
  if (!(Number.isInteger(l) && Number.isInteger(m) && m >= -degree)) return generalLegendre(degree, 0, m, x);
  if (m > degree) return 0;
  if (degree > MAX_DEGREE) return NaN;
  setCosine(x);
  return ferrers(degree, m, false, null);
}

/**
 * √((l + ½)(l − m)!/(l + m)!) P_l^m(x), whose square has integral 1 over [−1, 1], for integers l ≥ 0 and m. It stays in
 * range at any degree. Limits and accuracy are those of {@link legendreP}.
 *
 * @example
 * legendrePNormalized(0, 0, 0.3); // √½
 */
export function legendrePNormalized(l: number, m: number, x: number): number {
  setCosine(x);
  return normalizedFerrers(l, m);
}

/** Options of {@link legendrePSequence}. */
export interface LegendreSequenceOptions {
  /** Gives the functions of {@link legendrePNormalized}. Default false. */
  normalized?: boolean;
  /** False multiplies every value by (−1)^m, which removes the Condon–Shortley phase. Default true. */
  condonShortley?: boolean;
}

const OPTIONS = {
  normalized: checkBoolean,
  condonShortley: checkBoolean,
} satisfies OptionChecks<LegendreSequenceOptions>;

/**
 * P_l^m(x) for l = 0 … count − 1 at one integer order, in time proportional to `count`. Entries with l < |m| are 0, and
 * all are NaN if |x| > 1. As accurate as {@link legendreP}.
 *
 * @throws `ArgumentError` unless `count` is an integer from 0 to 10⁶, m an integer of size up to 10⁶, and x a number.
 * @example
 * legendrePSequence(3, 0, 0.5); // Float64Array [1, 0.5, -0.125]
 */
export function legendrePSequence(
  count: number,
  m: number,
  x: number,
  options?: LegendreSequenceOptions,
): Float64Array {
  const where = 'legendrePSequence';
  checkInteger(where, 'count', count, 0, MAX_DEGREE);
  checkInteger(where, 'm', m, -MAX_DEGREE, MAX_DEGREE);
  if (!Number.isNaN(x)) checkNumber(where, 'x', x);
  const { normalized = false, condonShortley = true } = checkOptions(where, options, OPTIONS);
  const values = allocate(where, count);
  if (!(Math.abs(x) <= 1)) return values.fill(NaN);
  setCosine(x);
  if (count > Math.abs(m)) ferrers(count - 1, m, normalized, values);
  return condonShortley || m % 2 === 0 ? values : values.map((value) => 0 - value);
}

/** Q_l^m for |x| < 1: forward in the degree, then in the order, in which Q is dominant (DLMF 14.10.1, 14.10.3–4). */
function secondKind(l: number, m: number, x: number): number {
  let value = Math.atanh(x);
  // l·Q_l−₁, which tends to 1 as l → 0.
  let below = 1;
  for (let n = 0; n < l; n++) {
    const above = ((2 * n + 1) * x * value - below) / (n + 1);
    below = (n + 1) * value;
    value = above;
  }
  const sine = Math.sqrt((1 - x) * (1 + x));
  let next = (l * x * value - below) / sine;
  for (let k = 0; k < m; k++) {
    const following = Number.isFinite(next) ? ((-2 * (k + 1) * x) / sine) * next - (l - k) * (l + k + 1) * value : NaN;
    value = next;
    next = following;
  }
  return value;
}

/**
 * The Ferrers function of the second kind Q_l^m(x), for integers l and m from 0 to 10⁶ and −1 ≤ x ≤ 1, with the
 * Condon–Shortley phase. It is NaN for other arguments, and for orders past the first at which it overflows. The error
 * is a few units in the last place times the condition number.
 *
 * @example
 * legendreQ(0, 0, 0.5); // atanh(0.5)
 */
export function legendreQ(l: number, m: number, x: number): number {
  if (typeof x !== 'number') return NaN;
  if (!(Number.isInteger(l) && Number.isInteger(m) && l >= 0 && m >= 0 && l <= MAX_DEGREE && m <= MAX_DEGREE))
    return NaN;
  if (Math.abs(x) === 1) return (x > 0 ? (-1) ** m : (-1) ** (l + 1)) * Infinity;
  return secondKind(l, m, x);
}

/**
 * The conical function P^m of degree −½ + iτ, for x ≥ −1 and any real order: Ferrers's function up to x = 1 and
 * Hobson's beyond. The error is a few units in the last place times the condition number. It may be NaN when τ is in
 * the thousands.
 *
 * @example
 * conicalP(0, 2, 0.5); // 2.635254927811…
 */
export function conicalP(m: number, tau: number, x: number): number {
  if (typeof m !== 'number' || typeof x !== 'number') return NaN;
  return generalLegendre(-0.5, tau, m, x);
}
