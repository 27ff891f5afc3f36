import { ConvergenceError, NotPositiveDefiniteError } from '../../lib/core/index.js';
import { solveLinearProgram } from '../../lib/optimize/index.js';
import { SparseMatrix } from '../../lib/sparse/index.js';
import { DIET, marketSplit } from '../support/programs.js';
import { runModule } from '../support/run-node.js';

describe('solveLinearProgram', () => {
  test('takes a sparse matrix, and copies the model at the call', async () => {
    const model = { ...DIET, matrix: SparseMatrix.from(DIET.matrix), objective: Float64Array.from(DIET.objective) };
    const pending = solveLinearProgram(model);
    model.objective.fill(0);
    model.matrix.values.fill(0);
    expect((await pending).value).toBeNear(92.5, 1e-14);
  });

  test('opens a stored basis', async () => {
    const basis = JSON.parse(
      '{"format":"householder.Basis","version":1,"columns":["upper","lower","lower","basic","upper","lower"],"rows":["lower","basic","basic"]}',
    );
    expect(await solveLinearProgram(DIET, { basis })).toMatchObject({ status: 'optimal', iterations: 0, basis });
  });

  test('onProgress sees the search, and can stop it', async () => {
    const seen = [];
    const onProgress = (progress) => seen.push(progress) > 0 && Number.isNaN(progress.value);
    const { status, message, value } = await solveLinearProgram(marketSplit(), { onProgress });
    expect([status, message]).toEqual(['limit', 'solveLinearProgram: stopped by onProgress']);
    expect(value).toBeLessThanOrEqual(seen.at(-1).value + 1e-6);
  });

  test('an abort in the middle of a search spoils no later solve', async () => {
    const controller = new AbortController();
    const aborted = solveLinearProgram(marketSplit(), {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
    expect((await solveLinearProgram({ ...DIET, integer: true })).value).toBe(97);
  });

  test('errors keep their class across threads', async () => {
    await expect(solveLinearProgram({ objective: [1], hessian: [[-1]] })).rejects.toBeInstanceOf(
      NotPositiveDefiniteError,
    );
    // No scaling brings this within the range of HiGHS.
    const wild = {
      objective: [1, 1],
      matrix: [
        [1e200, 1],
        [1, 1e200],
      ],
      rowLower: 1,
    };
    await expect(solveLinearProgram(wild)).rejects.toBeInstanceOf(ConvergenceError);
  });

  test.each([
    [{ objective: [] }, {}, /at least one/],
    [{ ...DIET, rowLower: undefined }, {}, /constrains nothing/],
    [{ ...DIET, objective: [1] }, {}, /matrix must be/],
    [{ ...DIET, lower: Infinity }, {}, /lower must be/],
    [{ ...DIET, integer: [0, 3] }, {}, /integer\[1\]/],
    [{ ...DIET, rowUper: 1 }, {}, /rowUpper/],
    [
      {
        objective: [1, 1],
        hessian: [
          [1, 1],
          [0, 1],
        ],
      },
      {},
      /symmetric/,
    ],
    [{ objective: [1], hessian: [[1]], integer: true }, {}, /cannot have integer/],
    [{ ...DIET, integer: true }, { method: 'simplex' }, /does not apply/],
    [DIET, { feasibilityTolerance: 0 }, /feasibilityTolerance/],
  ])('refuses bad input %#', async (model, options, message) => {
    await expect(solveLinearProgram(model, options as never)).toRejectWith('ERR_ARGUMENT', message);
  });

  test('prints nothing, and lets the process end', () => {
    const source = `import { solveLinearProgram } from 'householder/optimize';
      await solveLinearProgram({ objective: [1, 1e-30], lower: 2, upper: 1, integer: true });
      console.log((await solveLinearProgram({ objective: [2], lower: 3 })).value);`;
    expect(runModule(source)).toBe('6');
  });
});
