// The beta function of complex arguments, with the large terms of Stirling's series cancelled analytically.
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { beta as realBeta } from '../gamma/beta.js';
import { STIRLING_FROM, isGammaPole } from '../gamma/gamma.js';
import { gamma, logGamma, reciprocalGamma, stirlingSeries } from './gamma.js';
import { log1pOf } from './support.js';

const isPole = (z: Complex): boolean => z.im === 0 && isGammaPole(z.re);
const suitsStirling = (z: Complex): boolean =>
  z.abs() >= STIRLING_FROM && (z.re >= 0 || Math.abs(z.im) >= STIRLING_FROM);

function logBetaOf(a: Complex, b: Complex): Complex {
  if (a.abs() > b.abs()) return logBetaOf(b, a);
  const sum = a.add(b);
  if (!(suitsStirling(b) && suitsStirling(sum) && Math.abs(sum.arg() - b.arg()) < 3)) {
    return logGamma(a).add(logGamma(b).subtract(logGamma(sum)));
  }
  const growth = log1pOf(a.divide(b)).multiply(b.subtract(0.5)).add(sum.log().subtract(1).multiply(a));
  return logGamma(a)
    .subtract(growth)
    .add(stirlingSeries(b).subtract(stirlingSeries(sum)));
}

/**
 * ln Γ(a) + ln Γ(b) − ln Γ(a + b), on the branches of {@link logGamma}. The error is a few units in the last place of
 * the result, or of ln Γ at the smaller argument; in the left half-plane near the axis, at the larger.
 *
 * @example
 * logBeta({ re: 1.7, im: 2.2 }, { re: 3.7, im: 0.4 }); // -3.280 - 2.659i
 */
export function logBeta(a: number | ComplexLike, b: number | ComplexLike): Complex {
  return logBetaOf(toComplex('logBeta', 'a', a), toComplex('logBeta', 'b', b));
}

/**
 * The beta function Γ(a) Γ(b)/Γ(a + b). Its relative error is the absolute error of {@link logBeta}.
 *
 * @example
 * beta({ re: 1, im: 1 }, 1); // 0.5 - 0.5i
 */
export function beta(a: number | ComplexLike, b: number | ComplexLike): Complex {
  const p = toComplex('beta', 'a', a);
  const q = toComplex('beta', 'b', b);
  if (p.im === 0 && q.im === 0) return new Complex(realBeta(p.re, q.re));
  if (isPole(p) || isPole(q)) return new Complex(Infinity);
  if (Math.max(p.abs(), q.abs()) < STIRLING_FROM)
    return gamma(p)
      .multiply(reciprocalGamma(p.add(q)))
      .multiply(gamma(q));
  return logBetaOf(p, q).exp();
}
