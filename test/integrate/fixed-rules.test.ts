import {
  cumulativeIntegral,
  filon,
  fixedQuad,
  gaussQuad,
  integrateSamples,
  romberg,
  simpson,
} from '../../lib/integrate/index.js';

const { abs, cos, exp, log, log2, sin, sqrt, E, PI } = Math;
const expCos = (w) => (E * (cos(w) + w * sin(w)) - 1) / (1 + w * w);

test.each([
  ['simpson', () => simpson(exp, 1, 0), 1 - E],
  ['simpson on a period that fools few steps', () => simpson((x) => sin(8 * x) ** 2, 0, PI), PI / 2],
  ['romberg', () => romberg(exp, 0, 1, { panels: 3 }), E - 1],
  ['romberg with exponents', () => romberg((x) => 1 / sqrt(x), 0, 1, { exponents: [0.5, 2, 4, 6] }), 2],
  ['romberg with a logarithm', () => romberg(log, 0, 1, { exponents: [1, 1, 2, 4, 6] }), -1],
  ...[0, 1e-7, 3, 50, 1e4].map((omega) => [
    `filon at ${omega}`,
    () => filon(exp, 0, 1, { kind: 'cos', omega }),
    expCos(omega),
  ]),
  ['filon with a sine', () => filon((x) => x, 0, 2, { kind: 'sin', omega: -50 }), (100 * cos(100) - sin(100)) / 2500],
  ['gaussQuad', () => gaussQuad((x) => 1 / (1 + 25 * x * x)), 0.4 * Math.atan(5)],
  ['gaussQuad on panels', () => gaussQuad(exp, { interval: [1, 0], order: 2 }), 1 - E],
  ['gaussQuad for Hermite', () => gaussQuad(cos, { weight: { kind: 'hermite' } }), sqrt(PI) * exp(-0.25)],
  ['gaussQuad for Laguerre', () => gaussQuad(sin, { weight: { kind: 'laguerre' } }), 0.5],
  [
    'gaussQuad for Jacobi',
    () => gaussQuad((x) => x, { weight: { kind: 'jacobi', alpha: 0, beta: -0.5 }, interval: [0, 4] }),
    16 / 3,
  ],
])('%s meets its tolerance', (_, run, exact) => {
  const { value, error } = run();
  expect(value).toBeNear(exact, 0, error);
  expect(error).toBeLessThan(1.01e-10 * abs(exact));
});

test('refinement allows for slow convergence, and reports failure', () => {
  const { value, error } = gaussQuad((x) => x ** -0.5, { interval: [0, 1], order: 4, rtol: 1e-2 });
  expect(value).toBeNear(2, 0, error);
  expect(simpson(sin, 0, 2 * PI).value).toBeNear(0, 0, 1e-14);
  expect(() => simpson(log, 0, 1)).toFailWith('ERR_CONVERGENCE', /x = 0;/);
  expect(() => romberg(sqrt, 0, 1, { maxEvaluations: 500 })).toFailWith('ERR_CONVERGENCE', /limit/);
  expect(() => romberg(exp, 0, 1, { rtol: 0 })).toFailWith('ERR_CONVERGENCE', /rounding/);
  expect(() => romberg(exp, 0, 1, { exponents: [2, 1] })).toFailWith('ERR_ARGUMENT', /ascending/);
  expect(() => gaussQuad(exp, { weight: { kind: 'hermite' }, interval: [0, 1] })).toFailWith('ERR_ARGUMENT');
});

test('fixedQuad has the order and the cost of its rule', () => {
  const error = (panels) => abs(fixedQuad(exp, 0, 1, { order: 2, panels }).value - (E - 1));
  expect(log2(error(4) / error(8))).toBeNear(4, 0.01);
  expect(fixedQuad(exp, 0, 1, { order: 6 }).evaluations).toBe(11);
  expect(fixedQuad(exp, 0, 1, { errorOrder: 0 })).toMatchObject({ error: Infinity, evaluations: 10 });
  const kronrod = fixedQuad((x) => x ** 14, -1, 1, { kronrod: 15 });
  // The error of the 7-point Gauss rule on x¹⁴ is 2¹⁵ (7!)⁴ / (15 (14!)²).
  expect([kronrod.value, kronrod.error, kronrod.evaluations]).toBeNear(
    [2 / 15, (2 ** 15 * 5040 ** 4) / 15 / 87178291200 ** 2, 15],
    1e-10,
  );
  expect(() => fixedQuad(exp, 0, 1, { kronrod: 15, order: 3 })).toFailWith('ERR_ARGUMENT');
  expect(() => fixedQuad(log, -1, 1)).toFailWith('ERR_CONVERGENCE');
});

