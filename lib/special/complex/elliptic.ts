// Elliptic integrals of complex argument by Carlson's duplication (DLMF 19.26), and the Jacobi functions from real
// ones by the addition theorem and the imaginary transformation (DLMF 22.6, 22.8).
import { Complex, type ComplexLike, toComplex } from '../../core/complex.js';
import { MAX_DUPLICATIONS } from '../elliptic/carlson.js';
import { type JacobiElliptic, jacobiByComplement } from '../elliptic/jacobi.js';
import { cos, sin } from './exponential.js';
import { NOT_A_NUMBER, isFiniteComplex } from './support.js';

/** With arguments this close, the terms of the series beyond the third degree are below rounding. */
const SERIES_RADIUS = 1e-4;

/** The series of R_F (z counted once) or of R_D (three times), to the third degree in the deviations from the mean. */
function nearlyEqual(x: Complex, y: Complex, z: Complex, isSecondKind: boolean): Complex {
  const weight = isSecondKind ? 3 : 1;
  const mean = z.add(
    x
      .subtract(z)
      .add(y.subtract(z))
      .divide(2 + weight),
  );
  let squares = new Complex(0);
  let cubes = new Complex(0);
  for (const [i, argument] of [x, y, z].entries()) {
    const deviation = mean.subtract(argument).divide(mean);
    const square = deviation.multiply(deviation).multiply(i === 2 ? weight : 1);
    squares = squares.add(square);
    cubes = cubes.add(square.multiply(deviation));
  }
  const series = squares.multiply(isSecondKind ? 3 / 28 : 1 / 20).add(cubes.divide(isSecondKind ? 18 : 42));
  const value = series.add(1).divide(mean.sqrt());
  return isSecondKind ? value.divide(mean) : value;
}

/** R_F and R_D, which share their duplications. */
function firstAndSecondKind(x: Complex, y: Complex, z: Complex): [Complex, Complex] {
  if (![x, y, z].every(isFiniteComplex)) return [NOT_A_NUMBER, NOT_A_NUMBER];
  const infinity = new Complex(Infinity);
  if ([x, y, z].filter((w) => w.equals(0)).length > 1) return [infinity, infinity];
  const isSingular = z.equals(0);
  let weight = 1;
  let sum = new Complex(0);
  for (let k = 0; k < MAX_DUPLICATIONS; k++) {
    if (Math.max(x.subtract(z).abs(), y.subtract(z).abs()) < SERIES_RADIUS * z.abs()) break;
    // (x + λ)/4 as a product, which does not cancel where two arguments lie on opposite sides of the cut.
    const [a, b, c] = [x.sqrt(), y.sqrt(), z.sqrt()];
    const [ab, bc, ca] = [a.add(b).divide(2), b.add(c).divide(2), c.add(a).divide(2)];
    [x, y, z] = [ab.multiply(ca), ab.multiply(bc), bc.multiply(ca)];
    sum = sum.add(new Complex(0.75 * weight).divide(z).divide(c));
    weight /= 4;
  }
  return [nearlyEqual(x, y, z, false), isSingular ? infinity : sum.add(nearlyEqual(x, y, z, true).multiply(weight))];
}

/**
 * Carlson's R_F for finite arguments in the plane cut along the negative real axis, to a few units in the last place.
 *
 * @example
 * carlsonRF({ re: 0, im: 1 }, { re: 0, im: -1 }, 0); // 1.8540746773013719
 */
export function carlsonRF(x: number | ComplexLike, y: number | ComplexLike, z: number | ComplexLike): Complex {
  const where = 'carlsonRF';
  return firstAndSecondKind(toComplex(where, 'x', x), toComplex(where, 'y', y), toComplex(where, 'z', z))[0];
}

/**
 * Carlson's R_D, with the domain and accuracy of {@link carlsonRF}.
 *
 * @example
 * carlsonRD({ re: 0, im: 1 }, { re: 0, im: -1 }, 2); // 0.6593385415422
 */
