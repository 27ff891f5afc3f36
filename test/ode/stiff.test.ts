import { Bdf } from '../../lib/ode/implicit/bdf.js';
import { DaeSystem } from '../../lib/ode/implicit/system.js';
import { createDaeStepper, solveDae, solveIvp } from '../../lib/ode/index.js';
import { Control } from '../../lib/ode/methods/system.js';
import { SparseMatrix } from '../../lib/sparse/index.js';
import { ROBERTSON_END, STIFF_METHODS, linspace, oscillator, robertson } from './problems.js';

const { PI, cos, exp, log, sin, sqrt } = Math;

describe.each(STIFF_METHODS)('stiff problems with %s', (method) => {
  test('Robertson’s reactions to t = 1e11', () => {
    const { final, stats } = solveIvp(robertson, [0, 1e11], [1, 0, 0], { method, atol: 1e-16 });
    expect(final).toBeNear(ROBERTSON_END, 2e-5);
    expect(stats.steps).toBeLessThan(1500);
  });

  test('Van der Pol’s oscillator with ε = 1e-6', () => {
    const f = (t, [y, v]) => [v, 1e6 * ((1 - y * y) * v - y)];
    // From the Test Set for IVP Solvers.
    expect(solveIvp(f, [0, 2], [2, 0], { method, atol: 1e-6 }).final).toBeNear(
      [1.706167732170483, -0.892809701024798],
      5e-5,
    );
  });

  test('output between the steps is accurate in a very stiff component', () => {
    const times = linspace(0.1, 10, 100);
    const { y } = solveIvp((t, [u]) => [cos(t) - 1e6 * (u - sin(t))], [0, 10], [1], { method, times });
    expect(y).toBeNear(times.map(sin), 0, 1e-5);
  });

  // Diffusion round a ring, whose corner entries defeat a band. The first mode decays at a known rate.
  const n = 200;
  const ring = (t, y, d) => y.forEach((u, i) => (d[i] = n * n * (y[(i + 1) % n] - 2 * u + y[(i + n - 1) % n])));
  const mode = (t) => Array.from({ length: n }, (_, i) => exp(-t * (2 * n * sin(PI / n)) ** 2) * cos((2 * PI * i) / n));
  const rows = Array.from({ length: 3 * n }, (_, k) => Math.floor(k / 3));
  const cols = rows.map((i, k) => (i + n + (k % 3) - 1) % n);
  const sparsity = SparseMatrix.fromTriplets(
    n,
    n,
    rows,
    cols,
    rows.map(() => 1),
  );

  test('a sparse Jacobian, differenced or given', () => {
    const jacobian = (t, y, out) => rows.forEach((i, k) => out.set(i, cols[k], (i === cols[k] ? -2 : 1) * n * n));
    for (const options of [{ sparsity }, { sparsity, jacobian }]) {
      const { final, stats } = solveIvp(ring, [0, 0.05], mode(0), { method, atol: 1e-6, ...options });
      expect(final).toBeNear(mode(0.05), 0, 1e-5);
      expect(stats.evaluations).toBeLessThan(700);
    }
  });

  test('a singular mass matrix without a zero column, from inconsistent values', () => {
    // s = y₀ + 2y₁ decays, and the rows agree only where y₁ = sin t.
    const f = (t, [a, b]) => [-a - 2 * b, -3 * (a + 2 * b) + b - sin(t)];
    const { y, final } = solveIvp(f, [0, 2], [-5, 3], {
      method,
      mass: [
        [1, 2],
        [3, 6],
      ],
      atol: 1e-7,
    });
    expect(y.row(0)).toBeNear([1, 0], 0, 1e-9);
    expect(final).toBeNear([exp(-2) - 2 * sin(2), sin(2)], 0, 2e-5);
  });
});

describe('the automatic choice', () => {
  test('leaves a non-stiff problem to an explicit method', () => {
    expect(solveIvp(oscillator, [0, 300], [0, 1]).stats).toMatchObject({ method: 'dop853', switches: 0, jacobians: 0 });
    expect(solveIvp(oscillator, [0, 300], [0, 1], { rtol: 1e-3 }).stats).toMatchObject({
      method: 'rk45',
      stiff: false,
    });
  });

  test('switches to Radau, and back when the stiffness fades', () => {
    const { final, stats } = solveIvp((t, [y]) => [cos(t) - 1e5 * exp(-t) * (y - sin(t))], [0, 40], [0], {
      rtol: 1e-9,
    });
    expect(final).toBeNear([sin(40)], 0, 1e-7);
    expect(stats).toMatchObject({ method: 'dop853', switches: 2, stiff: true });
  });

  test.each([1e3, 1e18])('notices a rate of %d at a tight tolerance', (rate) => {
    const { final, stats } = solveIvp((t, [y]) => [cos(t) - rate * (y - sin(t))], [1, 10], [sin(1)], {
      rtol: 1e-11,
      atol: 1e-11,
    });
    expect(final).toBeNear([sin(10)], 0, 1e-10);
    expect(stats.evaluations).toBeLessThan(15_000);
  });
});

