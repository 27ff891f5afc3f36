// Airy functions of complex argument: Maclaurin series near the origin, and elsewhere I and K of orders ⅓ and ⅔ in
// ζ = ⅔ z^(3/2), continued across the imaginary axis of ζ (DLMF 9.4, 9.6, 10.34).
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { AI_GRID, BI_GRID } from '../airy/coefficients.js';
import { airy, evaluateAiry } from '../airy/kernel.js';
import { type Scaled, halfTurns, moderateI, moderateK, unscale } from '../bessel/half-plane.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { NOT_A_NUMBER, isFiniteComplex, isLowerHalf } from './support.js';

const SERIES_RADIUS = 1;
const SERIES_TERMS = 9;
const SQRT_3 = Math.sqrt(3);
/** Beyond this |ζ|, its rounding error is no longer small as a phase. */
const PHASE_LOST = 1e13;

const cubic = new DoubleDouble();
const difference = new DoubleDouble();

function maclaurin(isBi: boolean, isPrime: boolean, z: Complex): Complex {
  const grid = isBi ? BI_GRID : AI_GRID;
  const origin = grid.length / 2 - 1;
  const square = z.multiply(z);
  const cube = square.multiply(z);
  // The solutions that start as 1 and as z, or their derivatives, which start as z²/2 and 1.
  let first = new Complex(1);
  let second = first;
  for (let n = 3 * SERIES_TERMS; n > 0; n -= 3) {
    first = first
      .multiply(cube)
      .divide(n * (isPrime ? n + 2 : n - 1))
      .add(1);
    second = second
      .multiply(cube)
      .divide(n * (isPrime ? n - 2 : n + 1))
      .add(1);
  }
  if (isPrime) first = first.multiply(square).divide(2);
  else second = second.multiply(z);
  return first.multiply(grid[origin]).add(second.multiply(grid[origin + 1]));
}

/** What rounding took from ζ, by a Newton step on 9ζ² = 4z³. An error in ζ is a relative error of the function. */
function lostFromZeta({ re: x, im: y }: Complex, zeta: Complex): Complex {
  if (zeta.abs() > 100 * PHASE_LOST) return new Complex(0);
  // A part of 4z³ − 9ζ², given that the same part of z³ is u(u² − 3v²) and of ζ² is ab + cd.
  const residual = (u: number, v: number, a: number, b: number, c: number, d: number): number => {
    cubic
      .set(v)
      .multiply(v)
      .multiply(-3)
      .addProduct(u, u)
      .multiply(4 * u);
    return difference.set(0).addProduct(a, b).addProduct(c, d).multiply(-9).add(cubic.hi, cubic.lo).hi;
  };
  const { re, im } = zeta;
  return new Complex(residual(x, y, re, re, im, -im), residual(-y, x, re, im, re, im)).divide(zeta.multiply(18));
}

/** The logarithm of the scale factor, or with `part` the low part of ζ, its own low part. */
function shiftOf(isBi: boolean, isScaled: boolean, zeta: Complex, part = zeta): Complex {
  return !isScaled ? new Complex(0) : isBi ? new Complex(-Math.sign(zeta.re) * part.re) : part;
}

/** For Im z ≥ 0. */
function byBessel(isBi: boolean, isPrime: boolean, isScaled: boolean, z: Complex, zeta: Complex): Complex {
  const nu = isPrime ? 2 / 3 : 1 / 3;
  const isContinued = !(z.re > 0 && zeta.re >= 0);
  const lost = lostFromZeta(z, zeta);
  const w = new Complex(Math.abs(zeta.re), isContinued ? -zeta.im : zeta.im);
  const wLow = isContinued ? lost.negate() : lost;
  const turn = halfTurns(isContinued ? nu : 0);
  const factor = (isPrime ? z : z.sqrt()).divide(SQRT_3);
  const term = ({ mantissa, exponent }: Scaled, weight: Complex, sign: number): Complex => {
    const correction = shiftOf(isBi, isScaled, zeta, lost).add(wLow.multiply(sign)).exp();
    const product = mantissa.multiply(weight).multiply(factor).multiply(correction);
    return unscale({ mantissa: product, exponent }, shiftOf(isBi, isScaled, zeta).add(w.multiply(sign)));
  };
  // Ai is ±K/π and Bi is 2I + √3 K/π, times the factor. Continuation turns K into e^(−iπν) K − iπ I.
  const weightOfK = isBi ? SQRT_3 : isPrime ? -1 : 1;
  const alpha = turn.multiply(isBi ? 2 : 0).add(new Complex(0, isContinued ? -weightOfK : 0));
  const recessive = term(moderateK(nu, w), turn.conjugate().multiply(weightOfK / Math.PI), -1);
  return alpha.equals(0) ? recessive : recessive.add(term(moderateI(nu, w, wLow), alpha, 1));
}

