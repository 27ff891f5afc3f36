// Bessel-like functions: identities across the seams between methods, limits, and sequences. Values are in the tables.
import fc from 'fast-check';
import { Complex } from '../../lib/core/index.js';
import * as complex from '../../lib/special/complex/index.js';
import * as real from '../../lib/special/index.js';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 4, numRuns: 400 });
const between = (lower, upper) =>
  fc.integer({ min: 0, max: 2 ** 20 }).map((k) => lower + ((upper - lower) * k) / 2 ** 20);
const parts = (z) => [z.re, z.im];
const expectClose = (z, expected, rtol) => expect(z).toBeNear(expected, 0, rtol * Math.hypot(expected.re, expected.im));

describe('real Bessel functions', () => {
  const { besselI, besselIScaled, besselJ, besselK, besselKScaled, besselY } = real;

  test('J and Y keep their Wronskian', () =>
    holds(between(0, 128), between(1, 257), (nu, x) => {
      const wronskian = besselJ(nu + 1, x) * besselY(nu, x) - besselJ(nu, x) * besselY(nu + 1, x);
      expect(wronskian).toBeNear(2 / (Math.PI * x), 2e-14);
    }));

  test('I and K keep their Wronskian', () =>
    holds(between(0, 128), between(1, 129), (nu, x) => {
      const wronskian =
        besselIScaled(nu + 1, x) * besselKScaled(nu, x) + besselIScaled(nu, x) * besselKScaled(nu + 1, x);
      expect(wronskian).toBeNear(1 / x, 5e-15);
    }));

  test.each([1e9, 1e12, 1e200])('order %d at its turning point follows DLMF 10.19.8', (nu) => {
    const leading = Math.cbrt(2 / nu) * 0.3550280538878172;
    expect([besselJ(nu, nu), besselY(nu, nu)]).toBeNear([leading, -Math.sqrt(3) * leading], 1e-13);
  });

  test('huge orders keep the Wronskians on both sides of the turning point', () => {
    const nu = 1e9;
    for (const x of [nu - 3e4, nu - 500, nu + 500, nu + 3e4, 3 * nu]) {
      const wronskian = besselJ(nu + 1, x) * besselY(nu, x) - besselJ(nu, x) * besselY(nu + 1, x);
      expect(wronskian).toBeNear(2 / (Math.PI * x), 1e-11);
    }
    expect(besselIScaled(nu, 1e17) * besselKScaled(nu, 1e17)).toBeNear(0.5e-17, 1e-15);
  });

  test('orders 0 and 1 keep their relative accuracy at a zero', () => {
    expect(besselJ(0, 2.404825557695773)).toBeNear(-6.10876525973673e-17, 1e-14);
  });

  test.each([
    ['besselJ', 0, 0, 1],
    ['besselJ', 1, -0, -0],
    ['besselJ', -0.5, 0, Infinity],
    ['besselJ', -3, 0, -0],
    ['besselJ', 2, -Infinity, 0],
    ['besselJ', 500, 1, 0],
    ['besselJ', 0.5, -1, NaN],
    ['besselJ', 1e17, 3e17, NaN],
    ['besselY', 2.5, 0, -Infinity],
    ['besselY', 30.2, 1e-30, -Infinity],
    ['besselY', -0.5, 0, 0],
    ['besselY', -1, 5e-324, Infinity],
    ['besselY', 1, -1, NaN],
    ['besselI', 1, -720, -Infinity],
    ['besselI', 0, Infinity, Infinity],
    ['besselI', -1.5, 0, -Infinity],
    ['besselIScaled', 3, Infinity, 0],
    ['besselK', 500, 1, Infinity],
    ['besselK', 0, 800, 0],
    ['besselK', 0, -1, NaN],
    ['besselJPrime', 1, 0, 0.5],
    ['besselJPrime', 0.5, 0, Infinity],
    ['besselYPrime', 2, 0, Infinity],
    ['besselKPrime', 40, 1e-20, -Infinity],
    ['besselIPrime', 2, Infinity, Infinity],
    ['sphericalBesselJ', 0, 0, 1],
    ['sphericalBesselJPrime', 1, 0, 1 / 3],
    ['sphericalBesselY', 3, 0, -Infinity],
    ['sphericalBesselI', 2, Infinity, Infinity],
    ['kelvinBer', 0, 0, 1],
    ['kelvinBer', 0.5, -1, NaN],
    ['kelvinKer', 0, 0, Infinity],
    ['kelvinKer', 2, 0, 0.5],
    ['kelvinKei', 0, 0, -Math.PI / 4],
    ['kelvinKei', 1, 0, -Infinity],
    ['kelvinKeiPrime', 0, 0, 0],
    ['struveH', 1, Infinity, 2 / Math.PI],
    ['struveH', -1, 0, 2 / Math.PI],
    ['struveL', 0, 800, Infinity],
    ['besselJZero', 1, 1.5, NaN],
    ['besselYZero', -1, 1, NaN],
    ['besselJ', '2', 3, NaN],
  ])('%s(%p, %p) is %p', (name, nu, x, expected) => expect(real[name](nu, x)).toBe(expected));

  test('integer orders have a parity', () => {
    for (const name of ['besselJ', 'besselI', 'sphericalBesselJ', 'sphericalBesselI', 'kelvinBer', 'kelvinBei']) {
      expect([real[name](3, -2.5), real[name](4, -2.5)]).toEqual([-real[name](3, 2.5), real[name](4, 2.5)]);
    }
    for (const name of ['sphericalBesselY', 'struveH', 'struveL', 'kelvinBerPrime', 'besselJPrime']) {
      expect([real[name](3, -2.5), real[name](4, -2.5)]).toEqual([real[name](3, 2.5), -real[name](4, 2.5)]);
    }
  });

  test('values just inside the range survive', () => {
    expect(besselI(0.5, 713)).toBeNear((Math.exp(356.5) / Math.sqrt(2 * Math.PI * 713)) * Math.exp(356.5), 1e-15);
    expect(real.sphericalBesselI(0, 716)).toBeNear((Math.exp(358) / 1432) * Math.exp(358), 1e-15);
    expect(real.sphericalBesselJ(1, 3e-300)).toBeNear(1e-300, 1e-15);
    expect(real.besselJPrime(2, 4e-200)).toBeNear(1e-200, 1e-15);
    expect(besselJ(-140.0000000001, 0.6)).toBeNear(1.5354423723284564e302, 2e-15);
    expect(besselI(-140.0000000001, 0.6)).toBeNear(1.533455316548562e302, 2e-15);
    expect(besselK(1, 1e-300)).toBeNear(1e300, 1e-15);
  });

  test('half-integer orders are elementary', () => {
    expect(real.sphericalBesselJ(-1, 2)).toBeNear(Math.cos(2) / 2, 1e-15);
    expect(real.sphericalBesselY(-1, 2)).toBeNear(Math.sin(2) / 2, 1e-15);
    expect(real.struveH(-0.5, 2)).toBeNear(Math.sin(2) / Math.sqrt(Math.PI), 1e-15);
    expect(real.struveL(-0.5, 2)).toBeNear(Math.sinh(2) / Math.sqrt(Math.PI), 1e-15);
  });

  test('zeros interlace, at any order', () =>
    holds(between(-3, 11), fc.integer({ min: 1, max: 40 }), (power, k) => {
      const { besselJPrimeZero, besselJZero, besselYPrimeZero, besselYZero } = real;
      const nu = 10 ** power;
      const zeros = [besselJPrimeZero, besselYZero, besselYPrimeZero, besselJZero].map((zero) => zero(nu, k));
      const chain = [nu, ...zeros, besselJPrimeZero(nu, k + 1)];
      expect(chain.slice(1).every((x, i) => x > chain[i])).toBe(true);
    }));

  test('far zeros follow DLMF 10.21.19 and 10.21.40', () => {
    expect(real.besselJZero(0.5, 1e9)).toBeNear(1e9 * Math.PI, 4e-16);
    expect(real.besselJZero(1e15, 1)).toBeNear(1e15 + 185575.7081, 4e-16);
  });
});