describe('tabulated values', () => {
  const x = [0, 0.3, 1, 1.2, 2, 3.5];

  test.each([
    ['trapezoid', 1, 2],
    ['simpson', 2, 4],
    ['spline', 3, 4],
  ])('%s is exact to degree %d, and of order %d', (method, degree, order) => {
    const y = x.map((t) => t ** degree);
    const primitive = (t) => t ** (degree + 1) / (degree + 1);
    expect(integrateSamples(x, y, { method, lower: 4, upper: 0.1, outside: 'extrapolate' }).value).toBeNear(
      primitive(0.1) - primitive(4),
      1e-14,
    );
    expect(cumulativeIntegral(x, y, { method }).values).toBeNear(x.map(primitive), 1e-14, 1e-15);
    const error = (n) =>
      abs(
        integrateSamples(
          1 / n,
          Array.from({ length: n + 1 }, (_, i) => exp(i / n)),
          { method },
        ).value -
          (E - 1),
      );
    expect(log2(error(128) / error(256))).toBeNear(order, 0.08);
  });

  test.each(['trapezoid', 'simpson'])('%s propagates errors', (method) => {
    const sigma = [1, 2, 3, 4, 5, 6];
    const responses = x.map(
      (_, j) =>
        cumulativeIntegral(
          x,
          x.map((_, i) => (i === j ? sigma[j] : 0)),
          { method },
        ).values,
    );
    const expected = x.map((_, i) => Math.hypot(...responses.map((values) => values[i])));
    expect(cumulativeIntegral(x, x, { method, sigma }).standardErrors).toBeNear(expected, 1e-14);
    expect(integrateSamples(x, x, { method, sigma }).standardError).toBeNear(expected[5], 1e-14);
  });

  test('gives the trapezoidal value as a check', () => {
    expect(Object.values(integrateSamples(1, [0, 1, 4], { method: 'simpson', sigma: 3 }))).toBeNear(
      [8 / 3, sqrt(18), 3],
      1e-15,
    );
  });

  test.each([
    [[x, x, { upper: 4 }], /extrapolate/],
    [[[0, 1], [0, 1], { method: 'simpson' }], /3 or more/],
    [
      [
        [0, 0],
        [0, 1],
      ],
      /above/,
    ],
    [[x, x, { method: 'spline', sigma: 1 }], /sigma/],
    [[1, [0, 1], { sigma: [1, -1] }], /sigma\[1\]/],
  ])('refuses bad tables %#', (args, message) =>
    expect(() => integrateSamples(...args)).toFailWith('ERR_ARGUMENT', message),
  );
});

test('the errors of filon and romberg hold where a step resonates, and where a small power magnifies rounding', () => {
  const [omega, a] = [27042.251244946998, 5.799638785421848];
  const wave = filon((x) => Math.exp(a * x), 0, 1, { kind: 'cos', omega, rtol: 2.5e-5 });
  const exact = (Math.exp(a) * (a * Math.cos(omega) + omega * Math.sin(omega)) - a) / (a * a + omega * omega);
  expect(wave.value).toBeNear(exact, 0, wave.error);
  const power = romberg((x) => x ** (2 ** -7 - 1), 0, 1, {
    exponents: [2 ** -7, 2, 4, 6, 8],
    rtol: 1e-13,
    onFailure: 'return',
  });
  expect(power.value).toBeNear(128, 0, power.error);
});

test('the scale of a Jacobi weight may underflow where the integral does not', () => {
  const weight = { kind: 'jacobi', alpha: 400, beta: 0 };
  expect(gaussQuad(() => 1, { weight, interval: [0, 0.25] }).value).toBeNear(0.25 ** 401 / 401, 1e-12);
});
