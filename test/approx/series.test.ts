import { sequenceLimit, sumSeries } from '../../lib/approx/index.js';
import { range } from '../support/range.js';

const alternating = (k) => (k % 2 ? 1 : -1) / k;
const factorial = (n) => (n > 0 ? n * factorial(n - 1) : 1);

test.each([
  ['levin', alternating, Math.LN2, 1e-15, 20],
  ['euler', alternating, Math.LN2, 1e-15, 40],
  ['wynn', alternating, Math.LN2, 1e-15, 30],
  ['levin', (k) => k ** -1.5, 2.612375348685488, 1e-9, 25],
  ['richardson', (k) => 1 / (k * k), Math.PI ** 2 / 6, 1e-15, 5000],
  ['wynn', (k) => Math.sin(k) / k, (Math.PI - 1) / 2, 1e-12, 100],
  ['auto', (k) => 0.99 ** k, 0.99 / (1 - 0.99), 1e-12, 5000],
  ['auto', (k) => 1 / (k * k + 100), (10 * Math.PI - 1) / 200, 1e-13, 20_000],
  ['auto', (k) => 20 ** k / factorial(k), Math.expm1(20), 1e-14, 90],
  ['auto', (k) => (k % 2 ? (k % 4 === 1 ? 1 : -1) / k : 0), Math.PI / 4, 1e-15, 1024],
  ['auto', (k) => (k < 5 ? k : 0), 10, 0, 110],
])('%s sums series %#', (method, term, sum, rtol, most) => {
  const { value, error, evaluations } = sumSeries(term, {
    method,
    first: 1,
    rtol: method === 'auto' ? rtol * 10 : undefined,
  });
  expect(value).toBeNear(sum, rtol);
  expect(value).toBeNear(sum, 4e-16, error);
  expect(evaluations).toBeLessThanOrEqual(most);
});

test('long finite sums, and irregular terms at both ends', () => {
  const last = 1e9;
  const term = (k) => alternating(k) + (k === 2 ? 5 : k === last ? 7 : 0);
  const { value, evaluations } = sumSeries(term, { first: 1, last, leading: 2, trailing: 1 });
  expect(value).toBeNear(12 + Math.LN2 - 0.5 / last, 1e-15);
  expect(evaluations).toBeLessThan(100);
  expect(sumSeries((k) => k, { last: 100 }).value).toBe(5050);
  expect(() => sumSeries(term, { trailing: 1 })).toFailWith('ERR_ARGUMENT', /last/);
});

test('divergence, and a method that does not suit, are failures', () => {
  for (const term of [(k) => 1 / k, (k) => k ** -0.5, (k) => 2 ** k]) {
    expect(() => sumSeries(term, { first: 1, maxEvaluations: 1200 })).toFailWith('ERR_CONVERGENCE', /diverge/);
  }
  for (const method of ['euler', 'wynn']) {
    expect(
      sumSeries((k) => 1 / (k * k), { first: 1, method, rtol: 1e-5, maxEvaluations: 500, onFailure: 'return' })
        .converged,
    ).toBe(false);
  }
});

test('limits of sequences', () => {
  const partialSums = range(20, (n) => range(n + 1, (k) => alternating(k + 1)).reduce((a, b) => a + b));
  for (const [method, bound] of [
    ['wynn', 1e-12],
    ['levin', 1e-14],
    ['euler', 1e-8],
  ]) {
    const { value, error } = sequenceLimit(partialSums, { method });
    expect(value).toBeNear(Math.LN2, 0, error);
    expect(error).toBeLessThan(bound);
  }
  const steps = range(6, (k) => 1 / (4 << k));
  expect(
    sequenceLimit(
      steps.map((h) => Math.sin(Math.PI * h) / h),
      { steps, power: 2 },
    ).value,
  ).toBeNear(Math.PI, 1e-14);
  expect(
    sequenceLimit(
      range(14, (i) => (1 + 1 / (i + 1)) ** (i + 1)),
      { method: 'richardson' },
    ).value,
  ).toBeNear(Math.E, 1e-8);
  expect(sequenceLimit([3, 2, 1.5]).value).toBeNear(1, 1e-15);
  expect(sequenceLimit([2, 2, 2, 2], { method: 'levin' }).value).toBe(2);
  expect(() => sequenceLimit([1, 2, 3], { steps: [1, 2, 3] })).toFailWith('ERR_ARGUMENT', /steps\[1\]/);
  expect(() => sequenceLimit([1, 2])).toFailWith('ERR_ARGUMENT', /3 to/);
});

