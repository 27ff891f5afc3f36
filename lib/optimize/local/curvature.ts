// Second-order models of f at the current point, measured afresh: a dense one, and one that forms no matrix.
import { Matrix } from '../../core/matrix.js';
import { createVectors } from '../../core/per-variable.js';
import { axpy, dot, maxAbs } from '../../core/vector.js';
import { factorShifted, factorWithLeastShift, rowDot, solveFactored } from '../quadratic/triangular.js';
import { BoundedStep } from './bfgs.js';
import { FORWARD_STEP } from './differences.js';
import { dropBlocked } from './low-memory.js';
import type { Problem } from './problem.js';

export interface SecondOrderModel {
  /** The Cholesky factor of the Hessian, made positive definite, if there is a matrix. */
  readonly factor?: Float64Array;
  /** Whether the Hessian has, or may have, an eigenvalue that is not positive. */
  readonly isDoubtful: boolean;
  /** The least rise in f from moving one variable by its tolerance. */
  readonly finest: number;
  /** The rise in f from moving every variable by about half its digits: a gain that a stalled method may forgo. */
  readonly coarsest: number;
  /** Measures the Hessian. False if it is not finite. */
  measure(): boolean;
  /** Decides afresh which variables the bounds hold, keeping the measured Hessian. */
  review?(): boolean;
  /** Adds the given share of the diagonal to the factored Hessian, if there is one. */
  stiffen?(share: number): void;
  /** Newton's step within the bounds, for the current gradient. */
  newtonStep(out: Float64Array): void;
  /** The direction of least curvature, not normalised. */
  weakest(out: Float64Array): void;
  /** The change in f that the model expects over a step, if it can tell cheaply. */
  predict?(step: Float64Array): number;
}

const SQRT_EPSILON = Math.sqrt(Number.EPSILON);
const LEAST_SHIFT = 1e-13;

/** Scaled pivots below this are within the error of a differenced Hessian. */
const CLEARLY_DEFINITE = 1e-7;

export class DenseCurvature implements SecondOrderModel {
  /** As measured. */
  readonly hessian: Matrix;
  /** The Hessian with the pinned variables decoupled. */
  readonly reduced: Float64Array;
  readonly factor: Float64Array;
  /** The scale of each diagonal entry. */
  readonly weights: Float64Array;
  /** 1 for a free variable and 0 for a pinned one. */
  readonly free: Float64Array;
  /** The multiple of `weights` that made the Hessian definite. */
  shift = 0;
  isDoubtful = false;
  finest = 0;
  coarsest = 0;
  readonly #problem: Problem;
  readonly #bounded: BoundedStep;

  constructor(problem: Problem) {
    const { where, n } = problem;
    const [measured, reduced, factor] = createVectors(where, 3, n * n);
    this.#problem = problem;
    this.#bounded = new BoundedStep(problem);
    this.hessian = new Matrix(n, n, measured);
    this.reduced = reduced;
    this.factor = factor;
    [this.weights, this.free] = createVectors(where, 2, n);
  }

  measure(): boolean {
    return this.#problem.hessianAt(this.hessian) && this.review();
  }

  review(): boolean {
    this.reduce(this.#problem.gradient);
    return this.factorize();
  }

  /** Whether variable i is held at a bound by a force that is more than the error in x could make. */
  #isHeld(i: number, force: number): boolean {
    const problem = this.#problem;
    if (!problem.isPinned(i, force)) return false;
    let doubt = 0;
    for (let j = 0; j < problem.n; j++) doubt += Math.abs(this.hessian.get(i, j)) * problem.toleranceOf(j);
    return Math.abs(force) > doubt || problem.lower[i] === problem.upper[i];
  }