test('an explicit method takes a regular mass matrix, and refuses a singular one', () => {
  const f = (t, y) => [2 * y[1] - y[0], -3 * y[0]];
  expect(
    solveIvp(f, [0, 3], [0, 1], {
      method: 'adams',
      mass: [
        [2, 1],
        [0, 3],
      ],
    }).final,
  ).toBeNear([sin(3), cos(3)], 0, 1e-5);
  const mass = [
    [0.1, 0.7],
    [0.3, 2.1],
  ];
  expect(() => solveIvp(f, [0, 3], [0, 1], { method: 'rk45', mass })).toFailWith('ERR_ARGUMENT', /singular/);
});

test('the dense output of bdf has a continuous derivative', () => {
  const { t, derivativeAt } = solveIvp(oscillator, [0, 5], [0, 1], { method: 'bdf', rtol: 1e-3, dense: true });
  for (const time of t.slice(8, -1)) expect(derivativeAt(time - 1e-12)).toBeNear(derivativeAt(time + 1e-12), 0, 1e-9);
});

describe.each(['bdf', 'radau'])('solveDae with %s', (method) => {
  test('Robertson’s reactions with a conservation law, from guesses', () => {
    const residual = (t, y, yp, out) => {
      robertson(t, y, out);
      out.set([out[0] - yp[0], out[1] - yp[1], y[0] + y[1] + y[2] - 1]);
    };
    const { y, dydt, final } = solveDae(residual, [0, 1e11], [1, 0, 0.1], [0, 0, 0], {
      method,
      atol: 1e-14,
      derivatives: true,
    });
    expect(y.row(0)).toBeNear([1, 0, 0], 0, 1e-15);
    expect(dydt.row(0)).toBeNear([-0.04, 0.04, 0], 0, 1e-6);
    expect(final).toBeNear(ROBERTSON_END, 1e-4);
  });

  test('an equation that is nonlinear in y′, with given derivatives and a breakpoint', () => {
    const residual = (t, [y], [p]) => [t * y * y * p ** 3 - y ** 3 * p * p + t * (t * t + 1) * p - t * t * y];
    const jacobian = (t, [y], [p], byY, byYp) => {
      byY.set(0, 0, 2 * t * y * p ** 3 - 3 * y * y * p * p - t * t);
      byYp.set(0, 0, 3 * t * y * y * p * p - 2 * y ** 3 * p + t * (t * t + 1));
    };
    const { final } = solveDae(residual, [1, 10], [sqrt(1.5)], [0], { method, jacobian, rtol: 1e-8, breakpoints: [4] });
    expect(final).toBeNear([sqrt(100.5)], 1e-6);
  });

  test('consistent values need damping, and include the algebraic derivative', () => {
    const residual = (t, y, yp) => [yp[0] + y[0] * y[1], exp(y[1]) - 1000 * y[0]];
    const { y, dydt } = createDaeStepper(residual, [0, 1], [1, 0], [0, 0], { method });
    expect(y).toBeNear([1, log(1000)], 1e-8);
    expect(dydt).toBeNear([-log(1000), -log(1000)], 1e-3);
    expect(createDaeStepper(residual, [0, 1], [1, 0], [0, 0], { method, initialValues: 'trust' }).y).toBeNear([1, 0]);
  });

  test('says why there are no initial values, or no solution', () => {
    const solve = (second) => () => solveDae((t, y, yp) => [yp[0] - 1, second(y)], [0, 2], [0, 1], [1, 0], { method });
    expect(solve((y) => y[1] ** 2 + 1)).toFailWith('ERR_CONVERGENCE', /no consistent initial values/);
    expect(solve(() => 0)).toFailWith('ERR_CONVERGENCE', /determine every unknown/);
    expect(solve(() => NaN)).toFailWith('ERR_CONVERGENCE', /equation 1 gives NaN/);
    expect(solve((y) => y[0] ** 2 + y[1] ** 2 - 1)).toFailWith('ERR_CONVERGENCE', /t = (0\.9999|1)/);
  });
});

test('the BDF integrator carries its history to a finer mesh', () => {
  const heat = (cells, counters) => {
    const residual = (t, u, ut, out) => {
      for (let i = 0; i <= cells; i++)
        out[i] = i % cells ? ut[i] - cells * cells * (u[i - 1] - 2 * u[i] + u[i + 1]) : u[i];
    };
    const system = new DaeSystem(
      'heat',
      cells + 1,
      residual,
      { bandwidth: { lower: 1, upper: 1 } },
      undefined,
      counters,
    );
    return new Bdf(system, new Control(cells + 1, 1e-4, 1e-4));
  };
  const coarse = heat(100);
  expect(coarse.start(0, Float64Array.from(linspace(0, PI, 101), sin), 0.2)).toBeUndefined();
  while (coarse.t < 0.08) expect(coarse.step()).toBe(true);
  const { steps } = coarse.counters;
  const fine = heat(200, coarse.counters);
  expect(
    fine.adopt(coarse, (old, out) => out.forEach((_, i) => (out[i] = (old[i >> 1] + old[(i + 1) >> 1]) / 2))),
  ).toBeUndefined();
  expect([fine.nextOrder, fine.nextStep]).toEqual([coarse.nextOrder, coarse.nextStep]);
  while (fine.t < 0.2) expect(fine.step()).toBe(true);
  expect(fine.y[100]).toBeNear(exp(-0.2 * PI * PI), 0, 3e-4);
  expect(fine.counters.steps - steps).toBeLessThan(steps);
});

