// Every cylinder function of complex argument, as a combination of I and K in the right half-plane (DLMF 10.27, 10.34).
// Complex orders are confluent hypergeometric functions of wide numbers (10.39.5–6).
import { Complex } from '../../core/complex.js';
import { NOT_A_NUMBER, isFiniteComplex, isLowerHalf, timesI, timesMinusI } from '../complex/support.js';
import { HALF_PI, SQRT_TWO_PI } from '../kernel/constants.js';
import * as wide from '../wide/functions.js';
import { kummer, tricomi } from '../wide/hypergeometric.js';
import { Wide, evaluate } from '../wide/number.js';
import { besselIPrime, besselJPrime, besselKPrime, besselYPrime, scaledIPrime, scaledKPrime } from './derivatives.js';
import { halfTurns } from './half-plane.js';
import { besselI, besselIScaled, besselK, besselKScaled } from './modified.js';
import { besselJ, besselY } from './ordinary.js';
import { type Combination, combine } from './uniform.js';

export type CylinderKind = 'J' | 'Y' | 'I' | 'K' | 'H1' | 'H2';

/** Which form of a function is wanted. A scaled derivative is the derivative times the function's scale factor. */
export interface Form {
  readonly scaled?: boolean;
  readonly derivative?: boolean;
}

const ZERO = new Complex(0);
const MIRROR = { J: 'J', Y: 'Y', I: 'I', K: 'K', H1: 'H2', H2: 'H1' } as const;

/** The real function of a kind and form. */
export function realCylinder(
  kind: 'J' | 'Y' | 'I' | 'K',
  { scaled, derivative }: Form,
): (nu: number, x: number) => number {
  if (kind === 'J') return derivative ? besselJPrime : besselJ;
  if (kind === 'Y') return derivative ? besselYPrime : besselY;
  if (kind === 'I') return derivative ? (scaled ? scaledIPrime : besselIPrime) : scaled ? besselIScaled : besselI;
  return derivative ? (scaled ? scaledKPrime : besselKPrime) : scaled ? besselKScaled : besselK;
}

/** The logarithm of the scale factor. */
function shiftOf(kind: CylinderKind, z: Complex): Complex {
  if (kind === 'H1') return timesMinusI(z);
  if (kind === 'H2') return timesI(z);
  return kind === 'K' ? z : new Complex(-Math.abs(kind === 'I' ? z.re : z.im));
}

/** α and β for I or K, with w = ±z. */
function modifiedWeights(kind: 'I' | 'K', order: number, isReflected: boolean): [Complex, Complex] {
  const turn = halfTurns(isReflected ? order : 0);
  if (kind === 'K') {
    return [new Complex(0, isReflected ? -Math.PI : 0), order < 0 ? turn : turn.conjugate()];
  }
  return [turn, turn.multiply(order < 0 ? -halfTurns(order).im / HALF_PI : 0)];
}

/** α and β for J, Y or a Hankel function, with w = −iz. Each is a product, so that its zeros are exact. */
function ordinaryWeights(kind: CylinderKind, order: number): [Complex, Complex] {
  const turn = halfTurns(order / 2);
  const back = turn.conjugate().divide(HALF_PI);
  const { re: cos, im: sin } = halfTurns(order);
  const ahead = turn.divide(HALF_PI);
  if (kind === 'H1') return [ZERO, timesMinusI(back)];
  if (kind === 'J') return [turn, ahead.multiply(order < 0 ? -sin : 0)];
  if (kind === 'Y') return [timesI(turn), order < 0 ? ahead.multiply(-cos) : back.negate()];
  return [turn.multiply(2), timesI(order < 0 ? ahead.multiply(new Complex(cos, sin)) : back)];
}

/** The function, or its derivative by z, times `factor`, for Im z ≥ 0. */
function combinationOf(kind: CylinderKind, order: number, z: Complex, isPrime: boolean, factor: Complex): Combination {
  const isModified = kind === 'I' || kind === 'K';
  const isReflected = z.re < 0;
  const direction = isModified ? new Complex(isReflected ? -1 : 1) : new Complex(0, -1);
  const w = isModified ? new Complex(Math.abs(z.re), isReflected ? -z.im : z.im) : timesMinusI(z);
  const [alpha, beta] = isModified ? modifiedWeights(kind, order, isReflected) : ordinaryWeights(kind, order);
  const weight = isPrime ? factor.multiply(direction) : factor;
  return { nu: Math.abs(order), w, alpha: alpha.multiply(weight), beta: beta.multiply(weight) };
}

function onRealAxis(kind: CylinderKind, order: number, x: number, form: Form): Complex {
  if (kind !== 'H1' && kind !== 'H2') return new Complex(realCylinder(kind, form)(order, x), 0);
  const y = realCylinder('Y', form)(order, x);
  return new Complex(realCylinder('J', form)(order, x), kind === 'H1' ? y : -y);
}

