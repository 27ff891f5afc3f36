import fc from 'fast-check';
import { fixedStep, fixedStepSecondOrder, solveIvp, solveSecondOrder } from '../../lib/ode/index.js';
import { METHODS, caught, decay, linspace, oscillator } from './problems.js';

const { PI, cos, exp, sin, sqrt } = Math;
const circle = (t) => [sin(t), cos(t)];

describe.each(METHODS)('solveIvp with %s', (method) => {
  const options = { method, rtol: 1e-8, atol: 1e-8 };

  test('gives y and y′ at requested times, forwards and backwards (NAG D02PCF, D02PXF)', () => {
    for (const end of [2 * PI, -2 * PI]) {
      const times = linspace(0, end, 17);
      const result = solveIvp(oscillator, [0, end], [0, 1], { ...options, times, derivatives: true });
      expect(result.t).toBeNear(times);
      expect(result.y).toBeNear(times.map(circle), 0, 2e-6);
      expect(result.dydt).toBeNear(
        times.map((t) => [cos(t), -sin(t)]),
        0,
        1e-5,
      );
    }
  });

  test('has a dense solution that passes through the steps', () => {
    const { t, y, at, derivativeAt, stats } = solveIvp(oscillator, [3, 0], circle(3), { ...options, dense: true });
    expect(t).toHaveLength(stats.steps + 1);
    expect(Array.from(t, (time) => at(time))).toBeNear(y, 0, 1e-13);
    expect([at(1.234), derivativeAt(1.234)[0]]).toBeNear([circle(1.234), cos(1.234)], 0, 1e-5);
    expect(() => at(3.1)).toFailWith('ERR_ARGUMENT', /from 3 to 0/);
  });

  test('is not misled by a jump in f, wherever it falls', () => {
    for (const jump of [0.3, 0.777, 1.2345]) {
      expect(solveIvp((t) => [t > jump ? 1 : 0], [0, 2], [0], { method }).final).toBeNear([2 - jump], 1e-5);
    }
  });

  test('restarts at breakpoints, and evaluates only beside them', () => {
    const f = (t) => [t === 1 ? NaN : t < 1 ? 1 : -2];
    for (const [span, y0, end] of [
      [[0, 3], 0, -3],
      [[3, 0], -3, 0],
    ]) {
      const { t, final, stats } = solveIvp(f, span, [y0], { method, breakpoints: [1, 7] });
      expect([...t]).toContain(1);
      expect([final, stats.rejected]).toBeNear([end, 0], 0, 1e-11);
    }
  });

  test('does not depend on the units, or on the origin of time', () => {
    expect(solveIvp((t, y) => [-1e20 * y[0]], [0, 1e-20], [1e30], { method }).final).toBeNear([1e30 / Math.E], 2e-5);
    expect(solveIvp(oscillator, [1.7e9, 1.7e9 + 2], [0, 1], { method }).final).toBeNear(circle(2), 0, 2e-5);
    expect(solveIvp(oscillator, [0, 2], [0, 1], { method, atol: 0 }).final).toBeNear(circle(2), 0, 2e-5);
  });

  test('keeps to the span and to maxStep, and counts its calls', () => {
    const seen = [];
    const f = (t, y) => (seen.push(t), [-y[0]]);
    const { t, stats } = solveIvp(f, [0, 0.7], [1], { method, maxStep: 0.05, dense: true });
    expect([Math.min(...seen), Math.max(...seen), stats.evaluations]).toEqual([0, 0.7, seen.length]);
    expect(Math.max(...t.slice(1).map((time, i) => time - t[i]))).toBeLessThan(0.05 + 1e-9);
  });

  test('survives a function that accumulates in its output and spoils its input', () => {
    const f = (t, y, d) => {
      d[0] += y[1];
      d[1] -= y[0];
      y.fill(NaN);
    };
    expect(solveIvp(f, [0, 2], [0, 1], options).y).toBeNear(solveIvp(oscillator, [0, 2], [0, 1], options).y);
  });

  test('measures its global error', () => {
    const { final, globalError } = solveIvp(oscillator, [0, 10], [0, 1], {
      method,
      rtol: 1e-5,
      atol: 1e-5,
      globalError: true,
    });
    const error = final.map((value, i) => value - circle(10)[i]);
    expect(globalError.final).toBeNear(error, 0, 0.05 * Math.hypot(...error));
    expect(globalError.max).toBeGreaterThanOrEqual(Math.max(...globalError.rms, ...globalError.final));
    expect(globalError.t).toBeGreaterThan(0);
  });

  test('names a blow-up and NaN, and keeps the solution so far', () => {
    const blowUp = caught(() => solveIvp((t, y) => [1 + y[0] * y[0]], [0, 3], [0], { method }));
    expect(blowUp.message).toMatch(/blows up near t = 1\.570/);
    expect(blowUp.result.finalTime).toBeNear(PI / 2, 1e-4);
    const spoiled = solveIvp((t, y) => [t > 1 ? NaN : -y[0]], [0, 3], [1], { method, onFailure: 'return' });
    expect(spoiled).toMatchObject({ converged: false, message: expect.stringMatching(/NaN/) });
    expect([spoiled.finalTime, spoiled.final]).toBeNear([1, exp(-1)], 1e-4);
    expect(() => solveIvp(() => [NaN], [0, 1], [1], { method })).toFailWith('ERR_CONVERGENCE', /at the start/);
  });
});

