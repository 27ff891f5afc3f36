// Orthonormal spherical harmonics (DLMF 14.30.1).
import { Complex } from '../../core/complex.js';
import { productError } from '../../core/error-free.js';
import { SQRT_TWO_PI } from '../kernel/constants.js';
import { normalizedFerrers, setAngle, setCosine } from '../legendre/recurrence.js';

function harmonic(l: number, m: number, phi: number): Complex {
  const angle = m * phi;
  const lost = Complex.fromPolar(normalizedFerrers(l, m) / SQRT_TWO_PI, productError(m, phi, angle));
  return Complex.fromPolar(1, angle).multiply(lost);
}

/**
 * The orthonormal spherical harmonic Y_l^m(θ, φ) with the Condon–Shortley phase; θ is the polar angle and φ the
 * azimuth. It is 0 for |m| > l, and NaN unless l, from 0 to 10⁶, and m are integers. Nothing overflows, and the error
 * is a few units in the last place times the condition number.
 *
 * @example
 * sphericalHarmonic(1, 0, 0, 0); // √(3/4π)
 */
export function sphericalHarmonic(l: number, m: number, theta: number, phi: number): Complex {
  setAngle(theta);
  return harmonic(l, m, phi);
}

/**
 * {@link sphericalHarmonic} in terms of x = cos θ; NaN for |x| > 1.
 *
 * @example
 * sphericalHarmonicOfCosine(1, 0, 1, 0); // √(3/4π)
 */
export function sphericalHarmonicOfCosine(l: number, m: number, x: number, phi: number): Complex {
  setCosine(x);
  return harmonic(l, m, phi);
}
