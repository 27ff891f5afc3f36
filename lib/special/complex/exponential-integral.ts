// The exponential integrals in the complex plane: the power series inside a parabola about the negative axis, where
// its terms hardly cancel, and the continued fraction outside it (DLMF 6.6.4, 6.9.1, 6.12.1).
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { expIntegralEi as realEi, expIntegralEin as realEin } from '../integrals/exponential.js';
import { EULER, NEGLIGIBLE } from '../kernel/constants.js';
import { NOT_A_NUMBER, expTimes, isFiniteComplex, isLowerHalf } from './support.js';

/** From here the asymptotic series reaches full accuracy. */
const ASYMPTOTIC_FROM = 44;
const MAX_TERMS = 200;

/** The series loses a factor of exp(|z| + Re z), and the fraction needs terms in inverse proportion to that sum. */
const distanceFromCut = (z: Complex): number => z.abs() + z.re;
const suitsSeries = (z: Complex): boolean => distanceFromCut(z) < 1.5 && z.abs() < ASYMPTOTIC_FROM;
const halfTurn = (z: Complex): Complex => new Complex(0, isLowerHalf(z) ? -Math.PI : Math.PI);

function einSeries(z: Complex): Complex {
  let term = z;
  let sum = z;
  for (let n = 2; n < MAX_TERMS && term.abs() > NEGLIGIBLE * sum.abs(); n++) {
    term = term.multiply(z).divide(-n);
    sum = sum.add(term.divide(n));
  }
  return sum;
}

/** eᶻ E₁(z) for large |z|. */
function scaledAsymptotic(z: Complex): Complex {
  const inverse = z.reciprocal();
  let term = new Complex(1);
  let sum = new Complex(0);
  for (let n = 1; n <= ASYMPTOTIC_FROM && term.abs() > NEGLIGIBLE; n++) {
    term = term.multiply(inverse).multiply(-n);
    sum = sum.add(term);
  }
  return sum.add(1).multiply(inverse);
}

/** eᶻ E₁(z), from the bottom of the continued fraction up. */
function scaledByFraction(z: Complex): Complex {
  const depth = Math.ceil(10 + 220 / distanceFromCut(z));
  let tail = z.add(2 * depth + 1);
  for (let n = depth; n >= 1; n--) tail = z.add(2 * n - 1).subtract(new Complex(n * n).divide(tail));
  return tail.reciprocal();
}

/**
 * The exponential integral E₁(z), cut along the negative real axis, where the sign of the zero in `im` picks the side.
 * Good to about ten units in the last place.
 *
 * @example
 * expIntegralE1({ re: 0, im: 1 }); // -0.3374 - 0.6247i
 */
export function expIntegralE1(z: number | ComplexLike): Complex {
  const w = toComplex('expIntegralE1', 'z', z);
  if (w.im === 0) return new Complex(-realEi(-w.re), w.re < 0 ? -halfTurn(w).im : -w.im);
  if (!isFiniteComplex(w)) return w.re > -Infinity && !Number.isNaN(w.im) ? new Complex(0, 0) : NOT_A_NUMBER;
  if (suitsSeries(w)) return einSeries(w).subtract(EULER).subtract(w.log());
  const value = expTimes(w.negate(), w.abs() < ASYMPTOTIC_FROM ? scaledByFraction(w) : scaledAsymptotic(w));
  // The asymptotic series lacks the jump across the cut, which matters only to a tiny imaginary part.
  return distanceFromCut(w) < 1.5 ? value.subtract(halfTurn(w)) : value;
}

/**
 * The exponential integral Ei(z) = −E₁(−z) ± iπ, cut along the negative real axis, where the sign of the zero in `im`
 * picks the side. Good to about ten units in the last place, away from its zeros.
 *
 * @example
 * expIntegralEi({ re: 0, im: 1 }); // 0.3374 + 2.5169i
 */
export function expIntegralEi(z: number | ComplexLike): Complex {
  const w = toComplex('expIntegralEi', 'z', z);
  if (w.im === 0 && w.re >= 0) return new Complex(realEi(w.re), w.im);
  if (w.abs() < 1 && w.im !== 0) return w.log().add(EULER).subtract(einSeries(w.negate()));
  return halfTurn(w).subtract(expIntegralE1(w.negate()));
}

/**
 * The entire exponential integral Ein(z) = ∫₀ᶻ (1 − e⁻ᵗ)/t dt, to about ten units in the last place away from its
 * zeros.
 *
 * @example
 * expIntegralEin({ re: 0, im: 1 }); // 0.2398 + 0.9461i
 */
export function expIntegralEin(z: number | ComplexLike): Complex {
  const w = toComplex('expIntegralEin', 'z', z);
  if (w.im === 0) return new Complex(realEin(w.re), w.im);
  return suitsSeries(w) ? einSeries(w) : expIntegralE1(w).add(w.log()).add(EULER);
}
