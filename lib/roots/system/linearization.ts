// The Jacobian of a system, with Broyden's rank-one updates kept beside its factors and applied by the
// Sherman-Morrison formula, so that a banded or sparse matrix keeps its structure.
import { EPSILON } from '../../core/float.js';
import { createVectors } from '../../core/per-variable.js';
import { findNonFinite } from '../../core/vector-input.js';
import { axpy, dot, maxAbs } from '../../core/vector.js';
import { DifferenceJacobian } from '../../differentiate/difference-jacobian.js';
import {
  type Jacobian,
  applyJacobian,
  applyJacobianTransposed,
  createJacobian,
  entriesOf,
  takeJacobian,
} from '../../sparse/newton/jacobian.js';
import { NewtonSolver } from '../../sparse/newton/solver.js';
import { SparseMatrix } from '../../sparse/sparse-matrix.js';
import { type Equations, WHERE } from './equations.js';

const MAX_UPDATES = 20;

/** In a small system an allocation costs more than an update, so room is made for several at once. */
const SMALL_SYSTEM = 100;
const UPDATES_AT_ONCE = 10;

/** A difference must change some residual by this many rounding errors, or its step is lengthened. */
const RESOLVED = 1e4 * EPSILON;
const LENGTHENING = 1e3;
const MAX_LENGTHENINGS = 8;

/** The Jacobian gains `left` · `right`ᵀ; `solved` is the previous inverse times `left`, over 1 + rightᵀ · that. */
type Update = Record<'left' | 'right' | 'solved', Float64Array>;

export class Linearization {
  /** The last Jacobian formed, without the updates. */
  readonly jacobian: Jacobian;
  readonly columnNorms: Float64Array;
  /** Whether the Jacobian was formed at the current point, and has had no update. */
  isFresh = false;
  /** Whether a multiple of the identity had to be added to factor it. */
  isSingular = false;
  count = 0;
  readonly #equations: Equations;
  readonly #solver: NewtonSolver;
  readonly #lengths: Float64Array;
  readonly #updates: Update[] = [];
  #differences: DifferenceJacobian | undefined;
  #used = 0;

