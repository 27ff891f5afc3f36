import { solveLinearParabolic2d } from '../../../lib/pde/index.js';

const { PI, sin, cos, exp, abs, log2 } = Math;
const exact = (x, y, t) => sin(2 * x + y + 3 * t);

const manufactured = (n, edge) => ({
  x: [0, 1],
  y: [0, 1.5],
  grid: [n + 1, n + 1],
  times: [0, 0.5, 1],
  coefficients(x, y, t, out) {
    Object.assign(out, { uxx: 1 + x * t, uyy: 0.5 + y, ux: y - t, uy: x, u: -t });
    const rate = cos(2 * x + y + 3 * t);
    out.source = (3 - 2 * out.ux - out.uy) * rate + (4 * out.uxx + out.uyy - out.u) * exact(x, y, t);
  },
  boundary(x, y, t, out, normal) {
    [out.a, out.b] = edge(normal, t);
    out.c = out.a * exact(x, y, t) + out.b * (2 * normal[0] + normal[1]) * cos(2 * x + y + 3 * t);
  },
  initial: (x, y) => exact(x, y, 0),
});

const HEAT = {
  x: [0, PI],
  y: [0, PI],
  grid: [13, 13],
  times: [0, 1],
  coefficients: (x, y, t, out) => (out.uxx = out.uyy = 1),
  boundary: (x, y, t, out) => (out.a = 1),
  initial: (x, y) => sin(x) * sin(y),
};
/** The rate at which the lowest mode decays on that grid. */
const DECAY = 2 * (sin(PI / 24) / (PI / 24)) ** 2;

describe('solveLinearParabolic2d', () => {
  test.each([
    ['Dirichlet', () => [1, 0]],
    ['Robin and Dirichlet', (n, t) => (n[1] > 0 ? [1, 0] : [1 + t, 1])],
  ])('has order 2 in space and time together, with moving %s data', (_, edge) => {
    const [coarse, fine] = [16, 32].map((n) => {
      const { x, y, values } = solveLinearParabolic2d({ ...manufactured(n, edge), timeStep: 0.5 / n });
      return values[2].reduce(
        (most, u, p) => Math.max(most, abs(u - exact(x[Math.floor(p / (n + 1))], y[p % (n + 1)], 1))),
        0,
      );
    });
    expect(log2(coarse / fine)).toBeNear(2, 0, 0.25);
  });

  test('controls the error in time', () => {
    for (const rtol of [1e-4, 1e-7]) {
      const { at, stats } = solveLinearParabolic2d({ ...HEAT, rtol });
      expect(at(PI / 2, PI / 2, 1)[0]).toBeNear(exp(-DECAY), 0, rtol * stats.steps);
      expect(stats.steps).toBeLessThan(100);
    }
  });

  test('starts from rest, and from data that conflict with the edge', () => {
    const source = (x, y, t, out) => Object.assign(out, { uxx: 1, uyy: 1, source: t * t * sin(x) * sin(y) });
    const driven = solveLinearParabolic2d({ ...HEAT, coefficients: source, initial: () => 0, rtol: 1e-5 });
    const k = DECAY;
    expect(driven.at(PI / 2, PI / 2, 1)[0]).toBeNear(1 / k - 2 / k ** 2 + (2 * (1 - exp(-k))) / k ** 3, 1e-3);
    expect(driven.stats.steps).toBeLessThan(400);
    const quenched = solveLinearParabolic2d({ ...HEAT, initial: () => 1 });
    expect(quenched.at(PI / 2, PI / 2, 1)[0]).toBeNear((16 / PI ** 2) * exp(-2), 5e-3);
  });

  test.each([1e4, 1e8, 1e12])('follows a forced sink of rate %d in long steps', (rate) => {
    // The differences are exact for this solution, so all of the error is in time.
    const target = (x, y, t) => (1 + x * x + y * y) * cos(3 * t);
    const problem = {
      ...HEAT,
      coefficients(x, y, t, out) {
        const source = rate * target(x, y, t) - 3 * (1 + x * x + y * y) * sin(3 * t) - 4 * cos(3 * t);
        Object.assign(out, { uxx: 1, uyy: 1, u: -rate, source });
      },
      boundary: (x, y, t, out) => Object.assign(out, { a: 1, c: target(x, y, t) }),
      initial: (x, y) => target(x, y, 0),
    };
    for (const control of [{ maxSteps: 100 }, { timeStep: 0.02 }]) {
      const { at } = solveLinearParabolic2d({ ...problem, ...control });
      expect(at(PI / 2, PI / 2, 1)[0]).toBeNear(target(PI / 2, PI / 2, 1), 1e-6);
    }
  });

  test('resumes from its own values', () => {
    const whole = solveLinearParabolic2d({ ...HEAT, times: [0, 0.3, 1], timeStep: 0.1 });
    const rest = solveLinearParabolic2d({ ...HEAT, times: [0.3, 1], timeStep: 0.1, initial: whole.values[1] });
    expect([whole.stats.steps, rest.stats.steps]).toEqual([10, 7]);
    expect(rest.values[1]).toEqual(whole.values[2]);
    expect(whole.at(1, 1, 0.1 + 0.2)).toEqual(whole.at(1, 1, 0.3));
    expect(() => whole.at(1, 1, 0.5)).toFailWith('ERR_ARGUMENT', /times kept/);
  });

  test('keeps the solution so far when it stops', () => {
    const stopped = solveLinearParabolic2d({ ...HEAT, timeStep: 0.125, onProgress: ({ stats }) => stats.steps < 2 });
    expect([stopped.converged, ...stopped.times]).toEqual([false, 0, 0.25]);
    expect(() => solveLinearParabolic2d({ ...HEAT, maxSteps: 3 })).toFailWith('ERR_CONVERGENCE', /maxSteps/);
    const growing = (x, y, t, out) => (out.u = 50);
    expect(() => solveLinearParabolic2d({ ...HEAT, coefficients: growing, timeStep: 0.5 })).toFailWith(
      'ERR_CONVERGENCE',
      /timeStep/,
    );
    const huge = { ...HEAT, coefficients: growing, initial: () => 1e305, rtol: 1e-2 };
    expect(() => solveLinearParabolic2d(huge)).toFailWith('ERR_CONVERGENCE', /overflows/);
  });

  test('refuses bad input', () => {
    const run = (change) => () => solveLinearParabolic2d({ ...HEAT, ...change });
    expect(run({ coefficients: (x, y, t, out) => (out.uxx = -1) })).toFailWith('ERR_ARGUMENT', /negative/);
    expect(run({ coefficients: (x, y, t, out) => (out.uxy = 1) })).toFailWith('ERR_ARGUMENT', /unknown field/);
    expect(run({ timeStep: 0.1, rtol: 0.1 })).toFailWith('ERR_ARGUMENT', /not both/);
    expect(run({ initial: [1] })).toFailWith('ERR_ARGUMENT', /length 169/);
    expect(run({ grid: [1e5, 1e5] })).toFailWith('ERR_LIMIT');
  });
});
