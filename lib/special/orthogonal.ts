// The classical orthogonal polynomials, in the normalisations of DLMF 18.3, by their recurrences. Near the end of an
// interval these run on differences (Reinsch's modification), which keeps the error from growing as n².
import { toNumber } from './kernel/argument.js';
import { exponentOf, scaleByPowerOfTwo } from '../core/float.js';

/** The work grows with the degree, so that is limited. */
export const MAX_DEGREE = 1e6;
const LARGE = 2 ** 100;
/** Up to this degree Chebyshev polynomials use the recurrence, which is exact for simple arguments. */
const SHORT_RECURRENCE = 24;

/** The two numbers that a recurrence carries, times 2^`exponent`, so that only the final value can overflow. */
class ScaledPair {
  value = NaN;
  other = NaN;
  exponent = 0;

  start(value: number, other: number): this {
    this.exponent = 0;
    this.advance(value, other);
    return this;
  }

  advance(value: number, other: number): void {
    this.value = value;
    this.other = other;
    const size = Math.abs(value) + Math.abs(other);
    if ((size > LARGE && size < Infinity) || (size < 1 / LARGE && size > 0)) {
      const shift = exponentOf(size);
      this.value = scaleByPowerOfTwo(value, -shift);
      this.other = scaleByPowerOfTwo(other, -shift);
      this.exponent += shift;
    }
  }

  /** The value. If a single step overflowed, the leading term dominates, and `leadingSign` is its sign. */
  result(leadingSign: number): number {
    return Number.isFinite(this.value) ? scaleByPowerOfTwo(this.value, this.exponent) : leadingSign * Infinity;
  }
}

const pair = new ScaledPair();

const isDefined = (n: number, x: number): boolean =>
  Number.isInteger(n) && n >= 0 && n <= MAX_DEGREE && !Number.isNaN(x);
/** The sign of xⁿ. */
const parity = (n: number, x: number): number => (x < 0 && n % 2 === 1 ? -1 : 1);

/** pₖ₊₁ = 2x pₖ − pₖ₋₁ from p₀ = 1 and p₋₁ = `before`. */
function chebyshevRecurrence(n: number, x: number, before: number): number {
  pair.start(1, before);
  for (let k = 0; k < n; k++) pair.advance(2 * x * pair.value - pair.other, pair.value);
  return pair.result(parity(n, x));
}

/** cos(jθ) at x = cos θ with |x| < ½, or sin(jθ), from the angle to π/2 so that a zero at x = 0 stays accurate. */
function nearMiddle(j: number, x: number, isSine: boolean): number {
  const angle = j * Math.asin(x);
  const quadrant = ((j % 4) + (isSine ? 3 : 0)) % 4;
  const value = quadrant % 2 === 0 ? Math.cos(angle) : Math.sin(angle);
  return quadrant < 2 ? value : 0 - value;
}

/**
 * The Chebyshev polynomial of the first kind, Tₙ(cos θ) = cos nθ, for an integer n ≥ 0 and any x. The error is that of
 * a change of x in its last place.
 *
 * @example
 * chebyshevT(3, 0.5); // -1
 */
export function chebyshevT(n: number, x: number): number {
  if (!(Number.isSafeInteger(n) && n >= 0) || Number.isNaN(x)) return NaN;
  if (n <= SHORT_RECURRENCE) return chebyshevRecurrence(n, x, x);
  const size = Math.abs(x);
  if (size < 0.5) return nearMiddle(n, x, false);
  if (size > 2) return (parity(n, x) * Math.pow(size + Math.sqrt(size * size - 1), n)) / 2;
  return parity(n, x) * (size <= 1 ? Math.cos(n * Math.acos(size)) : Math.cosh(n * Math.acosh(size)));
}

/**
 * The Chebyshev polynomial of the second kind, Uₙ(cos θ) = sin((n + 1)θ)/sin θ, for an integer n ≥ 0 and any x. The
 * error is that of a change of x in its last place.
 *
 * @example
 * chebyshevU(3, 1); // 4
 */
export function chebyshevU(n: number, x: number): number {
  if (!(Number.isSafeInteger(n) && n >= 0) || Number.isNaN(x)) return NaN;
  if (n <= SHORT_RECURRENCE) return chebyshevRecurrence(n, x, 0);
  const size = Math.abs(x);
  if (size === 1) return parity(n, x) * (n + 1);
  const root = Math.sqrt(Math.abs(1 - size)) * Math.sqrt(1 + size);
  if (size < 0.5) return nearMiddle(n + 1, x, true) / root;
  if (size > 2) return parity(n, x) * Math.pow(size + root, n) * (0.5 + 0.5 / Math.sqrt(1 - 1 / (size * size)));
  return (
    (parity(n, x) * (size < 1 ? Math.sin((n + 1) * Math.acos(size)) : Math.sinh((n + 1) * Math.acosh(size)))) / root
  );
}

function hermite(n: number, x: number, factor: number): number {
  if (!isDefined(n, x)) return NaN;
  pair.start(1, 0);
  for (let k = 0; k < n; k++) pair.advance(factor * (x * pair.value - k * pair.other), pair.value);
  return pair.result(parity(n, x));
}