  constructor(equations: Equations) {
    const { n, settings } = equations;
    this.#equations = equations;
    this.jacobian = createJacobian(WHERE, n, n, settings);
    this.#solver = new NewtonSolver(WHERE, this.jacobian);
    [this.columnNorms, this.#lengths] = createVectors(WHERE, 2, n);
    this.#lengths.set(equations.typical);
  }

  dispose(): void {
    this.#solver.dispose();
  }

  /** out = |J| · sizes, for the last Jacobian formed: the size of the terms of each equation. */
  measureTerms(sizes: Float64Array, out: Float64Array): Float64Array {
    const { jacobian } = this;
    const entries = entriesOf(jacobian);
    const pattern = jacobian instanceof SparseMatrix ? jacobian : undefined;
    for (let i = 0, k = 0; i < out.length; i++) {
      let sum = 0;
      if (pattern)
        for (; k < pattern.rowStarts[i + 1]; k++) sum += Math.abs(entries[k]) * sizes[pattern.columnIndices[k]];
      else for (let j = 0; j < sizes.length; j++) sum += Math.abs(entries[k++]) * sizes[j];
      out[i] = sum;
    }
    return out;
  }

  /** Calls `visit` for each stored entry of the last Jacobian formed. */
  forEachEntry(visit: (i: number, j: number, value: number) => void): void {
    const { jacobian } = this;
    const entries = entriesOf(jacobian);
    for (let i = 0, k = 0; i < jacobian.rows; i++) {
      if (jacobian instanceof SparseMatrix)
        for (; k < jacobian.rowStarts[i + 1]; k++) visit(i, jacobian.columnIndices[k], entries[k]);
      else for (let j = 0; j < jacobian.cols; j++) visit(i, j, entries[k++]);
    }
  }

  /** Forms and factors the Jacobian at the current point. False if it is not finite. */
  refresh(mayUseCallback = true): boolean {
    const { x, settings } = this.#equations;
    const { jacobian, columnNorms } = this;
    const entries = entriesOf(jacobian);
    this.count++;
    this.#used = 0;
    this.isFresh = true;
    if (settings.jacobian && mayUseCallback) {
      entries.fill(0);
      takeJacobian(WHERE, 'jacobian', settings.jacobian(x.slice(), jacobian), jacobian);
    } else this.#difference();
    if (findNonFinite(entries) >= 0) return false;
    columnNorms.fill(0);
    this.forEachEntry((_, j, value) => {
      columnNorms[j] = Math.max(columnNorms[j], Math.abs(value));
    });
    this.isSingular = !this.#solver.factor(0, 1);
    return !this.isSingular || this.#solver.factor(Math.sqrt(EPSILON) * (maxAbs(entries) || 1), 1);
  }

  #difference(): void {
    const { x, residuals, evaluate, typical, n } = this.#equations;
    const lengths = this.#lengths;
    const differences = (this.#differences ??= new DifferenceJacobian(this.jacobian, { scale: lengths }));
    for (
      let round = 0;
      differences.compute(evaluate, x, residuals, this.jacobian) && round < MAX_LENGTHENINGS;
      round++
    ) {
      const changes = this.columnNorms.fill(0);
      this.forEachEntry((i, j, value) => {
        if (value !== 0) changes[j] = Math.max(changes[j], Math.abs(value / residuals[i]));
      });
      let isSettled = true;
      for (let j = 0; j < n; j++) {
        const length = Math.max(Math.abs(x[j]), lengths[j]);
        const change = changes[j] * length * Math.sqrt(EPSILON);
        const isLost = change < RESOLVED && length < 1e6 * Math.max(Math.abs(x[j]), 1);
        if (isLost) lengths[j] = LENGTHENING * length;
        else if (change > LENGTHENING * LENGTHENING * RESOLVED)
          lengths[j] = Math.max(lengths[j] / LENGTHENING, typical[j]);
        isSettled &&= !isLost;
      }
      if (isSettled) return;
    }
  }

  /** out = −J⁻¹ · residuals */
  correction(residuals: Float64Array, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = -residuals[i];
    this.#solver.solve(out);
    for (let k = 0; k < this.#used; k++) axpy(-dot(this.#updates[k].right, out), this.#updates[k].solved, out);
  }

  /** out = Jv */
  apply(v: Float64Array, out: Float64Array): void {
    applyJacobian(this.jacobian, v, out);
    for (let k = 0; k < this.#used; k++) axpy(dot(this.#updates[k].right, v), this.#updates[k].left, out);
  }

  /** out = Jᵀv */
  applyTransposed(v: Float64Array, out: Float64Array): void {
    applyJacobianTransposed(this.jacobian, v, out);
    for (let k = 0; k < this.#used; k++) axpy(dot(this.#updates[k].left, v), this.#updates[k].right, out);
  }

  /**
   * Makes J · step equal the change from the current residuals to `next`, by the least change to J in the variables
   * weights[j] · x[j]. False if a new Jacobian is needed instead.
   */
  update(step: Float64Array, next: Float64Array, weights: Float64Array): boolean {
    const { n, residuals } = this.#equations;
    this.isFresh = false;
    if (this.#used === MAX_UPDATES || this.isSingular) return false;
    if (this.#used === this.#updates.length) {
      const vectors = createVectors(WHERE, 3 * (n <= SMALL_SYSTEM ? UPDATES_AT_ONCE : 1), n);
      for (let k = 0; k < vectors.length; k += 3) {
        this.#updates.push({ left: vectors[k], right: vectors[k + 1], solved: vectors[k + 2] });
      }
    }
    const { left, right, solved } = this.#updates[this.#used];
    this.apply(step, left);
    const largest = maxAbs(weights);
    for (let i = 0; i < n; i++) right[i] = (weights[i] / largest) * step[i] * (weights[i] / largest);
    const squares = dot(right, step);
    for (let i = 0; i < n; i++) {
      left[i] = next[i] - residuals[i] - left[i];
      right[i] /= squares;
    }
    this.correction(left, solved);
    const determinantRatio = 1 - dot(right, solved);
    if (!(Math.abs(determinantRatio) > 1e-6 && Math.abs(determinantRatio) < 1e6)) return false;
    for (let i = 0; i < n; i++) solved[i] /= -determinantRatio;
    this.#used++;
    return true;
  }
}
