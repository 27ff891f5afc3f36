import fc from 'fast-check';
import {
  Accumulator,
  ComplexAccumulator,
  dot,
  geomspace,
  linspace,
  roundSignificant,
  sum,
  sumTerms,
} from '../../lib/arrays/index.js';

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const METHODS = ['pairwise', 'compensated', 'exact'];
const exact = { method: 'exact' };
const MAX = Number.MAX_VALUE;

describe('sums', () => {
  test('an exact sum or product of two doubles is rounded as the hardware rounds it, whatever cancels around it', () => {
    fc.assert(
      fc.property(finite, finite, fc.array(finite), (a, b, noise) => {
        const negated = noise.map((x) => -x);
        expect(sum([a, ...noise, b, ...negated], exact)).toBeNear(a + b);
        expect(dot([...noise, a, ...noise], [...noise, b, ...negated], exact)).toBeNear(a * b);
      }),
      { seed: 3, numRuns: 500 },
    );
  });

  test('the least bit breaks a tie', () => {
    expect(sum([1, 2 ** -53], exact)).toBe(1);
    expect(sum([1, 2 ** -53, 5e-324], exact)).toBe(1 + 2 ** -52);
    expect(dot([1, 2 ** -53, 1e-300], [1, 1, 1e-300], exact)).toBe(1 + 2 ** -52);
  });

  test.each([
    ['pairwise', 1e-15],
    ['compensated', 0],
    ['exact', 0],
  ])('%s keeps its accuracy over millions of terms', (method, rtol) => {
    const n = 3 * 2 ** 20;
    expect(sum(new Float64Array(n).fill(0.1), { method })).toBeNear(n * 0.1, rtol);
    // The harmonic number H(10⁵) is 12.0901461298634279473…
    expect(sumTerms((k) => 1 / (k + 1), 1e5, { method })).toBeNear(12.090146129863428, 3e-16 + rtol);
  });

  test.each(METHODS)('%s overflows only if the sum does', (method) => {
    const cases = [[], [MAX, MAX, -MAX], [MAX, MAX], [1, -Infinity], [Infinity, -Infinity], [NaN]];
    expect(cases.map((terms) => sum(terms, { method }))).toBeNear([0, MAX, Infinity, -Infinity, NaN, NaN]);
    expect(sumTerms((k) => 1 / k, 3, { method })).toBe(Infinity);
  });

  test('the default survives cancellation, real and complex', () => {
    expect(sum([1e16, 1, -1e16])).toBe(1);
    expect(sum([{ re: 1e16, im: 2 }, 1, { re: -1e16, im: 3 }])).toBeNear([1, 5]);
    expect(dot([1e8 + 1, 1e8], [1e8 - 1, -1e8])).toBe(-1);
    expect(dot([1e200, 1e200, 3], [1e200, -1e200, 2])).toBe(6);
    expect(dot([Infinity, 1], [0, 1])).toBeNaN();
    expect(dot([{ re: 1e8 + 1, im: 1e8 }], [{ re: 1e8 - 1, im: 1e8 }])).toBeNear([-1, 2e16]);
    expect(dot([{ re: 1, im: 2 }, 2], [{ re: 3, im: 4 }, 5], { conjugate: true })).toBeNear([21, -2]);
  });

  test('refusals', () => {
    expect(() => dot([1], [1, 2])).toFailWith('ERR_ARGUMENT', /length 1/);
    expect(() => sumTerms(() => '1', 2)).toFailWith('ERR_ARGUMENT', /result of term/);
    expect(() => sumTerms(() => 1, 1e15)).toFailWith('ERR_ARGUMENT', /count/);
  });
});

