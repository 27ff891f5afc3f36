// Single runs of HiGHS on programs to be minimised, with budgets that all the runs of one solve share.
import type {
  BasisStatus as BasisCode,
  Highs,
  HighsCallbackMap,
  InterruptCallbackEvent,
  Model,
  ModelData,
  OptionValue,
} from 'highs';
import {
  type Basis,
  type BasisStatus,
  LARGEST_COUNT,
  type LinearProgramProgress,
  type Settings,
  basisOf,
} from './options.js';
import { type Program, isQuadratic } from './program.js';
import { type Units, inUnits } from './units.js';

/** Sees the progress, and returns whether to go on. */
export type Watcher = (progress: LinearProgramProgress) => boolean;

/** One way to put a program to HiGHS. */
export interface Attempt {
  units: Units;
  /** Whether to use the tightest tolerances, in place of the user's. */
  strict?: boolean;
  /** Whether the run only completes an answer, and so is exempt from the budgets. */
  exempt?: boolean;
  presolve?: boolean;
  basis?: Basis;
  x0?: Float64Array;
}

/** What HiGHS claims, in the program's own units. */
export interface Claim {
  status: 'optimal' | 'infeasible' | 'unbounded' | 'limit' | 'unknown';
  /** Which limit was reached. */
  reason?: string;
  x?: Float64Array;
  duals?: Float64Array;
  basis?: Basis;
  bound?: number;
}

const TIGHTEST = 1e-10;
export const DEFAULT_GAP = 1e-6;

/** The active-set method for quadratic programs can cycle, so it always has a budget, of this much for each row and column. */
const QUADRATIC_STEPS = 100;

/** It has no callback either, so a watched run goes in slices: of this many iterations, or this share of those so far. */
const LEAST_SLICE = 50;
const SLICE_SHARE = 0.25;

const STATUSES: readonly BasisStatus[] = ['lower', 'basic', 'upper', 'free', 'free'];
const CODES: Record<BasisStatus, BasisCode> = { lower: 0, fixed: 0, basic: 1, upper: 2, free: 3 };
const OUT_OF_ITERATIONS = 'maxIterations was reached';
const STOPPED = 'stopped by onProgress';
const OUT_OF_TIME = 'timeLimit was reached';

function modelData(program: Program): ModelData {
  const { matrix, hessian, integer, offset, rowLower, rowUpper } = program;
  const shape = { numRows: matrix.rows, numCols: matrix.cols };
  const arrays = { starts: hessian.rowStarts, indices: hessian.columnIndices, values: hessian.values };
  return {
    ...shape,
    offset,
    colCost: program.objective,
    colLower: program.lower,
    colUpper: program.upper,
    rowLower,
    rowUpper,
    matrix: { format: 'csr', ...shape, starts: matrix.rowStarts, indices: matrix.columnIndices, values: matrix.values },
    integrality: integer.includes(1) ? new Int32Array(integer) : undefined,
    hessian: isQuadratic(program) ? { format: 'square', dimension: hessian.rows, ...arrays } : undefined,
  };
}

function statusesOf(codes: Int32Array, lower: Float64Array, upper: Float64Array): BasisStatus[] {
  return Array.from(codes, (code, k) => (code !== CODES.basic && lower[k] === upper[k] ? 'fixed' : STATUSES[code]));
}

/** HiGHS, with the settings and the running totals of one solve. */
export class Engine {
  iterations = 0;
  nodes = 0;
  readonly settings: Settings;
  /** The relative error that an answer may have. */
  readonly tolerance: number;
  readonly #highs: Highs;
  readonly #watch: Watcher | undefined;
  readonly #end: number;
  #interruption: string | undefined;

  constructor(highs: Highs, settings: Settings, watch?: Watcher) {
    this.#highs = highs;
    this.settings = settings;
    this.tolerance = settings.feasibilityTolerance ?? 1e-6;
    this.#watch = watch;
    this.#end = performance.now() + (settings.timeLimit ?? Infinity);
  }

  /** The iterations that `maxIterations` still allows. */
  get iterationsLeft(): number {
    return (this.settings.maxIterations ?? Infinity) - this.iterations;
  }

