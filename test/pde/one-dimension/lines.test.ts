import { solveConservation1d, solveParabolic1d } from '../../../lib/pde/index.js';
import { HEAT, even, heatExact, held, largestError, orderOf, total } from './support.js';

const { PI, cos, exp, sin } = Math;

describe('results', () => {
  const result = solveParabolic1d({ ...HEAT, times: [0, 0.1, 0.3], mesh: even(41) });

  test('are found at kept times, allowing for rounding, and nowhere else', () => {
    expect(result.at(0.5, 0.1 + 0.2)).toBeNear([heatExact(0.5, 0.3)], 2e-3);
    expect(result.profile(0.1).u.rows).toBe(41);
    expect(() => result.at(0.5, 0.2)).toFailWith('ERR_ARGUMENT', /times that were kept/);
    expect(() => result.derivativeAt(1.01, 0.1)).toFailWith('ERR_ARGUMENT', /x must be from 0 to 1/);
  });

  test('have a derivative of second order', () => {
    const errorWith = (n) => {
      const { derivativeAt } = solveParabolic1d({ ...HEAT, mesh: even(n), rtol: 1e-8 });
      return Math.max(
        ...even(101).map((x) => Math.abs(derivativeAt(x, 0.1)[0] - PI * exp(-0.1 * PI * PI) * cos(PI * x))),
      );
    };
    expect(orderOf(errorWith, 20)).toBeGreaterThan(1.9);
  });

  test('resume any number of times', () => {
    const first = solveParabolic1d({ ...HEAT, mesh: even(41) });
    for (const rtol of [1e-6, 1e-7])
      expect(first.resume([0.2, 0.3], { rtol }).final.u).toBeNear(result.final.u, 1e-4, 1e-12);
    expect(() => first.resume([0.05])).toFailWith('ERR_ARGUMENT', /after 0.1/);
  });
});

test('onProgress sees every step, and can stop a run that is then resumed', () => {
  const seen = [];
  const stopped = solveParabolic1d({
    ...HEAT,
    times: [0, 1],
    onProgress: ({ profile }) => (seen.push(profile.t), profile.at(0.5)[0] > 0.5),
  });
  expect(stopped).toMatchObject({ converged: false, message: expect.stringMatching(/stopped by onProgress/) });
  expect([seen.length, seen.at(-1)]).toEqual([stopped.stats.steps, stopped.final.t]);
  expect(largestError(stopped.resume([0.2], { onProgress() {} }), heatExact)).toBeLessThan(1e-3);
});

test('budgets end a run with the solution so far', () => {
  expect(() => solveParabolic1d({ ...HEAT, maxSteps: 3 })).toFailWith('ERR_CONVERGENCE', /maxSteps = 3/);
  expect(() => solveParabolic1d({ ...HEAT, timeLimit: 1e-9 })).toFailWith('ERR_CONVERGENCE', /timeLimit/);
  const partial = solveParabolic1d({ ...HEAT, maxSteps: 12, firstStep: 1e-5, onFailure: 'return' });
  expect(partial.final.t).toBeGreaterThan(0);
  expect(largestError(partial, heatExact)).toBeLessThan(1e-3);
});

test.each([
  [
    { equation: (x, t, u, ux, out) => (out.source[0] = x > 0.5 ? NaN : 0) },
    /source gave NaN in entry 0 at x = 0.525, t = 0/,
  ],
  [
    { right: held((t) => Math.sqrt(0.05 - t) - Math.sqrt(0.05)) },
    /right's gamma gave NaN in entry 0 at x = 1, t = 0.05/,
  ],
  [{ coupled: { initial: [0], equation: () => [Infinity] } }, /coupled.equation gave Infinity in entry 0 at t = 0/],
])('a callback that gives NaN is named, with the place (%#)', (change, message) => {
  expect(() => solveParabolic1d({ ...HEAT, ...change })).toFailWith('ERR_CONVERGENCE', message);
});

test('callbacks may spoil their arguments, and call the solver', () => {
  const coupled = { initial: [1], equation: (t, v, vt) => [vt[0]] };
  const spoil =
    (callback) =>
    (...args) => {
      callback(...args);
      for (const argument of args) argument.fill?.(NaN);
    };
  const result = solveParabolic1d({
    ...HEAT,
    coupled,
    equation: spoil(HEAT.equation),
    left: spoil(HEAT.left),
    onProgress: ({ profile }) => (
      profile.u.data.fill(NaN),
      profile.x.fill(NaN),
      solveParabolic1d({ ...HEAT, mesh: even(3), rtol: 0.1 })
    ),
  });
  expect(result.final.u).toBeNear(solveParabolic1d({ ...HEAT, coupled }).final.u);
});

test('the default tolerances do not depend on the size of the solution or of the domain', () => {
  const [size, length] = [1e-12, 1e-6];
  const scaled = solveParabolic1d({
    ...HEAT,
    mesh: even(21, 0, length),
    times: [0, 0.1 * length ** 2],
    initial: (x) => [size * sin((PI * x) / length)],
  });
  expect(scaled.final.u.scale(1 / size)).toBeNear(solveParabolic1d(HEAT).final.u, 1e-4, 1e-12);
});

test('the evaluations do not grow with the mesh', () => {
  const [coarse, fine] = [51, 801].map((n) => solveParabolic1d({ ...HEAT, mesh: even(n) }).stats.evaluations);
  expect(fine).toBeLessThan(2 * coarse);
});

