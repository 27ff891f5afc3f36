// Hypergeometric, Coulomb, Legendre and Mathieu functions: closed forms, identities and limits. Values are in the tables.
import { Complex } from '../../lib/core/index.js';
import * as complex from '../../lib/special/complex/index.js';
import * as real from '../../lib/special/index.js';

const expectClose = (z, expected, rtol) => expect(z).toBeNear(expected, 0, rtol * Math.hypot(expected.re, expected.im));
const total = (values) => values.reduce((sum, value) => sum + value, 0);

test.each([
  ['hypergeometric0F1', [-2, 1], Infinity],
  ['hypergeometric0F1', [3, 1e15], Infinity],
  ['hypergeometric0F1', [3, -Infinity], 0],
  ['hypergeometric1F1', [1, -2, 0.5], Infinity],
  ['hypergeometric1F1', [-1, -2, 3], 2.5],
  ['hypergeometric1F1', [-1, 2, 2], 0],
  ['hypergeometric1F1', [1, 2, 800], Infinity],
  ['hypergeometric1F1', [-0.5, 2, Infinity], -Infinity],
  ['hypergeometric1F1', [-3, 2, -Infinity], Infinity],
  ['hypergeometric1F1', [1, 3, -Infinity], 0],
  ['hypergeometric1F1', [-1e15 + 0.5, 1, 1e15], NaN],
  ['hypergeometricU', [1, 2, 0], Infinity],
  ['hypergeometricU', [1, 0.5, 0], 2],
  ['hypergeometricU', [-2, 3, 0], 12],
  ['hypergeometricU', [-1, 3, -2], -5],
  ['hypergeometricU', [1, 2, -1], NaN],
  ['hypergeometric2F1', [1, 1, 3, 1], 2],
  ['hypergeometric2F1', [1, 2, 3, 1], Infinity],
  ['hypergeometric2F1', [-1, 2, 4, 6], -2],
  ['hypergeometric2F1', [1, 2.5, 2.5, 3], -0.5],
  ['hypergeometric2F1', [1, 2, -3, 0.5], Infinity],
  ['hypergeometric2F1', [0.5, 1.25, 3, 2], NaN],
  ['hypergeometric2F1', [-3, 2, 4, Infinity], -Infinity],
  ['hypergeometric2F1', [-0.5, 2, 4, -Infinity], Infinity],
  ['whittakerM', [1, 1, 0], 0],
  ['whittakerM', [0, 1, Infinity], Infinity],
  ['whittakerW', [0, 0.5, 0], 1],
  ['whittakerW', [0, 2, 0], Infinity],
  ['parabolicCylinderD', [0.5, -Infinity], -Infinity],
  ['parabolicCylinderU', [1, Infinity], 0],
  ['parabolicCylinderV', [-0.5, -1e5], -Infinity],
  ['coulombF', [2, 1, 0], 0],
  ['coulombF', [0, 1, -1], NaN],
  ['coulombF', [0, 500, 1], 0],
  ['coulombG', [0, 500, 1], Infinity],
  ['coulombG', [0, 0, 0], 1],
  ['coulombGPrime', [2, 1, 0], -Infinity],
  ['legendreP', [2, 2, 0], 3],
  ['legendreP', [-3, 2, 0], 3],
  ['legendreP', [5, 0, -1], -1],
  ['legendreP', [2, 3, 0.5], 0],
  ['legendreP', [200, 200, 0.1], Infinity],
  ['legendreP', [0.5, 0, -1], -Infinity],
  ['legendreP', [2, 1, 1.5], NaN],
  ['legendrePNormalized', [2.5, 1, 0], NaN],
  ['legendreQ', [2, 0, -1], -Infinity],
  ['conicalP', [0, 2, 1], 1],
  ['conicalP', [0, 2, -1], Infinity],
  ['conicalP', [0, 2, -1.5], NaN],
  ['mathieuA', [3, 0], 9],
  ['mathieuA', [1.5, 2], NaN],
  ['mathieuB', [0, 2], NaN],
  ['mathieuSe', [3, 5, 0], 0],
  ['mathieuCe', [0, 1e6, 0], 0],
])('%s(%j) is %p', (name, args, expected) => expect(real[name](...args)).toBe(expected));

