// Exponential integrals and polygamma functions over consecutive orders. Each member is computed on its own, at a cost
// that does not grow with the order, so no recurrence loses digits.
import { checkBoolean, checkFinite, checkInteger, checkNumber, checkSize } from '../core/check.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { MAX_COUNT } from './bessel/recurrence.js';
import { digamma } from './gamma/digamma.js';
import { expIntegralE, expIntegralEScaled } from './integrals/exponential.js';
import { hurwitzZeta, polygamma } from './zeta/hurwitz.js';

/** The options of {@link expIntegralESequence} and {@link polygammaSequence}. */
export interface ScaledSequenceOptions {
  /** Gives the scaled form, which stays in range for longer. */
  scaled?: boolean;
}

const OPTIONS = { scaled: checkBoolean } satisfies OptionChecks<ScaledSequenceOptions>;

function overOrders(
  where: string,
  f: (n: number, x: number) => number,
  n: number,
  count: number,
  x: number,
): Float64Array {
  if (!Number.isNaN(x)) checkNumber(where, 'x', x);
  return Float64Array.from({ length: checkInteger(where, 'count', count, 0, MAX_COUNT) }, (_, k) => f(n + k, x));
}

/**
 * Eₙ(x) at the orders n, n + 1, … n + count − 1, or with `scaled` eˣ times them. The domain and accuracy are those of
 * {@link expIntegralE}.
 *
 * @throws `ArgumentError` unless n is finite, x a number and `count` an integer from 0 to 10⁶.
 * @example
 * expIntegralESequence(2, 3, 0); // 1, 1/2, 1/3
 */
export function expIntegralESequence(
  n: number,
  count: number,
  x: number,
  options?: ScaledSequenceOptions,
): Float64Array {
  const where = 'expIntegralESequence';
  const { scaled } = checkOptions(where, options, OPTIONS);
  return overOrders(where, scaled ? expIntegralEScaled : expIntegralE, checkFinite(where, 'n', n), count, x);
}

const scaledPolygamma = (n: number, x: number): number => (n > 0 ? hurwitzZeta(n + 1, x) : x >= 0 ? -digamma(x) : NaN);

/**
 * ψ⁽ᵏ⁾(x) for k = n, n + 1, … n + count − 1, as accurate as {@link polygamma}. With `scaled` it is (−1)ᵏ⁺¹ ψ⁽ᵏ⁾(x)/k!,
 * for x ≥ 0, in which the factorial cannot overflow.
 *
 * @throws `ArgumentError` unless n is an integer from 0 on, x a number and `count` an integer from 0 to 10⁶.
 * @example
 * polygammaSequence(0, 3, 1, { scaled: true }); // γ, ζ(2), ζ(3)
 */
export function polygammaSequence(n: number, count: number, x: number, options?: ScaledSequenceOptions): Float64Array {
  const where = 'polygammaSequence';
  const { scaled } = checkOptions(where, options, OPTIONS);
  return overOrders(where, scaled ? scaledPolygamma : polygamma, checkSize(where, 'n', n), count, x);
}
