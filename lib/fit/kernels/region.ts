// Bounds and linear constraints on parameters, and least squares on a triangle under them.
import { ArgumentError, ConvergenceError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import type { Checked } from '../../core/options.js';
import { type Limits, type REGION_OPTIONS, toLimits, toRows } from '../../optimize/limits.js';
import { DualActiveSet, type QuadraticStatus } from '../../optimize/quadratic/dual-active-set.js';
import { multiplyTransposed, rowDot } from '../../optimize/quadratic/triangular.js';
import { indicesWhere } from '../result.js';

/** Constraint k < size is the bound on parameter k, and size + i is row i of the linear constraints. */
export class Region implements Limits {
  readonly size: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rows: Limits & { matrix: Matrix };
  /** Absent if nothing is constrained. */
  readonly program: DualActiveSet | undefined;
  readonly #where: string;
  readonly #linear: Float64Array;

  constructor(where: string, given: Checked<typeof REGION_OPTIONS>, size: number) {
    const { lower, upper } = toLimits(where, '', given, size);
    this.size = size;
    this.lower = lower;
    this.upper = upper;
    this.rows = toRows(where, given.linear, size);
    this.#where = where;
    this.#linear = new Float64Array(size);
    const count = this.rows.matrix.rows;
    const isConfined = count > 0 || lower.some(Number.isFinite) || upper.some(Number.isFinite);
    this.program = isConfined ? new DualActiveSet(where, size, count) : undefined;
  }

  /** The constraints whose limits are equal. */
  get equalities(): number[] {
    const { size, lower, upper, rows } = this;
    const isEquality = (k: number): boolean =>
      k < size ? lower[k] === upper[k] : rows.lower[k - size] === rows.upper[k - size];
    return indicesWhere(size + rows.matrix.rows, isEquality);
  }

  /** The constraints that the last `solve` held at a limit. */
  get active(): number[] {
    const { program } = this;
    return program ? indicesWhere(program.sides.length, (k) => program.sides[k] !== 0) : [];
  }

  clamp(x: Float64Array): Float64Array {
    for (let j = 0; j < x.length; j++) x[j] = Math.min(Math.max(x[j], this.lower[j]), this.upper[j]);
    return x;
  }

  /** Poses the constraints on z, where the parameters are origin + z / scale. A feasible origin stays feasible. */
  center(origin: Float64Array, scale: Float64Array, isFeasible: boolean): void {
    const { size, program, rows } = this;
    if (!program) return;
    for (let j = 0; j < size; j++) {
      program.lower[j] = (this.lower[j] - origin[j]) * scale[j];
      program.upper[j] = (this.upper[j] - origin[j]) * scale[j];
    }
    for (let i = 0; i < rows.matrix.rows; i++) {
      const value = rowDot(rows.matrix.data, i, origin);
      const [low, high] = [rows.lower[i] - value, rows.upper[i] - value];
      const isHeld = isFeasible && low === high;
      program.lower[size + i] = isHeld ? 0 : isFeasible ? Math.min(low, 0) : low;
      program.upper[size + i] = isHeld ? 0 : isFeasible ? Math.max(high, 0) : high;
      for (let j = 0; j < size; j++) program.matrix[i * size + j] = rows.matrix.data[i * size + j] / scale[j];
    }
  }

  /** Writes to `z` the minimiser of ‖r z − c‖ under the constraints as last centred. `r` must be regular. */
  solve(r: Float64Array, c: Float64Array, z: Float64Array): QuadraticStatus {
    const { program } = this;
    if (!program) return 'optimal';
    const linear = this.#linear;
    multiplyTransposed(r, c, linear);
    for (let j = 0; j < linear.length; j++) linear[j] = -linear[j];
    const status = program.solve(r, linear);
    z.set(program.x);
    return status;
  }

  /** Writes origin + z / scale to `out`, exactly on the bounds that z reaches. */
  place(origin: Float64Array, scale: Float64Array, z: Float64Array, out: Float64Array): Float64Array {
    const { program } = this;
    for (let j = 0; j < out.length; j++) {
      out[j] = origin[j] + z[j] / scale[j];
      if (program && z[j] <= program.lower[j]) out[j] = this.lower[j];
      if (program && z[j] >= program.upper[j]) out[j] = this.upper[j];
    }
    return this.clamp(out);
  }

  /** The parameters origin + z / scale that minimise ‖r z − c‖, from an origin that need not be feasible. */
  minimize(r: Float64Array, c: Float64Array, origin: Float64Array, scale: Float64Array): Float64Array {
    const z = new Float64Array(this.size);
    this.center(origin, scale, false);
    const status = this.solve(r, c, z);
    if (status === 'infeasible') throw new ArgumentError(`${this.#where}: the constraints contradict one another`);
    this.place(origin, scale, z, z);
    if (status === 'optimal') return z;
    throw new ConvergenceError(
      `${this.#where}: the active constraints did not settle; remove redundant ones`,
      undefined,
    );
  }

  /** A feasible point near `start`, with each parameter measured against its own size. */
  project(start: Float64Array): Float64Array {
    const x = this.clamp(start.slice());
    if (this.rows.matrix.rows === 0) return x;
    const scale = x.map((value) => 1 / (Math.abs(value) || 1));
    return this.minimize(Matrix.identity(this.size).data, new Float64Array(this.size), x, scale);
  }
}
