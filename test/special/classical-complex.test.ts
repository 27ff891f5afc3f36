// Branch cuts, signed zeros, poles and symmetries of the complex classical functions.
import { Complex } from '../../lib/core/index.js';
import * as complex from '../../lib/special/complex/classical.js';
import { sampler } from '../support/sample.js';

const { PI, LN2 } = Math;
const INF = Infinity;
const z = (re, im) => new Complex(re, im);
const ACOSH_2 = Math.acosh(2);
const UNARY = Object.keys(complex).filter((name) => complex[name].length === 1);

test.each([
  ['sqrt', -4, [0, 2]],
  ['cbrt', -8, [1, Math.sqrt(3)]],
  ['log', -1, [0, PI]],
  ['log10', -1000, [3, PI / Math.LN10]],
  ['log1p', -3, [LN2, PI]],
  ['asin', 2, [PI / 2, ACOSH_2]],
  ['asin', -2, [-PI / 2, ACOSH_2]],
  ['acos', 2, [0, -ACOSH_2]],
  ['acos', -2, [PI, -ACOSH_2]],
  ['acosh', 0.5, [0, PI / 3]],
  ['acosh', -2, [ACOSH_2, PI]],
  ['atanh', 2, [Math.log(3) / 2, PI / 2]],
  ['atanh', -2, [-Math.log(3) / 2, PI / 2]],
  ['logGamma', -2.5, [Math.log((8 * Math.sqrt(PI)) / 15), -3 * PI]],
  ['expIntegralE1', -1, [-1.8951178163559368, -PI]],
  ['expIntegralEi', -1, [-0.21938393439552029, PI]],
  ['dilog', 2, [(PI * PI) / 4, PI * LN2]],
  ['lambertW', -PI / 2, [0, PI / 2]],
])('%s at %d takes the side of its cut from the sign of zero', (name, x, [re, im]) => {
  for (const side of [0, -0, 1e-100, -1e-100]) {
    expect(complex[name](z(x, side))).toBeNear([re, 1 / side > 0 ? im : -im], 1e-15, 5e-16);
  }
});

test('the cuts of asinh, atan and the polylogarithms follow the sign of zero', () => {
  for (const sign of [1, -1]) {
    expect(complex.asinh(z(sign * 0, 2))).toBeNear([sign * ACOSH_2, PI / 2], 1e-15);
    expect(complex.atan(z(sign * 0, 2))).toBeNear([(sign * PI) / 2, Math.log(3) / 2], 1e-15);
    for (const x of [1.5, 3, 50]) {
      expect(complex.polylog(4, z(x, sign * 0)).im).toBeNear((sign * PI * Math.log(x) ** 3) / 6, 1e-13);
    }
  }
});

test.each([
  ['exp', z(-INF, 0), [0, 0]],
  ['expm1', z(-0, -0), [-0, -0]],
  ['exprel', z(0, 0), [1, 0]],
  ['sin', z(-0, 0), [-0, 0]],
  ['cos', z(0, 0), [1, -0]],
  ['sinh', z(-INF, 0), [-INF, 0]],
  ['cosh', z(800, -0), [INF, -0]],
  ['tanh', z(INF, INF), [1, 0]],
  ['tan', z(1, 1000), [0, 1]],
  ['cot', z(0, 0), [INF, -0]],
  ['asin', z(-0, -0), [-0, -0]],
  ['acos', z(-INF, 1), [PI, -INF]],
  ['acosh', z(INF, INF), [INF, PI / 4]],
  ['atanh', z(1, 0), [INF, 0]],
  ['atanh', z(-INF, -1), [-0, -PI / 2]],
  ['gamma', z(-3, 0), [INF, 0]],
  ['gamma', z(1, 1e200), [0, 0]],
  ['reciprocalGamma', z(-3, 0), [0, 0]],
  ['digamma', z(INF, 1), [INF, 0]],
  ['erf', z(-INF, -0), [-1, -0]],
  ['erfc', z(-40, 0), [2, -0]],
  ['erfi', z(30, 0), [INF, 0]],
  ['faddeeva', z(0, -30), [INF, 0]],
  ['expIntegralE1', z(INF, 1), [0, 0]],
  ['zeta', z(1, 0), [INF, 0]],
  ['zeta', z(0.5, 1e7), [NaN, NaN]],
  ['lambertW', z(0, 0), [0, 0]],
])('%s(%s) is exact', (name, argument, expected) => {
  const { re, im } = complex[name](argument);
  expect([re, im]).toEqual(expected);
});

test('a part overflows only if its true value does', () => {
  const large = Math.exp(355) * Math.cos(1.5) * Math.exp(355);
  expect(complex.exp(z(710, 1.5))).toBeNear([large, INF], 1e-15);
  expect(complex.cosh(z(-710, 1.5)).re).toBeNear(large / 2, 1e-15);
  expect(complex.exprel(z(712, 0)).re).toBeNear((Math.exp(356) / 712) * Math.exp(356), 1e-15);
});

