import { type AdaptiveProblem2d, solveAdaptive2d } from '../../../lib/pde/index.js';
import { HEAT, SQUARE, burgers, worstError } from './examples.js';

const { abs, cos, exp, log2, sin, sqrt, PI } = Math;

describe('orders of convergence', () => {
  // A cross derivative, an elliptic component, and Robin conditions on every kind of edge and corner.
  const exact = (x: number, y: number, t: number) => [3 + exp(-t) * sin(x + 2 * y), (1 + t) * exp(x) * cos(y)];
  const manufactured: AdaptiveProblem2d = {
    ...HEAT,
    components: 2,
    times: [0, 0.1],
    maxStep: 0.004,
    holes: [{ x: [0.25, 0.5], y: [0.5, 0.75] }],
    equation({ t, x, y, u, ut, uxx, uxy, uyy }, out) {
      out[0] = ut[0] - (uxx[0] + uxy[0] + uyy[0]) / 7;
      out[1] = uxx[1] + uyy[1] + u[0] - 3 - exp(-t) * sin(x + 2 * y);
    },
    boundary({ t, x, y, u, ux, uy, normal: [nx, ny] }, out) {
      const slopes = [exp(-t) * cos(x + 2 * y) * (nx + 2 * ny), (1 + t) * exp(x) * (nx * cos(y) - ny * sin(y))];
      exact(x, y, t).forEach((v, i) => (out[i] = u[i] - v + nx * ux[i] + ny * uy[i] - slopes[i]));
    },
    initial: (x, y) => [exact(x, y, 0)[0], 0],
  };

  test('two in space', () => {
    const error = (n: number) => worstError(solveAdaptive2d({ ...manufactured, grid: [n + 1, 1.5 * n + 1] }), exact);
    const [coarse, fine] = [error(16), error(32)];
    expect(fine).toBeLessThan(1e-3);
    expect(log2(coarse / fine)).toBeNear(2, 0, 0.25);
  });

  test('two in time, with steps of varying length and an equation that is nonlinear in u_t', () => {
    // The differences in space are exact for a quadratic.
    const quadratic = (x: number, y: number, t: number) => [(2 + sin(3 * t)) * (1 + x * x + x * y)];
    const error = (timeTolerance: number) => {
      const solution = solveAdaptive2d({
        ...HEAT,
        grid: [5, 5],
        times: [0, 0.45],
        timeTolerance,
        equation({ t, x, y, ut, uxx }, out) {
          const rate = 3 * cos(3 * t) * (1 + x * x + x * y);
          out[0] = ut[0] + ut[0] ** 3 - rate - rate ** 3 - 0.01 * (uxx[0] - 2 * (2 + sin(3 * t)));
        },
        boundary: ({ t, x, y, u }) => [u[0] - quadratic(x, y, t)[0]],
        initial: (x, y) => quadratic(x, y, 0),
      });
      return worstError(solution, quadratic);
    };
    expect(log2(error(0.004) / error(0.001)) / 2).toBeNear(2, 0, 0.25);
  });
});

