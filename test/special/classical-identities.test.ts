// Identities that tie the real classical functions together over ranges too wide to tabulate.
import fc from 'fast-check';
import * as special from '../../lib/special/classical.js';
import { betaPrefactor, betaTail, logBetaPrefactor } from '../../lib/special/incomplete/beta.js';
import { gammaPrefactor, gammaTail, logGammaPrefactor } from '../../lib/special/incomplete/gamma.js';

const between = (lower, upper) =>
  fc.noBias(fc.integer({ min: 0, max: 1e9 })).map((k) => lower + ((upper - lower) * k) / 1e9);
const decades = (lower, upper) => between(lower, upper).map((power) => 10 ** power);
const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 200 });
const probability = fc.oneof(between(0.001, 0.999), decades(-300, -3));

/** Expects p to lie between the values of a monotonic f just below and just above x. */
function expectToBracket(f, x, p, end) {
  const values = [f(Math.max(0, x * (1 - 2e-15) - 1e-323)), f(Math.min(end, x * (1 + 2e-15) + 1e-323))];
  expect(Math.min(...values)).toBeLessThanOrEqual(p * (1 + 1e-14));
  expect(Math.max(...values)).toBeGreaterThanOrEqual(p * (1 - 1e-14));
}

describe('incomplete gamma and beta', () => {
  test('the gamma inverses bracket their root for any shape', () => {
    forAll(fc.oneof(decades(-6, 6), decades(-30, 40)), probability, (a, p) => {
      expectToBracket((x) => special.gammaP(a, x), special.gammaPInverse(a, p), p, Infinity);
      expectToBracket((x) => special.gammaQ(a, x), special.gammaQInverse(a, p), p, Infinity);
    });
  });

  test('the beta inverses bracket their root for any shapes', () => {
    const shape = fc.oneof(decades(-3, 4), decades(-20, 35));
    forAll(shape, shape, probability, (a, b, p) => {
      expectToBracket((x) => special.betaRegularized(a, b, x), special.betaRegularizedInverse(a, b, p), p, 1);
      expectToBracket(
        (x) => special.betaRegularizedComplement(a, b, x),
        special.betaRegularizedComplementInverse(a, b, p),
        p,
        1,
      );
    });
  });

  test('Q(a + 1, x) = Q(a, x) + xᵃ e⁻ˣ/a! up to a = 10¹⁵', () => {
    forAll(decades(0, 15).map(Math.round), between(-0.9, 30), (a, z) => {
      const x = a + z * Math.sqrt(a);
      expect(special.gammaQ(a, x) + gammaPrefactor(a, x)).toBeNear(special.gammaQ(a + 1, x), 3e-15);
    });
  });

  test('I(a, b) = I(a + 1, b) + xᵃ yᵇ/(a B) up to a, b = 10¹⁵', () => {
    const size = decades(0, 15).map(Math.round);
    forAll(size, size, between(-20, 3), (a, b, z) => {
      const x = (a / (a + b)) * Math.exp(z * Math.sqrt(b / a / (a + b)));
      fc.pre(x < 1);
      const next = special.betaRegularized(a + 1, b, x) + betaPrefactor(a, b, x, 1 - x) / a;
      expect(next).toBeNear(special.betaRegularized(a, b, x), 5e-15, 1e-300);
    });
  });

  test('the beta distribution tends to the gamma distribution', () => {
    forAll(decades(-5, 5), between(0.5, 2), (a, ratio) => {
      const found = special.betaRegularizedComplement(a, 2 ** 200, a * ratio * 2 ** -200);
      expect(found).toBeNear(special.gammaQ(a, a * ratio), 2e-14, 1e-300);
    });
  });

  test('logarithms of tails and prefactors survive underflow', () => {
    expect(gammaTail(2, 1e5).log(true)).toBeNear(Math.log(100001) - 1e5, 1e-15);
    expect(gammaTail(1, 50).log(false)).toBeNear(-Math.exp(-50), 1e-15);
    expect(betaTail(1e5, 1, 0.25, 0.75).log(false)).toBeNear(1e5 * Math.log(0.25), 1e-15);
    expect(logGammaPrefactor(1, 1e5)).toBeNear(Math.log(1e5) - 1e5, 1e-15);
    expect(logBetaPrefactor(1e5, 1, 0.5, 0.5)).toBeNear(Math.log(1e5) - 100001 * Math.LN2, 1e-15);
  });
});

