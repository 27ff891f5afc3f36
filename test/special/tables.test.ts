// Dense sweeps, by identities, through every piece of the tables and grids and across the joins between methods.
import * as special from '../../lib/special/index.js';

const { besselJ, besselY, digamma, erfc, erfcx, gamma, gammaQ, logGamma } = special;

/** The largest |error(x)|, in units of 2⁻⁵², at the multiples of 1/128 in a range. Sums and squares of those are exact. */
function worst(lower, upper, error) {
  let largest = 0;
  for (let x = lower; x <= upper; x += 1 / 128) largest = Math.max(largest, Math.abs(error(x)));
  return largest / Number.EPSILON;
}

test('gamma is correctly rounded at the integers', () => {
  for (let n = 1, exact = 1n; n <= 171; exact *= BigInt(n++)) expect(gamma(n)).toBe(Number(exact));
});

test("gamma obeys Legendre's duplication formula", () => {
  const product = (x) => (gamma(x) * gamma(x + 0.5) * 2 ** (2 * x - 1)) / Math.sqrt(Math.PI);
  expect(worst(0.25, 85, (x) => product(x) / gamma(2 * x) - 1)).toBeLessThan(5);
});

test('logGamma and digamma obey their recurrences', () => {
  expect(worst(4, 300, (x) => (logGamma(x) + Math.log(x)) / logGamma(x + 1) - 1)).toBeLessThan(3);
  expect(worst(2, 300, (x) => (digamma(x) + 1 / x) / digamma(x + 1) - 1)).toBeLessThan(3);
});

test('erfc agrees with erfcx', () => {
  expect(worst(0, 20, (x) => erfc(x) / (Math.exp(-x * x) * erfcx(x)) - 1)).toBeLessThan(3);
});

test('J and Y have their Wronskian', () => {
  const wronskian = (x) => besselJ(1, x) * besselY(0, x) - besselJ(0, x) * besselY(1, x);
  expect(worst(0.25, 60, (x) => (wronskian(x) * Math.PI * x) / 2 - 1)).toBeLessThan(5);
});

test('J keeps its relative accuracy beside a zero', () => {
  // From mpmath, at the double nearest the tenth zero.
  expect(besselJ(0, 30.634606468431976)).toBeNear(7.771064981615525e-17, 1e-14);
});

test.each([0.5, 1, 4.5, 12, 23.5, 24])('the recurrence for gammaQ(%p, x) agrees with the continued fraction', (a) => {
  const between = (x) => (gammaQ(a - 2 ** -40, x) + gammaQ(a + 2 ** -40, x)) / 2;
  expect(worst(a + 1, a + 40, (x) => gammaQ(a, x) / between(x) - 1)).toBeLessThan(8);
});
