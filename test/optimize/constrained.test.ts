// Numbered problems are from Hock and Schittkowski, Test Examples for Nonlinear Programming Codes (1981).
import { minimize } from '../../lib/optimize/index.js';

const { exp, log, sin, sqrt, SQRT2 } = Math;
const zero = (...fns) => fns.map((fn) => ({ fn, lower: 0, upper: 0 }));
const atLeastZero = (...fns) => fns.map((fn) => ({ fn, lower: 0 }));
const squares = (x) => x.reduce((sum, v) => sum + v * v, 0);
const product = (x) => x.reduce((total, v) => total * v, 1);
const distance = ([a, b]) => (a - 2) ** 2 + (b - 1) ** 2;

function energy(x) {
  const gap = (i, j) => Math.hypot(x[i] - x[j], x[i + 1] - x[j + 1], x[i + 2] - x[j + 2]);
  return 1 / gap(0, 3) + 1 / gap(0, 6) + 1 / gap(0, 9) + 1 / gap(3, 6) + 1 / gap(3, 9) + 1 / gap(6, 9);
}

test.each([
  [
    '8',
    () => -1,
    [2, 1],
    {
      constraints: zero(
        (x) => squares(x) - 25,
        (x) => product(x) - 9,
      ),
    },
    -1,
  ],

  [
    '18',
    ([a, b]) => (a * a) / 100 + b * b,
    [2, 2],
    {
      lower: [2, 0],
      upper: 50,
      constraints: atLeastZero(
        (x) => product(x) - 25,
        (x) => squares(x) - 25,
      ),
    },
    5,
  ],
  [
    '19',
    ([a, b]) => (a - 10) ** 3 + (b - 20) ** 3,
    [20.1, 5.84],
    {
      lower: [13, 0],
      upper: 100,
      constraints: atLeastZero(
        ([a, b]) => (a - 5) ** 2 + (b - 5) ** 2 - 100,
        ([a, b]) => 82.81 - (b - 5) ** 2 - (a - 6) ** 2,
      ),
    },
    -6961.81387558,
  ],
  [
    '27',
    ([a, b]) => (a - 1) ** 2 / 100 + (b - a * a) ** 2,
    [2, 2, 2],
    { constraints: zero(([a, , c]) => a + c * c + 1) },
    0.04,
  ],
  [
    '29',
    (x) => -product(x),
    [1, 1, 1],
    { constraints: atLeastZero(([a, b, c]) => 48 - a * a - 2 * b * b - 4 * c * c) },
    -16 * SQRT2,
  ],
  [
    '33, past its saddle',
    ([a, , c]) => (a - 1) * (a - 2) * (a - 3) + c,
    [0, 0, 3],
    {
      lower: 0,
      upper: [Infinity, Infinity, 5],
      constraints: atLeastZero(
        ([a, b, c]) => c * c - a * a - b * b,
        (x) => squares(x) - 4,
      ),
    },
    SQRT2 - 6,
  ],
  [
    '34',
    ([a]) => -a,
    [0, 1.05, 2.9],
    {
      lower: 0,
      upper: [100, 100, 10],
      constraints: atLeastZero(
        ([a, b]) => b - exp(a),
        ([, b, c]) => c - exp(b),
      ),
    },
    -log(log(10)),
  ],
  [
    '40',
    (x) => -product(x),
    [0.8, 0.8, 0.8, 0.8],
    {
      constraints: zero(
        ([a, b]) => a ** 3 + b * b - 1,
        ([a, , c, d]) => a * a * d - c,
        ([, b, , d]) => d * d - b,
      ),
    },
    -0.25,
  ],
  [
    '56',
    ([a, b, c]) => -a * b * c,
    [1, 1, 1, 0.50973968, 0.50973968, 0.50973968, 0.98511078],
    {
      constraints: zero(
        ...[0, 1, 2].map((i) => (x) => x[i] - 4.2 * sin(x[i + 3]) ** 2),
        (x) => x[0] + 2 * x[1] + 2 * x[2] - 7.2 * sin(x[6]) ** 2,
      ),
    },
    -3.456,
  ],
  [
    '61, inconsistent at the start',
    ([a, b, c]) => 4 * a * a + 2 * b * b + 2 * c * c - 33 * a + 16 * b - 24 * c,
    [0, 0, 0],
    {
      constraints: zero(
        ([a, b]) => 3 * a - 2 * b * b - 7,
        ([a, , c]) => 4 * a - c * c - 11,
      ),
    },
    -143.6461422,
  ],
  [
    '63',
    ([a, b, c]) => 1000 - a * a - 2 * b * b - c * c - a * b - a * c,
    [2, 2, 2],
    { lower: 0, linear: { matrix: [[8, 14, 7]], lower: 56, upper: 56 }, constraints: zero((x) => squares(x) - 25) },
    961.7151721,
  ],
  [
    '71',
    ([a, b, c, d]) => a * d * (a + b + c) + c,
    [1, 5, 5, 1],
    {
      lower: 1,
      upper: 5,
      constraints: [
        { fn: product, lower: 25 },
        { fn: squares, lower: 40, upper: 40 },
      ],
    },
    17.0140173,
  ],
  [
    '72',
    ([a, b, c, d]) => 1 + a + b + c + d,
    [1, 1, 1, 1],
    {
      lower: 0.001,
      upper: [4e5, 3e5, 2e5, 1e5],
      constraints: atLeastZero(
        ([a, b, c, d]) => 0.0401 - 4 / a - 2.25 / b - 1 / c - 0.25 / d,
        ([a, b, c, d]) => 0.010085 - 0.16 / a - 0.36 / b - 0.64 / c - 0.64 / d,
      ),
    },
    727.67936,
  ],
  [
    '74',
    ([a, b]) => 3 * a + 1e-6 * a ** 3 + 2 * b + (2e-6 / 3) * b ** 3,
    [0, 0, 0, 0],
    {
      lower: [0, 0, -0.55, -0.55],
      upper: [1200, 1200, 0.55, 0.55],
      linear: { matrix: [[0, 0, 1, -1]], lower: -0.55, upper: 0.55 },
      constraints: zero(
        ([a, , c, d]) => 1000 * (sin(-c - 0.25) + sin(-d - 0.25)) + 894.8 - a,
        ([, b, c, d]) => 1000 * (sin(c - 0.25) + sin(c - d - 0.25)) + 894.8 - b,
        ([, , c, d]) => 1000 * (sin(d - 0.25) + sin(d - c - 0.25)) + 1294.8,
      ),
    },
    5126.4981,
  ],
  [
    '80',
    (x) => exp(product(x)),
    [-2, 2, 2, -1, -1],
    {
      lower: [-2.3, -2.3, -3.2, -3.2, -3.2],
      upper: [2.3, 2.3, 3.2, 3.2, 3.2],
      constraints: zero(
        (x) => squares(x) - 10,
        ([, b, c, d, e]) => b * c - 5 * d * e,
        ([a, b]) => a ** 3 + b ** 3 + 1,
      ),
    },
    0.0539498478,
  ],
  ['a start where the normal vanishes', ([a, b]) => a + b, [0, 0], { constraints: zero((x) => squares(x) - 2) }, -2],
  ['a start at the constrained maximum', ([a, b]) => a + b, [1, 1], { constraints: zero((x) => squares(x) - 2) }, -2],
  ['a normal that vanishes at the solution', distance, [1, 3], { constraints: zero(([a, b]) => (a - b) ** 2) }, 0.5],
  [
    'dependent constraints',
    (x) => squares(x),
    [3, 1, 2],
    {
      constraints: zero(
        ([a, b]) => a * b - 1,
        ([, , c]) => exp(c) - 1,
        ([a, b, c]) => a * b + exp(c) - 2,
      ),
    },
    2,
  ],
  ['complementarity', distance, [1, 1], { lower: 0, constraints: zero(product) }, 1],
  [
    "Wächter and Biegler's trap",
    ([a]) => a,
    [-2, 3, 1],
    {
      lower: [-Infinity, 0, 0],
      constraints: zero(
        ([a, b]) => a * a - b - 1,
        ([a, , c]) => a - c - 0.5,
      ),
    },
    1,
  ],
  [
    'entropy from an infeasible start',
    (x) => x.reduce((sum, v) => sum + v * log(v), 0),
    [3, 0.1, 0.1],
    { lower: 0, linear: { matrix: [[1, 1, 1]], lower: 1, upper: 1 } },
    -log(3),
  ],
  [
    'a constraint that is NaN beyond its limit',
    ([a, b]) => a + b,
    [4, 9],
    { constraints: atLeastZero(([a, b]) => log(a) + log(b)) },
    2,
  ],
  [
    'four charges on a sphere, free to turn',
    energy,
    [1, 0.1, 0.2, -0.3, 0.9, 0.1, -0.5, -0.6, 0.4, 0.2, 0.1, -1],
    { constraints: zero(...[0, 3, 6, 9].map((i) => (x) => squares(x.slice(i, i + 3)) - 1)) },
    6 * sqrt(3 / 8),
  ],
  [
    'a degenerate corner',
    (x) => -product(x),
    [0, 0, 0],
    { lower: 0, linear: { matrix: [[1, 2, 2]], upper: 72 } },
    -3456,
  ],
])('problem %s', (_, f, x0, options, expected) => {
  const { value, violation } = minimize(f, x0, options);
  expect(value).toBeNear(expected, 1e-7);
  expect(violation).toBeLessThan(1e-9);
});