describe('refinement', () => {
  const { problem, exact } = burgers(4e-3);
  const front = { ...problem, times: [0, 0.1, 0.2], spaceTolerance: 0.01, timeTolerance: 1, maxStep: 0.01 };
  const refined = solveAdaptive2d({ ...front, maxLevels: 4 });

  test('has the error of the finest uniform grid, on a part of its points', () => {
    const uniform = solveAdaptive2d({ ...front, grid: [81, 81], maxLevels: 1 });
    expect(worstError(refined, exact)).toBeLessThan(1.2 * worstError(uniform, exact));
    expect(refined.stats.levels[3].mostPoints).toBeLessThan(0.45 * 81 * 81);
    for (let x = 0.013; x < 0.9; x += 0.0617) expect(refined.at(x, 0.47, 0.2)).toBeNear(exact(x, 0.47, 0.2), 0, 2e-3);
  });

  test('gives nested levels, with square cells and the finest value at each point', () => {
    const { levels } = refined.profile(0.1);
    levels.forEach(({ x, y, u, cells, spacing }, depth) => {
      const h = 0.1 / 2 ** depth;
      expect(spacing).toBeNear([h, h], 1e-15);
      for (let k = 0; k < cells.length; k += 4 * 17) {
        const corners = [...cells.subarray(k, k + 4)];
        const [x0, y0] = [x[cells[k]], y[cells[k]]];
        expect(corners.flatMap((p) => [x[p] - x0, y[p] - y0])).toBeNear([0, 0, h, 0, h, h, 0, h], 0, 1e-15);
        expect(refined.at(x0, y0, 0.1)).toBeNear([u.get(cells[k], 0), u.get(cells[k], 1)], 1e-14);
        const below = levels[Math.max(0, depth - 1)];
        expect(below.x.some((place, p) => abs(place - x0) < 1.01 * h && abs(below.y[p] - y0) < 1.01 * h)).toBe(true);
      }
    });
  });

  test('follows a moving peak, and leaves no subgrid behind', () => {
    const peak = (x: number, y: number, t: number) => [exp(-150 * ((x - 0.25 - t) ** 2 + (y - 0.5) ** 2))];
    const solution = solveAdaptive2d({
      ...HEAT,
      grid: [17, 17],
      times: [0, 0.5],
      maxLevels: 3,
      spaceTolerance: 0.2,
      timeTolerance: 0.4,
      equation({ t, x, y, ut, uxx, uyy }, out) {
        const r2 = (x - 0.25 - t) ** 2 + (y - 0.5) ** 2;
        out[0] = ut[0] - 0.1 * (uxx[0] + uyy[0]) - exp(-150 * r2) * (300 * (x - 0.25 - t) - 0.1 * (9e4 * r2 - 600));
      },
      initial: (x, y) => peak(x, y, 0),
    });
    expect(Math.max(...solution.profile(0).levels[2].x)).toBeLessThan(0.5);
    expect(Math.min(...solution.final.levels[2].x)).toBeGreaterThan(0.5);
    expect(worstError(solution, peak)).toBeLessThan(0.03);
  });

  test('reports too few levels, and how many more are needed', () => {
    const start = { ...front, times: [0, 0.01], spaceTolerance: 0.02 };
    const few = solveAdaptive2d({ ...start, maxLevels: 3 });
    expect(few).toMatchObject({ converged: true, resolved: false, stats: { unresolvedSteps: few.stats.steps } });
    expect(few.warning).toMatch(/first at t = 0: .* raise maxLevels by at least 1,/);
    expect(few.final.levels[2].spaceMonitor).toBeGreaterThan(1);
    const enough = solveAdaptive2d({ ...start, maxLevels: 9 });
    expect(enough).toMatchObject({ resolved: true, stats: { unresolvedSteps: 0 } });
    expect(enough.warning).toBeUndefined();
    expect(enough.final.levels).toHaveLength(4);
  });
});

describe('the monitors', () => {
  // u = (x² + 2y², 1) + t: the second differences of the first component sum to 6/64.
  const bowl: AdaptiveProblem2d = {
    ...HEAT,
    components: 2,
    times: [0, 1],
    scale: [5, 100],
    equation: ({ ut }) => [ut[0] - 1, ut[1] - 1],
    boundary: ({ ut }) => [ut[0] - 1, ut[1] - 1],
    initial: (x, y) => [x * x + 2 * y * y, 1],
  };

  test('in space is weight · second differences / (scale · tolerance)', () => {
    const { final } = solveAdaptive2d({ ...bowl, spaceTolerance: 0.1, spaceWeights: [3, 1] });
    expect(final.levels[0].spaceMonitor).toBeNear((3 * (6 / 64)) / (5 * 0.1), 1e-9);
    const levels = (spaceWeights: number[]) =>
      solveAdaptive2d({ ...bowl, spaceTolerance: 0.01, spaceWeights, maxLevels: 4 }).final.levels;
    expect([levels([1, 1]).length, levels([0, 1]).length]).toEqual([2, 1]);
  });

  test('in time is the weighted root mean square of the change, and is kept at a half', () => {
    const onProgress = jest.fn();
    solveAdaptive2d({ ...bowl, timeTolerance: 0.01, timeWeights: [0, 8], onProgress });
    const { t, step } = onProgress.mock.calls[50][0];
    expect((sqrt(8 / 2) * step) / (0.01 * (100 / 100 + 1 + t))).toBeNear(0.5, 0.02);
  });

  test.each([1e-9, 1e9])('do as much work for a solution of size %d as for any other far from 1', (size) => {
    const run = (amplitude: number) =>
      solveAdaptive2d({
        ...HEAT,
        maxLevels: 3,
        spaceTolerance: 0.01,
        initial: (x, y) => [amplitude * sin(PI * x) * sin(PI * y)],
      });
    const [solution, other] = [run(size), run(1000 * size)];
    expect(solution.at(0.5, 0.5, 0.02)[0] / size).toBeNear(exp(-0.04 * PI * PI), 3e-3);
    expect(solution.stats.steps).toBe(other.stats.steps);
    expect(solution.final.levels.length).toBe(other.final.levels.length);
  });
});

