import { solveNonlinear } from '../../lib/roots/index.js';

const { atan, exp, log, sin, sqrt, SQRT2 } = Math;
const rosenbrock = ([a, b]) => [1 - a, 10 * (b - a * a)];
const powellSingular = ([a, b, c, d]) => [a + 10 * b, sqrt(5) * (c - d), (b - 2 * c) ** 2, sqrt(10) * (a - d) ** 2];
const freudenstein = ([a, b]) => [a - 13 + ((5 - b) * b - 2) * b, a - 29 + ((b + 1) * b - 14) * b];

describe.each([undefined, 'hybrid', 'newton', 'broyden', 'homotopy'])('solveNonlinear by %s', (method) => {
  test.each([
    ['Rosenbrock', rosenbrock, [-1.2, 1], [1, 1], 1e-12],
    [
      'IMSL NEQNF',
      ([a, b, c]) => [a + exp(a - 1) + (b + c) ** 2 - 27, exp(b - 2) / a + c * c - 10, c + sin(b - 2) + b * b - 7],
      [1.5, 2.5, 3.5],
      [1, 2, 3],
      1e-12,
    ],
    ['a singular root', powellSingular, [3, -1, 0, 1], [0, 0, 0, 0], 1e-7],
    ['a double root', ([a]) => [(a * a - 2) ** 2], [2], [SQRT2], 1e-7],

    [
      'variables of very different sizes',
      ([a, b]) => [(a * 1e12) ** 2 - 4, a * b - 6],
      [1e-12, 1e12],
      [2e-12, 3e12],
      1e-24,
    ],
    ['a start that is nearly zero', ([a, b]) => [a + b - 3, exp(a) - exp(b - 1)], [1e-14, 1e-14], [1, 2], 1e-12],
    ['a distant origin', (x) => rosenbrock(x.map((v) => v - 1e5)), [1e5 - 1.2, 1e5 + 1], [1e5 + 1, 1e5 + 1], 0],
    ['NaN after a full step', ([a, b]) => [log(a), b - a], [10, 10], [1, 1], 1e-12],
    ['a start where full steps diverge', ([a, b]) => [atan(a - 1), atan(a + b)], [20, 10], [1, -1], 1e-12],
    ['a start at the root', ([a, b]) => [a * a - 2, b], [SQRT2, 0], [SQRT2, 0], 1e-15],
    ['noise', ([a, b]) => [a * a - 2 + 1e-9 * sin(1e15 * a), b - a], [1, 1], [SQRT2, SQRT2], 1e-8],
  ])('%s', (_, f, x0, root, atol) => {
    const { x, residuals } = solveNonlinear(f, x0, { method });
    expect(x).toBeNear(root, 1e-12, atol);
    expect(residuals).toBeNear(f(x));
  });

  test.each([
    ['a near miss', ([a, b]) => [a * a + 1e-9, b], [1, 1]],
    ['parallel lines', ([a, b]) => [a + b - 1, a + b - 1.000001], [0, 0]],
    ['an asymptote', ([a]) => [exp(-a)], [1]],
    ['a pole', ([a]) => [1 / (a - 1)], [1 + 1e-12]],
    ['a jump', ([a]) => [a < 1 ? a - 2 : a], [3]],
  ])('finds no root at %s', (_, f, x0) => {
    expect(() => solveNonlinear(f, x0, { method })).toFailWith('ERR_CONVERGENCE');
  });
});

test.each([undefined, 'newton', 'broyden', 'homotopy'])('%s is indifferent to the sizes of the equations', (method) => {
  const f = ([a, b]) => [1e-12 * (a * a - 2), 1e12 * (a * b - 1)];
  expect(solveNonlinear(f, [1, 1], { method }).x).toBeNear([SQRT2, 1 / SQRT2], 1e-12);
});

test("Newton's method converges quadratically", () => {
  const errors = [];
  const jacobian = ([a, b]) => [
    [2 * a, 0],
    [b, a],
  ];
  solveNonlinear(([a, b]) => [a * a - 2, a * b - 1], [2, 1], {
    method: 'newton',
    jacobian,
    onProgress: ({ x }) => errors.push(x[0] - SQRT2),
  });
  expect(errors[2] / errors[1] ** 2).toBeNear(1 / (2 * SQRT2), 0.01);
});

test('the default gets past a local minimum of the residual, and a singular start', () => {
  expect(solveNonlinear(freudenstein, [0.5, -2], { method: 'hybrid', onFailure: 'return' }).status).toBe('stalled');
  expect(solveNonlinear(freudenstein, [0.5, -2]).x).toBeNear([5, 4], 1e-12);
  expect(solveNonlinear(freudenstein, [0.5, -2], { method: 'homotopy' }).x).toBeNear([5, 4], 1e-12);
  expect(solveNonlinear(([a, b]) => [a * a + b * b - 5, a * b - 2], [0, 0]).residualNorm).toBeLessThan(1e-12);
});

