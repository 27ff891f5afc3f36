import { minimizeGlobal } from '../../lib/optimize/index.js';

const { abs, cos, exp, floor, sin, sqrt, PI } = Math;
const sum = (x, term) => x.reduce((total, v) => total + term(v), 0);
const box = (n, low, high) => [Array(n).fill(low), Array(n).fill(high)];
const rastrigin = (x) => sum(x, (v) => v * v + 10 - 10 * cos(2 * PI * v));

test.each([
  ['Rastrigin', rastrigin, box(5, -5, 4), 0],
  ['Schwefel', (x) => sum(x, (v) => -v * sin(sqrt(abs(v)))), box(3, -500, 500), -3 * 418.9828872724338],
  [
    'the six-hump camel',
    ([a, b]) => (4 - 2.1 * a * a + a ** 4 / 3) * a * a + a * b + 4 * (b * b - 1) * b * b,
    box(2, -3, 3),
    -1.0316284534898774,
  ],
  ["Easom's narrow well", ([a, b]) => -cos(a) * cos(b) * exp(-((a - PI) ** 2) - (b - PI) ** 2), box(2, -100, 100), -1],
  ['a staircase', (x) => sum(x, (v) => abs(floor(v) - 2)), box(3, -9, 9), 0],
  ['a function that is mostly NaN', ([a, b]) => -sqrt(1 - a * a - b * b), box(2, -5, 5), -1],
])('minimizeGlobal on %s', (_, f, [lower, upper], least) => {
  expect(minimizeGlobal(f, lower, upper, { seed: 1 }).value).toBeNear(least, 1e-10, 1e-10);
});

test('constraints', () => {
  const circle = { fn: ([a, b]) => a * a + b * b, lower: 2, upper: 2 };
  const { x, polished } = minimizeGlobal(rastrigin, ...box(2, -5, 5), {
    constraints: [circle],
    linear: { matrix: [[1, 1]], lower: 0.5 },
  });
  expect(x).toBeNear([1, 1], 1e-7);
  expect(polished).toBe(true);
  expect(() => minimizeGlobal(rastrigin, ...box(2, 3, 5), { constraints: [circle] })).toFailWith(
    'ERR_CONVERGENCE',
    /feasible/,
  );
});

test('a seed fixes the run, and limits end it', () => {
  const run = (options) => minimizeGlobal(rastrigin, ...box(2, -5, 4), { polish: false, ...options });
  expect(run({ seed: 7 })).toEqual(run({ seed: 7 }));
  expect(run({ seed: 7 }).x).not.toEqual(run({ seed: 8 }).x);
  expect(run({ maxEvaluations: 100, onFailure: 'return' })).toMatchObject({ converged: false, evaluations: 100 });
  expect(run({ onProgress: () => false })).toMatchObject({ converged: false, iterations: 1 });
  expect(() => run({ maxIterations: 2 })).toFailWith('ERR_CONVERGENCE', /maxIterations/);
  expect(() => minimizeGlobal(() => NaN, [0], [1])).toFailWith('ERR_CONVERGENCE');
  expect(() => minimizeGlobal(rastrigin, [0], [Infinity])).toFailWith('ERR_ARGUMENT', /finite/);
});

test('equalities are met exactly or reported, even where the polish cannot finish', () => {
  const circle = (level) => ({ constraints: [{ fn: ([a, b]) => a * a + b * b, lower: level, upper: level }] });
  const kinked = minimizeGlobal(([a, b]) => abs(a - 0.3) + 2 * abs(b - 0.2), ...box(2, -1, 1), circle(0.5));
  expect(kinked.x).toBeNear([sqrt(0.46), 0.2], 1e-5);
  expect(kinked.violation).toBeLessThan(1e-10);
  for (const options of [
    circle(-0.01),
    {
      linear: {
        matrix: [
          [1, 1],
          [1, 1],
        ],
        lower: [1, 1.001],
        upper: [1, 1.001],
      },
    },
  ]) {
    expect(() => minimizeGlobal(rastrigin, ...box(2, -10, 10), options)).toFailWith('ERR_CONVERGENCE', /feasible/);
  }
});

test('a box that is far too wide, and one that holds a pole', () => {
  expect(minimizeGlobal(rastrigin, ...box(2, -1e6, 2e6)).value).toBeNear(0, 0, 1e-10);
  expect(() => minimizeGlobal(([a]) => Math.log(a), [0], [1])).toFailWith('ERR_CONVERGENCE', /without limit/);
});
