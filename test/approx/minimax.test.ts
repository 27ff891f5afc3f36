import { discreteMinimax, minimax, pade } from '../../lib/approx/index.js';
import { distance, evenly, range } from '../support/range.js';
import { sampleVector } from '../support/sample.js';

/** Chebyshev's theorem: the error is least if it reaches its maximum with alternating signs at enough points. */
function expectBest({ approximant, error, extrema }, f, count, points, weight = () => 1) {
  const errorAt = (x) => weight(x) * (f(x) - approximant.at(x));
  const sign = Math.sign(errorAt(extrema[0]));
  expect(Array.from(extrema, errorAt)).toBeNear(
    range(count, (i) => sign * (-1) ** i * error),
    1e-6,
    1e-14,
  );
  expect(distance(errorAt, () => 0, points)).toBeLessThan(error * (1 + 1e-6) + 1e-14);
}

describe('minimax', () => {
  test('closed forms', () => {
    const { approximant, error } = minimax((x) => x ** 5, [-1, 1], 4);
    expect([approximant.toRational().numerator, error]).toBeNear([0, -5 / 16, 0, 5 / 4, 0, 1 / 16], 0, 1e-9);
    expect(minimax(Math.abs, [-1, 1], 2).error).toBeNear(1 / 8, 1e-8);
    expect(minimax((x) => 1 / (x - 2), [-1, 1], 6).error).toBeNear((2 - Math.sqrt(3)) ** 6 / 3, 1e-8);
  });

  test.each([
    ['exp', Math.exp, 3, 3, 8],
    ['|x|', Math.abs, 6, 6, 14],
    ['|x| at a high degree', Math.abs, 40, 0, 42],
    ['a square root', (x) => Math.sqrt(1 + x), 3, 3, 8],
    ['a steep front', (x) => Math.tanh(20 * x), 6, 6, 14],
    ['a bump', (x) => Math.exp(-400 * (x - 0.3) ** 2), 4, 4, 10],
    ['cos, which is degenerate', Math.cos, 3, 3, 7],
    ['sin, for which zero is best', Math.sin, 0, 2, 2],
  ])('%s equioscillates', (_, f, m, denominatorDegree, count) => {
    expectBest(minimax(f, [-1, 1], m, { denominatorDegree }), f, count, evenly(-1, 1, 2001));
  });

  test('weights', () => {
    const points = evenly(1, 10, 501);
    const relative = minimax(Math.sqrt, [1, 10], 2, { denominatorDegree: 1, weight: 'relative' });
    expectBest(relative, Math.sqrt, 5, points, (x) => 1 / Math.sqrt(x));
    expectBest(minimax(Math.log, [1, 10], 4, { weight: (x) => x * x }), Math.log, 6, points, (x) => x * x);
    expect(() => minimax(Math.sin, [-1, 2], 2, { weight: 'relative' })).toFailWith('ERR_ARGUMENT', /zeros/);
    expect(() => minimax(Math.sin, [-1, 2], 2, { weight: (x) => x })).toFailWith('ERR_ARGUMENT', /weight/);
  });

  test('first guesses', () => {
    const options = { denominatorDegree: 2 };
    const cold = minimax(Math.exp, [-1, 1], 2, options);
    expect(minimax(Math.exp, [-1, 1], 2, { ...options, extrema: cold.extrema }).iterations).toBe(1);
    for (const guess of [cold.approximant.toRational(), pade([1, 1, 1 / 2, 1 / 6, 1 / 24], 2, 2).approximant]) {
      expect(minimax(Math.exp, [-1, 1], 2, { ...options, guess }).error).toBeNear(cold.error, 1e-7);
    }
    expect(() => minimax(Math.exp, [0, 1], 0, { extrema: [0, 2] })).toFailWith('ERR_ARGUMENT', /in the interval/);
  });

  test('an exact fit converges at rounding level, and a spent budget does not', () => {
    expect(minimax((x) => 1 / (1 + 25 * x * x), [-1, 1], 4, { denominatorDegree: 4 }).error).toBeLessThan(1e-14);
    expect(() => minimax(Math.abs, [-1, 1], 10, { maxIterations: 1 })).toFailWith('ERR_CONVERGENCE', /lower bound/);
  });
});

describe('discreteMinimax', () => {
  const x = evenly(-1, 1, 101);

  test.each([
    [5, 0],
    [2, 2],
    [4, 4],
  ])('degrees %i and %i equioscillate', (m, denominatorDegree) => {
    const f = (t) => Math.log(1.1 + t);
    const weight = (t) => 2 + t;
    const backwards = x.toReversed();
    const result = discreteMinimax(backwards, backwards.map(f), m, {
      denominatorDegree,
      weights: backwards.map(weight),
    });
    expectBest(result, f, m + denominatorDegree + 2, x, weight);
  });

  test.each([0, 2])('noisy data, with a denominator of degree %i', (denominatorDegree) => {
    const many = evenly(0, 1, 3000);
    const noise = sampleVector(3000);
    const data = new Map(many.map((t, i) => [t, 1 / (1 + 9 * t * t) + 0.01 * noise[i]]));
    const result = discreteMinimax(many, [...data.values()], 3, { denominatorDegree });
    expectBest(result, (t) => data.get(t), 5 + denominatorDegree, many);
  });

  test('repeated abscissae bound the error', () => {
    expect(discreteMinimax([0, 1, 1, 2, 3, 4], [0, -1, 3, 2, 3, 4], 2).error).toBeNear(2, 1e-12);
  });

  test('refuses too few points, and reports a pole between them', () => {
    expect(() => discreteMinimax([0, 1, 1], [0, 1, 2], 1)).toFailWith('ERR_ARGUMENT', /3 or more distinct/);
    expect(() => discreteMinimax([0, 1], [0, 1], 0, { weights: [1, 0] })).toFailWith('ERR_ARGUMENT', /weights\[1\]/);
    const t = [-3, -2, -1, 1, 2, 3];
    expect(() =>
      discreteMinimax(
        t,
        t.map((u) => 1 / (u * u - 0.25)),
        0,
        { denominatorDegree: 2 },
      ),
    ).toFailWith('ERR_CONVERGENCE', /pole/);
  });
});
