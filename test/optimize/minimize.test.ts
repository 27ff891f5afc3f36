import { minimize } from '../../lib/optimize/index.js';

const { abs, cos, cosh, exp, log, max, sin } = Math;
const count = (n, f) => Array.from({ length: n }, (_, k) => f(k));
const START = [-1.2, 1];

function rosenbrock(x) {
  let sum = 0;
  for (let i = 1; i < x.length; i++) sum += 100 * (x[i] - x[i - 1] ** 2) ** 2 + (1 - x[i - 1]) ** 2;
  return sum;
}

function gradient(x, out) {
  for (let i = 1; i < x.length; i++) {
    out[i] = 200 * (x[i] - x[i - 1] ** 2);
    out[i - 1] -= 2 * x[i - 1] * out[i] + 2 * (1 - x[i - 1]);
  }
}

const hessian = ([a, b]) => [
  [1200 * a * a - 400 * b + 2, -400 * a],
  [-400 * a, 200],
];
const within = (lower, upper, f) => (x, out) => {
  if (x.some((v, i) => !(v >= lower[i] && v <= upper[i]))) throw new Error(`called at ${x}`);
  return f(x, out);
};

describe.each([undefined, 'bfgs', 'lbfgs', 'newton', 'cg', 'sqp', 'nelder-mead', 'powell'])(
  'minimize by %s',
  (method) => {
    test.each([
      ['Rosenbrock (IMSL UMINF, UMCGF, UMPOL)', rosenbrock, START, [1, 1], 1e-7],
      ['a tiny f', (x) => 1e-40 * rosenbrock(x), START, [1, 1], 1e-7],
      ['a large constant', (x) => 1e6 + rosenbrock(x), START, [1, 1], 1e-4],
      ['unequal scales', ([a, b]) => rosenbrock([a * 1e8, b / 1e8]), [-1.2e-8, 1e8], [1e-8, 1e8], 1e-7],
      [
        'a tiny scale that the start hides',
        ([a, b]) => exp(1e9 * a) - 2e9 * a + (b - 1) ** 2,
        [0, 0],
        [1e-9 * log(2), 1],
        1e-6,
      ],
      ['a distant origin', ([a, b]) => cosh(a - 1e6) + cosh(a - b + 1), [1e6 + 2, 1e6], [1e6, 1e6 + 1], 1e-10],
      ['a start at a saddle', ([a, b]) => (a * a - 1) ** 2 + (b - 1) ** 2, [0, 1], [1, 1], 1e-7],
      ['a start at a maximum', ([a]) => (a * a - 4) ** 2, [0], [2], 1e-7],
      ['an inflection on the way', ([a]) => a ** 4 / 4 + a ** 3 / 3, [0.1], [1], 1e-7],
      ['NaN beside the minimum', ([a, b]) => 1e6 * a - log(a) + b - log(b), [3, 3], [1e-6, 1], 1e-6],
      ['noise', (x) => rosenbrock(x) + 1e-10 * sin(1e13 * x[0] + 7e12 * x[1]), START, [1, 1], 1e-3],
    ])('%s', (_, f, x0, expected, rtol) => {
      const { x, value } = minimize(f, x0, { method });
      expect(x.map(abs)).toBeNear(expected, rtol);
      expect(value).toBe(f(x));
    });

    test('bounds hold at every call (IMSL BCONF, BCPOL)', () => {
      const [lower, upper] = [
        [-2, -1],
        [0.5, 2],
      ];
      const { x, active } = minimize(within(lower, upper, rosenbrock), [-3, 5], { method, lower, upper });
      expect(x).toBeNear([0.5, 0.25], 1e-7);
      expect(active.bounds).toEqual([0]);
      expect(
        minimize(within([2, -9], [2, 9], rosenbrock), START, { method, lower: [2, -9], upper: [2, 9] }).x,
      ).toBeNear([2, 4], 1e-7);
    });

    test.each([
      ['a plane', ([a, b]) => a + b],
      ['a trough', ([a, b]) => a + b * b],
      ['a saddle', ([a, b]) => a * a - b * b],
      ['a cubic', ([a, b]) => a ** 3 + b * b],
      ['a logarithm', ([a, b]) => b * b - log(1 + a * a)],
      ['a curved valley', ([a, b]) => (b - a * a) ** 2 - a],
      ['a pole', ([a, b]) => b * b - 1 / (a * a)],
      ['a pole between two doubles', ([a, b]) => b * b - 1 / abs(a * a - 0.3)],
    ])('finds no minimum of %s', (_, f) => {
      expect(minimize(f, [0.5, 0.5], { method, maxEvaluations: 8000, onFailure: 'return' }).converged).toBe(false);
    });

    test('a kink is solved or refused, never passed off', () => {
      const ridge = ([a, b]) => 100 * abs(a - b) + (a + b - 2) ** 2;
      const corner = (x) => max(...x.map((v, i) => abs(v - i)));
      for (const [f, x0] of [
        [ridge, [3, 3]],
        [ridge, [-1, 4]],
        [corner, [5, 5, 5]],
      ]) {
        const { converged, value } = minimize(f, x0, { method, onFailure: 'return' });
        if (converged || [undefined, 'nelder-mead', 'powell'].includes(method)) expect(value).toBeLessThan(1e-7);
      }
    });
  },
);