describe('remeshing', () => {
  // The merging fronts of Burgers' equation, from NAG's D03PPF.
  const exact = (x, t) => {
    const [a, b, c] = [0.05 * (x - 0.5 + 4.95 * t), 0.25 * (x - 0.5 + 0.75 * t), 0.5 * (x - 0.375)].map((z) =>
      exp(-z / 0.005),
    );
    return (0.1 * a + 0.5 * b + c) / (a + b + c);
  };
  const burgers = (more) =>
    solveParabolic1d({
      components: 1,
      mesh: even(61),
      times: [0, 1],
      rtol: 5e-5,
      atol: 5e-5,
      initial: (x) => [exact(x, 0)],
      equation: (x, t, u, ux, out) => ((out.flux[0] = 0.005 * ux[0]), (out.source[0] = -u[0] * ux[0])),
      left: held((t) => exact(0, t)),
      right: held((t) => exact(1, t)),
      ...more,
    });

  test.each([
    [{}, 3],
    [{ method: 'radau' }, 2],
    [{ mesh: even(16), degree: 4 }, 30],
  ])('follows fronts, with %j', (more, gain) => {
    expect(largestError(burgers({ ...more, remesh: {} }), exact)).toBeLessThan(
      largestError(burgers(more), exact) / gain,
    );
  });

  test('keeps the bounds on ratio and spacing', () => {
    const { x } = burgers({
      remesh: { monitor: (x, t, u, ux, uxx) => uxx[0] ** 2, maxRatio: 1.2, minSpacing: 0.003 },
    }).final;
    const spacings = x.slice(1).map((place, j) => place - x[j]);
    expect(Math.max(...spacings.slice(1).map((h, j) => Math.max(h / spacings[j], spacings[j] / h)))).toBeLessThan(
      1.201,
    );
    expect(Math.min(...spacings)).toBeNear(0.003, 0.02);
  });

  test('keeps fixed points, and happens at set times', () => {
    const { final, stats } = burgers({ remesh: { times: [0.3, 0.6], fixed: [0.123, 0.124], threshold: 0 } });
    expect(stats.remeshes).toBe(2);
    expect(Array.from(final.x)).toEqual(expect.arrayContaining([0, 0.123, 0.124, 1]));
  });

  test('waits for the threshold, and leaves a constant alone', () => {
    expect(burgers({ remesh: { threshold: 1e3 } }).stats.remeshes).toBe(0);
    expect(solveParabolic1d({ ...HEAT, initial: () => [0], remesh: {} }).final.x).toBeNear(HEAT.mesh);
    expect(() => burgers({ remesh: { monitor: (x) => x - 0.5 } })).toFailWith('ERR_ARGUMENT', /got -0.5 at x = 0/);
    expect(() => burgers({ remesh: { maxRatio: 1 } })).toFailWith('ERR_ARGUMENT', /remesh.maxRatio/);
  });

  test('carries coupled unknowns along', () => {
    const coupled = { initial: [0], points: [0.6], equation: (t, v, vt, [{ ut }]) => [vt[0] - ut[0]] };
    expect(burgers({ coupled, remesh: {} }).final.v).toBeNear([exact(0.6, 1) - exact(0.6, 0)], 0.01);
  });

  test("reproduces the cloud of NAG's D03PSF", () => {
    const { final } = solveConservation1d({
      components: 1,
      mesh: even(61),
      times: [0, 0.3],
      rtol: 1e-4,
      atol: 1e-4,
      remesh: {},
      numericalFlux: (x, t, left) => left,
      diffusion: (x, t, u, ux) => [0.002 * ux[0]],
      left: (t, u) => u,
      right: (t, u) => u,
      initial: (x) => [x > 0.2 && x < 0.4 ? sin(5 * PI * (x - 0.2)) : 0],
    });
    expect([0.4, 0.5, 0.6, 0.7].map(final.at)).toBeNear([0.0025, 0.1924, 0.8596, 0.1946], 0, 0.01);
  });

  test('conserves a periodic total, and makes no new extremum', () => {
    const result = solveConservation1d({
      components: 1,
      mesh: even(41),
      times: [0, 0.8],
      rtol: 1e-4,
      atol: 1e-4,
      remesh: {},
      left: 'periodic',
      right: 'periodic',
      flux: (x, t, u) => [u[0] ** 2 / 2],
      initial: (x) => [0.75 + sin(2 * PI * x)],
    });
    expect(result.stats.remeshes).toBeGreaterThan(10);
    expect(total(result.final)).toBeNear(total(result.profile(0)), 1e-12);
    expect(Math.max(...result.final.u.data.map((u) => Math.abs(u - 0.75)))).toBeLessThan(0.53);
  });
});

test.each([
  [(t) => t > 0.05, 0.05],
  [(t) => t >= 0.05, 0.05],
  [(t) => t > 0.031, 0.031],
  [(t) => t > 0, 0],
])('an end value may be switched on (%#)', (isOn, when) => {
  const result = solveParabolic1d({
    ...HEAT,
    times: [0, 0.05, 0.3],
    rtol: 1e-5,
    atol: 1e-5,
    initial: () => [0],
    right: held((t) => +isOn(t)),
  });
  expect(result.at(0.5, 0.3)).toBeNear([0.5 - (2 / PI) * heatExact(0.5, 0.3 - when)], 1e-3);
});
