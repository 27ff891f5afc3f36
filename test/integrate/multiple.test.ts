import {
  ballIntegral,
  cubature,
  fixedCubature,
  fromHyperspherical,
  iteratedIntegral,
  productCubature,
  triangleIntegral,
  triangleRule,
} from '../../lib/integrate/index.js';

const { abs, cos, exp, hypot, log, sin, sqrt, E, PI } = Math;
const cube = (n) => [Array(n).fill(0), Array(n).fill(1)];
const total = (x) => x.reduce((sum, t) => sum + t, 0);
const unit = [
  [0, 0],
  [1, 0],
  [0, 1],
];
const disc = [
  [-1, 1],
  [([x]) => -sqrt(1 - x * x), ([x]) => sqrt(1 - x * x)],
];

test.each(
  [
    ['cubature in 1-D', () => cubature(([x]) => log(x), [0], [1]), -1],
    ['cubature in 4-D', () => cubature((x) => exp(total(x)), ...cube(4)), (E - 1) ** 4],
    ['cubature, reversed', () => cubature(([x, y]) => x * exp(y), [2, 0], [0, 1]), 2 - 2 * E],
    [
      'cubature, infinite',
      () => cubature(([x, y]) => exp(-x * x - y), [-Infinity, 1], [Infinity, Infinity]),
      sqrt(PI) / E,
    ],
    ['cubature, infinite below', () => cubature(([x, y]) => exp(x + y), [-Infinity, 0], [0, -Infinity]), -1],
    [
      'cubature, singular at the centre',
      () => cubature(([x, y]) => 1 / hypot(x, y), [-1, -1], [1, 1]),
      8 * Math.asinh(1),
    ],
    ['cubature, a jump next to a face', () => cubature(([x, y]) => (x < 0.503 ? y : 0), ...cube(2)), 0.2515],
    [
      'cubature, a block at a vertex',
      () => cubature(([x, y, z]) => (x < 0.505 && y < 0.55 && z < 0.55 ? 1 : 0), ...cube(3), { rtol: 1e-4 }),
      0.1527625,
      1e-4,
    ],
    [
      'cubature, a narrow peak',
      () => cubature(([x, y]) => exp(-1e5 * ((x - 0.41) ** 2 + (y - 0.83) ** 2)), ...cube(2)),
      PI / 1e5,
    ],
    ['cubature, changing its argument', () => cubature((x) => (x[0] *= x[1]), ...cube(2)), 0.25],
    [
      'productCubature',
      () => productCubature(([x, y]) => cos(90 * x) * exp(y), ...cube(2), { rtol: 1e-11 }),
      ((E - 1) * sin(90)) / 90,
      1e-11,
    ],
    [
      'productCubature in 30-D',
      () => productCubature((x) => exp(total(x) / 30), ...cube(30), { stroud: 5 }),
      (30 * Math.expm1(1 / 30)) ** 30,
    ],
    ['iteratedIntegral on a disc', () => iteratedIntegral(([x]) => x * x, disc), PI / 4, 1e-8],
    [
      'iteratedIntegral on a simplex',
      () =>
        iteratedIntegral(
          ([x, y, z]) => x * y * z,
          [
            [0, 1],
            [0, ([x]) => 1 - x],
            [0, ([x, y]) => 1 - x - y],
          ],
        ),
      1 / 720,
      1e-8,
    ],
    [
      'iteratedIntegral, singular on a line',
      () =>
        iteratedIntegral(
          ([x, y]) => log(abs(x - y)),
          [
            [0, 1],
            [0, 1],
          ],
          { rtol: 1e-3 },
        ),
      -1.5,
      1e-3,
    ],
    [
      'iteratedIntegral, cancelling',
      () =>
        iteratedIntegral(
          ([x, y]) => (x + 1e-3) * sqrt(abs(y - 0.3)),
          [
            [-1, 1],
            [0, 1],
          ],
        ),
      (4e-3 / 3) * (0.3 ** 1.5 + 0.7 ** 1.5),
      1e-8,
    ],
    [
      'iteratedIntegral, infinite',
      () =>
        iteratedIntegral(
          ([, y]) => exp(-y),
          [
            [0, Infinity],
            [([x]) => x, Infinity],
          ],
        ),
      1,
      1e-8,
    ],
    ['triangleIntegral', () => triangleIntegral(([x, y]) => exp(x + y), unit), 1],
    ['triangleIntegral, singular', () => triangleIntegral(([x, y]) => 1 / hypot(x - 1, y), unit), Math.asinh(1)],
    ['ballIntegral in 4-D', () => ballIntegral(() => 1, [1, 2, 3, 4], 2), 8 * PI * PI],
    [
      'ballIntegral on a shell',
      () => ballIntegral(([x]) => (x - 1) ** 2, [1, 0], 2, { innerRadius: 1 }),
      (15 * PI) / 4,
    ],
    [
      'ballIntegral on all space',
      () => ballIntegral((x) => exp(-hypot(...x)) / hypot(...x), [0, 0, 0], Infinity),
      4 * PI,
    ],
  ].map(([name, ...row]) => [name, row]),
)('%s', (_, [run, exact, rtol = 1e-6]) => {
  const { value, error } = run();
  expect(value).toBeNear(exact, 0, error);
  expect(error).toBeLessThan(1.01 * rtol * abs(exact));
});

