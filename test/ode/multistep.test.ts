import { fixedStep, solveIvp } from '../../lib/ode/index.js';

describe('fixed multistep formulas', () => {
  const f = (t, y) => [y[0] * Math.cos(t), -y[1] * y[1]];

  it.each(['adams', 'bdf'])('%s has order 4, forwards and backwards', (method) => {
    for (const end of [2, -0.5]) {
      const [coarse, fine] = [100, 200].map((steps) => {
        const y = fixedStep(f, 0, [1, 1], end / steps, { method, steps });
        return Math.hypot(y[0] - Math.exp(Math.sin(end)), y[1] - 1 / (1 + end));
      });
      expect(Math.log2(coarse / fine)).toBeNear(4, 0.06);
    }
  });

  it('takes long steps on stiff problems with bdf', () => {
    const slaved = (t, y) => [-1e6 * (y[0] - Math.cos(t)) - Math.sin(t)];
    expect(fixedStep(slaved, 0, [3], 0.1, { method: 'bdf', steps: 30 })[0]).toBeNear(Math.cos(3), 1e-9);
    expect(() => fixedStep(slaved, 0, [3], 0.1, { method: 'adams', steps: 300 })).toFailWith('ERR_CONVERGENCE');
    const robertson = (t, [a, b, c]) => [1e4 * b * c - 0.04 * a, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b];
    const y = fixedStep(robertson, 0, [1, 0, 0], 0.1, { method: 'bdf', steps: 400 });
    expect(y).toBeNear([0.7158270687, 9.185534765e-6, 0.2841637457], 1e-5);
  });

  it('reports a step that has no solution', () => {
    const run = () => fixedStep((t, y) => [y[0] * y[0]], 0, [1], 0.1, { method: 'bdf', steps: 20 });
    expect(run).toFailWith('ERR_CONVERGENCE', /Newton/);
  });
});

describe('rational extrapolation', () => {
  const method = 'rational-extrapolation';

  it.each([1e-6, 1e-9, 1e-12])('meets %f on an orbit, between steps too', (rtol) => {
    const kepler = (t, [x, y, u, v]) => [u, v, -x / Math.hypot(x, y) ** 3, -y / Math.hypot(x, y) ** 3];
    const run = solveIvp(kepler, [0, 2 * Math.PI], [0.5, 0, 0, Math.sqrt(3)], {
      method,
      rtol,
      atol: rtol,
      dense: true,
    });
    expect(run.final).toBeNear([0.5, 0, 0, Math.sqrt(3)], 0, 300 * rtol);
    expect(run.at(Math.PI)[0]).toBeNear(-1.5, 100 * rtol);
  });

  it('is a method of its own, which copes with components that stay zero', () => {
    const [rational, polynomial] = [method, 'extrapolation'].map((name) =>
      solveIvp((t, y) => [1 + y[0] * y[0], 0], [0, 1.5], [0, 0], { method: name, rtol: 1e-10, atol: 1e-12 }),
    );
    expect(rational.final).toBeNear([Math.tan(1.5), 0], 1e-8);
    expect(rational.final[0]).not.toBe(polynomial.final[0]);
  });
});