describe('hard problems', () => {
  test('initial values that conflict with the boundary are corrected there only', () => {
    const plate = solveAdaptive2d({ ...HEAT, maxLevels: 3, initial: () => [1], times: [0, 0.05] });
    expect([plate.at(0, 0.5, 0)[0], plate.at(1 / 32, 0.5, 0)[0]]).toBeNear([0, 1], 0, 1e-12);
    const slab = [1, -3, 5].reduce((sum, k) => sum + (4 / (PI * k)) * exp(-0.05 * (PI * k) ** 2), 0);
    expect(plate.at(0.5, 0.5, 0.05)[0]).toBeNear(slab ** 2, 5e-3);
  });

  test.each([1, 1e12])('a boundary value that jumps from 0 to %d is passed', (size) => {
    const boundary: AdaptiveProblem2d['boundary'] = ({ t, u }) => [u[0] - (t > 0.013 ? size : 0)];
    const plate = solveAdaptive2d({ ...HEAT, times: [0, 0.113], scale: size, boundary, initial: () => [0] });
    expect(plate.at(0.5, 0.5, 0.113)[0] / size).toBeNear(1 - (16 / PI ** 2) * exp(-0.2 * PI * PI), 0.01);
  });

  test('equations may come in any order and units, with a poor guess for a nonlinear algebraic one', () => {
    const solution = solveAdaptive2d({
      ...HEAT,
      components: 2,
      maxLevels: 2,
      equation: ({ u, ut, uxx, uyy }) => [1e-20 * (Math.log(u[1]) - u[0]), 1e20 * (ut[0] - uxx[0] - uyy[0])],
      boundary: ({ u }) => [u[1] - 1, u[0]],
      initial: (x, y) => [sin(PI * x) * sin(PI * y), 40],
    });
    expect(solution.at(0.5, 0.5, 0)).toBeNear([1, Math.E], 1e-5);
    const u = exp(-0.04 * PI * PI);
    expect(solution.at(0.5, 0.5, 0.02)).toBeNear([u, exp(u)], 3e-3);
  });

  test('a stiff initial layer is kept, however long the run', () => {
    const equation: AdaptiveProblem2d['equation'] = ({ u, ut }) => [ut[0] + 1e9 * (u[0] - 1)];
    const solution = solveAdaptive2d({
      ...HEAT,
      times: [0, 1e6],
      equation,
      boundary: ({ u }) => [u[0] - 1],
      initial: () => [2],
    });
    expect([0, 1e6].map((t) => solution.at(0.5, 0.5, t)[0])).toBeNear([2, 1], 1e-9);
  });

  test("Barenblatt's solution of the porous medium equation, which is zero beyond a front", () => {
    const exact = (x: number, y: number, t: number) => [Math.max(0, 0.04 - (x * x + y * y) / (16 * sqrt(t))) / sqrt(t)];
    const solution = solveAdaptive2d({
      ...SQUARE,
      components: 1,
      grid: [11, 11],
      times: [0.1, 0.4],
      timeTolerance: 0.1,
      scale: 0.1,
      equation: ({ u, ut, ux, uy, uxx, uyy }, out) =>
        (out[0] = ut[0] - 2 * (u[0] * (uxx[0] + uyy[0]) + ux[0] ** 2 + uy[0] ** 2)),
      boundary: ({ ux, uy, normal }) => [normal[0] * ux[0] + normal[1] * uy[0]],
      initial: (x, y) => exact(x, y, 0.1),
    });
    expect(solution.at(0, 0, 0.4)).toBeNear(exact(0, 0, 0.4), 0.02);
    expect(solution.at(0.9, 0.9, 0.4)[0]).toBeNear(0, 0, 1e-6);
  });
});