test('the rule of Genz and Malik has degree 7', () => {
  const { value } = cubature(([x, y, z]) => x ** 7 + x ** 2 * y ** 2 * z ** 3 + y ** 4 * z ** 3, ...cube(3), {
    rtol: 1,
  });
  expect(value).toBeNear(1 / 8 + 1 / 36 + 1 / 20, 1e-14);
});

test('evaluations are counted and bounded below', () => {
  let calls = 0;
  expect(cubature(() => (calls++, 1), ...cube(2), { minEvaluations: 1000 }).evaluations).toBe(calls);
  expect(calls).toBeGreaterThanOrEqual(1000);
  calls = 0;
  expect(triangleIntegral(() => (calls++, 1), unit).evaluations).toBe(calls);
});

test('zero integrals converge', () => {
  const odd = ([x, y]) => x * y;
  const values = [
    cubature(odd, [-1, 0], [1, 1]),
    productCubature(odd, [-1, 0], [1, 1]),
    iteratedIntegral(odd, disc),
    cubature(odd, [0, 1], [1, 1]),
  ];
  expect(values.map(({ value }) => value)).toBeNear([0, 0, 0, 0], 0, 1e-15);
});

test.each([
  [{ stroud: 1 }, 2, 1],
  [{ stroud: 3 }, 4, 6],
  [{ stroud: 5 }, 6, 19],
  [{ order: 2 }, 4, 8],
])('fixedCubature with %j has order %d', (rule, order, points) => {
  const run = (panels) => fixedCubature(([x, y, z]) => exp(x + 2 * y - z), ...cube(3), { ...rule, panels });
  const error = (panels) => abs(run(panels).value - ((E - 1) * (E * E - 1) * (1 - 1 / E)) / 2);
  expect(Math.log2(error(4) / error(8))).toBeNear(order, 0.03);
  expect(run([1, 2, 3]).evaluations).toBe(6 * points);
});

test('productCubature resumes from its grid', () => {
  const f = ([x, y]) => cos(40 * x) + y;
  const { order, panels, value, evaluations } = productCubature(f, ...cube(2));
  const resumed = productCubature(f, ...cube(2), { order, panels });
  expect(resumed.value).toBe(value);
  expect(resumed.evaluations).toBeLessThan(evaluations);
});

test('iteratedIntegral takes fixed orders', () => {
  const { value, evaluations } = iteratedIntegral(
    ([x, y]) => x * y,
    [
      [0, 1],
      [0, ([x]) => x],
    ],
    { order: [2, 1], panels: [1, 3] },
  );
  expect([value, evaluations]).toBeNear([1 / 8, 6], 1e-15);
});

test.each([
  [7, 5],
  [25, 9],
  [64, 15],
])('the triangle rule of %d points has degree %d', (size, degree) => {
  const { points, weights } = triangleRule(size, unit);
  const factorial = (k) => (k > 0 ? k * factorial(k - 1) : 1);
  for (let p = 0; p <= degree; p++) {
    const sum = weights.reduce((s, w, i) => s + w * points.get(i, 0) ** p * points.get(i, 1) ** (degree - p), 0);
    expect(sum).toBeNear((factorial(p) * factorial(degree - p)) / factorial(degree + 2), 1e-13);
  }
});

test('fromHyperspherical', () => {
  const x = new Float64Array(3);
  expect(fromHyperspherical([2, PI / 6, PI / 2], x)).toBeNear(2, 1e-15);
  expect(x).toBeNear([sqrt(3), 0, 1], 0, 1e-15);
});