test('Airy functions keep their Wronskian, and have limits', () => {
  const { airyAi, airyAiPrime, airyAiPrimeScaled, airyAiScaled, airyBi, airyBiPrime, airyBiPrimeScaled, airyBiScaled } =
    real;
  holds(between(-32, 32), (x) => {
    expect(airyAi(x) * airyBiPrime(x) - airyAiPrime(x) * airyBi(x)).toBeNear(1 / Math.PI, 2e-15);
    expect(airyAiScaled(x) * airyBiPrimeScaled(x) - airyAiPrimeScaled(x) * airyBiScaled(x)).toBeNear(
      1 / Math.PI,
      2e-15,
    );
  });
  expect([Infinity, 1e200, -Infinity, -1e20].map(airyAi)).toEqual([0, 0, 0, NaN]);
  expect([airyBi(120), airyBiPrime(-Infinity), real.airyAiZero(0)]).toEqual([Infinity, NaN, NaN]);
});

describe('complex Bessel functions', () => {
  test('J and the recessive Hankel function keep their Wronskian', () =>
    holds(between(0, 128), between(2, 258), between(0, Math.PI), (nu, size, angle) => {
      const { besselJ, hankel1 } = complex;
      const z = Complex.fromPolar(size, angle);
      const [left, right] = [besselJ(nu + 1, z).multiply(hankel1(nu, z)), besselJ(nu, z).multiply(hankel1(nu + 1, z))];
      expectClose(left.subtract(right), new Complex(0, 2 / Math.PI).divide(z), 1e-12);
    }));

  test('the sign of a zero picks the side of the cut', () => {
    const size = Math.sin(2) / Math.sqrt(Math.PI);
    expectClose(complex.besselJ(0.5, { re: -2, im: 0 }), { re: 0, im: size }, 2e-15);
    expectClose(complex.besselJ(0.5, { re: -2, im: -0 }), { re: 0, im: -size }, 2e-15);
    expectClose(
      complex.besselK(0, { re: -2, im: -0 }),
      { re: real.besselK(0, 2), im: Math.PI * real.besselI(0, 2) },
      2e-15,
    );
  });

  test('limits, overflow and bad input', () => {
    expect(parts(complex.besselJ(0, 0))).toEqual([1, 0]);
    expect(parts(complex.hankel2(0, 0))).toEqual([1, Infinity]);
    expect(parts(complex.besselJ({ re: 1, im: 1 }, 0))).toEqual([0, 0]);
    expect(complex.besselJ(0, { re: 0, im: 800 }).re).toBe(Infinity);
    expect(complex.besselY(200, { re: 1e-200, im: 1e-200 }).abs()).toBe(Infinity);
    expect(complex.hankel1(0, { re: 1, im: 800 }).abs()).toBe(0);
    expect(parts(complex.besselI(1, { re: NaN, im: 1 }))).toEqual([NaN, NaN]);
    expect(parts(complex.airyAi({ re: -1e10, im: 1e-9 }))).toEqual([NaN, NaN]);
    expect(() => complex.besselJ('1', 2)).toFailWith('ERR_ARGUMENT', /besselJ: nu/);
  });

  test('scaled forms hold far out', () => {
    const z = new Complex(3e200, 4e200);
    expectClose(complex.besselKScaled(7, z), new Complex(Math.PI / 2).divide(z).sqrt(), 1e-15);
    expectClose(
      complex.airyAiScaled({ re: 0, im: 1e40 }),
      Complex.fromPolar(0.5e-10 / Math.sqrt(Math.PI), -Math.PI / 8),
      2e-15,
    );
  });
});