describe.each(['bfgs', 'lbfgs', 'newton', 'cg', 'sqp'])('minimize by %s with a gradient', (method) => {
  test('IMSL UMING, UMIDH, UMCGG, BCONG, BCODH', () => {
    const free = minimize(rosenbrock, START, { method, gradient });
    expect(free.x).toBeNear([1, 1], 1e-10);
    expect(free.hessian).toBeNear(hessian([1, 1]), 1e-5);
    expect(free.definite).toBe(true);
    expect(free.evaluations).toBeLessThan(method === 'cg' ? 300 : 90);
    const { x, multipliers } = minimize(rosenbrock, START, { method, gradient, upper: [0.5, 2] });
    expect([x, multipliers.bounds]).toBeNear([0.5, 0.25, -1, 0], 1e-9);
  });

  test('a wrong gradient is not believed', () => {
    const wrong = ([a, b]) => [2 * (a - 1), 2 * (b - 1.5)];
    expect(() => minimize(([a, b]) => (a - 1) ** 2 + (b - 2) ** 2, [0, 0], { method, gradient: wrong })).toFailWith(
      'ERR_CONVERGENCE',
      /gradient/,
    );
  });

  test('maxStep bounds each move', () => {
    let last = 0;
    const onProgress = ({ x }) => expect(abs(last - (last = x[0]))).toBeLessThanOrEqual(2 + 1e-12);
    expect(
      minimize(([a]) => (a - 9) ** 2, [0], {
        method,
        gradient: ([a]) => [2 * (a - 9)],
        maxStep: 2,
        step: 1,
        onProgress,
      }).x,
    ).toBeNear([9], 1e-10);
  });
});

test("Newton's method converges quadratically (IMSL UMIAH, BCOAH)", () => {
  const errors = [];
  minimize(([a]) => exp(a) - a, [0.5], {
    gradient: ([a]) => [exp(a) - 1],
    hessian: ([a]) => [[exp(a)]],
    onProgress: ({ x }) => errors.push(x[0]),
  });
  expect(errors[2] / errors[1] ** 2).toBeNear(0.5, 0.01);
  expect(minimize(rosenbrock, START, { gradient, hessian })).toMatchObject({
    method: 'newton',
    x: Float64Array.of(1, 1),
  });
  expect(minimize(rosenbrock, START, { gradient, hessian, upper: [0.5, 2] }).x).toBeNear([0.5, 0.25], 1e-12);
});

describe.each([undefined, 'cg'])('many variables by %s', (method) => {
  test('an obstacle problem', () => {
    const n = 299;
    const h = 1 / (n + 1);
    const second = (u, i) => (2 * u[i] - (i > 0 ? u[i - 1] : 0) - (i < n - 1 ? u[i + 1] : 0)) / h;
    const energy = (u) => u.reduce((sum, v, i) => sum + v * (second(u, i) / 2 + 32 * h), 0);
    const slopes = (u, out) => u.forEach((_, i) => (out[i] = second(u, i) + 32 * h));
    const { x } = minimize(energy, new Float64Array(n), { method, gradient: slopes, lower: -1 });
    expect(x).toBeNear(
      count(n, (i) => 16 * max(abs((i + 1) * h - 0.5) - 0.25, 0) ** 2 - 1),
      0,
      1e-6,
    );
  });

  test('without a gradient, from a saddle', () => {
    const { x } = minimize((v) => v.reduce((sum, t) => sum + cos(t), 0), new Float64Array(120), { method });
    expect(x.map(cos)).toBeNear(
      count(120, () => -1),
      1e-12,
    );
  });
});

