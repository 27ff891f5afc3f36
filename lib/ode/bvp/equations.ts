// A boundary-value problem as its discretisations see it, and the state that one solve shares among them.
import { takeMatrix } from '../../core/callback.js';
import {
  checkBoolean,
  checkCount,
  checkFunction,
  checkLimit,
  checkPositive,
  invalid,
  isObject,
} from '../../core/check.js';
import { Deadline, checkOnFailure } from '../../core/convergence.js';
import { Matrix } from '../../core/matrix.js';
import { type Checked, type OptionChecks, objectOf } from '../../core/options.js';
import { checkLength, copyFiniteVector, findNonFinite } from '../../core/vector-input.js';
import { scaleVector } from '../../core/vector.js';
import { DifferenceJacobian } from '../../differentiate/difference-jacobian.js';
import { checkTolerance, toState } from '../ivp/options.js';
import { takeResult } from '../methods/system.js';
import { Scales } from './scales.js';
import type { BoundaryConditions, BvpOptions, BvpProgress, CommonBvpOptions } from './types.js';

const DEFAULT_RTOL = 1e-6;
const LEAST_RTOL = 1e-13;
const DEFAULT_ITERATIONS = 60;

/** The first step in s, the least, and the budget of steps. */
const FIRST_STEP = 0.1;
const LEAST_STEP = 1e-8;
const MAX_STAGES = 500;
/** The tolerance on the way to s = 1. */
const WAYSIDE_RTOL = 1e-3;

/** Differences are too short for a condition if a change of y by its own size moves it by less than this share. */
const VISIBLE = 1e-5;
const MAX_WIDENINGS = 16;

const checkSteps = objectOf({ firstStep: checkPositive });

export const COMMON_OPTIONS = {
  rtol: checkTolerance,
  atol: checkTolerance,
  parameters: copyFiniteVector,
  continuation: (where: string, name: string, value: unknown) =>
    isObject(value)
      ? checkSteps(where, name, value)
      : checkBoolean(where, name, value)
        ? { firstStep: FIRST_STEP }
        : undefined,
  maxIterations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: BvpProgress) => unknown>,
  onFailure: checkOnFailure,
} satisfies OptionChecks<CommonBvpOptions>;

export type CommonSettings = Checked<typeof COMMON_OPTIONS>;

/** Any form of guess, as a function whose results are checked. They must all be as long as the first. */
export function toGuess(where: string, guess: unknown): (x: number) => Float64Array {
  let length: number | undefined;
  const checked = (name: string, value: unknown): Float64Array => {
    const state = toState(where, name, value, length);
    length = state.length;
    return state;
  };
  if (typeof guess === 'function') return (x) => checked(`guess(${x})`, (guess as (x: number) => unknown)(x));
  if (isObject(guess) && !('length' in guess) && typeof guess.at === 'function') {
    return (x) => checked(`guess.at(${x})`, (guess as { at: (x: number) => unknown }).at(x));
  }
  const constant = checked('guess', guess);
  return () => constant;
}

/** One call of a solver: its tolerances, budgets and counts. */
export class Session {
  readonly where: string;
  /** The length of y. */
  readonly states: number;
  readonly parameters: Float64Array;
  readonly scales: Scales;
  readonly maxIterations: number;
  /** The continuation parameter. */
  s = 1;
  iterations = 0;
  evaluations = 0;
  /** Why everything must stop: time has run out, or `onProgress` asked. */
  halt: string | undefined;
  isCancelled = false;
  readonly #settings: CommonSettings;
  readonly #deadline: Deadline;

  constructor(where: string, states: number, settings: CommonSettings) {
    const { rtol = DEFAULT_RTOL, atol = 0, parameters = new Float64Array(0) } = settings;
    if (typeof rtol !== 'number') checkLength(where, 'rtol', rtol, states);
    if (typeof atol !== 'number') checkLength(where, 'atol', atol, states);
    this.scales = new Scales(states, parameters, rtol, atol);
    if (this.scales.tightestRtol < LEAST_RTOL)
      throw invalid(where, 'rtol', `${LEAST_RTOL} or more`, this.scales.tightestRtol);
    this.where = where;
    this.states = states;
    this.parameters = parameters;
    this.maxIterations = settings.maxIterations ?? DEFAULT_ITERATIONS;
    this.#settings = settings;
    this.#deadline = new Deadline(settings.timeLimit);
  }