test.each([false, true])('IMSL LCONF and LCONG: iterates stay feasible (gradient: %s)', (hasGradient) => {
  const { x, multipliers, active } = minimize((v) => -product(v), [10, 10, 10], {
    gradient: hasGradient ? ([a, b, c]) => [-b * c, -a * c, -a * b] : undefined,
    lower: 0,
    upper: [20, 11, 42],
    linear: {
      matrix: [
        [-1, -2, -2],
        [1, 2, 2],
      ],
      upper: [0, 72],
    },
    onProgress: ({ violation }) => expect(violation).toBeLessThan(1e-12),
  });
  expect([x, multipliers.bounds, multipliers.linear]).toBeNear([20, 11, 15, -55, -80, 0, 0, -110], 1e-8);
  expect(active).toEqual({ bounds: [0, 1], linear: [1], constraints: [] });
});

test.each([false, true])(
  'IMSL NNLPF and NNLPG: multipliers are derivatives of the value (gradients: %s)',
  (hasGradients) => {
    const given = (gradient) => (hasGradients ? gradient : undefined);
    const solve = (level, floor) =>
      minimize(distance, [2, 2], {
        gradient: given(([a, b]) => [2 * (a - 2), 2 * (b - 1)]),
        constraints: [
          { fn: ([a, b]) => a - 2 * b + 1, lower: level, upper: level, gradient: given(() => [1, -2]) },
          { fn: ([a, b]) => 1 - (a * a) / 4 - b * b, lower: floor, gradient: given(([a, b]) => [-a / 2, -2 * b]) },
        ],
      });
    const { x, multipliers } = solve(0, 0);
    expect(x).toBeNear([(sqrt(7) - 1) / 2, (sqrt(7) + 1) / 4], 1e-12);
    const h = 1e-5;
    const slopes = [solve(h, 0).value - solve(-h, 0).value, solve(0, h).value - solve(0, -h).value].map(
      (rise) => rise / (2 * h),
    );
    expect(multipliers.constraints).toBeNear(slopes, 1e-7);
  },
);

