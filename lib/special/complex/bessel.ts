// Bessel, Hankel and spherical Bessel functions of complex argument, and of real or complex order.
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { type CylinderKind, type Form, cylinder, offAxisSpherical } from '../bessel/cylinder.js';
import { sphericalBesselJPrime, sphericalBesselYPrime } from '../bessel/derivatives.js';
import { sphericalBesselJ as realJ, sphericalBesselY as realY } from '../bessel/spherical.js';

const PLAIN: Form = {};
const SCALED: Form = { scaled: true };
const DERIVATIVE: Form = { derivative: true };

function checked(where: string, kind: CylinderKind, form: Form, nu: unknown, z: unknown): Complex {
  return cylinder(kind, toComplex(where, 'nu', nu), toComplex(where, 'z', z), form);
}

/** The spherical function of kind J, Y, H1 or H2. */
export function spherical(kind: CylinderKind, n: Complex, z: Complex, form: Form): Complex {
  const isReal = n.im === 0 && z.im === 0 && (z.re >= 0 || Number.isInteger(n.re));
  const hasPhase = form.scaled && kind !== 'J' && kind !== 'Y' && z.re !== 0;
  if (!isReal || hasPhase) return offAxisSpherical(kind, n, z, form);
  const j = (form.derivative ? sphericalBesselJPrime : realJ)(n.re, z.re);
  const y = (form.derivative ? sphericalBesselYPrime : realY)(n.re, z.re);
  return kind === 'J' ? new Complex(j) : kind === 'Y' ? new Complex(y) : new Complex(j, kind === 'H1' ? y : -y);
}

/**
 * The Bessel function J_ν(z), cut along the negative real axis, where the sign of a zero `im` picks the side. For a
 * real order below 10¹³, the error is a few units in the last place times the condition number. A complex order is
 * computed in multiple precision, to the last place but far more slowly, and may give NaN when |ν| is past a few
 * hundred.
 *
 * @example
 * besselJ(0.5, { re: 1, im: 2 }); // 1.98661… + 0.00138087…i
 */
export function besselJ(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselJ', 'J', PLAIN, nu, z);
}

/**
 * e^−|Im z| J_ν(z), which stays in range for large z. Otherwise as {@link besselJ}.
 *
 * @example
 * besselJScaled(0.5, { re: 1, im: 2 }); // 0.268859… + 0.000186881…i
 */
export function besselJScaled(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselJScaled', 'J', SCALED, nu, z);
}

/**
 * The derivative of {@link besselJ} by z.
 *
 * @example
 * besselJPrime(0.5, { re: 1, im: 2 }); // −0.132422… − 1.55825…i
 */
export function besselJPrime(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselJPrime', 'J', DERIVATIVE, nu, z);
}

/**
 * The Bessel function Y_ν(z), with the cut and accuracy of {@link besselJ}.
 *
 * @example
 * besselY(0.5, { re: 1, im: 2 }); // −0.0665157… + 1.95544…i
 */
export function besselY(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselY', 'Y', PLAIN, nu, z);
}

/**
 * e^−|Im z| Y_ν(z), which stays in range for large z. Otherwise as {@link besselY}.
 *
 * @example
 * besselYScaled(0.5, { re: 1, im: 2 }); // −0.00900192… + 0.26464…i
 */
export function besselYScaled(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselYScaled', 'Y', SCALED, nu, z);
}

/**
 * The derivative of {@link besselY} by z.
 *
 * @example
 * besselYPrime(0.5, { re: 1, im: 2 }); // 1.60218… − 0.207466…i
 */
export function besselYPrime(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselYPrime', 'Y', DERIVATIVE, nu, z);
}

/**
 * The modified Bessel function I_ν(z), with the cut and accuracy of {@link besselJ}.
 *
 * @example
 * besselI(0.5, { re: 1, im: 2 }); // 0.171624… + 0.774048…i
 */
export function besselI(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselI', 'I', PLAIN, nu, z);
}

/**
 * e^−|Re z| I_ν(z), which stays in range for large z. Otherwise as {@link besselI}.
 *
 * @example
 * besselIScaled(0.5, { re: 1, im: 2 }); // 0.0631369… + 0.284757…i
 */
export function besselIScaled(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselIScaled', 'I', SCALED, nu, z);
}

/**
 * The derivative of {@link besselI} by z.
 *
 * @example
 * besselIPrime(0.5, { re: 1, im: 2 }); // −0.163672… + 0.622083…i
 */
export function besselIPrime(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselIPrime', 'I', DERIVATIVE, nu, z);
}

/**
 * The modified Bessel function K_ν(z), with the cut and accuracy of {@link besselJ}.
 *
 * @example
 * besselK(0.5, { re: 1, im: 2 }); // −0.256548… − 0.171038…i
 */
