import { solveNonlinearVolterra, solveVolterra } from '../../lib/integral-equations/index.js';

const { abs, cos, exp, expm1, sin, sqrt, tan, PI } = Math;

test.each(
  [
    [
      'an oscillation',
      () =>
        solveVolterra(
          (x, t) => t - x,
          (x) => x,
          [0, 30],
        ),
      sin,
    ],
    [
      'a stiff decay',
      () =>
        solveVolterra(
          () => -1000,
          () => 1,
          [2, 3],
        ),
      (x) => exp(-1000 * (x - 2)),
    ],
    [
      'a kink',
      () =>
        solveVolterra(
          () => 1,
          (x) => Math.max(x - 0.3, 0),
          [0, 1],
        ),
      (x) => expm1(Math.max(x - 0.3, 0)),
    ],
    ['the first kind', () => solveVolterra((x, t) => exp(x - t), sin, [0, 5], { kind: 1 }), (x) => cos(x) - sin(x)],
    [
      "Abel's equation",
      () =>
        solveVolterra(
          () => 1,
          (x) => (PI * x) / 2,
          [0, 1],
          { kind: 1, singularity: 0.5, rtol: 1e-4 },
        ),
      sqrt,
      1e-4,
    ],
    [
      'a weak singularity',
      () =>
        solveVolterra(
          () => -1,
          (x) => sqrt(x) + (PI * x) / 2,
          [0, 1],
          { singularity: 0.5, rtol: 1e-4 },
        ),
      sqrt,
      1e-4,
    ],
    [
      'a nonlinear equation',
      () =>
        solveNonlinearVolterra(
          (x, t, u) => 1 + u * u,
          () => 0,
          [0, 1.5],
        ),
      tan,
    ],
    [
      'a nonlinear first kind',
      () =>
        solveNonlinearVolterra(
          (x, t, u) => u * u,
          (x) => expm1(2 * x) / 2,
          [0, 1],
          { kind: 1, guess: -2 },
        ),
      (x) => -exp(x),
    ],
  ].map(([name, ...row]) => [name, row]),
)('solves %s', (_, [run, exact, rtol = 1e-8]) => {
  const u = run();
  const [a, b] = u.domain;
  const xs = [0, 1e-6, 0.001, 0.21, 0.3, 0.5, 0.93, 1].map((s) => a + s * (b - a));
  expect(u.evaluate(xs)).toBeNear(xs.map(exact), 0, u.error);
  expect(u.error).toBeLessThanOrEqual(rtol * Math.max(...u.values.map(abs)));
});

test.each([
  [2, 1],
  [2, 3],
  [1, 2],
  [1, 4],
])('kind %d converges with order %d on equal steps', (kind, order) => {
  const error = (steps) => {
    const u = solveVolterra(() => 1, kind === 1 ? expm1 : () => 1, [0, 1], { kind, order, steps });
    return abs(u.at(0.5) - exp(0.5));
  };
  expect(Math.log2(error(32) / error(64))).toBeNear(order, 0.06);
});

test('calls the kernel only for t ≤ x, and counts the calls', () => {
  let calls = 0;
  const u = solveVolterra((x, t) => (calls++, t <= x ? 1 : NaN), expm1, [0, 1], { kind: 1 });
  expect(u.evaluations).toBe(calls);
  expect(u.integrate()).toBeNear(Math.E - 1, 1e-9);
});

test.each([
  [
    () =>
      solveNonlinearVolterra(
        (x, t, u) => u * u,
        () => 1,
        [0, 2],
      ),
    'ERR_CONVERGENCE',
    /near x = (0\.9999|1\b)/,
  ],
  [() => solveVolterra((x) => sqrt(0.5 - x), cos, [0, 1]), 'ERR_CONVERGENCE', /near x = 0\.(5|4999)/],
  [() => solveVolterra(() => 1, sqrt, [0, 1], { kind: 1, order: 3 }), 'ERR_CONVERGENCE', /unbounded/],
  [() => solveVolterra((x, t) => t - x, sin, [0, 300], { maxEvaluations: 1e4 }), 'ERR_CONVERGENCE', /maxEvaluations/],
  [() => solveVolterra((x, t) => x - t, sin, [0, 1], { kind: 1 }), 'ERR_SINGULAR', /vanishes/],
  [() => solveVolterra(() => 1, cos, [0, 1], { kind: 1 }), 'ERR_ARGUMENT', /rhs\(0\)/],
  [() => solveVolterra(() => 1, cos, [1, 0]), 'ERR_ARGUMENT', /interval/],
  [
    () =>
      solveVolterra(
        () => 1,
        () => NaN,
        [0, 1],
      ),
    'ERR_ARGUMENT',
    /finite/,
  ],
  [() => solveVolterra(() => 1, cos, [0, 1], { singularity: 1 }), 'ERR_ARGUMENT', /below 1/],
])('reports failure %#', (call, code, message) => expect(call).toFailWith(code, message));

describe('a right-hand side that is switched on', () => {
  test.each([0.501, 0.5, 0.3, 0.001])('at %f of the way', (share) => {
    for (const a of [0, -0.7, 100]) {
      const c = a + share;
      const step = solveVolterra(
        () => 1,
        (x) => (x < c ? 0 : 1),
        [a, a + 1],
      );
      expect(step.evaluate([c - 1e-4, c + 1e-4, a + 1])).toBeNear([0, Math.exp(1e-4), Math.exp(1 - share)], 0, 1e-9);
      const ramp = solveVolterra(
        () => 1,
        (x) => Math.max(0, x - c),
        [a, a + 1],
      );
      expect(ramp.evaluate([c - 1e-4, a + 1])).toBeNear([0, Math.expm1(1 - share)], 0, 1e-9);
    }
  });

  test('and off, many times', () => {
    const u = solveVolterra(
      () => 1,
      (x) => Math.floor(x) % 2,
      [0, 6],
    );
    expect(u.at(5.5)).toBeNear(
      [4.5, 3.5, 2.5, 1.5, 0.5].reduce((sum, t, k) => sum + (-1) ** k * Math.exp(t), 0),
      1e-8,
    );
  });
});