test.each([
  [
    'infeasible',
    {
      constraints: [
        { fn: squares, upper: 1 },
        { fn: ([a, b]) => a + b, lower: 3 },
      ],
    },
  ],
  [
    'infeasible',
    {
      constraints: [
        { fn: squares, upper: 1 },
        { fn: ([a, b]) => a + b, lower: SQRT2 + 1e-6 },
      ],
    },
  ],
  ['infeasible', { constraints: zero((x) => 1e-20 * (squares(x) + 1)) }],
  [
    'infeasible',
    {
      linear: {
        matrix: [
          [1, 1],
          [2, 2],
        ],
        lower: [1, 3],
        upper: [1, 3],
      },
    },
  ],
  ['unbounded', { lower: 0, linear: { matrix: [[1, -1]], upper: 1 } }],
  ['unbounded', { constraints: atLeastZero(([a, b]) => b - a * a) }],
])('a problem that is %s says so (%#)', (status, options) => {
  expect(minimize(([a, b]) => -a - b, [0.5, 0.5], { ...options, onFailure: 'return' })).toMatchObject({
    status,
    converged: false,
  });
});

test('problem 13 has no multipliers, so its minimum is reached but may not be certified', () => {
  const options = { lower: 0, constraints: atLeastZero(([a, b]) => (1 - a) ** 3 - b), onFailure: 'return' };
  expect(minimize(([a, b]) => (a - 2) ** 2 + b * b, [-2, -2], options).x).toBeNear([1, 0], 0, 1e-4);
});

test('constraints are checked', () => {
  expect(() => minimize(distance, [0, 0], { constraints: [{ fn: squares }] })).toFailWith(
    'ERR_ARGUMENT',
    /lower or upper/,
  );
  expect(() => minimize(distance, [0, 0], { constraints: zero(() => NaN) })).toFailWith('ERR_ARGUMENT', /finite/);
  expect(() => minimize(distance, [0, 0], { linear: { matrix: [[1]] } })).toFailWith('ERR_ARGUMENT', /linear.matrix/);
  expect(() => minimize(distance, [0, 0], { method: 'bfgs', constraints: zero(squares) })).toFailWith(
    'ERR_ARGUMENT',
    /sqp/,
  );
});
