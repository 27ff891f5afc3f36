// The mathematics, solved on this thread. The thread's own behaviour is in linear-program-threads.test.ts.
import { Matrix } from '../../lib/core/index.js';
import { minimizeQuadratic } from '../../lib/optimize/index.js';
import { Engine } from '../../lib/optimize/linear-program/engine.js';
import { toProgram } from '../../lib/optimize/linear-program/program.js';
import { quadraticClaims } from '../../lib/optimize/linear-program/quadratic.js';
import { withHighs } from '../../lib/optimize/linear-program/runtime.js';
import { solveProgram } from '../../lib/optimize/linear-program/solution.js';
import { plainUnits } from '../../lib/optimize/linear-program/units.js';
import { DIET, marketSplit } from '../support/programs.js';
import { range } from '../support/range.js';
import { sampleMatrix, sampler } from '../support/sample.js';

const solve = (model, settings = {}, watch?) => solveProgram(toProgram('test', model).program, settings, watch);
const dot = (x, y) => x.reduce((sum, value, k) => sum + value * y[k], 0);

const PLANT = {
  sense: 'maximize',
  objective: [3, 5],
  matrix: [
    [1, 0],
    [0, 2],
    [3, 2],
  ],
  rowUpper: [4, 12, 18],
};
const DENSE = {
  sense: 'maximize',
  objective: range(60, () => 1),
  matrix: sampleMatrix(40, 60)
    .toArray()
    .map((row) => row.map(Math.abs)),
  rowUpper: 1,
};

describe('worked examples', () => {
  test('IMSL DLPRS', async () => {
    const model = {
      sense: 'maximize',
      objective: [1, 3],
      matrix: [
        [1, 1],
        [1, 1],
      ],
      rowLower: [-1e30, 0.5],
      rowUpper: [1.5, 1e30],
      upper: 1,
    };
    const { value, x, duals, slacks } = await solve(model);
    expect([value, ...x, ...duals, ...slacks]).toEqual([3.5, 0.5, 1, 1, 0, 0, 1]);
  });

  test('NAG H02BBF, and its relaxation', async () => {
    const model = {
      objective: [-3, -4],
      matrix: [
        [2, 5],
        [2, -2],
        [3, 2],
      ],
      rowLower: [-1e20, -1e20, 5],
      rowUpper: [15, 5, 1e20],
    };
    const relaxed = await solve(model);
    expect([relaxed.value, ...relaxed.x, ...relaxed.duals]).toBeNear([-17.5, 55 / 14, 10 / 7, -1, -0.5, 0], 1e-14);
    expect(relaxed.basis).toMatchObject({ columns: ['basic', 'basic'], rows: ['upper', 'upper', 'basic'] });
    const { value, x, reducedCosts, gap } = await solve({ ...model, integer: true });
    expect([value, ...x, ...reducedCosts, gap]).toEqual([-14, 2, 2, -3, -4, 0]);
  });

  test('NAG H02BZF', async () => {
    const { value, x, reducedCosts, slacks, bounds } = await solve({ ...DIET, integer: true });
    expect([value, ...x, ...slacks]).toEqual([97, 4, 0, 0, 5, 2, 0, 80, 9, 677]);
    expect([...reducedCosts]).toEqual(DIET.objective);
    expect(bounds).toEqual({ lower: x, upper: x });
    const hungrier = await solve({ ...DIET, integer: true, rowLower: [2200, 55, 800] });
    expect([hungrier.value, ...hungrier.x]).toEqual([106, 4, 0, 0, 6, 2, 0]);
  });
});

describe('outcomes', () => {
  test.each([
    [
      'infeasible',
      {
        objective: [-1, -1],
        matrix: [
          [1, -1],
          [-1, 1],
        ],
        rowLower: 1,
      },
    ],
    ['infeasible', { objective: [1], lower: 2, upper: 1 }],
    ['infeasible', { objective: [1], lower: 0.2, upper: 0.8, integer: true }],
    ['infeasible', { objective: [1], matrix: [[1]], rowUpper: -1e-12 }],
    ['infeasible', { objective: [0, 0, -1], matrix: [[2, 4, 0]], rowLower: 7, rowUpper: 7, integer: true }],
    ['unbounded', { objective: [-1e-12] }],
    ['unbounded', { objective: [-1, -1], matrix: [[1, -1]], rowUpper: 1, integer: true }],
    [
      'unbounded',
      {
        objective: [-1, -1],
        hessian: [
          [1, -1],
          [-1, 1],
        ],
      },
    ],
  ])('%s: %j', async (status, model) => {
    const result = await solve(model);
    expect(result).toMatchObject({ status, converged: false, value: status === 'unbounded' ? -Infinity : NaN });
    expect(result.x.every(Number.isNaN)).toBe(true);
  });

  test.each([
    [true, PLANT],
    [false, { ...PLANT, objective: [3, 2] }],
    [false, { objective: [1, 0] }],
    // The reduced cost of the second column is zero, but degeneracy keeps it from moving.
    [true, { objective: [1, 0], matrix: [[-1, 1]], rowUpper: 0 }],
    [
      true,
      {
        objective: [-1, -1],
        hessian: [
          [1, 0],
          [0, 1],
        ],
      },
    ],
    [
      false,
      {
        objective: [-1, -1],
        hessian: [
          [1, 1],
          [1, 1],
        ],
      },
    ],
  ])('unique is %s for %j', async (unique, model) => {
    expect((await solve(model, { checkUnique: true })).unique).toBe(unique);
  });

  test('an indefinite Hessian is refused, even with a positive diagonal', async () => {
    await expect(
      solve({
        objective: [0, 0],
        hessian: [
          [1, 2],
          [2, 1],
        ],
        upper: 1,
      }),
    ).toRejectWith('ERR_NOT_POSITIVE_DEFINITE', /positive/);
    await expect(
      solve({
        ...PLANT,
        hessian: [
          [1, 0],
          [0, 1],
        ],
      }),
    ).toRejectWith('ERR_NOT_POSITIVE_DEFINITE', /negative/);
  });
});