test('small parts keep their relative accuracy', () => {
  expect(complex.expm1(z(0, 1e-10))).toBeNear([-5e-21, 1e-10], 1e-15);
  expect(complex.log1p(z(0, 1e-10))).toBeNear([5e-21, 1e-10], 1e-15);
  expect(complex.atanh(z(1, 1e-200)).re).toBeNear(Math.log(2e200) / 2, 1e-15);
  expect(complex.faddeeva(z(5, 1e-200)).re).toBeNear(Math.exp(-25), 1e-15);
});

test.each(UNARY)('%s commutes with conjugation, passes NaN through, and refuses other types', (name) => {
  const f = complex[name];
  const mirror = name === 'faddeeva' ? z(-1.3, 0.7) : z(1.3, -0.7);
  expect(f(mirror)).toBeNear(f({ re: 1.3, im: 0.7 }).conjugate(), 1e-15);
  expect(f(0.7)).toBeNear(f(z(0.7, 1e-30)), 1e-14, 1e-15);
  expect(f(z(NaN, NaN)).re).toBeNaN();
  expect(() => f('1')).toFailWith('ERR_ARGUMENT', new RegExp(`^${name}: `));
});

test('pow and atan2 extend the real functions', () => {
  expect(complex.pow(z(1, 1), 4)).toBeNear([-4, 0]);
  expect([complex.pow(0, 0), complex.pow(2, 10), complex.pow(0, z(1, 1))]).toBeNear([1, 0, 1024, 0, 0, 0]);
  expect(complex.atan2(1, -1)).toBeNear([0.75 * PI, 0]);
  expect(complex.atan2(z(-1, 1), 0)).toBeNear([-PI / 2, 0]);
});

test('every branch of W satisfies w + ln w = ln z + 2πik', () => {
  const random = sampler(3);
  for (let trial = 0; trial < 20_000; trial++) {
    const k = Math.round(1.9 * random());
    const point = Complex.fromPolar(trial % 2 ? 2 + 2 * random() : 10 ** (300 * random() ** 9), PI * random());
    const w = complex.lambertWBranch(k, point);
    const gap = w
      .add(w.log())
      .subtract(point.log())
      .subtract(z(0, 2 * PI * k));
    if (!(gap.abs() < 1e-12)) throw new Error(`branch ${k} at ${point} gives ${w}`);
  }
  expect(complex.lambertWBranch(-1, -0.1)).toBeNear([-3.577152063957297, 0], 1e-15);
  expect(complex.lambertWBranch(0.5, 1).re).toBeNaN();
});

test('polylogarithms have their closed forms and limits on the order', () => {
  expect(complex.polylog(0, z(0, 1))).toBeNear([-0.5, 0.5]);
  expect(complex.polylog(1, z(0, 1))).toBeNear([-LN2 / 2, PI / 4], 1e-15);
  expect(complex.nielsenPolylog(2, 2, 1)).toBeNear([PI ** 4 / 360, 0], 1e-14);
  expect([complex.polylog(51, 0.5), complex.nielsenPolylog(5, 4, 0.5), complex.polygamma(-1, 1)]).toBeNear(
    Array(6).fill(NaN),
  );
});

test('beta and logBeta agree with B(a, 1) = 1/a', () => {
  expect(complex.beta(z(1, 1), 1)).toBeNear([0.5, -0.5], 3e-15);
  expect(complex.logBeta(z(1e12, 1e12), 1)).toBeNear(z(1e12, 1e12).log().negate(), 1e-15);
  expect(complex.beta(-1, z(1, 1)).re).toBe(INF);
});

test('℘ satisfies its differential equation on the lemniscatic lattice, in any basis', () => {
  const g2 = 4 * 6.875185818020373 ** 2;
  const point = z(0.31, -2.2);
  const p = complex.weierstrassP(z(7, 3), z(5, 2), point);
  const slope = complex.weierstrassPPrime(1, z(0, 1), point);
  expect(slope.multiply(slope)).toBeNear(p.multiply(p).multiply(4).subtract(g2).multiply(p), 1e-12);
  expect(complex.weierstrassP(1, z(0, 1), z(2, 3)).re).toBe(INF);
  expect(complex.weierstrassP(1, 2, 0.3).re).toBeNaN();
});

test('elliptic integrals and functions invert each other', () => {
  const u = z(0.6, 0.4);
  const { sn, cn, dn } = complex.jacobiElliptic(u, 0.3);
  expect([complex.jacobiSn(u, 0.3), complex.jacobiCn(u, 0.3), complex.jacobiDn(u, 0.3)]).toEqual([sn, cn, dn]);
  expect(complex.bulirschEl2(sn.divide(cn), 0.7, 1, 1)).toBeNear(u, 3e-15);
  expect(complex.carlsonRF(cn.multiply(cn), dn.multiply(dn), 1).multiply(sn)).toBeNear(u, 3e-15);
  expect(complex.jacobiSn(z(1, 400), 0)).toEqual(complex.sin(z(1, 400)));
  // Carlson's own test values (1995).
  expect(complex.carlsonRD(z(-2, -1), z(0, -1), z(-1, 1))).toBeNear([1.8249027393704, -1.2218475784827], 1e-13);
  expect(complex.carlsonRF(z(-1, 1), z(0, 1), 0)).toBeNear([0.79612586584234, -1.2138566698365], 1e-13);
});