describe('accumulators', () => {
  test('keep the remainder of sums and products', () => {
    const total = new Accumulator(1).addDot([2 ** 30 + 1, 3], [2 ** 30 + 1, 2]);
    expect(BigInt(total.value) + BigInt(total.remainder)).toBe((2n ** 30n + 1n) ** 2n + 7n);
    expect(total.add(-(2 ** 60)).value).toBe(2 ** 31 + 8);
    expect(new Accumulator().addProduct(2 ** 1000 * (1 + 2 ** -40), 1 + 2 ** -40).remainder).toBe(2 ** 920);
    expect(new Accumulator(1).addProduct(1e200, 1e200).add(1).value).toBe(Infinity);
    expect(() => total.add('1')).toFailWith('ERR_ARGUMENT');
  });

  test('complex', () => {
    const total = new ComplexAccumulator({ re: 0, im: 1 }).addProduct(
      { re: 1e8 + 1, im: 1e8 },
      { re: 1e8 - 1, im: 1e8 },
    );
    expect([total.value, total.remainder]).toBeNear([-1, 2e16, 0, 1]);
    total.add({ re: 1, im: -2e16 }).addDot([{ re: 1, im: 2 }], [{ re: 3, im: 4 }], { conjugate: true });
    expect(total.value).toBeNear([11, -1]);
  });

  test('stored copies open', () => {
    const part = '{"format":"householder.Accumulator","version":1,"parts":[1,1e-20]}';
    const whole = `{"format":"householder.ComplexAccumulator","version":1,"re":${part},"im":${part}}`;
    expect(Accumulator.from(JSON.parse(part)).add(-1).value).toBe(1e-20);
    expect(JSON.stringify(ComplexAccumulator.from(JSON.parse(whole)))).toBe(whole);
  });
});

describe('roundSignificant', () => {
  test('24 binary digits are single precision, and decimal digits agree with toPrecision', () => {
    fc.assert(
      fc.property(
        fc.double({ min: 1e-37, max: 1e38, noNaN: true }),
        finite,
        fc.integer({ min: 1, max: 20 }),
        (x, y, digits) => {
          expect(roundSignificant(-x, 24, { base: 2 })).toBe(Math.fround(-x));
          // toPrecision rounds ties away from zero.
          fc.pre(!/50*(e|$)/.test(y.toPrecision(digits + 1)));
          expect(roundSignificant(y, digits)).toBeNear(Number(y.toPrecision(digits)));
        },
      ),
      { seed: 4, numRuns: 500 },
    );
  });

  test('ties, other bases, and special values', () => {
    expect([2.5, 3.5, 999.9999999999999, 1000, NaN, -Infinity].map((x) => roundSignificant(x, 1))).toBeNear([
      2,
      4,
      1000,
      1000,
      NaN,
      -Infinity,
    ]);
    expect([roundSignificant(0x1234, 2, { base: 16 }), roundSignificant(0.3, 1, { base: 3 })]).toEqual([0x1200, 1 / 3]);
    expect(() => roundSignificant(1, 0)).toFailWith('ERR_ARGUMENT', /digits/);
  });
});

describe('spacing', () => {
  test('linspace', () => {
    expect(linspace(0, 1, 11)).toBeNear([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
    expect(linspace(4, 0, 4, { endpoint: false })).toBeNear([4, 3, 2, 1]);
    expect([linspace(2, 3, 0), linspace(2, 3, 1), linspace(-MAX, MAX, 3)]).toBeNear([2, -MAX, 0, MAX]);
    expect(() => linspace(0, 1, 1e12)).toFailWith('ERR_LIMIT');
  });

  test('geomspace', () => {
    expect(geomspace(1e-7, 1e-3, 5)).toBeNear([1e-7, 1e-6, 1e-5, 1e-4, 1e-3]);
    expect(geomspace(-1, -16, 5)).toBeNear([-1, -2, -4, -8, -16], 1e-15);
    expect(() => geomspace(-1, 1, 3)).toFailWith('ERR_ARGUMENT', /sign/);
  });
});

test.each(['pairwise', 'compensated', 'exact'])('the terms of a %s sum may be sums themselves', (method) => {
  const triangular = (n) => sumTerms((k) => k + 1, n, { method });
  expect(sumTerms(triangular, 601, { method })).toBe((600 * 601 * 602) / 6);
});
