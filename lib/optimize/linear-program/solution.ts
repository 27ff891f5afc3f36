// One whole solve, on the thread that runs it: the program is turned into a minimisation, and the answer back again.
import { giveUp } from '../../core/convergence.js';
import { NotPositiveDefiniteError } from '../../core/errors.js';
import { diagonalOf } from '../../sparse/csr/arithmetic.js';
import { type Csr, rowIndicesOf } from '../../sparse/csr/storage.js';
import { DirectSolver } from '../../sparse/direct/direct-solver.js';
import { Engine, type Watcher } from './engine.js';
import { type LinearProgramSolution, type Settings, WHERE } from './options.js';
import { type Program, isDiscrete, isQuadratic } from './program.js';
import { withShift } from './quadratic.js';
import { withHighs } from './runtime.js';
import { type Answer, isUnique, minimizeContinuous, minimizeDiscrete } from './strategy.js';
import { inUnits, plainUnits } from './units.js';

/** Relative to the diagonal, a negative eigenvalue this small is taken for rounding error. */
const NEGLIGIBLE_CURVATURE = 1e-10;

const REASONS = {
  infeasible: 'no point satisfies all the constraints',
  unbounded: 'the objective improves without limit; look for a missing bound or constraint',
  unknown:
    'no answer passed the check of feasibility and optimality; narrow the range of the data, or raise feasibilityTolerance',
};

/** HiGHS looks only at the diagonal, and would return a saddle point. A Cholesky factorisation decides. */
function isSemidefinite(hessian: Csr): boolean {
  const { columnIndices, values } = hessian;
  const diagonal = diagonalOf(hessian);
  if (rowIndicesOf(hessian).some((i, k) => values[k] !== 0 && diagonal[i] <= 0)) return false;
  if (rowIndicesOf(hessian).every((i, k) => i === columnIndices[k])) return true;
  const shift = diagonal.map((entry) => NEGLIGIBLE_CURVATURE * entry || 1);
  const shifted = withShift(hessian, shift);
  const solver = new DirectSolver(WHERE, shifted, true, 'auto');
  try {
    return solver.factor(shifted) === undefined;
  } finally {
    solver.release();
  }
}

function describeAnswer(
  program: Program,
  sign: number,
  answer: Answer,
  { iterations, nodes }: Engine,
): LinearProgramSolution {
  const { status, point, pricedBy, basis } = answer;
  const { rows, cols } = program.matrix;
  const missing = (length: number): Float64Array => new Float64Array(length).fill(NaN);
  const signed = (values: Float64Array): Float64Array => values.map((entry) => sign * entry + 0);
  const value = point?.value ?? (status === 'unbounded' ? -Infinity : NaN);
  const bound = status === 'infeasible' ? NaN : (answer.bound ?? -Infinity);
  const rowValues = point?.rowValues ?? missing(rows);
  const { lower, upper } = pricedBy ?? program;
  return {
    status: status === 'unknown' ? 'limit' : status,
    converged: true,
    x: point?.x ?? missing(cols),
    value: sign * value + 0,
    rowValues,
    slacks: rowValues.map((level, i) =>
      Math.max(0, Math.min(level - program.rowLower[i], program.rowUpper[i] - level)),
    ),
    duals: point && pricedBy ? signed(point.duals) : missing(rows),
    reducedCosts: point && pricedBy ? signed(point.reducedCosts) : missing(cols),
    bounds: { lower, upper },
    ...(basis && { basis }),
    bound: sign * bound + 0,
    gap: point && value === bound ? 0 : (value - bound) / Math.abs(value),
    iterations,
    nodes,
  };
}

export async function solveProgram(
  given: Program,
  settings: Settings,
  watch?: Watcher,
): Promise<LinearProgramSolution> {
  const sign = given.sense === 'maximize' ? -1 : 1;
  const program: Program = { ...inUnits(given, { ...plainUnits(given), objective: sign }), sense: 'minimize' };
  if (isQuadratic(program) && !isSemidefinite(program.hessian)) {
    throw new NotPositiveDefiniteError(
      `${WHERE}: to ${given.sense}, hessian must be ${sign > 0 ? 'positive' : 'negative'} semidefinite; minimize finds a local optimum of any quadratic`,
    );
  }
  const signedWatch: Watcher | undefined =
    watch && ((now) => watch({ ...now, value: sign * now.value, bound: sign * now.bound }));
  const { answer, solution } = await withHighs((highs) => {
    const engine = new Engine(highs, settings, signedWatch);
    const found = isDiscrete(program)
      ? minimizeDiscrete(engine, program)
      : minimizeContinuous(engine, program, { basis: settings.basis });
    const described = describeAnswer(program, sign, found, engine);
    if (settings.checkUnique && found.status === 'optimal' && found.point)
      described.unique = isUnique(engine, program, found.point);
    return { answer: found, solution: described };
  });
  const { status, reason = 'a limit was reached' } = answer;
  if (status === 'optimal') return solution;
  return giveUp(
    WHERE,
    status === 'limit' ? reason : REASONS[status],
    solution,
    status === 'unknown' ? 'throw' : 'return',
  );
}