describe('an equation that ceases to be stiff', () => {
  // Until t = 1.3, y is held to cos t. The second equation converges well, and must not hide the first.
  const released = (rate) => (t, y) => [1 - (t < 1.3 ? rate : 1) * (y[0] - cos(t)) - sin(t), -y[1] * y[1]];
  const exact = [cos(2.3) - Math.expm1(-1), 1 / 3.3];
  const mass = [
    [2e-6, 1e-6],
    [1e3, 3e3],
  ];
  const times = (v) => mass.map((row) => row[0] * v[0] + row[1] * v[1]);

  test.each(['auto', 'bdf', 'radau', 'rosenbrock'])('is noticed by %s, also with a mass matrix', (method) => {
    for (const f of [1e6, 1e9, 1e12].map(released)) {
      expect(solveIvp(f, [0, 2.3], [1, 1], { method }).final).toBeNear(exact, 0, 5e-5);
      expect(solveIvp((t, y) => times(f(t, y)), [0, 2.3], [1, 1], { method, mass }).final).toBeNear(exact, 0, 5e-5);
    }
  });

  test.each(['bdf', 'radau'])('is noticed by solveDae with %s', (method) => {
    for (const f of [1e6, 1e9, 1e12].map(released)) {
      const residual = (t, y, yp) => times(f(t, y).map((value, i) => yp[i] - value));
      expect(solveDae(residual, [0, 2.3], [1, 1], [0, 0], { method }).final).toBeNear(exact, 0, 5e-5);
    }
  });

  test.each(['bdf', 'radau'])('through an algebraic unknown that jumps makes %s ask for a breakpoint', (method) => {
    for (const opening of [0.7, 1.3, 2.1]) {
      const f = (t, y) => [1 - y[1] - sin(t), (t < opening ? 1e6 : 1) * (y[0] - cos(t)) - y[1]];
      const options = {
        method,
        mass: [
          [1, 0],
          [0, 0],
        ],
        rtol: 1e-3,
        atol: 1e-3,
        maxSteps: 500,
      };
      const solve = (more) => solveIvp(f, [0, opening + 1], [1 + 1e-6, 1], { ...options, ...more });
      expect(solve({ onFailure: 'return' }).converged).toBe(false);
      expect(solve({ breakpoints: [opening] }).final[0]).toBeNear(cos(opening + 1) - Math.expm1(-1), 0, 1e-2);
    }
  });
});

test.each(['auto', 'bdf', 'radau', 'rosenbrock'])(
  '%s counts every pulse of a square wave that it settles on',
  (method) => {
    for (let period = 0.3; period < 3; period += 0.274) {
      const f = (t, y) => [100 * (((t / period) % 1 < 0.75 ? 1 : 0) - y[0]), y[0]];
      const { final } = solveIvp(f, [0, 6 * period], [0, 0], { method, rtol: 1e-4, atol: 1e-6 });
      expect(final[1] + final[0] / 100).toBeNear(4.5 * period, 2e-3);
    }
  },
);

describe('the transistor amplifier of the Test Set for IVP Solvers (Mazzia and Magherini)', () => {
  const mass = Array.from({ length: 8 }, () => Array(8).fill(0));
  for (const [i, capacity] of [
    [0, 1e-6],
    [3, 3e-6],
    [6, 5e-6],
  ]) {
    mass[i][i] = mass[i + 1][i + 1] = -capacity;
    mass[i][i + 1] = mass[i + 1][i] = capacity;
  }
  mass[2][2] = -2e-6;
  mass[5][5] = -4e-6;
  function currents(t, y, out) {
    out[0] = (y[0] - 0.1 * sin(200 * PI * t)) / 1e3;
    for (const i of [1, 4]) {
      const diode = 1e-6 * Math.expm1((y[i] - y[i + 1]) / 0.026);
      out[i] = (2 * y[i] - 6) / 9e3 + 0.01 * diode;
      out[i + 1] = y[i + 1] / 9e3 - diode;
      out[i + 2] = (y[i + 2] - 6) / 9e3 + 0.99 * diode;
    }
    out[7] = y[7] / 9e3;
  }
  const output = (method, rtol) =>
    solveIvp(currents, [0, 0.2], [0, 3, 3, 6, 3, 3, 6, 0], { method, mass, rtol, atol: rtol, times: [0.2] }).final[7];
  const PUBLISHED = 1.236995868091548;

  test.each(['bdf', 'rosenbrock'])('%s gets back to the constraints at loose tolerances', (method) => {
    for (const rtol of [3e-3, 1e-3, 2e-4]) expect(output(method, rtol)).toBeNear(PUBLISHED, 10 * rtol);
  });

  test('radau is not stopped by amplified rounding', () => {
    expect(output('radau', 1e-11)).toBeNear(PUBLISHED, 1e-9);
  });
});