test("Brown's almost linear system, whose last row of the Jacobian is lost in rounding at the start", () => {
  const f = (x) => x.map((v, i) => (i < 29 ? v + x.reduce((a, b) => a + b) - 31 : x.reduce((a, b) => a * b) - 1));
  expect(solveNonlinear(f, Array(30).fill(0.5)).residualNorm).toBeLessThan(1e-12);
});

test('a natural parameter is followed round two turning points', () => {
  const family = ([a], t) => [a ** 3 - 3 * a + 18 - 36 * t];
  expect(solveNonlinear((x) => family(x, 1), [-2.9], { family }).x).toBeNear([3], 1e-12);
});

test("a banded system of 2000 equations takes a few dozen evaluations (Bratu's problem)", () => {
  const n = 2000;
  const f = (u, out) =>
    u.forEach((v, i) => (out[i] = ((u[i - 1] ?? 0) - 2 * v + (u[i + 1] ?? 0)) * (n + 1) ** 2 + exp(v)));
  const { x, evaluations } = solveNonlinear(f, new Float64Array(n), { bandwidth: { lower: 1, upper: 1 } });
  expect(x[n / 2]).toBeNear(0.1405392144, 1e-6);
  expect(evaluations).toBeLessThan(60);
});

test('limits, stopping and tolerances', () => {
  const run = (options) => solveNonlinear(rosenbrock, [-1.2, 1], options);
  expect(run({ maxEvaluations: 5, onFailure: 'return' })).toMatchObject({ status: 'limit', evaluations: 5 });
  expect(() => run({ maxIterations: 1 })).toFailWith('ERR_CONVERGENCE', /maxIterations/);
  expect(run({ onProgress: () => false })).toMatchObject({ status: 'stopped', converged: false, iterations: 1 });
  expect(run({ residualTolerance: [3, 5] }).iterations).toBe(0);
  expect(run({ atol: [1e-3, 1e-3], scale: 1 }).x).toBeNear([1, 1], 1e-3);
  expect(() => run({ method: 'newton', maxStep: 1 })).toFailWith('ERR_ARGUMENT', /homotopy/);
  expect(() => solveNonlinear((x, out) => void (out[0] = x[0]), [1, 1])).toFailWith('ERR_ARGUMENT', /residual 1/);
});

test('a callback that overwrites its argument changes nothing', () => {
  const vandal = (x) => [rosenbrock(x), x.fill(NaN)][0];
  expect(solveNonlinear(vandal, [-1.2, 1]).x).toBeNear([1, 1], 1e-12);
});

test('solveNonlinear draws in a start that is too far out for any method', () => {
  const powell = ([a, b]) => [1e4 * a * b - 1, exp(-a) + exp(-b) - 1.0001];
  expect(solveNonlinear(powell, [0, 100]).x).toBeNear([1.098159329699e-5, 9.106146739867], 1e-9);
  const brown = (x) =>
    x.map((entry, i) => (i < 29 ? x.reduce((p, q) => p + q) + entry - 31 : x.reduce((p, q) => p * q) - 1));
  expect(solveNonlinear(brown, Array(30).fill(5)).residualNorm).toBeLessThan(1e-10);
});

describe.each([undefined, 'newton', 'homotopy'])('solveNonlinear by %s takes for no root', (method) => {
  test.each([
    ['a start at which f has underflowed', ([a]) => [exp(-a)], [800]],
    ['a start at which one equation has underflowed', ([a, b]) => [exp(-a), b - 1], [800, 0]],
    ['a residual that is small only beside a far start', ([a, b]) => [exp(a) - b, b + 1e-9], [30, 1]],
    ['an oscillation as fine as noise', ([a]) => [sin(a) + 1.5], [1e11]],
  ])('%s', (_, f, x0) => {
    expect(() => solveNonlinear(f, x0, { method, maxIterations: 300 })).toFailWith('ERR_CONVERGENCE');
  });
});

test('exact zeros at the start are told from underflow', () => {
  expect(solveNonlinear(([a]) => [(a - 5) * exp(-a * a)], [50]).x).toBeNear([5], 1e-12);
  expect(solveNonlinear(([a, b]) => [a * b, a - b], [0, 0]).x).toBeNear([0, 0]);
  expect(solveNonlinear(([a, b]) => [Math.max(a, 0) ** 2, b], [-1, 0]).x).toBeNear([-1, 0]);
});

test('checking a root does not stray far from it', () => {
  const within = (f) => (x) => {
    if (Math.abs(x[0] - 2) > 0.01) throw new RangeError('outside the table');
    return f(x);
  };
  expect(
    solveNonlinear(
      within(([a]) => [a - 2]),
      [2],
    ).x,
  ).toBeNear([2]);
  expect(
    solveNonlinear(
      within(([a]) => [a - 2 + 1e-9 * sin(1e15 * a)]),
      [2.001],
      { method: 'newton' },
    ).x,
  ).toBeNear([2], 1e-8);
});