describe('sequences', () => {
  const REAL = {
    J: 'besselJ',
    Y: 'besselY',
    I: 'besselI',
    K: 'besselK',
    sphericalJ: 'sphericalBesselJ',
    sphericalY: 'sphericalBesselY',
  };
  const COMPLEX = {
    ...REAL,
    H1: 'hankel1',
    H2: 'hankel2',
    sphericalH1: 'sphericalHankel1',
    sphericalH2: 'sphericalHankel2',
  };

  test('sum to the generating functions', () => {
    const j = real.besselSequence('J', 0, 400, 150);
    expect(j.reduce((sum, value, k) => sum + (k === 0 ? 1 : 2) * value * value, 0)).toBeNear(1, 4e-15);
    const i = real.besselSequence('I', -300, 601, 900, { scaled: true });
    expect(i.reduce((sum, value) => sum + value)).toBeNear(1, 4e-15);
  });

  test.each(Object.entries(REAL))(
    'real %s matches the single function, through underflow and overflow',
    (kind, name) => {
      for (const [nu, count, x] of [
        [-20.25, 300, 3],
        [0, 35, 0],
        [2, 1, 1],
        [0, 0, 1],
      ]) {
        const expected = (f) => Array.from({ length: count }, (_, k) => f(nu + k, x));
        expect(real.besselSequence(kind, nu, count, x)).toBeNear(expected(real[name]), 1e-13);
        expect(real.besselSequence(kind, nu, count, x, { derivative: true })).toBeNear(
          expected(real[`${name}Prime`]),
          1e-13,
        );
      }
    },
  );

  test.each(Object.entries(COMPLEX))('complex %s matches the single function, also through a minimum', (kind, name) => {
    for (const [nu, count, z] of [
      [-15.25, 70, { re: 0.1, im: 9.8 }],
      [{ re: 0.5, im: 2 }, 8, { re: -3, im: -1 }],
    ]) {
      complex
        .besselSequence(kind, nu, count, z)
        .toArray()
        .forEach((value, k) => {
          expectClose(value, complex[name](Complex.from(nu).add(k), z), 1e-13);
        });
    }
  });

  test('scaled derivatives are derivatives times the scale factor', () => {
    const z = new Complex(2, 1);
    const options = { scaled: true, derivative: true };
    // h₀ = −i e^(iz)/z and h₁ = −(z + i) e^(iz)/z².
    const slopes = complex.besselSequence('sphericalH1', 0, 2, z, options);
    const minusH1 = z.add(new Complex(0, 1)).divide(z.multiply(z));
    expectClose(slopes.get(0), minusH1, 2e-15);
    expectClose(slopes.get(1), new Complex(0, -1).add(minusH1.multiply(2)).divide(z), 4e-15);
    expect(real.besselSequence('K', 0, 1, 900, options)).toBeNear([-real.besselKScaled(1, 900)], 1e-15);
    expect(real.besselSequence('I', 0, 1, 900, options)).toBeNear([real.besselIScaled(1, 900)], 1e-15);
  });

  test('refuse bad arguments', () => {
    expect(() => real.besselSequence('H1', 0, 3, 1)).toFailWith('ERR_ARGUMENT', /kind must be one of/);
    expect(() => real.besselSequence('J', 0, 1e9, 1)).toFailWith('ERR_ARGUMENT', /count/);
    expect(() => real.besselSequence('J', 0, 3, '1')).toFailWith('ERR_ARGUMENT', /x must be a number/);
    expect(() => complex.besselSequence('J', 0, 3, 1, { scale: true })).toFailWith('ERR_ARGUMENT', /'scaled'/);
  });
});

test.each([
  'airyAi',
  'airyAiPrime',
  'airyAiScaled',
  'airyAiPrimeScaled',
  'airyBi',
  'airyBiPrime',
  'airyBiScaled',
  'airyBiPrimeScaled',
])('complex %s tends to the real function on the axis', (name) => {
  for (const x of [0.5, 3, 40]) expectClose(complex[name]({ re: x, im: 1e-200 }), { re: real[name](x), im: 0 }, 4e-15);
});

test.each([
  ['kelvinBer', 'kelvinBerPrime'],
  ['kelvinBei', 'kelvinBeiPrime'],
  ['kelvinKer', 'kelvinKerPrime'],
  ['kelvinKei', 'kelvinKeiPrime'],
])('%s of a negative integer order has the slope %s', (name, prime) => {
  for (const x of [0.7, 9]) {
    expect(real[prime](-3, x)).toBeNear((real[name](-3, x + 1e-6) - real[name](-3, x - 1e-6)) / 2e-6, 1e-7);
    expect(real[name](-3, x)).toBeNear(-real[name](3, x), 1e-14);
  }
});