/**
 * The Hermite polynomial Hₙ(x), orthogonal for the weight exp(−x²), for an integer 0 ≤ n ≤ 10⁶. The error is about √n
 * units in the last place of its envelope.
 *
 * @example
 * hermiteH(3, 2); // 40
 */
export function hermiteH(n: number, x: number): number {
  return hermite(n, x, 2);
}

/**
 * The Hermite polynomial Heₙ(x), orthogonal for the weight exp(−x²/2); otherwise as {@link hermiteH}.
 *
 * @example
 * hermiteHe(3, 2); // 2
 */
export function hermiteHe(n: number, x: number): number {
  return hermite(n, x, 1);
}

/**
 * The generalised Laguerre polynomial Lₙ^(α)(x), for an integer 0 ≤ n ≤ 10⁶ and finite α > −1. The error is
 * about √n units in the last place of its envelope.
 *
 * @example
 * laguerreL(2, 0, 1); // -0.5
 */
export function laguerreL(n: number, alpha: number, x: number): number {
  n = toNumber(n);
  alpha = toNumber(alpha);
  x = toNumber(x);
  if (!(isDefined(n, x) && alpha > -1 && alpha < Infinity)) return NaN;
  pair.start(1, 0);
  for (let k = 0; k < n; k++) {
    const difference = (k * pair.other - x * pair.value) / (k + 1);
    pair.advance(pair.value * ((k + 1 + alpha) / (k + 1)) + difference, difference);
  }
  return pair.result(parity(n, x - alpha > 0 ? -1 : 1));
}

/**
 * The Gegenbauer, or ultraspherical, polynomial Cₙ^(λ)(x), for an integer 0 ≤ n ≤ 10⁶ and finite λ > −½. The error is
 * about √n units in the last place of its envelope.
 *
 * @example
 * gegenbauerC(2, 0.5, 0.5); // the Legendre polynomial: -0.125
 */
export function gegenbauerC(n: number, lambda: number, x: number): number {
  n = toNumber(n);
  lambda = toNumber(lambda);
  x = toNumber(x);
  if (!(isDefined(n, x) && lambda > -0.5 && lambda < Infinity)) return NaN;
  if (lambda === 0) return n === 0 ? 1 : 0;
  const size = Math.abs(x);
  pair.start(1, 0);
  for (let k = 0; k < n; k++) {
    const { value, other } = pair;
    if (size < 0.5) pair.advance((2 * (k + lambda) * size * value - (k - 1 + 2 * lambda) * other) / (k + 1), value);
    else {
      const difference = (2 * (k + lambda) * (size - 1) * value + k * other) / (k + 1);
      pair.advance(value * ((k + 2 * lambda) / (k + 1)) + difference, difference);
    }
  }
  return parity(n, x) * pair.result(Math.sign(lambda));
}

/** Pₙ^(a, b)(1 + offset) as `value` · 2^`exponent`. The result is overwritten by the next call. */
export function scaledJacobi(n: number, a: number, b: number, offset: number): ScaledPair {
  if (n === 0) return pair.start(1, 0);
  const first = ((a + 1 + (b + 1)) * offset) / 2;
  pair.start(a + 1 + first, first);
  for (let k = 1; k < n; k++) {
    const t = k + a + (k + b);
    const mixed = ((t + 1) * offset * pair.value) / 2 + ((k * (k + b)) / t) * pair.other;
    const difference = (mixed * ((t + 2) / (t - k + 1))) / (k + 1);
    pair.advance(pair.value * ((k + 1 + a) / (k + 1)) + difference, difference);
  }
  return pair;
}

/** Pₙ^(a, b)(x) for n ≥ 1 by the plain recurrence (DLMF 18.9.2), for the middle, where x − 1 would lose digits of x. */
function jacobiNearMiddle(n: number, a: number, b: number, x: number): number {
  pair.start((a - b + (a + 1 + (b + 1)) * x) / 2, 1);
  for (let k = 1; k < n; k++) {
    const t = k + a + (k + b);
    const current = ((t + 1) * (x + ((a - b) / t) * ((a + b) / (t + 2)))) / 2;
    const previous = ((k + a) / t) * (k + b);
    pair.advance(((current * pair.value - previous * pair.other) * ((t + 2) / (t - k + 1))) / (k + 1), pair.value);
  }
  return pair.result(parity(n, a - b + (a + b) * x));
}

/**
 * The Jacobi polynomial Pₙ^(α, β)(x), for an integer 0 ≤ n ≤ 10⁶ and finite α, β > −1. The error is about √n units in
 * the last place of its envelope.
 *
 * @example
 * jacobiP(2, 1, 1, 0.5); // 0.1875
 */
export function jacobiP(n: number, alpha: number, beta: number, x: number): number {
  n = toNumber(n);
  alpha = toNumber(alpha);
  beta = toNumber(beta);
  x = toNumber(x);
  if (!(isDefined(n, x) && alpha > -1 && beta > -1 && alpha + beta < Infinity)) return NaN;
  if (n > 0 && Math.abs(x) < 0.5) return jacobiNearMiddle(n, alpha, beta, x);
  return parity(n, x) * (x < 0 ? scaledJacobi(n, beta, alpha, -x - 1) : scaledJacobi(n, alpha, beta, x - 1)).result(1);
}