describe('hard numbers', () => {
  test.each([
    [1e-14, 1, 1],
    [1, 1e-13, 1],
    [1, 1, 1e-15],
    [1e25, 1e17, 1e12],
  ])('costs × %p, rows × %p, x × %p', async (cost, row, size) => {
    const { x, duals } = await solve({
      ...PLANT,
      objective: PLANT.objective.map((c) => (c * cost) / size),
      matrix: PLANT.matrix.map((entries) => entries.map((a) => (a * row) / size)),
      rowUpper: PLANT.rowUpper.map((b) => b * row),
    });
    expect(x).toBeNear([2 * size, 6 * size], 1e-14);
    expect(duals).toBeNear([0, (1.5 * cost) / row, cost / row], 1e-14);
  });

  test('bounds that stand for infinity, and costs that stand for a ban, hide nothing', async () => {
    const chain = range(11, (i) => range(12, (j) => (j === i ? -2 : Number(j === i + 1))));
    const upper = range(12, (j) => (j ? 1e15 : 1));
    expect(
      (await solve({ objective: range(12, (j) => -Number(j === 11)), matrix: chain, rowUpper: 0, upper })).value,
    ).toBe(-2048);
    const objective = [3, 2, ...range(10, () => 1e15)];
    for (const integer of [false, true]) {
      expect(
        (await solve({ objective, matrix: [range(12, () => 1)], rowLower: 1, integer }, { presolve: false })).value,
      ).toBe(2);
    }
  });

  test('a fixed charge behind a large coefficient is paid, or the answer is refused', async () => {
    const model = (big) => ({
      objective: [1, 5, 3],
      matrix: [
        [1, 1, 0],
        [1, 0, -big],
      ],
      rowLower: [1, -Infinity],
      rowUpper: [Infinity, 0],
      upper: [Infinity, Infinity, 1],
      integer: [false, false, true],
    });
    for (const big of [1e7, 1e9]) expect((await solve(model(big), { presolve: false })).x).toBeNear([1, 0, 1], 1e-12);
    await expect(solve(model(1e12), { presolve: false })).toRejectWith('ERR_CONVERGENCE', /range of the data/);
  });

  test.each([
    [{ lower: 2e6, upper: 3e6 }, 1, 2e6],
    [{ lower: 2e6, upper: 3e6 }, 0, 0],
    [{ lower: 3 }, 1e6 + 0.5, 1e6 + 0.5],
    [{ lower: 1.5, upper: 9, integer: true }, 1, 2],
  ])('a semi-continuous column with %j and x ≥ %p', async (bounds, rowLower, expected) => {
    const model = { objective: [1], matrix: [[1]], rowLower, semiContinuous: true, ...bounds };
    expect((await solve(model, { x0: [3e6] })).x[0]).toBe(expected);
  });

  test('a semi-continuous column below zero', async () => {
    expect(
      (await solve({ objective: [-1], matrix: [[1]], rowUpper: -1, semiContinuous: true, lower: -Infinity, upper: -4 }))
        .x[0],
    ).toBe(-4);
  });

  test.each([
    ['unwatched', undefined],
    ['watched', () => true],
  ])('singular quadratics agree with the dual method, %s', async (_, watch) => {
    const next = sampler(3);
    const whole = (size) => Math.round(size * next());
    for (let trial = 0; trial < 40; trial++) {
      const factors = range(20, () => range(1 + (trial % 8), () => whole(2)));
      const hessian = factors.map((a) => factors.map((b) => dot(a, b)));
      const [objective, matrix] = [range(20, () => whole(5)), range(5, () => range(20, () => whole(4)))];
      const { value } = minimizeQuadratic(hessian, objective, {
        lower: 0,
        upper: 5,
        linear: { matrix, lower: -2, upper: 3 },
      });
      expect(
        (await solve({ objective, hessian, matrix, rowLower: -2, rowUpper: 3, upper: 5 }, {}, watch)).value,
      ).toBeNear(value, 1e-7);
    }
  });
});