describe('solveIvp', () => {
  test('solves linear equations of any rate, sign and span', () => {
    const real = (min, max) => fc.double({ min, max, noNaN: true });
    const property = fc.property(
      fc.constantFrom(...METHODS),
      real(-2, 2),
      real(-5, 5),
      real(-2, 2).filter((span) => Math.abs(span) > 1e-300),
      (method, rate, t0, span) => {
        const { final } = solveIvp((t, y) => [rate * y[0]], [t0, t0 + span], [1], { method });
        expect(final).toBeNear([exp(rate * span)], 2e-4);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 200 });
  });

  test('takes a tolerance for each component', () => {
    const f = (t, y) => [-y[0], -30 * y[1]];
    const { final } = solveIvp(f, [0, 1], [1, 1], { method: 'rk45', rtol: [1e-2, 1e-8], atol: [1, 0] });
    expect(final[1]).toBeNear(exp(-30), 1e-6);
  });

  test('stops at each budget, and says so', () => {
    const run = (options) => () => solveIvp(oscillator, [0, 1e9], [0, 1], { times: [], ...options });
    expect(run({ maxSteps: 20 })).toFailWith('ERR_CONVERGENCE', /maxSteps \(20\) ran out at t/);
    expect(run({ maxEvaluations: 100 })).toFailWith('ERR_CONVERGENCE', /maxEvaluations/);
    expect(run({ timeLimit: 1 })).toFailWith('ERR_CONVERGENCE', /timeLimit/);
  });

  test.each(['rk23', 'rk45', 'dop853', 'adams', 'extrapolation'])(
    '%s warns of stiffness, and only of that',
    (method) => {
      const options = { method, maxSteps: 500, onFailure: 'return' };
      expect(solveIvp((t, y) => [-1e5 * (y[0] - cos(t))], [0, 10], [1], options).message).toMatch(/is stiff/);
      expect(solveIvp(oscillator, [0, 1e4], [0, 1], options).stats.stiff).toBe(false);
    },
  );

  test('reports progress, and stops without a throw on request', () => {
    const seen = [];
    const onProgress = ({ t, y, stats }) => (seen.push([t, y[0], stats.errorNorm]), y.fill(0), stats.steps < 3);
    const result = solveIvp(decay, [0, 100], [1], { onProgress });
    expect(result).toMatchObject({ converged: false, message: expect.stringMatching(/onProgress/) });
    expect(seen.map(([t, y]) => [t, y])).toBeNear([1, 2, 3].map((i) => [result.t[i], result.y.data[i]]));
    expect(seen.every(([, , norm]) => norm > 0 && norm <= 1)).toBe(true);
  });

  test('gives a result that can be cloned', () => {
    expect(structuredClone(solveIvp(decay, [0, 1], [1], { dense: true })).final).toBeNear([exp(-1)], 1e-6);
  });

  test.each([
    [() => solveIvp(decay, [0, Infinity], [1]), /unless an event is terminal/],
    [() => solveIvp(decay, [0, 1], []), /at least one/],
    [() => solveIvp((t, y) => -y[0], [0, 1], [1]), /returned a number/],
    [() => solveIvp(decay, [0, 1], [1], { rtol: 1e-17 }), /rtol must be 0, or/],
    [() => solveIvp(decay, [0, 1], [1], { rtol: 0, atol: 0 }), /both 0/],
    [() => solveIvp(decay, [0, 1], [1], { atol: [1, 2] }), /atol must have length 1/],
    [() => solveIvp(decay, [0, 1], [1], { times: [0.5, 0.2] }), /times\[1\]/],
    [() => solveIvp(decay, [0, 1], [1], { maxOrder: 2 }), /maxOrder is for/],
    [() => solveIvp(decay, [0, 1], [1], { rtol: 1e-14, globalError: true }), /for globalError/],
    [() => solveIvp(decay, [0, 1], [1], { sparsity: [[1]], bandwidth: { lower: 0, upper: 0 } }), /not both/],
    [() => solveIvp(decay, [0, 1], [1]).at(0.5), /dense: true/],
  ])('refuses bad arguments (%#)', (run, message) => expect(run).toFailWith('ERR_ARGUMENT', message));
});

