// I and K of any order ν ≥ 0 in the right half-plane. Large orders take Debye's expansions (DLMF 10.41.3–4), with the
// second exponential of I past its Stokes line, and Olver's around the turning points ±iν (10.20.4, 10.20.6).
import { Complex } from '../../core/complex.js';
import { complexAiry } from '../complex/airy.js';
import { NOT_A_NUMBER, complexPolynomial, log1pOf, timesI } from '../complex/support.js';
import { HALF_PI, NEGLIGIBLE, SQRT_TWO_PI } from '../kernel/constants.js';
import { LARGE_ORDER, debyePolynomials, isHankelRange } from './expansions.js';
import { type Scaled, halfTurns, moderateI, moderateK, unscale } from './half-plane.js';
import { DEBYE_FROM } from './large-order.js';
import { OLVER_A, OLVER_B } from './olver-coefficients.js';

/** From this modulus on, Debye's series serve every order that Hankel's do not. */
const LARGE_ARGUMENT = 100;
/** Beyond this order, the rounding error of the exponent is no longer small. */
const PHASE_LOST = 1e13;
const DEFECT_SERIES_RADIUS = 0.5;
const DEFECT_SERIES_TERMS = 50;

/** Σ Uₖ(p)/νᵏ with p = ν/r. Negating r gives the alternating sum. */
function debyeSum(nu: number, r: Complex): Complex {
  const step = r.reciprocal();
  const p = step.multiply(nu);
  const square = p.multiply(p);
  const table = debyePolynomials();
  let power = new Complex(1);
  let sum = new Complex(0);
  for (let k = 1, last = 1; k < table.length; k++) {
    power = power.multiply(step);
    const term = power.multiply(complexPolynomial(table[k], square));
    sum = sum.add(term);
    if (last + term.abs() < NEGLIGIBLE) break;
    last = term.abs();
  }
  return sum.add(1);
}

function olverSum(table: readonly (readonly number[])[], zeta: Complex, nu: number): Complex {
  return table.reduceRight((sum, row) => sum.divide(nu * nu).add(complexPolynomial(row, zeta)), new Complex(0));
}

/** (atanh s − s)/s³, which is −ξ/(νs³). */
function inverseTangentDefect(s: Complex, xi: Complex, nu: number): Complex {
  const square = s.multiply(s);
  if (square.abs() > DEFECT_SERIES_RADIUS) return xi.divide(square.multiply(s).multiply(-nu));
  let sum = new Complex(0);
  for (let k = DEFECT_SERIES_TERMS; k >= 0; k--) sum = sum.multiply(square).add(1 / (2 * k + 3));
  return sum;
}

/** I is a multiple of J(−iw), and K of H⁽²⁾(−iw). */
function nearTurningPoint(isK: boolean, nu: number, w: Complex, s: Complex, xi: Complex): Scaled {
  const logRatio = inverseTangentDefect(s, xi, nu).multiply(1.5).log().divide(1.5);
  const zeta = s.multiply(s).multiply(logRatio.exp());
  const root = Math.cbrt(nu);
  const rotation = halfTurns(isK ? -2 / 3 : 0);
  const t = zeta.multiply(root * root).multiply(rotation);
  const a = olverSum(OLVER_A, zeta, nu)
    .divide(nu * nu)
    .add(1);
  const b = olverSum(OLVER_B, zeta, nu)
    .multiply(rotation)
    .divide(nu * root);
  const sum = complexAiry(false, false, false, t)
    .multiply(a)
    .add(complexAiry(false, true, false, t).multiply(b));
  const amplitude = logRatio
    .divide(4)
    .exp()
    .multiply(Math.SQRT2 / root);
  const turn = isK
    ? halfTurns(-nu / 2)
        .multiply(halfTurns(-1 / 6))
        .multiply(Math.PI)
    : halfTurns(nu / 2);
  const mantissa = sum
    .multiply(amplitude)
    .multiply(turn)
    .multiply(Complex.fromPolar(1, isK ? w.im : -w.im));
  return { mantissa, exponent: isK ? w.re : -w.re };
}

