import { type AdaptiveProblem2d, type AdaptiveProgress, solveAdaptive2d } from '../../../lib/pde/index.js';
import { HEAT } from './examples.js';

const REFINED = { ...HEAT, maxLevels: 2, maxStep: 0.002 };
const whole = solveAdaptive2d(REFINED);
const valuesOf = (solution: typeof whole) => solution.final.levels.map(({ u }) => [...u.data]);

describe('progress and restarts', () => {
  test('onProgress sees every step and level, and cannot spoil the run', () => {
    const seen: AdaptiveProgress[] = [];
    const onProgress = (progress: AdaptiveProgress) => {
      seen.push(progress);
      for (const { u } of progress.profile.levels) u.data.fill(NaN);
    };
    expect(valuesOf(solveAdaptive2d({ ...REFINED, onProgress }))).toEqual(valuesOf(whole));
    expect(seen.map(({ stats }) => stats.steps)).toEqual(seen.map((_, k) => k + 1));
    expect(seen.filter(({ isOutput }) => isOutput).map(({ t }) => t)).toEqual([0.02]);
    expect(seen[0].step).toBeNear(2e-4, 1e-12);
    expect(seen[0].profile.levels).toHaveLength(2);
    expect(seen.slice(1).map(({ step }) => step)).toBeNear(
      seen.slice(0, -1).map(({ nextStep }) => nextStep),
      1e-12,
    );
    expect(Math.max(...seen.map(({ step }) => step))).toBeLessThan(0.002001);
  });

  test('a stopped run resumes, as often as wished, to exactly the result of a whole one', () => {
    const stopped = solveAdaptive2d({ ...REFINED, onProgress: ({ t }) => t < 0.01 });
    expect(stopped.converged).toBe(false);
    expect(stopped.message).toMatch(/stopped by onProgress/);
    expect([...stopped.times]).toEqual([0, stopped.final.t]);
    for (let k = 0; k < 2; k++) {
      const rest = stopped.resume([0.02], { onProgress: () => true });
      expect(valuesOf(rest)).toEqual(valuesOf(whole));
      expect(stopped.stats.steps + rest.stats.steps).toBe(whole.stats.steps);
    }
  });

  test('a resumed run can have more levels, or fewer', () => {
    expect(whole.resume([0.021], { maxLevels: 1 }).final.levels).toHaveLength(1);
    const finer = whole.resume([0.021], { maxLevels: 3, spaceTolerance: 0.005 });
    expect(finer.final.levels).toHaveLength(3);
    expect(finer.at(0.5, 0.5, 0.021)[0]).toBeNear(Math.exp(-0.042 * Math.PI ** 2), 3e-3);
    expect(() => whole.resume([0.01])).toFailWith('ERR_ARGUMENT', /after 0.02/);
    expect(() => whole.resume([1], { grid: [5, 5] } as never)).toFailWith('ERR_ARGUMENT', /unknown option/);
  });

  test('the statistics count the calls', () => {
    let calls = 0;
    const equation: AdaptiveProblem2d['equation'] = (point, out) => (calls++, HEAT.equation(point, out));
    const { stats } = solveAdaptive2d({ ...HEAT, equation });
    expect(calls).toBe(49 * stats.levels[0].evaluations);
    expect(stats.levels[0]).toMatchObject({ jacobians: 1 + stats.steps + stats.rejected, mostPoints: 81 });
  });

  test('outputs may be a few units of rounding apart', () => {
    const solution = solveAdaptive2d({ ...REFINED, times: [0, 0.01, 0.01 + 1e-17, 0.02] });
    expect(solution.at(0.5, 0.5, 0.02)).toBeNear(whole.at(0.5, 0.5, 0.02), 1e-3);
    expect(() => solution.profile(0.015)).toFailWith('ERR_ARGUMENT', /times that were kept/);
  });
});

describe('callbacks', () => {
  test('may change their arguments and call the solver', () => {
    let inner = 0;
    const equation: AdaptiveProblem2d['equation'] = (point, out) => {
      HEAT.equation(point, out);
      if (inner++ === 500) solveAdaptive2d(HEAT);
      for (const key of ['u', 'ut', 'uxx'] as const) Reflect.set(point, key, point[key].fill(NaN).slice());
      Reflect.set(point, 't', NaN);
    };
    expect(valuesOf(solveAdaptive2d({ ...REFINED, equation }))).toEqual(valuesOf(whole));
  });

  test('pass their exceptions through', () => {
    const mine = new RangeError('mine');
    const boundary = () => {
      throw mine;
    };
    expect(() => solveAdaptive2d({ ...HEAT, boundary })).toThrow(mine);
  });
});