  /**
   * Fills `reduced` and `weights` from `hessian`, given the `forces` on the bounds. Where the Hessian is zero, `slopes`
   * give a variable its scale.
   */
  reduce(forces: Float64Array, slopes = this.#problem.gradient): void {
    const problem = this.#problem;
    const { n, differences } = problem;
    const { reduced, weights, free } = this;
    const h = this.hessian.data;
    const lengths = weights.map((_, i) => differences.lengthOf(i));
    for (let i = 0; i < n; i++) free[i] = this.#isHeld(i, forces[i]) ? 0 : 1;
    this.finest = Infinity;
    this.coarsest = 0;
    let largest = 0;
    for (let i = 0; i < n; i++) {
      const diagonal = Math.abs(h[i * n + i]);
      let weight = Math.max(diagonal, Math.abs(slopes[i]) / problem.sizeOf(i));
      for (let j = 0; j < n; j++) {
        reduced[i * n + j] = free[i] * free[j] * h[i * n + j];
        // The weights must cover the off-diagonal entries too, where the diagonal vanishes.
        const entry = Math.abs(reduced[i * n + j]);
        if (entry > 0)
          weight = Math.max(weight, entry * Math.min(entry / Math.abs(h[j * n + j]), lengths[j] / lengths[i]));
      }
      weights[i] = weight;
      largest = Math.max(largest, weight * lengths[i] * lengths[i]);
      if (!free[i] || diagonal === 0) continue;
      this.finest = Math.min(this.finest, (diagonal * problem.toleranceOf(i) ** 2) / 2);
      this.coarsest +=
        (diagonal * (SQRT_EPSILON * Math.min(lengths[i], problem.typical[i]) + problem.toleranceOf(i)) ** 2) / 2;
    }
    if (this.finest === Infinity) this.finest = 0;
    for (let i = 0; i < n; i++) {
      if (!(weights[i] > 1e-290)) weights[i] = Math.max((largest || 1) / (lengths[i] * lengths[i]), 1e-290);
      if (!free[i]) reduced[i * n + i] = weights[i];
    }
  }

  /** Factors `reduced`, shifted if need be. */
  factorize(): boolean {
    const { n } = this.#problem;
    const { factor, weights } = this;
    this.shift = factorWithLeastShift(this.reduced, LEAST_SHIFT, weights, factor);
    // Just past an eigenvalue the matrix is nearly singular, and Newton's step would be enormous.
    if (this.shift > CLEARLY_DEFINITE) this.stiffen(0);
    this.isDoubtful =
      this.shift > 0 || weights.some((weight, i) => factor[i * (n + 1)] ** 2 < CLEARLY_DEFINITE * weight);
    this.#problem.curvature = { hessian: this.hessian, definite: !this.isDoubtful };
    return !Number.isNaN(this.shift);
  }

  stiffen(share: number): void {
    factorShifted(this.reduced, 2 * this.shift + share, this.weights, this.factor);
  }

  newtonStep(out: Float64Array): void {
    this.#bounded.solve(this.factor, out);
  }

  weakest(out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = this.free[i] * this.#problem.inward(i);
    inverseIteration(this.factor, this.weights, this.isDoubtful ? 40 : 3, out);
  }

  predict(step: Float64Array): number {
    let change = 0;
    for (let i = 0; i < step.length; i++)
      change += step[i] * (this.#problem.gradient[i] + rowDot(this.hessian.data, i, step) / 2);
    return change;
  }
}

/** Turns `out`, given in the scaled variables, into the lowest eigenvector of the pencil (RᵀR, diag(weights)). */
export function inverseIteration(factor: Float64Array, weights: Float64Array, steps: number, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] /= Math.sqrt(weights[i]);
  for (let k = 0; k < steps; k++) {
    const size = maxAbs(out) || 1;
    for (let i = 0; i < out.length; i++) out[i] = (out[i] / size) * weights[i];
    solveFactored(factor, out);
  }
}

/** Conjugate gradients stop at this fall in the squared residual. */
const RESIDUAL_FALL = 1e-8;

/** Newton's step by conjugate gradients on differences of the gradient (Dembo and Steihaug, 1983). */
export class MatrixFreeCurvature implements SecondOrderModel {
  isDoubtful = false;
  finest = 0;
  coarsest = 0;
  readonly #problem: Problem;
  readonly #vectors: Float64Array[];
  readonly #weakest: Float64Array;
  /** The curvature along it. */
  #least = Infinity;