  /** Reports the progress of a continuous solve, with `pending` iterations not yet counted. Says why it must end, if so. */
  interruption(pending: number): string | undefined {
    const progress = { iterations: this.iterations + pending, nodes: this.nodes, value: NaN, bound: NaN };
    if (this.#watch?.(progress) === false) return STOPPED;
    if (pending >= this.iterationsLeft) return OUT_OF_ITERATIONS;
    return performance.now() >= this.#end ? OUT_OF_TIME : undefined;
  }

  run(program: Program, attempt: Attempt): Claim {
    const { units, basis, x0, exempt } = attempt;
    if (!exempt && performance.now() >= this.#end) return { status: 'limit', reason: OUT_OF_TIME };
    // After an abort the model is not disposed of: that could only hide the error, and the whole instance is dropped.
    const model = this.#highs.createModel();
    model.options.set({
      output_flag: false,
      ...this.#options(program, attempt),
      ...(exempt ? {} : this.#budgets(program)),
    });
    let claim: Claim = { status: 'unknown' };
    if (model.raw.passModel(modelData(inUnits(program, units))).status >= 0) {
      if (basis)
        model.raw.setBasis({
          colStatus: basis.columns.map((s) => CODES[s]),
          rowStatus: basis.rows.map((s) => CODES[s]),
        });
      if (x0) model.raw.setSolution({ colValue: x0.map((value, j) => value / units.columns[j]) });
      const isSliced = this.#watch && !exempt && isQuadratic(program);
      claim = isSliced ? this.#runInSlices(model, program, units) : this.#runOnce(model, program, units, exempt);
    }
    model.dispose();
    return claim;
  }

  #runOnce(model: Model, program: Program, units: Units, exempt?: boolean): Claim {
    try {
      model.run(exempt ? undefined : this.#callbacks(program, units));
    } catch (error) {
      // HiGHS gave up in good order, and the status of the model says so.
      if (!(error instanceof this.#highs.errors.HighsError)) throw error;
    }
    return this.#read(model, program, units);
  }

  /** Each slice resumes from the point and the active set of the last. */
  #runInSlices(model: Model, program: Program, units: Units): Claim {
    const [first, budget] = [this.iterations, this.#quadraticBudget(program)];
    for (let done = 0; ;) {
      const slice = Math.min(Math.max(LEAST_SLICE, Math.ceil(SLICE_SHARE * done)), budget - done);
      model.options.set({ qp_allow_hot_start: true, qp_iteration_limit: slice });
      const claim = this.#runOnce(model, program, units);
      done = Math.max(this.iterations - first, done + slice);
      const isPaused = model.getModelStatus() === this.#highs.constants.modelStatus.iterationLimit;
      if (!isPaused || done >= budget) return claim;
      const reason = this.interruption(0);
      if (reason) return { ...claim, status: 'limit', reason };
    }
  }

  #quadraticBudget({ matrix }: Program): number {
    return Math.max(0, Math.min(this.iterationsLeft, QUADRATIC_STEPS * (matrix.rows + matrix.cols), LARGEST_COUNT));
  }

  #options(program: Program, { units, strict, presolve }: Attempt): Record<string, OptionValue> {
    const { method, rtol = DEFAULT_GAP, atol = 0, integerTolerance = 1e-6, seed = 0, maxIterations } = this.settings;
    const tolerance = strict ? TIGHTEST : Math.max(TIGHTEST, this.tolerance / 10);
    const isLinear = !isQuadratic(program) && !program.integer.includes(1);
    return {
      solver: isLinear && method === 'interior-point' ? 'ipm' : 'choose',
      presolve: (presolve ?? this.settings.presolve ?? (!isLinear || maxIterations === undefined)) ? 'choose' : 'off',
      random_seed: seed % LARGEST_COUNT,
      small_matrix_value: 1e-12,
      infinite_bound: Number.MAX_VALUE,
      infinite_cost: Number.MAX_VALUE,
      primal_feasibility_tolerance: tolerance,
      dual_feasibility_tolerance: tolerance,
      mip_feasibility_tolerance: strict ? TIGHTEST : Math.min(integerTolerance, 10 * tolerance),
      mip_rel_gap: rtol,
      mip_abs_gap: atol / units.objective,
      // Its default would move the optimum by 1e-7 or more.
      qp_regularization_value: 0,
    };
  }

  #budgets(program: Program): Record<string, OptionValue> {
    const { maxNodes = Infinity, maxSolutions = Infinity } = this.settings;
    const count = (left: number): number => Math.max(0, Math.min(left, LARGEST_COUNT));
    const iterations = count(this.iterationsLeft);
    return {
      time_limit: Math.min(Number.MAX_VALUE, Math.max(0, this.#end - performance.now()) / 1000),
      simplex_iteration_limit: iterations,
      ipm_iteration_limit: iterations,
      qp_iteration_limit: this.#quadraticBudget(program),
      mip_max_nodes: count(maxNodes - this.nodes),
      mip_max_improving_sols: count(maxSolutions),
    };
  }

  #callbacks({ integer }: Program, units: Units): HighsCallbackMap | undefined {
    const { maxIterations = Infinity } = this.settings;
    const isSearch = integer.includes(1);
    if (!this.#watch && !(isSearch && maxIterations < Infinity)) return undefined;
    const look = (event: InterruptCallbackEvent): undefined => {
      const { data } = event;
      const done = Number(data.mip_total_lp_iterations ?? data.simplex_iteration_count ?? data.ipm_iteration_count);
      const best = data.mip_primal_bound ?? NaN;
      const progress = {
        iterations: this.iterations + Math.max(0, done),
        nodes: this.nodes + Number(data.mip_node_count ?? 0),
        value: Number.isFinite(best) ? best * units.objective : NaN,
        bound: (data.mip_dual_bound ?? NaN) * units.objective,
      };
      if (this.#watch?.(progress) === false) this.#interruption = STOPPED;
      else if (isSearch && progress.iterations >= maxIterations) this.#interruption = OUT_OF_ITERATIONS;
      if (this.#interruption) event.interrupt();
    };
    const { mipInterrupt, simplexInterrupt, ipmInterrupt } = this.#highs.constants.callbackType;
    return isSearch ? { [mipInterrupt]: look } : { [simplexInterrupt]: look, [ipmInterrupt]: look };
  }

  #verdict(code: number): Claim {
    const { modelStatus } = this.#highs.constants;
    const { maxNodes = Infinity } = this.settings;
    switch (code) {
      case modelStatus.optimal:
        return { status: 'optimal' };
      case modelStatus.infeasible:
        return { status: 'infeasible' };
      case modelStatus.unbounded:
      case modelStatus.unboundedOrInfeasible:
        return { status: 'unbounded' };
      case modelStatus.timeLimit:
        return { status: 'limit', reason: OUT_OF_TIME };
      case modelStatus.iterationLimit:
        return this.iterationsLeft <= 0 ? { status: 'limit', reason: OUT_OF_ITERATIONS } : { status: 'unknown' };
      case modelStatus.solutionLimit:
        return { status: 'limit', reason: `${this.nodes >= maxNodes ? 'maxNodes' : 'maxSolutions'} was reached` };
      case modelStatus.interrupted:
        return { status: 'limit', reason: this.#interruption };
      default:
        return { status: 'unknown' };
    }
  }

  #read(model: Model, program: Program, { rows, columns, objective }: Units): Claim {
    const info = (name: string): number => Number(model.raw.getInfoValue(name).value ?? NaN);
    const count = (name: string): number => Math.max(0, info(name)) || 0;
    for (const method of ['simplex', 'ipm', 'crossover', 'qp']) this.iterations += count(`${method}_iteration_count`);
    const isSearch = program.integer.includes(1);
    if (isSearch) this.nodes += count('mip_node_count');
    const claim = this.#verdict(model.getModelStatus());
    if (claim.status === 'infeasible' || claim.status === 'unbounded') return claim;
    if (isSearch) claim.bound = info('mip_dual_bound') * objective;
    if (count('primal_solution_status') > 0) {
      const { colValue, rowDual } = model.getSolution();
      claim.x = colValue.map((value, j) => value * columns[j]);
      claim.duals = rowDual.map((dual, i) => dual * (objective / rows[i]));
    }
    if (count('basis_validity') > 0) {
      const { colStatus, rowStatus } = model.getBasis();
      claim.basis = basisOf(
        statusesOf(colStatus, program.lower, program.upper),
        statusesOf(rowStatus, program.rowLower, program.rowUpper),
      );
    }
    return claim;
  }
}
