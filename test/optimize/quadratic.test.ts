import { minimizeQuadratic } from '../../lib/optimize/index.js';
import { sampler } from '../support/sample.js';

const count = (n, f) => Array.from({ length: n }, (_, k) => f(k));
const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
const IDENTITY = [
  [1, 0],
  [0, 1],
];

test('IMSL QPROG, whose Hessian is singular', () => {
  const hessian = [
    [2, 0, 0, 0, 0],
    [0, 2, -2, 0, 0],
    [0, -2, 2, 0, 0],
    [0, 0, 0, 2, -2],
    [0, 0, 0, -2, 2],
  ];
  const linear = {
    matrix: [
      [1, 1, 1, 1, 1],
      [0, 0, 1, -2, -2],
    ],
    lower: [5, -3],
    upper: [5, -3],
  };
  const { x, value, shift } = minimizeQuadratic(hessian, [-2, 0, 0, 0, 0], { linear });
  expect([...x, value, shift]).toBeNear([1, 1, 1, 1, 1, -1, 0], 1e-12);
});

test('multipliers are derivatives of the value by the limits (IMSL DLPRS)', () => {
  const linear = { matrix: [[1, 1]], lower: 0.5, upper: 1.5 };
  const { x, multipliers, active } = minimizeQuadratic(
    [
      [0, 0],
      [0, 0],
    ],
    [-1, -3],
    { lower: 0, upper: 1, linear },
  );
  expect([x, multipliers.bounds, multipliers.linear]).toBeNear([0.5, 1, 0, -2, -1], 1e-12);
  expect(active).toEqual({ bounds: [1], linear: [0], constraints: [] });
});

test('degenerate, singular and redundant programs meet the optimality conditions', () => {
  const random = sampler(5);
  const small = () => Math.round(2 * random());
  for (let trial = 0; trial < 300; trial++) {
    const [n, m] = [1 + (trial % 7), (5 * trial) % 11];
    const root = count(trial % 3 ? n + 1 : n >> 1, () => count(n, small));
    const hessian = count(n, (i) => count(n, (j) => root.reduce((sum, row) => sum + row[i] * row[j], 0)));
    const [c, inside, matrix] = [count(n, small), count(n, small), count(m, () => count(n, small))];
    const around = (values, side) => values.map((value) => value + (random() > 0 ? side : 0));
    const rows = matrix.map((row) => dot(row, inside));
    const box = { lower: around(inside, -1), upper: around(inside, 2) };
    const linear = { matrix, lower: around(rows, -Infinity), upper: around(rows, 1) };
    const { x, multipliers } = minimizeQuadratic(hessian, c, m > 0 ? { ...box, linear } : box);
    const pull = (j) =>
      multipliers.bounds[j] +
      dot(
        matrix.map((row) => row[j]),
        multipliers.linear,
      );
    const faults = c.map((entry, j) => Math.abs(entry + dot(hessian[j], x) - pull(j)));
    for (const [{ lower, upper }, values, duals] of [
      [box, x, multipliers.bounds],
      [linear, matrix.map((row) => dot(row, x)), multipliers.linear],
    ]) {
      values.forEach((v, k) =>
        faults.push(
          lower[k] - v,
          v - upper[k],
          duals[k] && Math.abs(duals[k] * (v - (duals[k] > 0 ? lower : upper)[k])),
        ),
      );
    }
    expect(Math.max(...faults)).toBeLessThan(1e-10);
  }
});

test('infeasible, unbounded and indefinite programs', () => {
  expect(() => minimizeQuadratic(IDENTITY, [0, 0], { upper: 1, linear: { matrix: [[1, 1]], lower: 3 } })).toFailWith(
    'ERR_CONVERGENCE',
    /contradict/,
  );
  expect(
    minimizeQuadratic(
      [
        [1, 1],
        [1, 1],
      ],
      [1, 0],
      { onFailure: 'return' },
    ).status,
  ).toBe('unbounded');
  expect(() =>
    minimizeQuadratic(
      [
        [1, 0],
        [0, -1],
      ],
      [0, 0],
    ),
  ).toFailWith('ERR_NOT_POSITIVE_DEFINITE');
  const { x, shift } = minimizeQuadratic(
    [
      [1, 0],
      [0, -1],
    ],
    [1, 0],
    { indefinite: 'shift' },
  );
  expect(shift).toBeGreaterThan(1);
  expect(x).toBeNear([-1 / (1 + shift), 0], 1e-14);
  expect(() =>
    minimizeQuadratic(
      [
        [1, 1],
        [0, 1],
      ],
      [0, 0],
    ),
  ).toFailWith('ERR_ARGUMENT', /symmetric/);
  expect(() => minimizeQuadratic(IDENTITY, [0, 0], { lower: [0, 2], upper: 1 })).toFailWith(
    'ERR_ARGUMENT',
    /upper\[1\]/,
  );
});

test.each([1, 0])('minimizeQuadratic keeps to its budgets, with the last curvature %d', (last) => {
  const hessian = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, last],
  ];
  const run = (options) => minimizeQuadratic(hessian, [1, 2, 3], { lower: 0, ...options });
  expect(run({ onProgress: ({ iterations }) => iterations < 2 })).toMatchObject({
    status: 'stopped',
    converged: false,
    iterations: 2,
  });
  expect(() => run({ timeLimit: 1e-9 })).toFailWith('ERR_CONVERGENCE', /timeLimit/);
  expect(run({ maxIterations: 2, onFailure: 'return' })).toMatchObject({ status: 'limit', iterations: 2 });
  expect(run({ onProgress: ({ x }) => x.fill(NaN) }).x).toBeNear([0, 0, 0], 0);
});