/** For w in the first quadrant. */
function byUniformExpansion(isK: boolean, nu: number, w: Complex): Scaled {
  const { re: x, im: y } = w;
  if (w.abs() < 1e-100 * nu)
    return { mantissa: Complex.fromPolar(1, (isK ? -nu : nu) * w.arg()), exponent: isK ? Infinity : -Infinity };
  if (nu > PHASE_LOST) return { mantissa: NOT_A_NUMBER, exponent: 0 };
  const r = new Complex((nu - y) * (nu + y) + x * x, Math.abs(2 * x * y)).sqrt();
  const excess = new Complex(nu * nu).divide(r.add(w));
  // ln of the growth of e^−w I, and the same measured from the turning point without the factor e^−w.
  const growth = excess.subtract(log1pOf(excess.add(nu).divide(w)).multiply(nu));
  const xi = growth.add(new Complex(x, y - HALF_PI * nu));
  if (xi.abs() < DEBYE_FROM && nu >= LARGE_ORDER) return nearTurningPoint(isK, nu, w, r.divide(nu), xi);
  const phase = Complex.fromPolar(1, growth.im);
  if (isK) {
    const mantissa = debyeSum(nu, r.negate())
      .multiply(phase.conjugate())
      .multiply(SQRT_TWO_PI / 2)
      .divide(r.sqrt());
    return { mantissa, exponent: -growth.re };
  }
  let sum = debyeSum(nu, r).multiply(phase);
  if (xi.im > 0 && xi.im > -xi.re && xi.re < DEBYE_FROM) {
    const second = timesI(halfTurns(nu)).multiply(debyeSum(nu, r.negate())).multiply(phase.conjugate());
    sum = sum.add(second.multiply(new Complex(x === 0 ? 0 : -2 * xi.re, -2 * y).exp()));
  }
  return { mantissa: sum.divide(r.sqrt().multiply(SQRT_TWO_PI)), exponent: growth.re };
}

/** e^w K_ν(w) or e^−w I_ν(w). */
function modified(isK: boolean, nu: number, w: Complex): Scaled {
  const size = w.abs();
  if (isHankelRange(nu, size) || (nu < LARGE_ORDER && size <= LARGE_ARGUMENT))
    return (isK ? moderateK : moderateI)(nu, w);
  const { mantissa, exponent } = byUniformExpansion(isK, nu, new Complex(Math.abs(w.re), Math.abs(w.im)));
  return { mantissa: w.im < 0 ? mantissa.conjugate() : mantissa, exponent };
}

/** α I_ν(w) + β K_ν(w), for ν ≥ 0 and Re w ≥ 0. */
export interface Combination {
  readonly nu: number;
  readonly w: Complex;
  readonly alpha: Complex;
  readonly beta: Complex;
}

/** A combination, or its derivative by w, times e^shift. */
export function combine({ nu, w, alpha, beta }: Combination, isPrime: boolean, shift: Complex): Complex {
  const terms: Complex[] = [];
  const include = (isK: boolean, order: number, weight: Complex, logWeight = 0): void => {
    if (weight.equals(0)) return;
    const { mantissa, exponent } = modified(isK, order, w);
    const scaled = { mantissa: mantissa.multiply(weight), exponent: exponent + logWeight };
    terms.push(unscale(scaled, isK ? shift.subtract(w) : shift.add(w)));
  };
  if (isPrime) {
    // ν/w, with a part of it in the exponent where it might overflow.
    const logWeight = w.abs() < 1e-50 ? 345 : 0;
    const ratio = new Complex(nu * Math.exp(-logWeight)).divide(w);
    include(true, nu, beta.multiply(ratio).negate(), logWeight);
    include(true, Math.abs(nu - 1), beta.negate());
    include(false, nu, alpha.multiply(ratio), logWeight);
    include(false, nu + 1, alpha);
  } else {
    include(true, nu, beta);
    include(false, nu, alpha);
  }
  // Infinities of opposite signs must not meet.
  return terms.find((term) => term.abs() === Infinity) ?? terms.reduce((sum, term) => sum.add(term), new Complex(0));
}
