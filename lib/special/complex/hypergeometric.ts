// Hypergeometric and Whittaker functions with every argument complex. A series that double-double can sum is
// summed so; all else goes to wide numbers.
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { isGammaPole } from '../gamma/gamma.js';
import * as real from '../hypergeometric/confluent.js';
import { hypergeometric2F1 as real2F1 } from '../hypergeometric/gauss.js';
import { ComplexDoubleDouble, extendedSeries } from '../hypergeometric/complex-series.js';
import { log } from '../wide/functions.js';
import { gauss, kummer, tricomi } from '../wide/hypergeometric.js';
import { Wide, evaluate } from '../wide/number.js';
import { NOT_A_NUMBER, isFiniteComplex, isLowerHalf } from './support.js';

/** Exponents up to this size cannot leave the range. */
const SERIES_RANGE = 600;
const POLE = Object.freeze(new Complex(Infinity, 0));

const isPole = (z: Complex): boolean => z.im === 0 && isGammaPole(z.re);
const meetsPole = (a: Complex, c: Complex): boolean => isPole(c) && !(isPole(a) && a.re >= c.re);
const areReal = (list: readonly Complex[]): boolean => list.every((z) => z.im === 0);

const extend = (z: Complex): ComplexDoubleDouble => new ComplexDoubleDouble(z);

/** Whittaker's M from the series, or from Kummer's transformation of it in the left half-plane. */
function whittakerSeries(kappa: Complex, mu: Complex, z: Complex): Complex | undefined {
  const lower = extend(mu.multiply(2)).add(1, 0);
  const sign = z.re < 0 && !isPole(lower.round()) ? -1 : 1;
  const upper = extend(mu)
    .add(0.5, 0)
    .add(-sign * kappa.re, -sign * kappa.im);
  const power = z.log().multiply(mu.add(0.5));
  const sum =
    Math.abs(power.re) + z.abs() < SERIES_RANGE ? extendedSeries([upper], lower, z.multiply(sign)) : undefined;
  return sum?.multiply(power.exp().multiply(z.multiply(-sign / 2).exp()));
}

/** A formula for Im z ≥ 0, z being the last argument, extended to the lower half-plane by reflection. */
function inWideNumbers(formula: (...wide: Wide[]) => Wide, ...given: Complex[]): Complex {
  if (isLowerHalf(given[given.length - 1]))
    return inWideNumbers(formula, ...given.map((z) => z.conjugate())).conjugate();
  return given.every(isFiniteComplex) ? evaluate(() => formula(...given.map((z) => Wide.from(z)))) : NOT_A_NUMBER;
}

function checked(where: string, given: Record<string, unknown>): Complex[] {
  return Object.entries(given).map(([name, value]) => toComplex(where, name, value));
}

/**
 * Kummer's function M(a, b, z) = 1F1(a; b; z), to a few units in the last place of its modulus. It is infinite where b
 * is 0, −1, −2, …, unless the series ends first, and may be NaN when a parameter is past a few hundred.
 *
 * @example
 * hypergeometric1F1(1, 2, { re: 0, im: Math.PI }); // 2i/π
 */
export function hypergeometric1F1(a: number | ComplexLike, b: number | ComplexLike, z: number | ComplexLike): Complex {
  const [p, q, x] = checked('hypergeometric1F1', { a, b, z });
  if (areReal([p, q, x])) return new Complex(real.hypergeometric1F1(p.re, q.re, x.re));
  if (meetsPole(p, q)) return POLE;
  return extendedSeries([extend(p)], extend(q), x) ?? inWideNumbers(kummer, p, q, x);
}

/**
 * Tricomi's function U(a, b, z), cut along the negative real axis, to the last place of its modulus. It is NaN at z = 0
 * for complex parameters, and possibly when a parameter is past a few hundred.
 *
 * @example
 * hypergeometricU(1, 2, { re: 0, im: 2 }); // 1/z
 */
export function hypergeometricU(a: number | ComplexLike, b: number | ComplexLike, z: number | ComplexLike): Complex {
  const [p, q, x] = checked('hypergeometricU', { a, b, z });
  if (areReal([p, q, x]) && x.re >= 0) return new Complex(real.hypergeometricU(p.re, q.re, x.re));
  return inWideNumbers((u, v, w) => tricomi(u, v, w, log(w, 1)), p, q, x);
}

/**
 * Gauss's function 2F1(a, b; c; z), cut along z > 1, where the sign of a zero `im` picks the side. Accuracy, poles and
 * limits are as for {@link hypergeometric1F1}.
 *
 * @example
 * hypergeometric2F1(1, 1, 2, { re: 2, im: 0 }); // iπ/2
 */
export function hypergeometric2F1(
  a: number | ComplexLike,
  b: number | ComplexLike,
  c: number | ComplexLike,
  z: number | ComplexLike,
): Complex {
  const [p, q, r, x] = checked('hypergeometric2F1', { a, b, c, z });
  if (areReal([p, q, r, x]) && x.re <= 1) return new Complex(real2F1(p.re, q.re, r.re, x.re));
  if (meetsPole(p, r) && meetsPole(q, r)) return POLE;
  const excess = r.re - p.re - q.re;
  if (x.equals(1) && excess <= 0 && !isPole(p) && !isPole(q)) return excess < 0 ? POLE : NOT_A_NUMBER;
  return extendedSeries([extend(p), extend(q)], extend(r), x) ?? inWideNumbers(gauss, p, q, r, x);
}

/**
 * Whittaker's M_κ,μ(z) = e^(−z/2) z^(½ + μ) M(½ + μ − κ, 1 + 2μ, z), cut along the negative real axis. The error is a
 * few units in the last place times the condition number. Poles and limits are those of {@link hypergeometric1F1}.
 *
 * @example
 * whittakerM(0, 0.5, { re: 0, im: 2 }); // 2i sin 1
 */
export function whittakerM(kappa: number | ComplexLike, mu: number | ComplexLike, z: number | ComplexLike): Complex {
  const [k, m, x] = checked('whittakerM', { kappa, mu, z });
  if (areReal([k, m, x]) && x.re >= 0) return new Complex(real.whittakerM(k.re, m.re, x.re));
  if (meetsPole(m.add(0.5).subtract(k), m.multiply(2).add(1))) return POLE;
  if (x.equals(0) && isFiniteComplex(k) && Math.abs(m.re + 0.5) > 0) return m.re > -0.5 ? new Complex(0) : POLE;
  return whittakerSeries(k, m, x) ?? inWideNumbers((u, v, w) => real.wideWhittaker(false, u, v, w), k, m, x);
}

/**
 * Whittaker's W_κ,μ(z) = e^(−z/2) z^(½ + μ) U(½ + μ − κ, 1 + 2μ, z), with the cut, accuracy and limits of
 * {@link hypergeometricU}.
 *
 * @example
 * whittakerW(0, 0.5, { re: 0, im: 2 }); // e^−i
 */
export function whittakerW(kappa: number | ComplexLike, mu: number | ComplexLike, z: number | ComplexLike): Complex {
  const [k, m, x] = checked('whittakerW', { kappa, mu, z });
  if (areReal([k, m, x]) && x.re >= 0) return new Complex(real.whittakerW(k.re, m.re, x.re));
  return inWideNumbers((u, v, w) => real.wideWhittaker(true, u, v, w), k, m, x);
}
