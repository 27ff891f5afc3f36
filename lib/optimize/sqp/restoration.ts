// Regains feasibility when the linearised constraints are inconsistent or mislead: Levenberg-Marquardt steps on the
// sum of squared violations, within the bounds and the linear constraints.
import { allocate } from '../../core/memory.js';
import { patternless } from '../../core/per-variable.js';
import { maxAbs } from '../../core/vector.js';
import { Halt, type Problem } from '../local/problem.js';
import { DualActiveSet } from '../quadratic/dual-active-set.js';
import type { Constraints } from './constraints.js';

/** The sizes of the kicks that are tried at a stationary point of the violation, which may be a saddle. */
const KICKS = [0.01, 0.3, 1, 1, 3, 10];

/** The main iteration takes over again once the sum of squares has fallen by this factor. */
const ENOUGH = 1e-4;

/** A step that gains less than this share of the sum of squares is a stall. */
const STALL = 1e-7;

/** With this much damping, a step follows its pull and all but ignores the violations. */
const STIFF = 1e6;

const MAX_STEPS = 200;

/** Moves the start to the nearest point that satisfies the linear constraints, as all later points will. */
export function projectStart(problem: Problem, constraints: Constraints): void {
  const { n, x, where } = problem;
  const { program, linearCount, values } = constraints;
  const factor = allocate(where, n * n);
  for (let i = 0; i < n; i++) factor[i * (n + 1)] = 1 / problem.metric[i];
  for (let row = 0; row < linearCount; row++)
    values[row] = constraints.normal(row).reduce((sum, a, i) => sum + a * x[i], 0);
  constraints.linearize();
  program.lower.fill(-Infinity, n + linearCount);
  program.upper.fill(Infinity, n + linearCount);
  if (program.solve(factor, new Float64Array(n)) !== 'optimal') {
    problem.value = problem.valueAt(x);
    constraints.evaluate(x, values);
    problem.violation = constraints.largestViolation();
    throw new Halt('infeasible', 'the linear constraints and bounds contradict each other; check their limits');
  }
  const start = x.slice();
  problem.stepTo(1, program.x, x);
  if (x.every((entry, i) => entry === start[i])) return;
  // The nearest point often lies on a bound at which f is undefined, such as zero under a logarithm.
  if (problem.valueAt(x) < Infinity) return;
  const edge = x.slice();
  x.set(start);
  for (let margin = 0.1; margin > 1e-9; margin /= 100) {
    for (let i = 0; i < n; i++) {
      const inset = margin * Math.min(problem.metric[i], problem.upper[i] - problem.lower[i]);
      program.lower[i] = problem.lower[i] + inset - x[i];
      program.upper[i] = problem.upper[i] - inset - x[i];
    }
    if (program.solve(factor, new Float64Array(n)) === 'optimal') return problem.stepTo(1, program.x, x);
  }
  x.set(edge);
}

export class Restoration {
  readonly #problem: Problem;
  readonly #constraints: Constraints;
  /** In the step and one slack for each nonlinear constraint. */
  readonly #program: DualActiveSet;
  readonly #factor: Float64Array;
  /** The size of each nonlinear constraint. */
  #scales: number[] = [];
  #kicks = 0;

  constructor(problem: Problem, constraints: Constraints) {
    const size = problem.n + constraints.nonlinear.length;
    this.#problem = problem;
    this.#constraints = constraints;
    this.#program = new DualActiveSet(problem.where, size, constraints.count);
    this.#factor = allocate(problem.where, size * size);
  }

  /** Moves to a much less infeasible point, or halts at the least infeasible one that it finds. */
  run(): void {
    const problem = this.#problem;
    const constraints = this.#constraints;
    if (this.#scales.length === 0) {
      // Where the constraints leave a choice of branch, as when their normals vanish, let f make it.
      const slopes = problem.gradient.map((slope, i) => slope * problem.sizeOf(i));
      this.#rescale();
      this.#kick((i) => (-KICKS[0] * slopes[i]) / maxAbs(slopes) || 0);
    }
    let best = { x: problem.x.slice(), violation: Infinity };
    for (;;) {
      if (this.#descend()) return;
      if (problem.violation < best.violation) best = { x: problem.x.slice(), violation: problem.violation };
      if (this.#kicks === KICKS.length) break;
      const size = KICKS[this.#kicks++];
      this.#tryPoint(best.x, Infinity);
      this.#kick((i) => {
        // A variable that starts at zero may be far larger than it seemed.
        const stretch = Math.max(1, problem.differences.lengthOf(i) / problem.sizeOf(i));
        return size * stretch * this.#offBounds(i, patternless(i + 5 * this.#kicks));
      });
    }
    this.#tryPoint(best.x, Infinity);
    throw new Halt(
      'infeasible',
      `no feasible point was found; the violation has a local minimum of ${constraints.largestViolation()}. ` +
        'Check the limits, or start elsewhere',
    );
  }

  /** A move in variable i, reversed if it would only press against a bound. */
  #offBounds(i: number, move: number): number {
    return this.#problem.isPinned(i, -move) ? -move : move;
  }

