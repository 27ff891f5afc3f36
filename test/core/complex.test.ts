import { inspect } from 'node:util';
import { Complex } from '../../lib/core/index.js';

const EPS = Number.EPSILON;

test('arithmetic takes real and complex operands', () => {
  const z = new Complex(3, 4);
  expect(z.add(1).subtract({ re: 0, im: 1 })).toBeNear([4, 3]);
  expect(z.multiply(z.conjugate()).equals(25)).toBe(true);
  expect(z.divide({ re: 1, im: 2 })).toBeNear([2.2, -0.4], EPS);
  expect(z.reciprocal().negate()).toBeNear([-0.12, 0.16], EPS);
  expect(Complex.fromPolar(z.abs(), z.arg())).toBeNear(z, 4 * EPS);
});

test('division, modulus and square root hold at the ends of the range', () => {
  expect(new Complex(1e308, 1e308).divide({ re: 1e308, im: -1e308 })).toBeNear([0, 1]);
  expect(new Complex(3e-310, 4e-310).divide({ re: 0, im: 1e-310 })).toBeNear([4, -3], 1e-13);
  expect(new Complex(3e300, 4e300).abs()).toBeNear(5e300, EPS);
  expect(new Complex(0, 1.62e308).sqrt()).toBeNear([9e153, 9e153], 2 * EPS);
});

test('the sign of zero picks the side of a branch cut', () => {
  expect(new Complex(-4, 0).sqrt()).toBeNear([0, 2]);
  expect(new Complex(-4, -0).sqrt()).toBeNear([0, -2]);
  expect(new Complex(-1, -0).log()).toBeNear([0, -Math.PI]);
});

test('log keeps its real part near the unit circle, and exp avoids a needless overflow', () => {
  expect(new Complex(1, 1e-10).log().re).toBeNear(5e-21, 2 * EPS);
  expect(new Complex(710, Math.PI / 4).exp().re / 1e308).toBeNear(2.233994766161711 * Math.SQRT1_2, 8 * EPS);
});

test('prints, and survives JSON', () => {
  expect(inspect(new Complex(3, -4))).toBe('Complex(3 - 4i)');
  const stored = '{"format":"householder.Complex","version":1,"re":"-0","im":"Infinity"}';
  expect(JSON.stringify(new Complex(-0, Infinity))).toBe(stored);
  expect(Complex.from(JSON.parse(stored))).toEqual(new Complex(-0, Infinity));
  expect(() => Complex.from('3')).toFailWith('ERR_ARGUMENT', /Complex.from: value must be a number or/);
});