describe('hypergeometric functions', () => {
  test('logarithmic cases have their closed forms', () => {
    for (const x of [-1e200, -1e6, -3, 0.5, 0.99, 1 - 2 ** -52]) {
      expect(real.hypergeometric2F1(1, 1, 2, x)).toBeNear(-Math.log1p(-x) / x, 3e-15);
    }
    for (const z of [
      new Complex(0.5, 0.866),
      new Complex(1, 1e-9),
      new Complex(2, 0),
      new Complex(2, -0),
      new Complex(-40, 7),
    ]) {
      expectClose(complex.hypergeometric2F1(1, 1, 2, z), new Complex(1 - z.re, -z.im).log().divide(z).negate(), 1e-15);
    }
  });

  test('cancellation of hundreds of digits does no harm', () => {
    // Chebyshev's polynomial, and the spherical Bessel function j₀.
    expect(real.hypergeometric2F1(-300, 300, 0.5, 0.25)).toBeNear(1, 1e-14);
    expectClose(complex.hypergeometric1F1(1, 2, { re: 0, im: 60 }), Complex.fromPolar(Math.sin(30) / 30, 30), 1e-15);
    expect(real.hypergeometric0F1(1e-300, 1e-300)).toBeNear(2, 1e-15);
  });

  test('a tiny first term does not end a series', () => {
    // M(a, 1, x) − 1 tends to a (Ei x − ln x − γ), and e^−x Ei x to Σ k!/x^(k + 1).
    const ei = total([1, 1, 2, 6, 24, 120, 720].map((factorial, k) => factorial / 700 ** (k + 1))) * Math.exp(700);
    expect(real.hypergeometric1F1(1e-300, 1, 700)).toBeNear(1 + 1e-300 * ei, 1e-14);
  });

  test('complex poles and bad input', () => {
    const z = { re: 0.5, im: 0.5 };
    expect(complex.hypergeometric1F1(1, -2, z).re).toBe(Infinity);
    expect(complex.hypergeometric2F1(1, 1, -2, z).re).toBe(Infinity);
    expect(complex.whittakerM(0.25, -1, z).re).toBe(Infinity);
    expect(complex.whittakerM(z, 1, 0).abs()).toBe(0);
    expectClose(complex.whittakerW(0, 0.5, z), new Complex(-0.25, -0.25).exp(), 1e-15);
    expectClose(complex.hypergeometricU(1, 2, z), { re: 1, im: -1 }, 1e-15);
    expect(() => complex.hypergeometricU(1, null, z)).toFailWith('ERR_ARGUMENT', /hypergeometricU: b/);
  });
});

describe('Coulomb functions', () => {
  const { coulombF, coulombFPrime, coulombG, coulombGPrime } = real;

  test('without charge they are Riccati–Bessel functions', () => {
    for (const rho of [1e-10, 0.01, 2, 9, 1e4]) {
      expect(coulombF(5, 0, rho)).toBeNear(rho * real.sphericalBesselJ(5, rho), 2e-14);
      expect(coulombG(5, 0, rho)).toBeNear(-rho * real.sphericalBesselY(5, rho), 2e-14);
    }
    const z = new Complex(-3, 50);
    expectClose(complex.coulombHPlus(0, 0, z), new Complex(-50, -3).exp(), 1e-15);
    expectClose(complex.coulombHMinus(0, 0, z), new Complex(50, 3).exp(), 1e-15);
  });

  test('a pole of the normalisation gives NaN', () => {
    expect(complex.coulombF(-1, 1, { re: 1, im: 1 }).re).toBeNaN();
  });

  test('F is the Gamow factor times ρ at the origin', () => {
    const gamow = Math.sqrt((2 * Math.PI) / Math.expm1(2 * Math.PI));
    expect([coulombFPrime(0, 1, 0), coulombF(0, 1, 1e-20) * 1e20, 1 / coulombG(0, 1, 0)]).toBeNear(
      [gamow, gamow, gamow],
      1e-15,
    );
    expect(coulombGPrime(0, 1, 0)).toBe(-Infinity);
  });

  test('complex sequences and their derivatives keep the Wronskian', () => {
    const sequence = (kind, derivative) =>
      complex.coulombSequence(kind, { re: 0.3, im: 0.2 }, 7, { re: 1, im: -0.5 }, { re: 4, im: 1 }, { derivative });
    const [f, g, fPrime, gPrime] = [
      sequence('F', false),
      sequence('G', false),
      sequence('F', true),
      sequence('G', true),
    ];
    for (let k = 0; k < 7; k++) {
      expectClose(
        fPrime
          .get(k)
          .multiply(g.get(k))
          .subtract(f.get(k).multiply(gPrime.get(k))),
        { re: 1, im: 0 },
        2e-14,
      );
    }
  });

  test('scaling removes the free wave', () => {
    for (const z of [7, { re: 7, im: -900 }]) {
      for (const kind of ['H+', 'H-'])
        expectClose(complex.coulombSequence(kind, 0, 1, 0, z, { scaled: true }).get(0), { re: 1, im: 0 }, 1e-15);
    }
    expect(() => complex.coulombSequence('J', 0, 1, 0, 1)).toFailWith('ERR_ARGUMENT', /kind/);
  });
});