  #squares(values = this.#constraints.values): number {
    const constraints = this.#constraints;
    return this.#scales.reduce(
      (sum, scale, k) => sum + (constraints.violation(constraints.linearCount + k, values) / scale) ** 2,
      0,
    );
  }

  /** Moves each variable by about the given share of its size, as far as the linear constraints allow. */
  #kick(share: (i: number) => number): void {
    const problem = this.#problem;
    const pull = this.#program.x.map((_, i) => (i < problem.n ? (-STIFF * share(i)) / problem.sizeOf(i) : 0));
    const point = this.#propose(STIFF, pull);
    if (point) this.#tryPoint(point, Infinity);
  }

  #rescale(): void {
    const constraints = this.#constraints;
    this.#scales = constraints.nonlinear.map((_, k) => {
      const row = constraints.linearCount + k;
      return constraints.sensitivity(row, (i) => this.#problem.sizeOf(i)) + constraints.violation(row) || 1;
    });
  }

  /** Fits the differences to the constraints, in case a stall is only their fault. */
  #calibrate(): void {
    const problem = this.#problem;
    const { nonlinear } = this.#constraints;
    const blend = (x: Float64Array): number =>
      nonlinear.reduce((sum, { valueAt }, k) => sum + valueAt(x) / this.#scales[k] / (k + Math.SQRT2), 0);
    const value = blend(problem.x);
    problem.differences.calibrate(blend, value, 2 * problem.precision * Math.abs(value));
    this.#tryPoint(problem.x.slice(), Infinity);
  }

  #descend(): boolean {
    const problem = this.#problem;
    const constraints = this.#constraints;
    this.#rescale();
    const target = this.#kicks > 0 ? 0 : ENOUGH * this.#squares();
    let damping = 0.01 * this.#squares();
    let isCalibrated = false;
    for (let k = 0; k < MAX_STEPS; k++) {
      const squares = this.#squares();
      if (squares <= target || constraints.isFeasible(1)) return true;
      const point = this.#propose(damping, new Float64Array(this.#program.x.length));
      const predicted = squares - this.#program.x.subarray(problem.n).reduce((sum, slack) => sum + slack * slack, 0);
      if (point && predicted > STALL * squares) {
        const isAccepted = this.#tryPoint(point, squares - 0.1 * predicted);
        damping = Math.max(damping * (isAccepted ? 0.2 : 8), 1e-20);
      } else if (isCalibrated) break;
      else {
        this.#calibrate();
        damping = 1e-8 * squares;
        isCalibrated = true;
      }
    }
    return false;
  }

  /** Minimises |slacks|² + damping · |step / size|² + 2 pullᵀstep, where the slacks mend the linearisation. */
  #propose(damping: number, pull: Float64Array): Float64Array | undefined {
    const problem = this.#problem;
    const constraints = this.#constraints;
    const { n } = problem;
    const program = this.#program;
    const size = program.x.length;
    constraints.linearize();
    for (const field of ['lower', 'upper', 'limitErrors'] as const) {
      program[field].set(constraints.program[field].subarray(0, n));
      program[field].set(constraints.program[field].subarray(n), size);
    }
    for (let row = 0; row < constraints.count; row++) program.matrix.set(constraints.normal(row), row * size);
    this.#scales.forEach((scale, k) => (program.matrix[(constraints.linearCount + k) * size + n + k] = scale));
    for (let i = 0; i < size; i++) this.#factor[i * (size + 1)] = i < n ? Math.sqrt(damping) / problem.sizeOf(i) : 1;
    if (program.solve(this.#factor, pull) !== 'optimal') return undefined;
    const point = new Float64Array(n);
    problem.stepTo(1, program.x, point);
    return point;
  }

  /** Moves to a point if everything is finite there and its sum of squares is at most `ceiling`. */
  #tryPoint(point: Float64Array, ceiling: number): boolean {
    const problem = this.#problem;
    const constraints = this.#constraints;
    const [values, gradient, normals] = [constraints.values.slice(), point.slice(), constraints.program.matrix.slice()];
    if (!constraints.evaluate(point, values) || !(this.#squares(values) <= ceiling)) return false;
    const value = problem.valueAt(point);
    if (value === Infinity || !problem.gradientAt(point, value, gradient)) return false;
    if (!constraints.differentiate(point, values, normals)) return false;
    problem.moveTo(point, value, gradient);
    constraints.values.set(values);
    constraints.program.matrix.set(normals);
    problem.violation = constraints.largestViolation();
    problem.advance();
    return true;
  }
}