describe('elliptic functions', () => {
  test("Legendre's relation", () => {
    forAll(between(0.001, 0.999), (m) => {
      const [k, e, kc, ec] = ['K', 'E', 'KComplement', 'EComplement'].map((name) => special[`elliptic${name}`](m));
      expect(e * kc + ec * k - k * kc).toBeNear(Math.PI / 2, 5e-15);
    });
  });

  test('F inverts the amplitude, whose sine and cosine are sn and cn', () => {
    forAll(between(-30, 30), between(-20, 0.99), (u, m) => {
      const angle = special.jacobiAmplitude(u, m);
      const { sn, cn, dn } = special.jacobiElliptic(u, m);
      expect(special.ellipticF(angle, m)).toBeNear(u, 1e-14);
      expect([sn, cn, dn * dn]).toBeNear([Math.sin(angle), Math.cos(angle), 1 - m * sn * sn], 1e-14, 5e-14);
    });
  });

  test('F is continuous where the reduction changes half-turn', () => {
    for (let k = -9; k <= 9; k += 2)
      expect(special.ellipticF((k * Math.PI) / 2, 0.7)).toBeNear(k * special.ellipticK(0.7), 1e-15);
  });
});

describe('exact arithmetic', () => {
  test('binomialExact', () => {
    expect(special.binomialExact(100, 50)).toBe(100891344545564193334812497256n);
    expect(
      [
        [5, 7],
        [5, -1],
        [-3, 3],
        [0, 0],
      ].map(([n, k]) => special.binomialExact(n, k)),
    ).toEqual([0n, 0n, -10n, 1n]);
    expect(() => special.binomialExact(2.5, 1)).toFailWith('ERR_ARGUMENT', /n must be an integer/);
    expect(() => special.binomialExact(1e9, 5e8)).toFailWith('ERR_LIMIT');
  });

  test('binomial is exact below 2⁵³', () => {
    for (let n = 0; n <= 90; n++) {
      const exact = Array.from({ length: n + 1 }, (_, k) => [k, Number(special.binomialExact(n, k))]).filter(
        ([, c]) => c < 2 ** 53,
      );
      expect(exact.map(([k]) => [k, special.binomial(n, k)])).toEqual(exact);
    }
  });

  test('clebschGordanExact gives tabulated fractions', () => {
    const { clebschGordanExact } = special;
    expect(clebschGordanExact(1, 0.5, 0.5, 0, 0.5, 0.5)).toEqual({
      numerator: -1n,
      denominator: 3n,
      factors: [[3, -1]],
      cofactor: 1n,
    });
    expect(clebschGordanExact(2, 2, 4, 0, 0, 0)).toMatchObject({ numerator: 18n, denominator: 35n });
    expect(clebschGordanExact(1, 1, 1, 0, 0, 0)).toMatchObject({ numerator: 0n, denominator: 1n });
    expect(() => clebschGordanExact(1, 1, 1, 0.2, 0, 0)).toFailWith('ERR_ARGUMENT', /m1 must be a multiple of 0.5/);
    expect(() => clebschGordanExact(-1, 1, 1, 0, 0, 0)).toFailWith('ERR_ARGUMENT', /j1/);
    expect(() => clebschGordanExact(1e4, 1, 1, 0, 0, 0)).toFailWith('ERR_LIMIT');
  });

  test('squared Clebsch–Gordan coefficients sum to exactly 1', () => {
    let [top, bottom] = [0n, 1n];
    for (let m = -20.5; m <= 20.5; m++) {
      const { numerator, denominator } = special.clebschGordanExact(20.5, 31, 25.5, m, 3.5 - m, 3.5);
      [top, bottom] = [top * denominator + (numerator < 0n ? -numerator : numerator) * bottom, bottom * denominator];
    }
    expect(top).toBe(bottom);
  });
});

test('a row of the d-matrix has unit length at j = 1000', () => {
  let sum = 0;
  for (let m = -1000; m <= 1000; m++) sum += special.wignerSmallD(1000, 123, m, 1.1) ** 2;
  expect(sum).toBeNear(1, 1e-12);
});