test('a singular minimum is found, and flagged', () => {
  const { x, definite } = minimize(([a, b]) => (a + b - 2) ** 2, [5, 1]);
  expect([x[0] + x[1], Number(definite)]).toBeNear([2, 0], 1e-9);
  expect(minimize(([a, b]) => -a * b, [0, 0], { lower: 0, upper: 1 }).value).toBe(-1);
});

test('neither underflow nor a plateau is a minimum', () => {
  expect(() => minimize(([a]) => exp(-a), [0])).toFailWith('ERR_CONVERGENCE', /fades/);
  expect(() => minimize(([a]) => -exp(-a * a), [1e20], { scale: 1 })).toFailWith('ERR_CONVERGENCE', /level/);
});

test('options', () => {
  const run = (options) => minimize(rosenbrock, START, options);
  expect(run({ maxEvaluations: 7, onFailure: 'return' })).toMatchObject({ status: 'limit', evaluations: 7 });
  expect(() => run({ timeLimit: 1e-9 })).toFailWith('ERR_CONVERGENCE', /timeLimit/);
  expect(run({ onProgress: ({ iterations }) => iterations < 3 })).toMatchObject({
    status: 'stopped',
    converged: false,
    iterations: 3,
  });
  expect(run({ rtol: 1e-3, gradient }).evaluations).toBeLessThan(run({ gradient }).evaluations);
  expect(run({ scale: [1, 2], noise: 1e-12, differences: 'central', memory: 3, atol: 1e-9 }).x).toBeNear([1, 1], 1e-6);
  expect(run({ method: 'nelder-mead', step: 0.5 }).simplexSize).toBeLessThan(1e-9);
  const bowl = {
    gradient: ([a, b]) => [2 * a, 200 * b],
    hessianGuess: [
      [2, 0],
      [0, 200],
    ],
  };
  expect(minimize(([a, b]) => a * a + 100 * b * b, [3, 4], bowl).iterations).toBe(1);
  expect(() =>
    run({
      hessianGuess: [
        [1, 0],
        [0, -1],
      ],
    }),
  ).toFailWith('ERR_NOT_POSITIVE_DEFINITE');
  expect(() => run({ method: 'powell', gradient })).toFailWith('ERR_ARGUMENT', /cannot use gradient/);
  expect(() => run({ lower: [0] })).toFailWith('ERR_ARGUMENT', /length/);
  expect(() => minimize(() => NaN, START)).toFailWith('ERR_ARGUMENT', /finite/);
});

test('callbacks may throw, overwrite their arguments, or minimise', () => {
  const error = new Error('mine');
  expect(() =>
    minimize(() => {
      throw error;
    }, START),
  ).toThrow(error);
  const vandal = (f) => (x, out) => [f(x, out), x.fill(NaN)][0];
  expect(minimize(vandal(rosenbrock), START, { gradient: vandal(gradient) }).x).toBeNear([1, 1], 1e-10);
  expect(minimize(([a]) => minimize(([b]) => (b - a) ** 2 + (a - 3) ** 2 + 1, [0]).value, [0]).x).toBeNear([3], 1e-6);
});

describe('minimize where success is easily feigned', () => {
  test('follows a narrow valley far from the origin', () => {
    const powell = ([a, b]) => (1e4 * a * b - 1) ** 2 + (exp(-a) + exp(-b) - 1.0001) ** 2;
    // One spacing of the first variable changes f by 1e-10.
    expect(minimize((x) => powell(x.map((entry) => entry - 1e6)), [1e6, 1e6 + 1]).value).toBeLessThan(2e-10);
  });

  test.each([0, 1000])('comes back from a plateau that its first step reached, with x shifted by %i', (shift) => {
    const times = count(20, (k) => (k + 1) / 100);
    const gulf = ([a, b, c]) =>
      times.reduce((sum, t) => sum + (exp(-(abs(25 + (-50 * log(t)) ** (2 / 3) - b) ** c) / a) - t) ** 2, 0);
    const { x } = minimize(
      (point) => gulf(point.map((entry) => entry - shift)),
      [5 + shift, 2.5 + shift, 0.15 + shift],
    );
    expect(x.map((entry) => entry - shift)).toBeNear([50, 25, 1.5], 1e-4);
  });
});
