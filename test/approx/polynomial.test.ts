import {
  Rational,
  chebyshevSum,
  pade,
  polynomialAt,
  polynomialDerivatives,
  rationalAt,
  rationalDerivatives,
  trigonometricSum,
} from '../../lib/approx/index.js';
import { range } from '../support/range.js';
import { sampleVector } from '../support/sample.js';

const I = { re: 0, im: 1 };
const factorial = (n) => (n > 0 ? n * factorial(n - 1) : 1);

test('polynomials, real and complex', () => {
  expect([polynomialAt([1, 2, 3], 2), polynomialAt([1, 2, 3], 2, { descending: true }), polynomialAt([], 2)]).toEqual([
    17, 11, 0,
  ]);
  expect([polynomialAt([1, 2, 3], I), polynomialAt([I, 1], 2, { descending: true })]).toBeNear([-2, 2, 1, 2]);
  expect(polynomialDerivatives([1, 2, 3], 2, 3)).toBeNear([17, 14, 6, 0]);
  expect(polynomialDerivatives([0, 0, 0, 1], I, 2)).toBeNear([0, -1, -3, 0, 0, 6]);
  expect(polynomialAt([-1, 5, -10, 10, -5, 1], 1.001)).toBeNear((1.001 - 1) ** 5, 1e-13);
  expect(polynomialAt([0, 0, 1], 1e200)).toBe(Infinity);
});

test('rationals', () => {
  expect([2, 1e200, Infinity].map((x) => rationalAt([0, 0, 3, 0], [1, 0, 1], x))).toBeNear([2.4, 3, 3], 1e-15);
  expect([
    rationalAt([0, 0, 1], [0, 1], 1e200),
    rationalAt([0, 1], [0, 0, 1], 1e200),
    rationalAt([1], [0, 1], 0),
  ]).toBeNear([1e200, 1e-200, Infinity], 1e-15);
  expect(rationalAt([1], [1, 1], I)).toBeNear([0.5, -0.5]);
  expect(rationalDerivatives([1], [1, -1], 0.5, 3)).toBeNear([2, 4, 16, 96], 1e-15);
  for (const x of [1, I]) expect(() => rationalAt([1], [0], x)).toFailWith('ERR_ARGUMENT', /denominator/);
  const stored = { format: 'householder.Rational', version: 1, numerator: [1, 1], denominator: [1, -1] };
  expect(Rational.from(stored).evaluate([0, 0.5], new Float64Array(2))).toBeNear([1, 3]);
  expect(Rational.from(stored).toJSON()).toEqual(stored);
  expect(() => new Rational([1], [])).toFailWith('ERR_ARGUMENT', /denominator/);
});

test('Chebyshev sums in every form', () => {
  const c = sampleVector(9);
  for (const x of [-1, -0.8, 0.05, 0.3, 0.6, 0.99]) {
    const sum = (degree, t = x) => c.reduce((total, value, k) => total + value * Math.cos(degree(k) * Math.acos(t)), 0);
    expect(chebyshevSum(c, x, { halveFirst: true })).toBeNear(sum((k) => k) - c[0] / 2, 0, 1e-14);
    expect(chebyshevSum(c, x, { form: 'even' })).toBeNear(
      sum((k) => 2 * k),
      0,
      2e-14,
    );
    expect(chebyshevSum(c, x, { form: 'odd' })).toBeNear(
      sum((k) => 2 * k + 1),
      0,
      2e-14,
    );
    expect(chebyshevSum(c, (x + 1) / 2, { form: 'shifted' })).toBeNear(
      sum((k) => k),
      0,
      2e-14,
    );
  }
});

test('long trigonometric sums stay accurate near 0 and π', () => {
  const n = 10_000;
  const ones = range(n, () => 1);
  for (const x of [2 ** -20, 1, 3.1416015625]) {
    const common = Math.sin((n * x) / 2) / Math.sin(x / 2);
    expect(trigonometricSum(ones, [], x)).toBeNear(common * Math.cos(((n - 1) * x) / 2), 1e-13, 1e-11);
    expect(trigonometricSum([], ones, x)).toBeNear(common * Math.sin(((n + 1) * x) / 2), 1e-13, 1e-11);
  }
});

describe('pade', () => {
  test.each([
    [2, 2, 1],
    [3, 1, 1e-8],
    [0, 4, 1],
    [7, 7, 1e5],
  ])('exp, %i over %i in units of %d, has its closed form', (m, n, unit) => {
    const { approximant, degenerate, matched } = pade(
      range(20, (k) => unit ** k / factorial(k)),
      m,
      n,
    );
    const side = (d, x) =>
      range(
        d + 1,
        (k) => (factorial(m + n - k) * factorial(d) * x ** k) / (factorial(m + n) * factorial(k) * factorial(d - k)),
      );
    expect([approximant.numerator, approximant.denominator]).toBeNear([side(m, unit), side(n, -unit)], 1e-8);
    expect([degenerate, matched]).toEqual([false, m + n + 1]);
  });

  test('degenerate cases come out in lowest terms', () => {
    const geometric = pade(
      range(21, (k) => 0.3 ** k),
      10,
      10,
    );
    expect([geometric.approximant.numerator, geometric.approximant.denominator]).toBeNear([1, 1, -0.3], 1e-14);
    expect(geometric).toMatchObject({ degenerate: true, matched: 21 });
    const cosine = pade([1, 0, -1 / 2, 0, 1 / 24, 0, -1 / 720], 3, 3);
    expect([cosine.approximant.numerator, cosine.approximant.denominator]).toBeNear(
      [1, 0, -5 / 12, 1, 0, 1 / 12],
      1e-14,
    );
    expect(cosine).toMatchObject({ degenerate: true, matched: 6 });
    expect(pade([0, 1, 1], 0, 2)).toMatchObject({ degenerate: true, matched: 1 });
    expect(() => pade([1, 1], 1, 1)).toFailWith('ERR_ARGUMENT', /3 or more/);
  });
});