export function carlsonRD(x: number | ComplexLike, y: number | ComplexLike, z: number | ComplexLike): Complex {
  const where = 'carlsonRD';
  return firstAndSecondKind(toComplex(where, 'x', x), toComplex(where, 'y', y), toComplex(where, 'z', z))[1];
}

/**
 * Bulirsch's el2, ∫₀ᶻ (a + b t²)/((1 + t²) √((1 + t²)(1 + mc t²))) dt along a straight line, for |z| < 10¹⁰⁰ and real
 * mc = 1 − m. With z = tan φ, (a, b) = (1, 1) gives F(φ, m) and (1, mc) gives E(φ, m). The error is a few units in the
 * last place of max(|a|, |b|) F.
 *
 * @example
 * bulirschEl2({ re: 1, im: 1 }, 0.5, 1, 1); // 1.0667 + 0.5027i
 */
export function bulirschEl2(z: number | ComplexLike, mc: number, a: number, b: number): Complex {
  const w = toComplex('bulirschEl2', 'z', z);
  if (!(w.abs() < 1e100)) return NOT_A_NUMBER;
  const square = new Complex((w.re - w.im) * (w.re + w.im), 2 * w.re * w.im);
  const [first, second] = firstAndSecondKind(new Complex(1), square.multiply(Number(mc)).add(1), square.add(1));
  const value = first.multiply(Number(a));
  return (a === b ? value : value.add(second.multiply(square).multiply((b - a) / 3))).multiply(w);
}

function jacobi(where: string, z: unknown, m: number): JacobiElliptic<Complex> {
  const w = toComplex(where, 'z', z);
  if (m === 0) return { sn: sin(w), cn: cos(w), dn: new Complex(1 + 0 * w.abs(), 0) };
  const { sn: s, cn: c, dn: d } = jacobiByComplement(w.re, 1 - m);
  const { sn: s1, cn: c1, dn: d1 } = jacobiByComplement(w.im, m);
  const denominator = c1 * c1 + m * s * s * s1 * s1;
  return {
    sn: new Complex(s * d1, c * d * s1 * c1).divide(denominator),
    cn: new Complex(c * c1, -s * d * s1 * d1).divide(denominator),
    dn: new Complex(d * c1 * d1, -m * s * c * s1).divide(denominator),
  };
}

/**
 * sn, cn and dn together, for complex z and any real parameter m = k². The error is that of a change of z by a few
 * units in its last place.
 *
 * @example
 * const { sn, cn, dn } = jacobiElliptic({ re: 1, im: 1 }, 0.5);
 */
export function jacobiElliptic(z: number | ComplexLike, m: number): JacobiElliptic<Complex> {
  return jacobi('jacobiElliptic', z, m);
}

/**
 * The Jacobi elliptic function sn(z, m), with the domain and accuracy of {@link jacobiElliptic}.
 *
 * @example
 * jacobiSn({ re: 1, im: 1 }, 0); // sin(1 + i)
 */
export function jacobiSn(z: number | ComplexLike, m: number): Complex {
  return jacobi('jacobiSn', z, m).sn;
}

/**
 * The Jacobi elliptic function cn(z, m), with the domain and accuracy of {@link jacobiElliptic}.
 *
 * @example
 * jacobiCn({ re: 1, im: 1 }, 0); // cos(1 + i)
 */
export function jacobiCn(z: number | ComplexLike, m: number): Complex {
  return jacobi('jacobiCn', z, m).cn;
}

/**
 * The Jacobi elliptic function dn(z, m), with the domain and accuracy of {@link jacobiElliptic}.
 *
 * @example
 * jacobiDn({ re: 1, im: 1 }, 1); // 1/cosh(1 + i)
 */
export function jacobiDn(z: number | ComplexLike, m: number): Complex {
  return jacobi('jacobiDn', z, m).dn;
}