describe('solveSecondOrder', () => {
  const damped = (t, y, v) => [-y[0] - 0.2 * v[0], -4 * y[1]];
  const w = sqrt(0.99);
  const exact = (t) => [
    exp(-0.1 * t) * sin(w * t),
    cos(2 * t),
    exp(-0.1 * t) * (w * cos(w * t) - 0.1 * sin(w * t)),
    -2 * sin(2 * t),
  ];

  test.each(['nystrom', 'dop853'])('%s follows a damped and a free oscillator', (method) => {
    const events = [{ fn: (t, y) => y[1] }];
    const result = solveSecondOrder(damped, [0, 5], [0, 1], [w, 0], { method, rtol: 1e-9, dense: true, events });
    for (const t of [0.1, 2.345, 5]) expect(result.at(t)).toBeNear(exact(t), 0, 5e-8);
    expect(result.events.map(({ t }) => t)).toBeNear([PI / 4, (3 * PI) / 4, (5 * PI) / 4], 1e-8);
    expect(result.stats.method).toBe(method);
  });

  test('checks its arguments, and fails as solveIvp does', () => {
    expect(() => solveSecondOrder(damped, [0, 1], [0, 1], [0])).toFailWith('ERR_ARGUMENT', /dydt0/);
    expect(() => solveSecondOrder((t) => [t > 1 ? NaN : 1], [0, 2], [0], [0])).toFailWith('ERR_CONVERGENCE', /NaN/);
  });
});

describe('fixed steps', () => {
  test('one step of rk4 is the Taylor polynomial, and may be taken in place', () => {
    const y = Float64Array.of(1);
    expect(fixedStep(decay, 0, y, -0.5, { out: y })).toBe(y);
    expect(y).toBeNear([1 + 1 / 2 + 1 / 8 + 1 / 48 + 1 / 384], 1e-15);
  });

  test('a Nyström step is exact for a quartic', () => {
    expect(fixedStepSecondOrder((t) => [12 * t * t], 1, [1], [4], 1)).toBeNear([16, 32], 1e-15);
  });

  test('overflow and absurd counts are refused', () => {
    expect(() => fixedStep((t, y) => [y[0] ** 2], 0, [1], 1, { steps: 50 })).toFailWith('ERR_CONVERGENCE', /shorter/);
    expect(() => fixedStep(decay, 0, [1], 1, { steps: 1e12 })).toFailWith('ERR_LIMIT');
  });
});

describe('what the error estimate cannot see', () => {
  const methods = ['auto', 'rk23', 'rk45', 'dop853', 'adams', 'extrapolation', 'bdf', 'radau', 'rosenbrock'];

  test.each(methods)('%s counts every pulse of a square wave', (method) => {
    for (const duty of [0.25, 0.5, 0.75]) {
      for (const period of [0.3, 0.82, 1.51, 2.9]) {
        const { final } = solveIvp((t) => [(t / period) % 1 < duty ? 1 : 0], [0, 6 * period], [0], { method });
        expect(final[0]).toBeNear(6 * period * duty, 1e-3);
      }
    }
  });

  test.each(methods)('%s notices a pulse after a long rest', (method) => {
    const { final } = solveIvp((t) => [Math.exp(-((t - 50) ** 2))], [0, 100], [0], { method });
    expect(final[0]).toBeNear(Math.sqrt(Math.PI), 1e-4);
  });

  test.each(methods)('%s does not depend on the unit of time', (method) => {
    for (const unit of [1e-200, 1e200]) {
      const { final } = solveIvp((t, y) => [y[1] / unit, -y[0] / unit], [0, 5 * unit], [0, 1], { method });
      expect(final[0]).toBeNear(Math.sin(5), 1e-4);
    }
  });
});
