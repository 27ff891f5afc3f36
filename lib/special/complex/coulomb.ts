// Coulomb functions of complex order, charge and argument.
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import type { Form } from '../bessel/cylinder.js';
import { realCoulomb } from '../coulomb/coulomb.js';
import { type CoulombKind, wideCoulomb } from '../coulomb/wide.js';
import { logGamma } from './gamma.js';
import { timesI, timesMinusI } from './support.js';

/** Any kind and form. Real arguments take the quicker real methods. */
export function coulomb(kind: CoulombKind, l: Complex, eta: Complex, z: Complex, form: Form): Complex {
  if (!(l.im === 0 && eta.im === 0 && z.im === 0 && l.re > -1 && z.re >= 0)) return wideCoulomb(kind, l, eta, z, form);
  const part = (isG: boolean): number => realCoulomb(isG, form.derivative === true, l.re, eta.re, z.re);
  if (kind === 'F' || kind === 'G') return new Complex(part(kind === 'G'));
  const sign = kind === 'H+' ? 1 : -1;
  const value = new Complex(part(true), sign * part(false));
  return form.scaled && z.re > 0 ? value.multiply(Complex.fromPolar(1, -sign * z.re)) : value;
}

function checked(where: string, kind: CoulombKind, l: unknown, eta: unknown, z: unknown): Complex {
  return coulomb(kind, toComplex(where, 'l', l), toComplex(where, 'eta', eta), toComplex(where, 'z', z), {});
}

/**
 * The Coulomb phase shift σₗ(η) = (ln Γ(l + 1 + iη) − ln Γ(l + 1 − iη))/2i, on the continuous branch of ln Γ. Its error
 * is a few units in the last place of those logarithms.
 *
 * @example
 * coulombPhase(0, 1); // −0.301640… + 0i
 */
export function coulombPhase(l: number | ComplexLike, eta: number | ComplexLike): Complex {
  const power = toComplex('coulombPhase', 'l', l).add(1);
  const charge = timesI(toComplex('coulombPhase', 'eta', eta));
  return timesMinusI(logGamma(power.add(charge)).subtract(logGamma(power.subtract(charge)))).divide(2);
}

/**
 * The regular Coulomb function Fₗ(η, z), cut along the negative real axis. Complex arguments are computed in multiple
 * precision, to the last place of the modulus. It is NaN where l + 1 ± iη or 2l + 2 is a pole of Γ, at z = 0 for
 * complex l or η, and possibly when |l| or |η| is in the hundreds.
 *
 * @example
 * coulombF(0, 0, { re: 1, im: 2 }); // sin z
 */
export function coulombF(l: number | ComplexLike, eta: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('coulombF', 'F', l, eta, z);
}

/**
 * The irregular Coulomb function Gₗ(η, z); see {@link coulombF}.
 *
 * @example
 * coulombG(0, 0, { re: 1, im: 2 }); // cos z
 */
export function coulombG(l: number | ComplexLike, eta: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('coulombG', 'G', l, eta, z);
}

/**
 * The outgoing Coulomb function H⁺ = G + iF, accurate also where it is far smaller than they; see {@link coulombF}.
 *
 * @example
 * coulombHPlus(0, 0, { re: 1, im: 2 }); // e^iz
 */
export function coulombHPlus(l: number | ComplexLike, eta: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('coulombHPlus', 'H+', l, eta, z);
}

/**
 * The incoming Coulomb function H⁻ = G − iF, accurate also where it is far smaller than they; see {@link coulombF}.
 *
 * @example
 * coulombHMinus(0, 0, { re: 1, im: 2 }); // e^−iz
 */
export function coulombHMinus(l: number | ComplexLike, eta: number | ComplexLike, z: number | ComplexLike): Complex {
  return checked('coulombHMinus', 'H-', l, eta, z);
}