  constructor(problem: Problem) {
    this.#problem = problem;
    [this.#weakest, ...this.#vectors] = createVectors(problem.where, 6, problem.n);
  }

  measure(): boolean {
    return true;
  }

  newtonStep(out: Float64Array): void {
    const problem = this.#problem;
    const { n, gradient, settings } = problem;
    const [residual, , , weights] = this.#vectors;
    for (let i = 0; i < n; i++) {
      weights[i] = problem.isPinned(i, gradient[i]) ? 0 : problem.sizeOf(i) ** 2;
      this.#weakest[i] = Math.sqrt(weights[i]) * problem.inward(i);
      residual[i] = -gradient[i];
    }
    this.isDoubtful = false;
    this.#least = Infinity;
    const curvature = this.#iterate(settings.gradient ? 100 : 20, out);
    if (curvature !== undefined) this.coarsest = curvature > 0 ? (Number.EPSILON * curvature) / 2 : 0;
    this.finest = this.coarsest * (problem.rtol / SQRT_EPSILON / 100) ** 2;
    dropBlocked(problem, out);
  }

  /** Solves H · out = the residual, noting the direction of least curvature. Returns the curvature along the first. */
  #iterate(maxSteps: number, out: Float64Array): number | undefined {
    const { n } = this.#problem;
    const [residual, search, product, weights] = this.#vectors;
    out.fill(0);
    search.fill(0);
    let [first, last] = [0, Infinity];
    let firstCurvature: number | undefined;
    for (let k = 0; k < maxSteps; k++) {
      let [squares, length] = [0, 0];
      for (let i = 0; i < n; i++) squares += weights[i] * residual[i] * residual[i];
      if (!(squares > RESIDUAL_FALL * (first ||= squares))) break;
      for (let i = 0; i < n; i++) {
        search[i] = weights[i] * residual[i] + (squares / last) * search[i];
        if (weights[i] > 0) length += (search[i] * search[i]) / weights[i];
      }
      const curvature = this.#multiply(search, product) ? dot(search, product) : NaN;
      if (!(curvature / length >= this.#least)) this.#weakest.set(search);
      this.#least = Math.min(this.#least, curvature / length);
      this.isDoubtful = !(curvature > 0);
      firstCurvature ??= curvature / length;
      if (this.isDoubtful) {
        if (k === 0) axpy(1 / Math.sqrt(length), search, out);
        break;
      }
      axpy(squares / curvature, search, out);
      axpy(-squares / curvature, product, residual);
      last = squares;
    }
    return firstCurvature;
  }

  /** out = Hv. Variables with no room ahead are differenced backwards, in a second evaluation. */
  #multiply(v: Float64Array, out: Float64Array): boolean {
    const problem = this.#problem;
    const { x, gradient, differences, settings, n } = problem;
    const point = this.#vectors[4];
    let size = 0;
    for (let i = 0; i < n; i++) size = Math.max(size, Math.abs(v[i]) / differences.lengthOf(i));
    const step = (settings.gradient ? FORWARD_STEP : Math.sqrt(FORWARD_STEP)) / size;
    const slopes = new Float64Array(n);
    out.fill(0);
    for (const sign of [1, -1]) {
      let isMoved = false;
      for (let i = 0; i < n; i++) {
        const hasRoom = problem.clamp(i, x[i] + step * v[i]) === x[i] + step * v[i];
        point[i] = hasRoom === sign > 0 ? problem.clamp(i, x[i] + sign * step * v[i]) : x[i];
        isMoved ||= point[i] !== x[i];
      }
      if (!isMoved) continue;
      if (!problem.gradientAt(point, settings.gradient ? NaN : problem.valueAt(point), slopes)) return false;
      for (let i = 0; i < n; i++) out[i] += (sign * (slopes[i] - gradient[i])) / step;
    }
    return true;
  }

  weakest(out: Float64Array): void {
    // The gradient keeps any symmetry of the start, and so never points off a saddle. A patternless residual does.
    if (!this.isDoubtful) {
      const problem = this.#problem;
      const [residual] = this.#vectors;
      for (let i = 0; i < out.length; i++) residual[i] = problem.inward(i) / problem.sizeOf(i);
      this.#iterate(problem.settings.gradient ? 20 : 5, out);
    }
    out.set(this.#weakest);
  }
}
