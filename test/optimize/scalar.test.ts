import { bracketMinimum, minimizeScalar } from '../../lib/optimize/index.js';

const { abs, cos, exp, log, sin, sqrt, PI } = Math;
const imsl = (x) => exp(x) - 5 * x;

describe.each(['brent', 'golden', 'hermite'])('minimizeScalar by %s', (method) => {
  test.each([
    ['IMSL UVMID', imsl, (x) => exp(x) - 5, [-10, 10], log(5)],
    ['IMSL UVMIF', imsl, (x) => exp(x) - 5, 0, log(5)],
    ['IMSL UVMGS', (x) => 3 * x * x - 2 * x + 4, (x) => 6 * x - 2, [5, 0], 1 / 3],
    ['a triple', cos, (x) => -sin(x), [0, 3, 6], PI],
    ['a start at a maximum', cos, (x) => -sin(x), [0, 2 * PI, 10], 3 * PI],
    ['a kink', (x) => abs(x - 0.3), (x) => Math.sign(x - 0.3), [-1, 2], 0.3],
    ['a cusp', (x) => sqrt(abs(x - 0.3)), (x) => Math.sign(x - 0.3) / (2 * sqrt(abs(x - 0.3))), [-1, 2], 0.3],
    ['a wide interval', (x) => log(x) ** 2, (x) => (2 * log(x)) / x, [1e-30, 1e30], 1],
    ['a well in a plateau', (x) => -exp(-((x - 3) ** 2)), (x) => 2 * (x - 3) * exp(-((x - 3) ** 2)), [-100, 1000], 3],
    ['mostly NaN', (x) => x - log(x - 9) / 2, (x) => 1 - 0.5 / (x - 9), [0, 10], 9.5],
    ['a distant minimum', (x) => (x / 1e12 - 1) ** 2, (x) => (x / 1e12 - 1) / 5e11, 1e3, 1e12],
  ])('%s', (name, f, derivative, start, expected) => {
    const { x, value, atBound } = minimizeScalar(f, start, method === 'hermite' ? { derivative } : { method });
    expect(name === 'a start at a maximum' ? cos(x) : x).toBeNear(
      name === 'a start at a maximum' ? -1 : expected,
      method === 'hermite' ? 1e-13 : 1e-7,
    );
    expect([value, atBound]).toEqual([f(x), false]);
  });

  const options = (derivative) => (method === 'hermite' ? { derivative } : { method });
  test('an end is returned exactly', () => {
    expect(minimizeScalar(exp, [1, 3], options(exp))).toMatchObject({ x: 1, atBound: true });
    expect(minimizeScalar(exp, 2, { lower: -1, ...options(exp) })).toMatchObject({ x: -1, atBound: true });
  });

  test('refuses what has no minimum', () => {
    expect(() =>
      minimizeScalar(
        (x) => -x,
        0,
        options(() => -1),
      ),
    ).toFailWith('ERR_CONVERGENCE', /unbounded/);
    expect(() => minimizeScalar(exp, 0, options(exp))).toFailWith('ERR_CONVERGENCE', /never rises/);
    expect(() =>
      minimizeScalar(
        (x) => -1 / (x * x - 2) ** 2,
        [1, 2],
        options((x) => (4 * x) / (x * x - 2) ** 3),
      ),
    ).toFailWith('ERR_CONVERGENCE', /unbounded/);
    expect(() => minimizeScalar(imsl, [0, 9], { maxEvaluations: 3, ...options((x) => exp(x) - 5) })).toFailWith(
      'ERR_CONVERGENCE',
      /maxEvaluations/,
    );
  });
});

test('a short interval far from the origin is still searched', () => {
  expect(minimizeScalar((x) => (x - 1e9 - 0.25) ** 2, [1e9, 1e9 + 1]).x).toBeNear(1e9 + 0.25, 1e-15);
});

test('parabolic and cubic steps beat golden sections, and the extras are reported', () => {
  expect(minimizeScalar(imsl, [0, 3]).evaluations).toBeLessThan(20);
  const { evaluations, derivative, curvature } = minimizeScalar(imsl, [0, 3], { derivative: (x) => exp(x) - 5 });
  expect(evaluations).toBeLessThan(12);
  expect([derivative, curvature]).toBeNear([0, 5], 1e-6, 1e-12);
  expect(minimizeScalar((x) => 1e12 + x * x, [-1, 2]).flat).toBe(true);
});

test('bracketMinimum', () => {
  const { x, bracket } = bracketMinimum(imsl, -20, { step: 1 });
  expect(imsl(x)).toBeLessThan(Math.min(...bracket.map(imsl)));
  expect(bracket[0] < log(5) && log(5) < bracket[1]).toBe(true);
  expect(() => bracketMinimum((t) => t, 0)).toFailWith('ERR_CONVERGENCE');
  expect(() => minimizeScalar(imsl, [0, 1], { method: 'hermite' })).toFailWith('ERR_ARGUMENT', /derivative/);
  expect(() => minimizeScalar(() => NaN, [0, 1])).toFailWith('ERR_CONVERGENCE', /NaN/);
});