test.each([
  [
    () => cubature(([x]) => sqrt(x - 0.2), ...cube(2)),
    'ERR_CONVERGENCE',
    /NaN or infinite at x = \[(0\.[01]|[\d.]+e-)/,
  ],
  [() => cubature(([x]) => 1 / x, ...cube(2), { maxEvaluations: 1e5 }), 'ERR_CONVERGENCE', /near x/],
  [() => cubature(([x, y]) => 1 / ((x - 1) ** 2 + y * y), ...cube(2)), 'ERR_CONVERGENCE', /singularity/],
  [() => cubature(([x]) => x + 1e-12, [-1, 0], [1, 1]), 'ERR_CONVERGENCE', /rounding/],
  [() => cubature(total, ...cube(21)), 'ERR_LIMIT', /monteCarlo/],
  [() => productCubature(([x]) => abs(x - 0.3), ...cube(2), { maxEvaluations: 300 }), 'ERR_CONVERGENCE', /limit/],
  [() => productCubature(() => NaN, ...cube(2)), 'ERR_CONVERGENCE', /NaN/],
  [() => fixedCubature(() => NaN, ...cube(2)), 'ERR_CONVERGENCE', /NaN/],
  [() => fixedCubature(total, ...cube(30)), 'ERR_LIMIT', /points/],
  [
    () =>
      iteratedIntegral(
        ([, y]) => sqrt(y),
        [
          [0, 1],
          [-1, 1],
        ],
      ),
    'ERR_CONVERGENCE',
    /variable 1.*NaN/,
  ],
  [
    () =>
      iteratedIntegral(
        ([x]) => 1 / (1 - x),
        [
          [0, 1],
          [0, 1],
        ],
      ),
    'ERR_CONVERGENCE',
    /variable 0.*diverges/,
  ],
  [
    () =>
      iteratedIntegral(
        ([x, y]) => sin(1e4 * x * y),
        [
          [0, 1],
          [0, 1],
        ],
        { maxEvaluations: 1e4 },
      ),
    'ERR_CONVERGENCE',
    /maxEvaluations/,
  ],
  [() => iteratedIntegral(total, [[0, 1], [0]]), 'ERR_ARGUMENT', /pairs/],
  [() => triangleRule(8, unit), 'ERR_ARGUMENT', /square/],
  [() => ballIntegral(total, [0, 0], 1, { innerRadius: 2 }), 'ERR_ARGUMENT', /radius/],
])('reports failure %#', (call, code, message) => expect(call).toFailWith(code, message));

test('iteratedIntegral does not understate its error where a region touches the limits', () => {
  const { value, error } = iteratedIntegral(
    ([x, y]) => (y < 1 - x * x ? 1 : 0),
    [
      [0, 1],
      [0, 1],
    ],
  );
  expect(value).toBeNear(2 / 3, 0, error);
});

test.each([30, -51.9, 12.3])('cubature finds both sides of a peak at %d that lies on a cut', (center) => {
  const peak = ([x, y]) => Math.exp(-((x - center) ** 2) - y * y);
  const { value, error } = cubature(peak, [-Infinity, -Infinity], [Infinity, Infinity]);
  expect(value).toBeNear(Math.PI, 0, error);
});

test('cubature reaches many digits of a smooth integrand on a grid', () => {
  const wave = ([x, y, z]) => Math.exp(3 * x) * Math.cos(9 * y) * Math.sqrt(1 + z);
  const exact = (((Math.expm1(3) / 3) * Math.sin(9)) / 9) * ((2 * (2 ** 1.5 - 1)) / 3);
  const { value, error, evaluations } = cubature(wave, [0, 0, 0], [1, 1, 1], { rtol: 1e-11 });
  expect(value).toBeNear(exact, 0, error);
  expect(evaluations).toBeLessThan(30_000);
});

test.each([
  ['a small jump', (x) => (x > 0.37 ? 1e-7 : 0), 0.63e-7],
  ['a jump next to a face', (x) => (x < 1e-4 ? 1e-4 : 0), 1e-8],
  ['a narrow peak', (x) => 1e-4 * Math.exp(-((200 * (x - 0.4)) ** 2)), 5e-7 * Math.sqrt(Math.PI)],
])('the grid of cubature does not pass over %s', (_, feature, area) => {
  const { value } = cubature(([x, y]) => Math.exp(3 * x + 2 * y) + feature(x), [0, 0], [1, 1], { rtol: 1e-11 });
  expect(value).toBeNear((Math.expm1(3) * Math.expm1(2)) / 6 + area, 1e-10);
});

test('cubature says when doubles are too sparse for a singular boundary', () => {
  expect(() => cubature(([x]) => (x - 1) ** -0.5, [1, 0], [2, 1])).toFailWith('ERR_CONVERGENCE', /move it to 0/);
});