// The sums are −ζ′(p), Euler's 2ζ(3) and π⁴/72, and ζ(2) + ζ(3/2)/10⁴.
const harmonic = (n) => range(n).reduce((sum, k) => sum + 1 / (k + 1), 0);
test.each([
  ['ln k/k^1.5', (k) => Math.log(k) / k ** 1.5, 3.9322397374311015],
  ['ln k/k²', (k) => Math.log(k) / k ** 2, 0.9375482543158438],
  ['ln k/k³', (k) => Math.log(k) / k ** 3, 0.19812624288563685],
  ['H(k)/k²', (k) => harmonic(k) / k ** 2, 2.4041138063191885],
  ['H(k)/k³', (k) => harmonic(k) / k ** 3, Math.PI ** 4 / 72],
  ['two powers', (k) => k ** -2 + 1e-4 * k ** -1.5, Math.PI ** 2 / 6 + 2.612375348685488e-4],
])('the error estimate covers the error for %s', (_, term, sum) => {
  for (const rtol of [1e-3, 1e-5]) {
    const { value, error } = sumSeries(term, { first: 1, rtol, maxEvaluations: 300, onFailure: 'return' });
    expect(Math.abs(value - sum)).toBeLessThan(error);
    expect(error).toBeLessThan(0.5 * sum);
  }
});

// The sums are Fourier series of polynomials, values of ζ and −ζ′, and closed forms.
test.each([
  ['a slow sine series', (k) => Math.sin(k / 10) / k, (Math.PI - 0.1) / 2],
  ['a slow cosine series', (k) => Math.cos(k / 10) / k ** 2, Math.PI ** 2 / 6 - Math.PI / 20 + 1 / 400],
  ['a power with a ripple', (k) => (Math.sin(3 * k) / k) ** 2, (3 * (Math.PI - 3)) / 2],
  ['a power beneath alternating terms', (k) => alternating(k) + 1e-3 / k ** 2, Math.LN2 + Math.PI ** 2 / 6000],
  ['a power beneath geometric terms', (k) => 2 ** -k + 1e-6 / k ** 2, 1 + Math.PI ** 2 / 6e6],
  ['a logarithm', (k) => Math.log(k) / k ** 2, 0.9375482543158438],
  ['a power near −1', (k) => k ** -1.125, 8.586241294510575],
  ['terms that begin late', (k) => (k > 500 ? 2 ** (500 - k) : 0), 1],
  ['growing alternating terms', (k) => (-2) ** k, -2 / 3],
  ['terms that overflow', (k) => ((-1) ** k * factorial(2 * k)) / factorial(k) ** 2 / 4 ** k, Math.SQRT1_2 - 1],
])('by default it sums %s', (_, term, sum) => {
  const { value, error } = sumSeries(term, { first: 1 });
  expect(value).toBeNear(sum, 1e-15, error);
  expect(error).toBeLessThan(1e-8 * Math.abs(sum));
});

test('by default a series that is out of reach fails, with an error that holds', () => {
  const options = { first: 2, maxEvaluations: 4096, onFailure: 'return' };
  for (const [term, sum] of [
    [(k) => 1 / (k * Math.log(k) ** 2), 2.109742801236892],
    [(k) => Math.cos(k / 1e4) / k ** 2, Math.PI ** 2 / 6 - Math.PI / 2e4 + 1 / 4e8 - Math.cos(1e-4)],
  ]) {
    const { value, error, converged } = sumSeries(term, options);
    expect(converged).toBe(false);
    expect(Math.abs(value - sum)).toBeLessThan(error);
  }
  expect(sumSeries((k) => alternating(k) + 1e-5 / k, { ...options, rtol: 1e-4 }).converged).toBe(false);
  expect(() => sumSeries((k) => 1 / k ** 2)).toFailWith('ERR_ARGUMENT', /term\(0\)/);
});

test.each(['wynn', 'euler'])('%s does not claim to have accelerated a sequence that converges like 1/n', (method) => {
  const sums = range(60, (n) => range(n + 1).reduce((sum, k) => sum + (k + 1) ** -2, 0));
  const { value, error } = sequenceLimit(sums, { method });
  expect(value).toBeNear(Math.PI ** 2 / 6, 0, error);
});

test('a limit that the later members contradict has a large error', () => {
  const sums = range(200, (n) => range(n + 1).reduce((sum, k) => sum + Math.sin((k + 1) / 10) / (k + 1), 0));
  const { value, error } = sequenceLimit(sums, { method: 'levin' });
  expect(value).toBeNear((Math.PI - 0.1) / 2, 0, error);
});