describe('failure', () => {
  const blowUp: Partial<AdaptiveProblem2d> = {
    times: [0, 2],
    grid: [4, 4],
    equation: ({ u, ut }) => [ut[0] - u[0] ** 2],
    boundary: ({ u, ut }) => [ut[0] - u[0] ** 2],
    initial: () => [1],
  };

  test.each<[Partial<AdaptiveProblem2d>, RegExp]>([
    [{ maxSteps: 3 }, /maxSteps = 3/],
    [{ timeLimit: 1e-6 }, /timeLimit/],
    [{ maxLevels: 2, maxPoints: 100 }, /level 1 needs \d+ points/],
    [{ minStep: 0.01, timeTolerance: 1e-3 }, /faster than timeTolerance allows, even with a step of 0.01/],
    [{ minStep: 0.01, maxNewtonIterations: 1, maxJacobians: 1 }, /Newton's method did not converge/],
    [{ grid: [41, 41], times: [0, 10], minStep: 5, maxLinearIterations: 1 }, /did not converge/],
    [{ equation: () => [NaN] }, /at the start, entry 0 of equation at \(0.125, 0.125\) is NaN on level 0/],
    [{ boundary: ({ t, u }) => [t > 0.01 ? NaN : u[0]] }, /at t = 0.0(1|099).*boundary at \(0, 0\) is NaN/],
    [{ boundary: () => undefined }, /boundary at \(0, 0\) does not depend on the solution/],
    [blowUp, /at t = (0\.99|1\.00)/],
  ])('%j ends with a reason and a result', (change, message) => {
    expect(() => solveAdaptive2d({ ...HEAT, ...change })).toFailWith('ERR_CONVERGENCE', message);
    const result = solveAdaptive2d({ ...HEAT, ...change, onFailure: 'return' });
    expect(result.converged).toBe(false);
    expect(Number.isFinite(result.final.at(0.5, 0.5)[0])).toBe(true);
  });

  test('at the start can be resumed', () => {
    const failed = solveAdaptive2d({ ...REFINED, maxPoints: 10, onFailure: 'return' });
    expect(valuesOf(failed.resume([0.02], { maxPoints: 1000 }))).toEqual(valuesOf(whole));
  });

  test('of an elliptic problem with no solution is reported', () => {
    const equation: AdaptiveProblem2d['equation'] = ({ uxx, uyy }) => [uxx[0] + uyy[0] - 1];
    const boundary: AdaptiveProblem2d['boundary'] = ({ ux, uy, normal }) => [normal[0] * ux[0] + normal[1] * uy[0]];
    expect(() => solveAdaptive2d({ ...HEAT, equation, boundary })).toFailWith('ERR_CONVERGENCE');
  });

  test.each([
    [{ times: [0] }, /times/],
    [{ scale: [1, 1] }, /scale must have length 1/],
    [{ scale: 0 }, /scale/],
    [{ timeWeights: [-1] }, /timeWeights\[0\]/],
    [{ spaceTolerance: 0 }, /spaceTolerance/],
    [{ minStep: 1, maxStep: 0.1 }, /minStep = 1 must not exceed maxStep/],
    [{ firstStep: 1, maxStep: 0.1 }, /firstStep = 1 must not exceed maxStep/],
    [{ maxLevels: 29 }, /lower maxLevels/],
    [{ maxLevel: 2 }, /did you mean 'maxLevels'/],
    [{ initial: () => [NaN] }, /initial at \(0, 0\)/],
    [{ initial: (x: number, y: number) => x + y }, /must fill out/],
    [{ equation: () => [1, 2] }, /length 1/],
  ])('refuses %j', (change, message) => {
    expect(() => solveAdaptive2d({ ...HEAT, ...change } as never)).toFailWith('ERR_ARGUMENT', message);
  });

  test('a grid too large for memory is refused at once', () => {
    expect(() => solveAdaptive2d({ ...HEAT, grid: [1e6, 1e6] })).toFailWith('ERR_LIMIT');
  });
});