export function besselK(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselK', 'K', PLAIN, nu, z);
}

/**
 * e^z K_ν(z), which stays in range for large z. Otherwise as {@link besselK}.
 *
 * @example
 * besselKScaled(0.5, { re: 1, im: 2 }); // 0.712966… − 0.440637…i
 */
export function besselKScaled(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselKScaled', 'K', SCALED, nu, z);
}

/**
 * The derivative of {@link besselK} by z.
 *
 * @example
 * besselKPrime(0.5, { re: 1, im: 2 }); // 0.31641… + 0.136832…i
 */
export function besselKPrime(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('besselKPrime', 'K', DERIVATIVE, nu, z);
}

/**
 * The Hankel function H⁽¹⁾_ν(z) = J + iY, with the cut and accuracy of {@link besselJ}.
 *
 * @example
 * hankel1(0.5, { re: 1, im: 2 }); // 0.0311771… − 0.0651348…i
 */
export function hankel1(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('hankel1', 'H1', PLAIN, nu, z);
}

/**
 * e^−iz H⁽¹⁾_ν(z), which stays in range for large z. Otherwise as {@link hankel1}.
 *
 * @example
 * hankel1Scaled(0.5, { re: 1, im: 2 }); // −0.280518… − 0.453888…i
 */
export function hankel1Scaled(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('hankel1Scaled', 'H1', SCALED, nu, z);
}

/**
 * The derivative of {@link hankel1} by z.
 *
 * @example
 * hankel1Prime(0.5, { re: 1, im: 2 }); // 0.0750441… + 0.043926…i
 */
export function hankel1Prime(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('hankel1Prime', 'H1', DERIVATIVE, nu, z);
}

/**
 * The Hankel function H⁽²⁾_ν(z) = J − iY, with the cut and accuracy of {@link besselJ}.
 *
 * @example
 * hankel2(0.5, { re: 1, im: 2 }); // 3.94205… + 0.0678966…i
 */
export function hankel2(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('hankel2', 'H2', PLAIN, nu, z);
}

/**
 * e^iz H⁽²⁾_ν(z), which stays in range for large z. Otherwise as {@link hankel2}.
 *
 * @example
 * hankel2Scaled(0.5, { re: 1, im: 2 }); // 0.280518… + 0.453888…i
 */
export function hankel2Scaled(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('hankel2Scaled', 'H2', SCALED, nu, z);
}

/**
 * The derivative of {@link hankel2} by z.
 *
 * @example
 * hankel2Prime(0.5, { re: 1, im: 2 }); // −0.339888… − 3.16043…i
 */
export function hankel2Prime(nu: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('hankel2Prime', 'H2', DERIVATIVE, nu, z);
}

/**
 * The spherical Bessel function jₙ(z) = √(π/2z) Jₙ₊½(z), with the accuracy of {@link besselJ}.
 *
 * @example
 * sphericalBesselJ(1, { re: 1, im: 2 }); // 0.747857… + 0.681792…i
 */
export function sphericalBesselJ(n: number | ComplexLike, z: number | ComplexLike): Complex {
  return spherical('J', toComplex('sphericalBesselJ', 'n', n), toComplex('sphericalBesselJ', 'z', z), PLAIN);
}

/**
 * The spherical Bessel function yₙ(z) = √(π/2z) Yₙ₊½(z), with the accuracy of {@link besselJ}.
 *
 * @example
 * sphericalBesselY(1, { re: 1, im: 2 }); // −0.684766… + 0.833399…i
 */
export function sphericalBesselY(n: number | ComplexLike, z: number | ComplexLike): Complex {
  return spherical('Y', toComplex('sphericalBesselY', 'n', n), toComplex('sphericalBesselY', 'z', z), PLAIN);
}

/**
 * The spherical Hankel function jₙ(z) + i yₙ(z), with the accuracy of {@link besselJ}.
 *
 * @example
 * sphericalHankel1(1, { re: 1, im: 2 }); // −0.0855419… − 0.00297363…i
 */
export function sphericalHankel1(n: number | ComplexLike, z: number | ComplexLike): Complex {
  return spherical('H1', toComplex('sphericalHankel1', 'n', n), toComplex('sphericalHankel1', 'z', z), PLAIN);
}

/**
 * The spherical Hankel function jₙ(z) − i yₙ(z), with the accuracy of {@link besselJ}.
 *
 * @example
 * sphericalHankel2(1, { re: 1, im: 2 }); // 1.58126… + 1.36656…i
 */
export function sphericalHankel2(n: number | ComplexLike, z: number | ComplexLike): Complex {
  return spherical('H2', toComplex('sphericalHankel2', 'n', n), toComplex('sphericalHankel2', 'z', z), PLAIN);
}
