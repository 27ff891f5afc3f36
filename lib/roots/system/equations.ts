// A system being solved: the user's function behind its budgets, the tolerances, and the current point.
import { takeVector } from '../../core/callback.js';
import { checkNonNegative, checkPositive } from '../../core/check.js';
import { Deadline } from '../../core/convergence.js';
import { EPSILON, MIN_NORMAL } from '../../core/float.js';
import { createVectors, spread } from '../../core/per-variable.js';
import { maxAbs, norm2 } from '../../core/vector.js';
import type { NonlinearStatus, Residuals, Settings } from './options.js';

export const WHERE = 'solveNonlinear';

/** A point this many times larger than the start has run off to infinity. */
export const INFINITE_GROWTH = 1e100;

export type Failure = Exclude<NonlinearStatus, 'solved'>;

/** Unwinds a run at a limit, or when asked to stop. It never leaves the library. */
export class Interruption extends Error {
  readonly status: Failure;

  constructor(status: Failure, reason: string) {
    super(reason);
    this.status = status;
  }
}

/** Below this share of its typical size, a variable is found to absolute rather than relative accuracy. */
const ZERO_ZONE = 0.01;

export class Equations {
  readonly settings: Settings;
  readonly n: number;
  readonly x: Float64Array;
  readonly residuals: Float64Array;
  /** A cautious guess at each variable's size. */
  readonly typical: Float64Array;
  readonly best: { readonly x: Float64Array; readonly residuals: Float64Array; norm: number };
  norm = NaN;
  iterations = 0;
  evaluations = 0;
  /** The equations in force: f, or a member of a homotopy. */
  f: Residuals;
  readonly original: Residuals;
  readonly #rtol: number;
  readonly #atol: Float64Array;
  readonly #residualTolerance: Float64Array;
  readonly #argument: Float64Array;
  readonly #output: Float64Array;
  readonly #deadline: Deadline;
  readonly #startSize: number;

  constructor(f: Residuals, start: Float64Array, settings: Settings) {
    const { rtol = 1e-10, atol, scale, residualTolerance = 0 } = settings;
    const [x, residuals, ...rest] = createVectors(WHERE, 9, start.length);
    [this.x, this.residuals, this.typical, this.#atol, this.#residualTolerance, this.#argument, this.#output] = rest;
    this.best = { x, residuals, norm: Infinity };
    this.n = start.length;
    this.settings = settings;
    this.f = this.original = f;
    this.x.set(start);
    this.#rtol = Math.max(rtol, 2 * EPSILON);
    if (scale !== undefined) spread(WHERE, 'scale', scale, this.typical, checkPositive);
    else start.forEach((entry, i) => (this.typical[i] = Math.max(Math.min(Math.abs(entry), 1) || 1, 1e-150)));
    if (atol !== undefined) spread(WHERE, 'atol', atol, this.#atol, checkNonNegative);
    else this.typical.forEach((size, i) => (this.#atol[i] = this.#rtol * ZERO_ZONE * size));
    spread(WHERE, 'residualTolerance', residualTolerance, this.#residualTolerance, checkNonNegative);
    this.#deadline = new Deadline(settings.timeLimit);
    this.#startSize = Math.max(maxAbs(start), maxAbs(this.typical), 1);
  }

  /** Fills `out` with the residuals, and returns their norm: Infinity if they are not finite. */
  readonly evaluate = (point: Float64Array, out: Float64Array): number => {
    if (this.evaluations >= (this.settings.maxEvaluations ?? Infinity)) {
      throw new Interruption('limit', 'maxEvaluations was reached; raise it, or give a jacobian');
    }
    if (this.evaluations > 0 && this.#deadline.passed)
      throw new Interruption('limit', 'timeLimit was reached; raise it');
    if (!(maxAbs(point) < Infinity)) return out.fill(Infinity)[0];
    const { f } = this;
    this.evaluations++;
    this.#argument.set(point);
    // A residual that f forgets to set must not pass for zero.
    const output = this.#output.fill(NaN);
    takeVector(WHERE, 'f', f(this.#argument, output), output);
    out.set(output);
    const norm = norm2(out);
    return Number.isNaN(norm) ? Infinity : norm;
  };

  moveTo(point: Float64Array, residuals: Float64Array, norm: number): void {
    this.x.set(point);
    this.residuals.set(residuals);
    this.norm = norm;
    if (this.f !== this.original || !(norm < this.best.norm)) return;
    this.best.x.set(point);
    this.best.residuals.set(residuals);
    this.best.norm = norm;
  }

  /** Moves to a point and evaluates there. Returns whether the residuals are finite. */
  startAt(point: Float64Array): boolean {
    this.moveTo(point, this.residuals, this.evaluate(point, this.residuals));
    return this.norm < Infinity;
  }

  /** Closes an iteration: reports it, and stops at the limit. */
  advance(): void {
    const { onProgress, maxIterations = 5000 } = this.settings;
    const iterations = ++this.iterations;
    if (
      onProgress?.({ x: this.x.slice(), residualNorm: this.norm, iterations, evaluations: this.evaluations }) === false
    ) {
      throw new Interruption('stopped', 'onProgress asked to stop');
    }
    if (iterations >= maxIterations && !this.meetsResidualTolerance) {
      throw new Interruption('limit', 'maxIterations was reached; raise it, or start nearer the root');
    }
  }

  get meetsResidualTolerance(): boolean {
    const { residuals } = this;
    for (let i = 0; i < residuals.length; i++)
      if (!(Math.abs(residuals[i]) <= this.#residualTolerance[i])) return false;
    return true;
  }

  /** How many times larger x is than at the start. */
  get growth(): number {
    return maxAbs(this.x) / this.#startSize;
  }

  sizeOf(i: number): number {
    return Math.max(Math.abs(this.x[i]), this.typical[i]);
  }

  /** The largest entry of a step, in units of the tolerances. */
  inTolerances(step: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < step.length; i++) {
      largest = Math.max(largest, Math.abs(step[i]) / (this.#rtol * Math.abs(this.x[i]) + this.#atol[i] + MIN_NORMAL));
    }
    return largest;
  }

  /** out = x + length · step */
  stepTo(length: number, step: Float64Array, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = this.x[i] + length * step[i];
  }
}