describe('budgets', () => {
  test('a solve resumes from the basis at which it stopped', async () => {
    const whole = await solve(DENSE);
    const part = await solve(DENSE, { maxIterations: whole.iterations - 5 });
    expect(part).toMatchObject({
      status: 'limit',
      iterations: whole.iterations - 5,
      message: expect.stringMatching(/maxIterations/),
    });
    const rest = await solve(DENSE, { basis: part.basis });
    expect(rest.value).toBeNear(whole.value, 1e-12);
    expect(rest.iterations).toBeLessThan(whole.iterations / 2);
    expect((await solve(DENSE, { method: 'interior-point' })).x).toBeNear(whole.x, 1e-9, 1e-12);
  });

  test.each([{ maxNodes: 3 }, { maxSolutions: 1 }, { maxIterations: 20 }, { timeLimit: 300 }])(
    '%j leaves the best point so far',
    async (limit) => {
      const model = marketSplit();
      const x0 = model.objective.map((cost, j) => (cost && j % 2 === 0 ? model.rowLower[(j - 30) / 2] : 0));
      const { status, message, x, value, bound, rowValues } = await solve(model, { ...limit, x0 });
      expect([status, message]).toEqual(['limit', expect.stringContaining(Object.keys(limit)[0])]);
      expect(rowValues).toBeNear(model.rowLower, 1e-12);
      expect(x.slice(0, 30).every(Number.isInteger) && bound < value).toBe(true);
    },
  );

  test('a quadratic program reports its progress, and can be stopped at a feasible point', async () => {
    const n = 120;
    const hessian = range(n, (i) => range(n, (j) => (i === j ? 2.1 : Math.abs(i - j) === 1 ? -1 : 0)));
    const objective = range(n, (i) => Math.sin(i * i) - 0.7);
    const model = { objective, hessian, matrix: [range(n, () => 1)], rowUpper: n };
    const { x, value } = minimizeQuadratic(hessian, objective, {
      lower: 0,
      linear: { matrix: model.matrix, upper: n },
    });
    const counts = [];
    expect((await solve(model, {}, ({ iterations }) => counts.push(iterations) > 0)).x).toBeNear(x, 1e-6, 1e-6);
    expect(counts.some((count) => count >= 50 && count < 100)).toBe(true);
    const part = await solve(model, {}, ({ iterations }) => iterations < 50);
    expect(part.message).toMatch(/stopped by onProgress/);
    expect(part.value > value && part.value < 0 && part.rowValues[0] <= n + 1e-9).toBe(true);
  });

  test('the dense method for a quadratic program keeps to the budgets', async () => {
    const { program } = toProgram('test', { objective: range(9, () => 1), hessian: Matrix.identity(9) });
    const firstClaim = (settings, watch?) =>
      withHighs(
        (highs) => quadraticClaims(new Engine(highs, settings, watch), program, plainUnits(program)).next().value,
      );
    expect((await firstClaim({})).status).toBe('optimal');
    expect((await firstClaim({ timeLimit: 1e-9 })).reason).toMatch(/timeLimit/);
    expect((await firstClaim({ maxIterations: 4 })).reason).toMatch(/maxIterations/);
    expect((await firstClaim({}, ({ iterations }) => iterations < 4)).reason).toMatch(/onProgress/);
  });

  test('the simplex method can be stopped', async () => {
    expect((await solve(DENSE, {}, ({ iterations }) => iterations < 5)).message).toMatch(/stopped by onProgress/);
  });
});

describe('the WebAssembly instance', () => {
  test('is replaced after a trap or a lack of memory', async () => {
    for (const [message, code] of [
      ['unreachable', 'ERR_ENVIRONMENT'],
      ['Aborted(OOM)', 'ERR_LIMIT'],
    ]) {
      const before = await withHighs((highs) => highs);
      const failure = withHighs(() => {
        throw new WebAssembly.RuntimeError(message);
      });
      await expect(failure).toRejectWith(code, /HiGHS/);
      expect(await withHighs((highs) => highs === before)).toBe(false);
      expect((await solve(PLANT)).value).toBe(36);
    }
  });

  test('does not grow over a thousand solves', async () => {
    const model = { objective: range(20, () => 1) };
    await solve(model);
    const [instance, bytes] = await withHighs((highs) => [highs, highs.memoryBytes]);
    for (let k = 0; k < 1000; k++) await solve(model);
    expect(await withHighs((highs) => [highs === instance, highs.memoryBytes])).toEqual([true, bytes]);
  });
});
