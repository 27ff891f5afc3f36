import fc from 'fast-check';
import { findRoot, findRoots, findRootsNear, rootSteps } from '../../lib/roots/index.js';
import { bracketedRoot } from '../../lib/roots/scalar/brent.js';

const { abs, atan, cbrt, cos, exp, log, sin, sqrt, tan, PI, SQRT2 } = Math;
const DOTTIE = 0.7390851332151607;

describe.each(['brent', 'toms748', 'bisection', 'secant'])('findRoot in a bracket by %s', (method) => {
  test.each([
    ['a simple root', (x) => cos(x) - x, [1, 0], DOTTIE],
    ['IMSL ZBREN', (x) => x * x + x - 2, [-10, 0], -2],
    ['a ninefold root', (x) => (x - 1) ** 9, [0, 3.3], 1],
    ['an infinite slope', (x) => cbrt(x - 0.3) + 1e-7, [-1, 2], 0.3],
    ['a steep root', (x) => atan(1e12 * (x - 0.3) + 1e-5), [0, 1], 0.3],
    ['tiny values', (x) => 1e-300 * (x * x - 2), [0, 2], SQRT2],
    ['a tiny root', (x) => log(x) + 400, [1e-300, 1], exp(-400)],
    ['the widest bracket', (x) => atan(x - 3), [-1e308, 1e308], 3],
    ['a root at an end', (x) => x - 1, [1, 2], 1],
    ['an infinite end', log, [0, 3], 1],
    ['a hole in the domain', (x) => sin(x) / x - x - 0.5 * x ** 3 - (sin(0.5) / 0.5 - 0.5625), [-1, 1], 0.5],
  ])('%s', (_, f, bracket, root) => {
    const result = findRoot(f, bracket, { method });
    expect(result.x).toBeNear(root, 1e-13);
    expect(result.value).toBe(f(result.x));
    expect(result.bracket[1] - result.bracket[0]).toBe(result.error);
  });

  test.each([
    ['a pole', tan, [1, 2]],
    ['a pole at zero', (x) => 1 / x, [-1, 2]],

    ['a weak pole', (x) => 1 / cbrt(x - 0.3), [0, 1]],
    ['a jump', (x) => (x < 0.3 ? x - 1 : x + 1), [0, 1]],
    ['a gap of NaN', (x) => (abs(x - 0.5) < 0.2 ? NaN : x - 0.5), [0, 1]],
  ])('refuses %s at any tolerance', (_, f, bracket) => {
    for (const rtol of [0, 1e-3]) expect(() => findRoot(f, bracket, { method, rtol })).toFailWith('ERR_CONVERGENCE');
  });

  test('refuses a narrow pole that is lower than both ends', () => {
    const f = (x) => 1 / (x * x - 2) + 1e30 * (x * x - 2) ** 9;
    expect(() => findRoot(f, [1, 2], { method })).toFailWith('ERR_CONVERGENCE', /pole/);
  });

  test('accepts noise, and a steep root at a loose tolerance', () => {
    expect(findRoot((x) => Math.fround(x) ** 2 - 2, [1, 2], { method }).x).toBeNear(SQRT2, 1e-7);
    expect(findRoot((x) => atan(1e6 * (x - 0.3)), [0, 1], { method, atol: 1e-2 }).x).toBeNear(0.3, 0, 1e-2);
  });

  test('brackets the root of any monotone cubic', () => {
    const number = fc.double({ min: -1e3, max: 1e3, noNaN: true });
    const property = fc.property(number, number, (root, slope) => {
      const { x } = findRoot((t) => (t - root) * (abs(slope) + 1 + (t - root) ** 2), [-2e3, 3e3], { method });
      expect(x).toBeNear(root, 1e-15, 1e-300);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

test('findRoots reports an inner stretch on which f underflows', () => {
  const twoBumps = (x) => x * exp(-x * x) + (x - 100) * exp(-((x - 100) ** 2));
  const { roots, message } = findRoots(twoBumps, [-5, 105], { onFailure: 'return' });
  expect(roots).toBeNear([0, 100], 1e-15, 1e-15);
  expect(message).toMatch(/underflows to 0 from 27\.\d+ to 72\./);
});

describe('a zero of f at a point that the caller gave', () => {
  const bump = (x) => (x - 1) * exp(-x * x);
  test.each([{}, { method: 'toms748' }, { method: 'secant' }])(
    'is passed over if it is an underflow, given %j',
    (options) => {
      for (const bracket of [
        [-1, 40],
        [40, -50],
      ]) {
        let calls = 0;
        const { x, evaluations } = findRoot((t) => (calls++, bump(t)), bracket, options);
        expect([x, evaluations]).toBeNear([1, calls], 1e-15);
      }
      for (const start of [[2, 40], 40]) {
        expect(() => findRoot(bump, start, options)).toFailWith('ERR_CONVERGENCE', /underflowed/);
      }
    },
  );

  test('is no root of findRootsNear, if it is an underflow', () => {
    expect(findRootsNear(bump, [40, 1], { onFailure: 'return' })).toMatchObject({
      roots: Float64Array.of(1),
      converged: false,
    });
  });

  test('is otherwise the root, at little cost', () => {
    expect(findRoot((x) => x * (x - 0.5), [0, 1])).toMatchObject({ x: 0, evaluations: 3 });
    expect(findRoot(bump, 1)).toMatchObject({ x: 1, evaluations: 3 });
    expect(findRoot(bump, [40, 1]).x).toBe(1);
    expect(findRoot((x) => x, [1e-308, 0]).x).toBe(0);
    expect(findRoot((x) => Math.max(x, 0), [-1, 1]).x).toBe(-1);
    expect(findRoot(() => 0, [2, 3]).x).toBe(2);
  });
});

test('the interpolating methods converge superlinearly, and find a multiple root at zero quickly', () => {
  for (const method of ['brent', 'toms748', 'secant']) {
    expect(findRoot((x) => cos(x) - x, [0, 1], { method }).evaluations).toBeLessThanOrEqual(10);
    expect(findRoot((x) => x ** 3, [-1, 2], { method }).evaluations).toBeLessThanOrEqual(20);
  }
});

test('bisection halves once a step, then interpolates', () => {
  const { x, error, iterations, converged } = findRoot((t) => t * t - 2, [1, 2], {
    method: 'bisection',
    maxIterations: 10,
    onFailure: 'return',
  });
  expect([iterations, converged]).toEqual([10, false]);
  expect(error).toBeLessThanOrEqual(2 ** -10);
  expect(x).toBeNear(SQRT2, 1e-7);
});

describe('findRoot from a guess', () => {
  test.each([
    ['far away', (x) => x - 1e200, 1, 1e200, 1e-15],
    ['near the edge of the domain', (x) => log(x) + 100, 1, exp(-100), 1e-13],
    ['at the edge of the domain', (x) => sqrt(x - 1) - 1e-4, 5, 1 + 1e-8, 1e-15],
    ['beyond a pole', (x) => 1 / (x - 1) - 0.1, 0.9, 11, 1e-15],
    ['one of a close pair', (x) => (x - 5) ** 2 - 1e-12, 0, 5 - 1e-6, 1e-12],
    ['a double root', (x) => (x * x - 2) ** 2, 1, SQRT2, 1e-7],
    ['a double root at zero', (x) => x * x, 0.7, 0, 0],
  ])('%s', (_, f, guess, root, rtol) => expect(findRoot(f, guess).x).toBeNear(root, rtol, 1e-16 * Number(root === 0)));

  test.each([
    ['a positive minimum', (x) => x * x + 1e-10],
    ['underflow', (x) => exp(-x)],
    ['a Gaussian', (x) => exp(-x * x)],
    ['an asymptote', (x) => 1 / x],
  ])('%s is no root', (_, f) => {
    expect(() => findRoot(f, 0.5)).toFailWith('ERR_CONVERGENCE');
    expect(() => findRoot(f, 0.5, { method: 'secant' })).toFailWith('ERR_CONVERGENCE');
  });

  test.each(['brent', 'secant'])('%s stays within the limits', (method) => {
    const f = (x) => (x < 2 || x > 4 ? expect(x).toBe('inside') : sin(x));
    expect(findRoot(f, 2, { method, lower: 2, upper: 4 }).x).toBeNear(PI, 1e-15);
  });

  test.each([1, 2, 3, 5])("Newton's method sees multiplicity %i, and stays fast", (m) => {
    const derivative = (x) => m * (x * x - 2) ** (m - 1) * 2 * x;
    const result = findRoot((x) => (x * x - 2) ** m, 2, { derivative });
    expect(result.x).toBeNear(SQRT2, 1e-14);
    expect(result.multiplicity).toBe(m);
    expect(result.evaluations).toBeLessThan(20);
  });

  test("Newton's method survives starts at which it would cycle or diverge", () => {
    expect(findRoot((x) => x ** 3 - 2 * x + 2, 0, { derivative: (x) => 3 * x * x - 2 }).x).toBeNear(
      -1.7692923542386314,
      1e-15,
    );
    expect(
      findRoot((x) => atan(x - 1), 30, { method: 'newton', derivative: (x) => 1 / (1 + (x - 1) ** 2) }).x,
    ).toBeNear(1, 1e-15);
    expect(findRoot(cos, [0, 3], { derivative: (x) => -sin(x) }).x).toBeNear(PI / 2, 1e-15);
  });
});

test('values may be a mantissa and an exponent', () => {
  const f = (x) => ({ mantissa: (x * x - 2) * 2 ** ((30 * x) % 1), exponent: 5000 + Math.floor(30 * x) });
  expect(findRoot(f, [0, 100]).x).toBeNear(SQRT2, 1e-15);
  expect(findRoot((x) => ({ mantissa: x * x - 2, exponent: -9000 }), 1).x).toBeNear(SQRT2, 1e-15);
});

test('rootSteps lets the caller evaluate', () => {
  const steps = rootSteps(1);
  let state = steps.next();
  while (!state.done) state = steps.next(cos(state.value) - state.value);
  expect(state.value.x).toBeNear(DOTTIE, 1e-15);
});

test('bracketedRoot takes known end values', () =>
  expect(bracketedRoot(cos, 1, 2, cos(1), cos(2))).toBeNear(PI / 2, 1e-15));

test('findRoot checks its arguments', () => {
  expect(() => findRoot(exp, [0, 1])).toFailWith('ERR_ARGUMENT', /change sign/);
  expect(() => findRoot(sin, [1, 2, 3])).toFailWith('ERR_ARGUMENT', /start/);
  expect(() => findRoot(sin, 1, { method: 'newton' })).toFailWith('ERR_ARGUMENT', /derivative/);
  expect(() => findRoot(sin, [3, 4], { lower: 0 })).toFailWith('ERR_ARGUMENT', /guess/);
  expect(() => findRoot(sin, 1, { lower: 2 })).toFailWith('ERR_ARGUMENT', /guess/);
  expect(() => findRoot(() => 'x', 1)).toFailWith('ERR_ARGUMENT', /result of f/);
  expect(() => findRoot(sin, [3, 4], { maxEvaluations: 3 })).toFailWith('ERR_CONVERGENCE', /limit/);
});

describe('findRoots', () => {
  const multiples = (from, to, map) => Array.from({ length: to - from + 1 }, (_, k) => map(from + k));
  test.each([
    ['a thousand roots', sin, [0, 3143], multiples(0, 1000, (k) => k * PI), 1e-15],
    ['crowding roots', (x) => sin(1 / x), [1e-3, 1], multiples(1, 318, (k) => 1 / ((319 - k) * PI)), 1e-15],
    ['roots between poles', tan, [10, 1], [PI, 2 * PI, 3 * PI], 1e-15],
    ['double roots', (x) => sin(x) ** 2, [1, 10], [PI, 2 * PI, 3 * PI], 1e-8],
    ['a close triple', (x) => (x - 1) * (x - 1.00001) * (x - 1.00002), [-50, 50], [1, 1.00001, 1.00002], 1e-14],
    ['a pair beside an end', (x) => (x - 1e-5) * (x - 2e-5), [0, 1], [1e-5, 2e-5], 1e-14],
    ['a noisy triple root', (x) => ((x - 3) * x + 3) * x - 1, [0, 3], [1], 1e-4],
    ['a decaying wave', (x) => exp(-x) * cos(x), [0, 100], multiples(0, 31, (k) => (k + 0.5) * PI), 1e-15],
    ['part of the interval undefined', (x) => log(x) + 50, [-1, 1], [exp(-50)], 1e-13],
    ['tails that underflow', (x) => (x - 1) * exp(-x * x), [-40, 40], [1], 1e-15],
    ['none', (x) => x * x + 1e-12, [-1, 1], [], 0],
  ])('%s', (_, f, interval, roots, rtol) => expect(findRoots(f, interval).roots).toBeNear(roots, rtol));

  test('never passes off an incomplete search', () => {
    expect(() => findRoots(sin, [0, 1e4], { maxEvaluations: 2000 })).toFailWith('ERR_CONVERGENCE', /missing/);
    expect(() => findRoots(() => NaN, [0, 1])).toFailWith('ERR_CONVERGENCE', /NaN/);
    expect(() => findRoots(sin, [1, 1])).toFailWith('ERR_ARGUMENT');
  });
});

test('findRootsNear gives a new root for each guess (IMSL ZREAL)', () => {
  const f = (x) => x * x + 2 * x - 6;
  expect(findRootsNear(f, [4.6, -193.3]).roots).toBeNear([sqrt(7) - 1, -sqrt(7) - 1], 1e-15);
  expect(findRootsNear(f, [1, 1]).roots).toBeNear([sqrt(7) - 1, -sqrt(7) - 1], 1e-15);
  const { roots, converged } = findRootsNear(f, [1, 1, 1], { onFailure: 'return' });
  expect([roots.length, converged]).toEqual([2, false]);
});

test('rootSteps tells a start at a root from one at which f has underflowed', () => {
  const run = (f, guess) => {
    const steps = rootSteps(guess);
    let state = steps.next();
    while (!state.done) state = steps.next(f(state.value));
    return state.value;
  };
  expect(run((x) => x - 800, 800)).toMatchObject({ x: 800, converged: true });
  expect(() => run((x) => exp(-x), 800)).toFailWith('ERR_CONVERGENCE', /rootSteps.*underflowed/);
});
