// The options and the result of `solveLinearProgram`.
import {
  type Check,
  arrayOf,
  checkBoolean,
  checkCount,
  checkFunction,
  checkLimit,
  checkNonNegative,
  checkSignal,
  integerIn,
  invalid,
  oneOf,
} from '../../core/check.js';
import type { Outcome } from '../../core/convergence.js';
import { checkStored } from '../../core/json.js';
import type { OptionChecks } from '../../core/options.js';
import { type VectorLike, toFiniteVector } from '../../core/vector-input.js';

export const WHERE = 'solveLinearProgram';

/** Where a column or row stands: in the basis; held at a limit, or at two equal ones; or outside the basis and not held. */
export type BasisStatus = 'basic' | 'lower' | 'upper' | 'fixed' | 'free';

/** A simplex basis. It is plain JSON, so it can be stored, and given to a later solve. */
export interface Basis {
  /** The tag of the stored form. */
  format: 'householder.Basis';
  /** The version of the stored form. */
  version: 1;
  /** The status of each column. */
  columns: BasisStatus[];
  /** The status of each row. */
  rows: BasisStatus[];
}

/** What `onProgress` of {@link solveLinearProgram} receives. */
export interface LinearProgramProgress {
  /** The iterations so far, of every method used. */
  iterations: number;
  /** The nodes of the search tree so far. */
  nodes: number;
  /** The objective at the best integer point so far; NaN if there is none. */
  value: number;
  /** No integer point is better than this. NaN for a continuous program. */
  bound: number;
}

/** Options of {@link solveLinearProgram}. */
export interface LinearProgramOptions {
  /** For a linear program with no integers: `'simplex'` (the default), or `'interior-point'`, which also ends at a vertex. */
  method?: 'simplex' | 'interior-point';
  /** The search for integers ends when `bound` is this close to `value`, relatively. Default 1e-6. */
  rtol?: number;
  /** It also ends when they are this close absolutely. Default 0. */
  atol?: number;
  /** The relative violation allowed in a constraint or a condition of optimality, from 1e-9 to 1e-2. Default 1e-6. */
  feasibilityTolerance?: number;
  /** How far from a whole number the search lets an integer be before it is rounded, from 1e-10 to 1e-2. Default 1e-6. */
  integerTolerance?: number;
  /** The most milliseconds to spend, not counting any wait for a thread. */
  timeLimit?: number;
  /** The most iterations. For an integer program, it is looked at between nodes. */
  maxIterations?: number;
  /** The most nodes of the search tree. */
  maxNodes?: number;
  /** Stop at this many successively better integer points; 1 takes the first. */
  maxSolutions?: number;
  /** Whether to simplify the program first. Default true, except that `maxIterations` turns it off, to keep a basis. */
  presolve?: boolean;
  /** For a linear program: the `basis` of an earlier result of the same shape, to resume or to re-solve from. */
  basis?: Basis;
  /** For an integer program: a point to improve on. It is ignored if it is not feasible. */
  x0?: VectorLike;
  /** For a continuous program: whether to set `unique` in the result, at the cost of two more solves. Default false. */
  checkUnique?: boolean;
  /** Varies the solver's breaking of ties. Default 0. */
  seed?: number;
  /** Ends the solve at once, and rejects with an `AbortError`. */
  signal?: AbortSignal;
  /** Called up to ten times a second. Return `false` to stop soon, with status `'limit'`. */
  onProgress?: (progress: LinearProgramProgress) => unknown;
}

/** What {@link solveLinearProgram} gives. A number that does not exist, such as x of an infeasible program, is NaN. */
export interface LinearProgramSolution extends Outcome {
  /** How the solve ended. `converged` is true for `'optimal'` alone. */
  status: 'optimal' | 'infeasible' | 'unbounded' | 'limit';
  /** The optimum, or at a limit the best feasible point found. It is within its bounds, and its integers are exact. */
  x: Float64Array;
  /** The objective at x; infinite if the program is unbounded. */
  value: number;
  /** Ax. */
  rowValues: Float64Array;
  /** The distance from each row's value to its nearer limit. */
  slacks: Float64Array;
  /** The derivative of the optimal value by each row's active limit, with any integers held fixed. */
  duals: Float64Array;
  /** c + Hx − Aᵀ·duals: the derivative of the optimal value by each column's active bound. */
  reducedCosts: Float64Array;
  /** The bounds to which the duals and the basis refer: those of the program, with the integers fixed at x. */
  bounds: { lower: Float64Array; upper: Float64Array };
  /** The last basis, if there is one. */
  basis?: Basis;
  /** No feasible point is better than this. */
  bound: number;
  /** |value − bound| ÷ |value|. */
  gap: number;
  /** With `checkUnique`: whether x is the only optimum. */
  unique?: boolean;
  /** The iterations of every method used. */
  iterations: number;
  /** The nodes of the search tree. */
  nodes: number;
}

export const LARGEST_COUNT = 2 ** 31 - 1;

const checkStatuses = arrayOf(oneOf('basic', 'lower', 'upper', 'fixed', 'free'));

export const basisOf = (columns: BasisStatus[], rows: BasisStatus[]): Basis => ({
  format: 'householder.Basis',
  version: 1,
  columns,
  rows,
});

export function checkBasis(where: string, name: string, value: unknown): Basis {
  const { columns, rows } = checkStored(where, value, 'householder.Basis', 1);
  return basisOf(checkStatuses(where, `${name}.columns`, columns), checkStatuses(where, `${name}.rows`, rows));
}

function toleranceFrom(least: number): Check<number> {
  return (where, name, value) => {
    if (typeof value === 'number' && value >= least && value <= 1e-2) return value;
    throw invalid(where, name, `a number from ${least} to 0.01`, value);
  };
}

export const OPTIONS = {
  method: oneOf('simplex', 'interior-point'),
  rtol: checkNonNegative,
  atol: checkNonNegative,
  feasibilityTolerance: toleranceFrom(1e-9),
  integerTolerance: toleranceFrom(1e-10),
  timeLimit: checkLimit,
  maxIterations: checkCount,
  maxNodes: checkCount,
  maxSolutions: checkCount,
  presolve: checkBoolean,
  basis: checkBasis,
  x0: toFiniteVector,
  checkUnique: checkBoolean,
  seed: integerIn(0, Number.MAX_SAFE_INTEGER),
  signal: checkSignal,
  onProgress: checkFunction<(progress: LinearProgramProgress) => unknown>,
} satisfies OptionChecks<LinearProgramOptions>;

/** The options that travel to the worker. */
export type Settings = Omit<LinearProgramOptions, 'signal' | 'onProgress'>;
