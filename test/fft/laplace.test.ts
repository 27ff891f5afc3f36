import { inverseLaplace, inverseLaplaceSeries } from '../../lib/fft/index.js';

const sine = (s) => s.multiply(s).add(1).reciprocal();
const growth = (s) => s.subtract(1).reciprocal();
const step = (s) => s.negate().exp().divide(s);

function expectInverse(transform, f, times, options, atol) {
  const { value, error } = inverseLaplace(transform, times, options);
  expect(value).toBeNear(times.map(f), 1e-11, atol);
  times.forEach((t, i) => expect(Math.abs(value[i] - f(t))).toBeLessThanOrEqual(error[i]));
}

test.each(['fourier', 'laguerre'])('the %s method inverts smooth functions within its estimate', (method) => {
  expectInverse(sine, Math.sin, [7, 0.01, Math.PI, 30], { method }, 1e-11);
  expectInverse(
    (s) => s.add(2).reciprocal(),
    (t) => Math.exp(-2 * t),
    [1, 40],
    { method },
    1e-13,
  );
  expectInverse(growth, Math.exp, [30, 1], { method, abscissa: 1 }, 0);
  expect(inverseLaplace(sine, 1, { method }).value).toBeNear(Math.sin(1), 1e-12);
  expect(inverseLaplace(sine, [], { method }).value).toHaveLength(0);
});

test('the Fourier method copes with singularities, jumps and distant resonances', () => {
  expectInverse(
    (s) => s.sqrt().reciprocal(),
    (t) => 1 / Math.sqrt(Math.PI * t),
    [1e-8, 1, 1e8],
    {},
    0,
  );
  expectInverse(step, (t) => Number(t > 1), [0.5, 1.2, 3], {}, 1e-12);
  expectInverse(
    (s) => sine(s).multiply(0.01).add(s.reciprocal()),
    (t) => 1 + 0.01 * Math.sin(t),
    [500],
    {},
    0,
  );
});

test('failures are reported', () => {
  const maxEvaluations = 3000;
  expect(() => inverseLaplace(step, 1, { maxEvaluations })).toFailWith('ERR_CONVERGENCE', /t = 1/);
  expect(() => inverseLaplace(growth, 10, { maxEvaluations })).toFailWith('ERR_CONVERGENCE', /abscissa/);
  expect(() => inverseLaplace(growth, 800, { abscissa: 1 })).toFailWith('ERR_CONVERGENCE', /overflows/);
  expect(() => inverseLaplaceSeries(growth, 10, { maxEvaluations })).toFailWith('ERR_CONVERGENCE', /decay/);
  const rough = inverseLaplace(step, 2, { method: 'laguerre', maxEvaluations, onFailure: 'return' });
  expect(rough.converged).toBe(false);
  expect(rough.evaluations).toBeLessThanOrEqual(maxEvaluations);
  expect(() => inverseLaplace(sine, [1, 0])).toFailWith('ERR_ARGUMENT', /t\[1\]/);
  expect(() => inverseLaplace(() => NaN, 1)).toFailWith('ERR_ARGUMENT', /finite/);
});

test('a Laguerre series serves many times without further calls', () => {
  const f = inverseLaplaceSeries(sine, 100);
  const times = [0, 1, 55.5, 100];
  expect(f.evaluate(times)).toBeNear(times.map(Math.sin), 0, 1e-10);
  expect(Math.abs(f.at(300) - Math.sin(300))).toBeLessThan(f.errorAt(300));
  expect(f.errorAt(100)).toBeLessThan(1e-9);
});