  /** Counts and reports an iteration that led to x. */
  report(x: Float64Array, points: number, correction: number): void {
    const { onProgress } = this.#settings;
    const iterations = ++this.iterations;
    const parameters = x.slice(x.length - this.parameters.length);
    this.isCancelled = onProgress?.({ iterations, points, correction, parameters, s: this.s }) === false;
    if (this.isCancelled) this.halt = 'onProgress stopped the run';
    else if (this.#deadline.passed) this.halt = `timeLimit (${this.#settings.timeLimit}) ran out`;
  }

  /**
   * Calls `solve` for s = 1, or under `continuation` for values that lead there. It returns the reason for a failure,
   * and after a success must start from that solution.
   */
  follow(solve: (isFirst: boolean) => string | undefined): string | undefined {
    const { continuation } = this.#settings;
    if (!continuation) return solve(true);
    this.scales.leastRtol = WAYSIDE_RTOL;
    this.s = 0;
    let failure = solve(true);
    if (failure !== undefined) return `at s = 0, ${failure}`;
    let reached = 0;
    for (let step = continuation.firstStep ?? FIRST_STEP, stage = 0; reached < 1; stage++) {
      if (this.halt !== undefined) return this.halt;
      if (step < LEAST_STEP || stage === MAX_STAGES) {
        return `continuation stalls at s = ${reached}, where the solution may turn back or cease to exist${failure === undefined ? '' : `: ${failure}`}`;
      }
      this.s = Math.min(reached + step, 1);
      failure = solve(false);
      step = (this.s - reached) * (failure === undefined ? 1.5 : 0.25);
      if (failure === undefined) reached = this.s;
    }
    this.scales.leastRtol = 0;
    return solve(false);
  }
}

/** The boundary conditions as a function of one vector: ya, yb and the parameters. */
export class Conditions {
  readonly residual: Float64Array;
  readonly jacobian: Matrix;
  readonly #session: Session;
  readonly #bc: BoundaryConditions;
  readonly #given: BvpOptions['boundaryJacobian'];
  readonly #point: Float64Array;
  readonly #scale: Float64Array;
  readonly #differences: DifferenceJacobian;

  constructor(session: Session, bc: BoundaryConditions, jacobian?: BvpOptions['boundaryJacobian']) {
    const count = session.states + session.parameters.length;
    this.#session = session;
    this.#bc = bc;
    this.#given = jacobian;
    this.residual = new Float64Array(count);
    this.jacobian = new Matrix(count, count + session.states);
    this.#point = new Float64Array(count + session.states);
    this.#scale = new Float64Array(count + session.states);
    this.#differences = new DifferenceJacobian(this.jacobian, { scale: this.#scale });
  }

  /** Sets `residual` for unknowns x, which start with ya and end with yb and the parameters. False if not finite. */
  evaluate(x: Float64Array): boolean {
    this.#point.set(x.subarray(0, this.#session.states));
    this.#point.set(x.subarray(x.length - this.residual.length), this.#session.states);
    this.#field(this.#point, this.residual);
    return findNonFinite(this.residual) < 0;
  }

  /** Sets `jacobian` too. */
  linearize(x: Float64Array): boolean {
    const { jacobian } = this;
    const { where, states, scales, s } = this.#session;
    if (!this.evaluate(x)) return false;
    if (this.#given) {
      const [ya, yb, p] = this.#split(this.#point);
      jacobian.data.fill(0);
      takeMatrix(where, 'boundaryJacobian', this.#given.call(undefined, ya, yb, jacobian, p, s), jacobian);
      return findNonFinite(jacobian.data) < 0;
    }
    this.#scale.set(scales.typical);
    this.#scale.set(scales.typical, states);
    if (!this.#differences.compute(this.#field, this.#point, this.residual, jacobian)) return false;
    this.#recoverLostRows();
    return true;
  }

  /** From a guess far smaller than a boundary value, the differences vanish in that condition's rounding error. */
  #recoverLostRows(): void {
    const { jacobian, residual } = this;
    const scale = this.#scale;
    const isLost = (i: number): boolean =>
      jacobian.row(i).every((slope, j) => Math.abs(slope) * scale[j] < VISIBLE * Math.abs(residual[i]));
    let lost = [...residual.keys()];
    for (let k = 0; k < MAX_WIDENINGS && (lost = lost.filter(isLost)).length > 0; k++) {
      const wider = new Matrix(jacobian.rows, jacobian.cols);
      scaleVector(1 / VISIBLE, scale);
      if (!this.#differences.compute(this.#field, this.#point, residual, wider)) return;
      for (const i of lost) jacobian.data.set(wider.row(i), i * jacobian.cols);
    }
  }

  readonly #field = (point: Float64Array, out: Float64Array): void => {
    const [ya, yb, p] = this.#split(point);
    const bc = this.#bc;
    takeResult(this.#session.where, 'bc', bc, 3, bc(ya, yb, out.fill(0), p, this.#session.s), out);
  };

  #split(point: Float64Array): Float64Array[] {
    const { states } = this.#session;
    return [point.slice(0, states), point.slice(states, 2 * states), point.slice(2 * states)];
  }
}
