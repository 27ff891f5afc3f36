// Weierstrass's elliptic function. The basis of the lattice is reduced by Gauss's algorithm, after which the sums over
// its rows, which are powers of the cosecant (DLMF 23.8.3), shrink by a factor of 230 or more each.
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { cosPi, sinPi } from '../elementary/trigonometric.js';
import { NOT_A_NUMBER, integerPower, isFiniteComplex } from './support.js';

const ROWS = 8;
const MAX_REDUCTIONS = 100;
/** Beyond this |Im z|, csc²(πz) underflows. */
const VANISHING_HEIGHT = 120;

/** The shortest period, and τ with the next shortest as its multiple; undefined if the two do not span a lattice. */
function reduceBasis(first: Complex, second: Complex): { period: Complex; tau: Complex } | undefined {
  for (let k = 0; k < MAX_REDUCTIONS; k++) {
    const ratio = second.divide(first);
    if (!isFiniteComplex(ratio) || ratio.im === 0) break;
    const rest = second.subtract(first.multiply(Math.round(ratio.re)));
    if (rest.abs() >= 0.999 * first.abs()) return { period: first, tau: rest.divide(first) };
    [first, second] = [rest, first];
  }
  return undefined;
}

/** csc² πz, or its derivative over π. */
function row({ re, im }: Complex, isDerivative: boolean): Complex {
  if (Math.abs(im) > VANISHING_HEIGHT) return new Complex(0);
  const even = Math.cosh(Math.PI * im);
  const odd = Math.sinh(Math.PI * im);
  const cosecant = new Complex(sinPi(re) * even, cosPi(re) * odd).reciprocal();
  const square = cosecant.multiply(cosecant);
  return isDerivative
    ? new Complex(cosPi(re) * even, -sinPi(re) * odd).multiply(cosecant).multiply(square).multiply(-2)
    : square;
}

function weierstrass(where: string, period1: unknown, period2: unknown, z: unknown, isDerivative: boolean): Complex {
  const basis = reduceBasis(toComplex(where, 'period1', period1), toComplex(where, 'period2', period2));
  const point = toComplex(where, 'z', z);
  if (basis === undefined || !isFiniteComplex(point)) return NOT_A_NUMBER;
  const { period, tau } = basis;
  const scaled = point.divide(period);
  const w = scaled.subtract(tau.multiply(Math.round(scaled.im / tau.im)));
  const nearest = row(w, isDerivative);
  if (!isFiniteComplex(nearest)) return new Complex(Infinity);
  let sum = new Complex(isDerivative ? 0 : -1 / 3);
  for (let n = ROWS; n >= 1; n--) {
    const shift = tau.multiply(n);
    sum = sum.add(row(w.add(shift), isDerivative).add(row(w.subtract(shift), isDerivative)));
    if (!isDerivative) sum = sum.subtract(row(shift, false).multiply(2));
  }
  return sum.add(nearest).multiply(integerPower(new Complex(Math.PI).divide(period), isDerivative ? 3 : 2));
}

/**
 * Weierstrass's ℘(z) for the lattice with the given full periods; NaN if their ratio is real. The error is a few units
 * in the last place of max(|℘|, |π/period|²), for the shortest period, plus that of a change of z in its last place.
 *
 * @example
 * weierstrassP(1, { re: 0, im: 1 }, 0.5); // 6.875185818020373
 */
export function weierstrassP(
  period1: number | ComplexLike,
  period2: number | ComplexLike,
  z: number | ComplexLike,
): Complex {
  return weierstrass('weierstrassP', period1, period2, z, false);
}

/**
 * The derivative ℘′(z), with the arguments and accuracy of {@link weierstrassP}.
 *
 * @example
 * weierstrassPPrime(1, { re: 0, im: 1 }, 0.5); // 0
 */
export function weierstrassPPrime(
  period1: number | ComplexLike,
  period2: number | ComplexLike,
  z: number | ComplexLike,
): Complex {
  return weierstrass('weierstrassPPrime', period1, period2, z, true);
}
