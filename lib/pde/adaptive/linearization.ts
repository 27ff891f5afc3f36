// The linear systems of Newton's method on one level: a sparse Jacobian, solved by Bi-CGSTAB with ILU(0).
import { allocate, checkMemory } from '../../core/memory.js';
import { norm2 } from '../../core/vector.js';
import { multiplyVector } from '../../sparse/csr/arithmetic.js';
import { allocateIndices, withValues } from '../../sparse/csr/storage.js';
import { Bicgstab } from '../../sparse/iterative/bicgstab.js';
import { IncompleteLu } from '../../sparse/iterative/incomplete.js';
import type { KrylovSystem } from '../../sparse/iterative/krylov.js';
import type { Equations, Stage } from './equations.js';
import type { Grid } from './grid.js';
import { PointJacobian } from './point-jacobian.js';
import { WHERE } from './problem.js';
import { CENTER, SLOTS, stencilPoints } from './stencil.js';

/** Each linear solve aims to reduce its residual by this factor. Newton's iteration removes the rest. */
const REDUCTION = 1e-3;
/** One that falls short of this says nothing about the size of the true correction. */
const LEAST_REDUCTION = 0.1;
/** Storage is taken with room to spare, because subgrids change a little at every step. */
const HEADROOM = 1.25;
/** The matrix, its factors and their indices; and the vectors of the solvers and of the past. */
const BYTES_PER_ENTRY = 44;
const BYTES_PER_UNKNOWN = 200;

/** Throws a `LimitError` if a level of this many points cannot be solved in the machine's memory. */
export function checkLevelMemory(points: number, m: number): void {
  checkMemory(WHERE, points * m * (SLOTS * m * BYTES_PER_ENTRY + BYTES_PER_UNKNOWN));
}

export class Linearization {
  /** The last correction, divided by the scales. */
  correction: Float64Array = new Float64Array(0);
  readonly #equations: Equations;
  readonly #point: PointJacobian;
  readonly #slots = new Int32Array(SLOTS);
  #rowStarts: Int32Array = new Int32Array(0);
  #columns: Int32Array = new Int32Array(0);
  #values: Float64Array = new Float64Array(0);
  #multipliers: Float64Array = new Float64Array(0);
  #rhs: Float64Array = new Float64Array(0);
  #krylov = new Bicgstab(WHERE, 0);
  #system: KrylovSystem = { multiply: (x, out) => out.set(x) };

  constructor(equations: Equations, scales: Float64Array) {
    this.#equations = equations;
    this.#point = new PointJacobian(equations, scales);
  }

  /** The iterations of the last solve. */
  get iterations(): number {
    return this.#krylov.iterations;
  }

  /** Forms and factors the Jacobian at `stage.u`, with the residual there. Returns what went wrong, if anything. */
  form(stage: Stage): string | undefined {
    const { grid } = stage;
    const { m } = this.#equations;
    const point = this.#point;
    const n = grid.size * m;
    this.#reserve(n);
    this.#equations.begin(stage);
    for (let p = 0; p < grid.size; p++) {
      if (grid.isInterface(p)) {
        this.#appendIdentity(p);
        continue;
      }
      const fault = point.form(stage, p);
      if (fault !== undefined) return fault;
      for (let k = 0; k < m * m; k++) this.#multipliers[p * m * m + k] = point.multiplier[k];
      this.#setResiduals(p, point.residuals);
      this.#appendRows(grid, p);
    }
    const count = this.#rowStarts[n];
    const pattern = { rows: n, cols: n, rowStarts: this.#rowStarts, columnIndices: this.#columns.subarray(0, count) };
    const matrix = withValues(pattern, this.#values.subarray(0, count));
    const factors = new IncompleteLu(WHERE, matrix);
    factors.factor(matrix.values);
    this.#system = {
      multiply: (x, out) => multiplyVector(matrix, x, out),
      precondition: (r, out) => factors.solve(r, out),
    };
    return undefined;
  }

  /** Evaluates the residual at `stage.u` for the same Jacobian. Returns what went wrong, if anything. */
  evaluate(stage: Stage): string | undefined {
    const { grid } = stage;
    const equations = this.#equations;
    for (let p = 0; p < grid.size; p++) {
      if (grid.isInterface(p)) continue;
      equations.visit(stage, p);
      const bad = equations.call();
      if (bad >= 0) return `${equations.describe(bad)} is ${equations.out[bad]}`;
      this.#setResiduals(p, equations.out);
    }
    return undefined;
  }

  /** Finds the correction for the last residual. Returns whether it can be trusted. */
  solve(maxIterations: number): boolean {
    const size = norm2(this.#rhs);
    this.#krylov.solve(this.#system, this.#rhs, this.correction.fill(0), REDUCTION * size, maxIterations);
    return size < Infinity && this.#krylov.residualNorm <= LEAST_REDUCTION * size;
  }

  #reserve(n: number): void {
    const { m } = this.#equations;
    if (n === this.#rhs.length) return;
    this.#rhs = allocate(WHERE, n);
    this.correction = allocate(WHERE, n);
    this.#rowStarts = allocateIndices(WHERE, n + 1);
    this.#krylov = new Bicgstab(WHERE, n);
    if (n * m <= this.#multipliers.length) return;
    const room = Math.ceil(HEADROOM * n) * m;
    this.#multipliers = allocate(WHERE, room);
    this.#columns = allocateIndices(WHERE, SLOTS * room);
    this.#values = allocate(WHERE, SLOTS * room);
  }

  #setResiduals(p: number, residuals: Float64Array): void {
    const m = residuals.length;
    const multipliers = this.#multipliers;
    for (let row = p * m; row < (p + 1) * m; row++) {
      let sum = 0;
      for (let j = 0; j < m; j++) sum -= multipliers[row * m + j] * residuals[j];
      this.#rhs[row] = sum;
    }
  }

  /** The values on an interface are given, so their corrections are zero. */
  #appendIdentity(p: number): void {
    const { m } = this.#equations;
    for (let row = p * m; row < (p + 1) * m; row++) {
      const place = this.#rowStarts[row];
      this.#columns[place] = row;
      this.#values[place] = 1;
      this.#rowStarts[row + 1] = place + 1;
      this.#rhs[row] = 0;
    }
  }

  /** Zeros are dropped, except in the central block, where the factors fill in. */
  #appendRows(grid: Grid, p: number): void {
    const { m } = this.#equations;
    const { rows } = this.#point;
    const slots = this.#slots;
    const columns = this.#columns;
    const values = this.#values;
    stencilPoints(grid, p, slots);
    for (let i = 0, k = 0, place = this.#rowStarts[p * m]; i < m; i++) {
      for (let s = 0; s < SLOTS; s++) {
        for (let j = 0; j < m; j++, k++) {
          if (rows[k] === 0 && s !== CENTER) continue;
          columns[place] = slots[s] * m + j;
          values[place++] = rows[k];
        }
      }
      this.#rowStarts[p * m + i + 1] = place;
    }
  }
}