describe('Legendre functions', () => {
  const { legendreP, legendrePNormalized, legendrePSequence } = real;

  test('harmonics of degree 5000 satisfy the addition theorem', () => {
    const l = 5000;
    const squares = Array.from({ length: 560 }, (_, m) => complex.sphericalHarmonic(l, m, 0.08, 1).abs() ** 2);
    expect(2 * total(squares) - squares[0]).toBeNear((2 * l + 1) / (4 * Math.PI), 1e-13);
  });

  test('a start far below the range of doubles is recovered from', () => {
    const values = legendrePSequence(5001, 1200, 0.96, { normalized: true });
    expect([values[1199], values[1200]]).toEqual([0, 0]);
    expect(Math.abs(values[5000])).toBeGreaterThan(0.01);
    expect(values[5000]).toBeNear(legendrePNormalized(5000, 1200, 0.96), 1e-14);
  });

  test('sequences have the closed forms, with and without the phase', () => {
    expect(legendrePSequence(4, 1, 0.6)).toBeNear([0, -0.8, -1.44, -0.96], 1e-15);
    expect(legendrePSequence(3, 1, -0.6, { condonShortley: false })).toBeNear([0, 0.8, -1.44], 1e-15);
    expect(legendrePSequence(3, -1, 0.6)).toBeNear([0, 0.4, 0.24], 1e-15);
    expect(legendrePSequence(2, 0, 2)).toBeNear([NaN, NaN]);
    expect(() => legendrePSequence(3, 0.5, 0)).toFailWith('ERR_ARGUMENT', /m must be an integer/);
    expect(legendreP(0, -1, 0.6)).toBeNear(0.5, 1e-15);
  });

  test('the first harmonic has its closed form', () => {
    const expected = Complex.fromPolar(-0.8 * Math.sqrt(3 / (8 * Math.PI)), 2);
    expectClose(complex.sphericalHarmonicOfCosine(1, 1, 0.6, 2), expected, 1e-15);
    expectClose(complex.sphericalHarmonic(1, -1, Math.acos(0.6), 2), expected.conjugate().negate(), 1e-15);
  });
});

describe('Mathieu functions', () => {
  test('characteristic values match Abramowitz and Stegun, table 20.1', () => {
    expect(real.mathieuASequence(3, 5)).toBeNear([-5.80004602, 1.85818754, 7.44910974], 0, 1e-8);
    expect(real.mathieuBSequence(2, 5)).toBeNear([-5.7900806, 2.09946045], 0, 1e-8);
    expect(() => real.mathieuASequence(-1, 5)).toFailWith('ERR_ARGUMENT', /count/);
  });

  test('extreme parameters follow DLMF 28.6 and 28.8.1', () => {
    expect(real.mathieuA(0, 1e-100)).toBeNear(-0.5e-200, 1e-15);
    expect(real.mathieuB(1e6, 1e7)).toBeNear(1e12 + 50, 1e-15);
    expect(real.mathieuA(0, 1e8)).toBeNear(-2e8 + 2e4 - 1 / 4 - 1 / 32e4, 1e-15);
  });

  test.each([30, -30])('the functions are orthonormal for q = %d', (q) => {
    const points = Array.from({ length: 64 }, (_, k) => (2 * Math.PI * k) / 64);
    const rows = points.map((x) => [...real.mathieuCeSequence(4, q, x), ...real.mathieuSeSequence(4, q, x)]);
    for (let i = 0; i < 8; i++) {
      for (let j = 0; j <= i; j++)
        expect(total(rows.map((row) => row[i] * row[j])) / 32).toBeNear(i === j ? 1 : 0, 0, 1e-14);
    }
  });
});

test('a conical function at a tiny τ and a huge x', () => {
  // Order ½ is √(2/(π sinh ξ)) cos τξ, where x = cosh ξ.
  expect(real.conicalP(0.5, 5e-324, 1e300)).toBeNear(Math.sqrt(2 / Math.PI) * 1e-150, 1e-14);
});