/** Any of the eight functions. */
export function complexAiry(isBi: boolean, isPrime: boolean, isScaled: boolean, z: Complex): Complex {
  if (isLowerHalf(z)) return complexAiry(isBi, isPrime, isScaled, z.conjugate()).conjugate();
  if (z.im === 0 && !(isScaled && !isBi && z.re < 0)) {
    evaluateAiry(isBi, z.re, isScaled);
    return new Complex(isPrime ? airy.slope : airy.value, 0);
  }
  const zeta = z.multiply(z.sqrt()).divide(1.5);
  if (!isFiniteComplex(zeta)) return NOT_A_NUMBER;
  if (z.abs() <= SERIES_RADIUS) return maclaurin(isBi, isPrime, z).multiply(shiftOf(isBi, isScaled, zeta).exp());
  const value = byBessel(isBi, isPrime, isScaled, z, zeta);
  const isOutOfRange = value.abs() === 0 || value.abs() === Infinity;
  const hasNoPhase = isScaled && !isBi && (z.re > 0 || -zeta.re > 1e-12 * zeta.abs() || zeta.re > 0);
  return Math.abs(zeta.im) < PHASE_LOST || isOutOfRange || hasNoPhase ? value : NOT_A_NUMBER;
}

/**
 * Ai(z), to a few units in the last place of its modulus, or some twenty for |z| near 9 and more at its zeros. Off the
 * real axis it is NaN where |z|^(3/2) passes 10¹³ and the value is in range.
 *
 * @example
 * airyAi({ re: 1, im: 2 }); // −0.219386… − 0.175386…i
 */
export function airyAi(z: number | ComplexLike): Complex {
  return complexAiry(false, false, false, toComplex('airyAi', 'z', z));
}

/**
 * Ai(z) · exp(⅔ z√z), which stays in range. At least as accurate as {@link airyAi}.
 *
 * @example
 * airyAiScaled({ re: 1, im: 2 }); // 0.222936… − 0.0562288…i
 */
export function airyAiScaled(z: number | ComplexLike): Complex {
  return complexAiry(false, false, true, toComplex('airyAiScaled', 'z', z));
}

/**
 * Ai′(z), to a few units in the last place of its modulus, or some twenty for |z| near 9 and more at its zeros. Off the
 * real axis it is NaN where |z|^(3/2) passes 10¹³ and the value is in range.
 *
 * @example
 * airyAiPrime({ re: 1, im: 2 }); // 0.170445… + 0.387622…i
 */
export function airyAiPrime(z: number | ComplexLike): Complex {
  return complexAiry(false, true, false, toComplex('airyAiPrime', 'z', z));
}

/**
 * Ai′(z) · exp(⅔ z√z), which stays in range. At least as accurate as {@link airyAiPrime}.
 *
 * @example
 * airyAiPrimeScaled({ re: 1, im: 2 }); // −0.337087… − 0.0807278…i
 */
export function airyAiPrimeScaled(z: number | ComplexLike): Complex {
  return complexAiry(false, true, true, toComplex('airyAiPrimeScaled', 'z', z));
}

/**
 * Bi(z), to a few units in the last place of its modulus, or some twenty for |z| near 9 and more at its zeros. Off the
 * real axis it is NaN where |z|^(3/2) passes 10¹³ and the value is in range.
 *
 * @example
 * airyBi({ re: 1, im: 2 }); // 0.048822… + 0.133274…i
 */
export function airyBi(z: number | ComplexLike): Complex {
  return complexAiry(true, false, false, toComplex('airyBi', 'z', z));
}

/**
 * Bi(z) · exp(−|Re ⅔ z√z|), which stays in range. At least as accurate as {@link airyBi}.
 *
 * @example
 * airyBiScaled({ re: 1, im: 2 }); // 0.0399646… + 0.109095…i
 */
export function airyBiScaled(z: number | ComplexLike): Complex {
  return complexAiry(true, false, true, toComplex('airyBiScaled', 'z', z));
}

/**
 * Bi′(z), to a few units in the last place of its modulus, or some twenty for |z| near 9 and more at its zeros. Off the
 * real axis it is NaN where |z|^(3/2) passes 10¹³ and the value is in range.
 *
 * @example
 * airyBiPrime({ re: 1, im: 2 }); // −0.857239… + 0.495506…i
 */
export function airyBiPrime(z: number | ComplexLike): Complex {
  return complexAiry(true, true, false, toComplex('airyBiPrime', 'z', z));
}

/**
 * Bi′(z) · exp(−|Re ⅔ z√z|), which stays in range. At least as accurate as {@link airyBiPrime}.
 *
 * @example
 * airyBiPrimeScaled({ re: 1, im: 2 }); // −0.701716… + 0.40561…i
 */
export function airyBiPrimeScaled(z: number | ComplexLike): Complex {
  return complexAiry(true, true, true, toComplex('airyBiPrimeScaled', 'z', z));
}