/** The function of complex order for Im z ≥ 0, times e^shift. */
function wideCylinder(kind: CylinderKind, nu: Wide, z: Wide, shift: Wide): Wide {
  const isModified = kind === 'I' || kind === 'K';
  const w = isModified ? z : z.timesI().negate();
  const twice = w.scale(1);
  const logTwice = wide.log(twice, 1);
  const common = wide.exp(logTwice.multiply(nu).add(shift.subtract(w)));
  const a = nu.add(0.5);
  const i = (): Wide =>
    kummer(a, a.scale(1), twice)
      .multiply(wide.reciprocalGamma(nu.add(1)))
      .multiply(wide.exp(wide.log(Wide.from(0.25)).multiply(nu)));
  const k = (): Wide => tricomi(a, a.scale(1), twice, logTwice).divide(wide.reciprocalGamma(Wide.from(0.5)));
  if (isModified) return common.multiply(kind === 'I' ? i() : k());
  const turn = wide.halfTurns(nu.scale(-1));
  const j = kind === 'H1' ? Wide.from(0) : i().multiply(turn);
  if (kind === 'J') return common.multiply(j);
  const first = k().divide(turn.multiply(wide.pi()).timesI()).scale(1);
  return common.multiply(
    kind === 'H1' ? first : kind === 'Y' ? j.subtract(first).timesI() : j.scale(1).subtract(first),
  );
}

function ofComplexOrder(kind: CylinderKind, order: Complex, z: Complex, form: Form, isSpherical: boolean): Complex {
  if (z.equals(0)) return (kind === 'J' || kind === 'I') && order.re > (form.derivative ? 1 : 0) ? ZERO : NOT_A_NUMBER;
  return evaluate(() => {
    const [given, x] = [Wide.from(order), Wide.from(z)];
    const nu = isSpherical ? given.add(0.5) : given;
    const shift = Wide.from(form.scaled ? shiftOf(kind, z) : 0);
    let value = wideCylinder(kind, nu, x, shift);
    if (form.derivative) {
      const above = wideCylinder(kind, nu.add(1), x, shift);
      value = value
        .multiply(given)
        .divide(x)
        .add(kind === 'I' ? above : above.negate());
    }
    return isSpherical
      ? value.multiply(
          wide.exp(
            wide
              .log(wide.pi())
              .subtract(wide.log(x.scale(1), 1))
              .scale(-1),
          ),
        )
      : value;
  });
}

/** The function of real order, times `factor`, for finite z ≠ 0 with Im z ≥ 0. */
function ofRealOrder(kind: CylinderKind, order: number, z: Complex, form: Form, factor: Complex): Complex {
  const isPrime = form.derivative === true;
  return combine(combinationOf(kind, order, z, isPrime, factor), isPrime, form.scaled ? shiftOf(kind, z) : ZERO);
}

/** A cylinder function of any kind, order and form, on its principal branch. */
export function cylinder(kind: CylinderKind, order: Complex, z: Complex, form: Form): Complex {
  if (isLowerHalf(z)) return cylinder(MIRROR[kind], order.conjugate(), z.conjugate(), form).conjugate();
  if (order.im === 0 && z.im === 0) {
    const isEntire = (kind === 'J' || kind === 'I') && Number.isInteger(order.re);
    const hasPhase = form.scaled && (kind === 'H1' || kind === 'H2') && z.re > 0 && z.re < Infinity;
    if ((z.re >= 0 || isEntire) && !hasPhase) return onRealAxis(kind, order.re, z.re, form);
  }
  if (!(isFiniteComplex(order) && isFiniteComplex(z))) return NOT_A_NUMBER;
  return order.im === 0
    ? ofRealOrder(kind, order.re, z, form, new Complex(1))
    : ofComplexOrder(kind, order, z, form, false);
}

/** The spherical function of the same kind off the origin, or off the real axis where a real one exists. */
export function offAxisSpherical(kind: CylinderKind, order: Complex, z: Complex, form: Form): Complex {
  if (isLowerHalf(z)) return offAxisSpherical(MIRROR[kind], order.conjugate(), z.conjugate(), form).conjugate();
  if (!(isFiniteComplex(order) && isFiniteComplex(z))) return NOT_A_NUMBER;
  if (order.im !== 0) return ofComplexOrder(kind, order, z, form, true);
  const n = order.re;
  const factor = z
    .sqrt()
    .reciprocal()
    .multiply(SQRT_TWO_PI / 2);
  const at = (k: number, weight: Complex): Complex => ofRealOrder(kind, k + 0.5, z, { scaled: form.scaled }, weight);
  if (!form.derivative) return at(n, factor);
  if (n === 0) return at(1, factor.negate());
  // DLMF 10.51.1–2. The form without a division by z holds also where the function itself underflows.
  if (Math.abs(n) < 1)
    return at(n, factor.multiply(n))
      .divide(z)
      .subtract(at(n + 1, factor));
  const below = at(n - 1, factor.multiply(n / (2 * n + 1)));
  const above = at(n + 1, factor.multiply(-(n + 1) / (2 * n + 1)));
  return below.abs() === Infinity && above.abs() === Infinity ? (n > 0 ? above : below) : below.add(above);
}
