// Strictly convex quadratic programs by the dual active-set method of Goldfarb and Idnani, Math. Programming 27
// (1983) 1-33. It starts at the unconstrained minimum and adds violated constraints, so it needs no feasible point.
import { hypot } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import { allocate } from '../../core/memory.js';
import { createVectors } from '../../core/per-variable.js';
import { addRow, multiplyTransposed, multiplyUpper, rotateRows, rowDot, solveUpper } from './triangular.js';

export type QuadraticStatus = 'optimal' | 'infeasible' | 'limit';

/** Violations below this share of a constraint's terms are rounding error. */
const ROUNDING = 16 * EPSILON;

/** A normal this near the span of the active ones, in units of its own rounding error, lies in it. */
const DEPENDENCE = 1024 * EPSILON;

/** A constraint that the active ones imply to this relative accuracy is redundant, not contradictory. */
const REDUNDANCY = 1e-10;

/**
 * Minimises cᵀx + ½ xᵀRᵀRx subject to lower ≤ (x, Ax) ≤ upper. Constraint k < n is the bound on x[k], and n + i is
 * row i of A. Fill `matrix`, `lower` and `upper`, then call `solve`, any number of times; nothing more is allocated.
 */
export class DualActiveSet {
  /** A, row-major. */
  readonly matrix: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly x: Float64Array;
  /** The derivative of the optimal value by each active limit; zero elsewhere. */
  readonly multipliers: Float64Array;
  /** 1 for a constraint held at its lower limit, −1 at its upper limit, and 0 otherwise. */
  readonly sides: Float64Array;
  /** For inexact data: constraint k may be missed by limitErrors[k] + normalErrors[k] · Σ |normal[j] · x[j]|. */
  readonly limitErrors: Float64Array;
  readonly normalErrors: Float64Array;
  /** The constraints that entered in the last solve, and in all. */
  iterations = 0;
  totalIterations = 0;
  /** Asked before each constraint enters. If it says no, the solve ends with 'limit'. */
  mayContinue: (() => boolean) | undefined;

  readonly #n: number;
  /** Rows that are orthonormal under the Hessian; those after the active count span the moves that the active set allows. */
  readonly #basis: Float64Array;
  /** Upper triangular: column k is the kth active normal in that basis. */
  readonly #triangle: Float64Array;
  readonly #columnNorms: Float64Array;
  /** The entering normal in the basis. */
  readonly #projection: Float64Array;
  /** The entering normal as a combination of the active ones. */
  readonly #combination: Float64Array;
  readonly #duals: Float64Array;
  readonly #work: Float64Array;
  /** How far each constraint may be violated because the active ones imply it. */
  readonly #allowances: Float64Array;
  readonly #active: number[] = [];
  #firstReach = 0;

  constructor(where: string, variables: number, rows: number) {
    this.#n = variables;
    this.matrix = allocate(where, rows * variables);
    [this.#basis, this.#triangle] = createVectors(where, 2, variables * variables);
    [this.lower, this.upper, this.multipliers, this.sides, this.limitErrors, this.normalErrors, this.#allowances] =
      createVectors(where, 7, variables + rows);
    [this.x, this.#columnNorms, this.#projection, this.#combination, this.#duals, this.#work] = createVectors(
      where,
      6,
      variables,
    );
    this.lower.fill(-Infinity);
    this.upper.fill(Infinity);
  }

  /** `factor` is R, upper triangular and row-major, and `linear` is c. Active bounds hold exactly in `x`. */
  solve(factor: Float64Array, linear: Float64Array, maxIterations = 100 + 20 * this.lower.length): QuadraticStatus {
    this.#start(factor);
    let status: QuadraticStatus | undefined;
    while (!status) {
      this.#refine(factor, linear);
      if (this.iterations === 0) this.#firstReach = this.#reach();
      const entering = this.#mostViolated();
      if (entering < 0) status = 'optimal';
      else if (this.iterations >= maxIterations || this.mayContinue?.() === false) status = 'limit';
      else {
        this.iterations++;
        this.totalIterations++;
        if (!this.#enter(entering)) status = 'infeasible';
      }
    }
    this.multipliers.fill(0);
    this.#active.forEach((k, place) => {
      if (this.#duals[place] !== 0) this.multipliers[k] = this.sides[k] * this.#duals[place];
      if (k < this.#n) this.x[k] = this.#limit(k, this.sides[k]);
    });
    for (let j = 0; j < this.#n; j++) this.x[j] = Math.min(Math.max(this.x[j], this.lower[j]), this.upper[j]);
    return status;
  }

  /** The basis starts as R⁻ᵀ. */
  #start(factor: Float64Array): void {
    const n = this.#n;
    const column = this.#work;
    this.#columnNorms.fill(0);
    for (let i = 0; i < n; i++) {
      column.fill(0);
      column[i] = 1;
      solveUpper(factor, column, i + 1);
      this.#basis.set(column, i * n);
      for (let j = 0; j <= i; j++) this.#columnNorms[j] = hypot(this.#columnNorms[j], column[j]);
    }
    this.x.fill(0);
    this.sides.fill(0);
    this.#allowances.set(this.limitErrors);
    this.#active.length = this.iterations = 0;
  }

  #limit(k: number, side: number): number {
    return side > 0 ? this.lower[k] : this.upper[k];
  }

  #valueOf(k: number): number {
    return k < this.#n ? this.x[k] : rowDot(this.matrix, k - this.#n, this.x);
  }

  /** Σ |normal[j] · weights[j]| */
  #magnitude(k: number, weights: Float64Array): number {
    const n = this.#n;
    if (k < n) return Math.abs(weights[k]);
    let sum = 0;
    for (let j = 0; j < n; j++) sum += Math.abs(this.matrix[(k - n) * n + j] * weights[j]);
    return sum;
  }

  /**
   * A Newton step to the minimum on the active set, and its multipliers. With a nearly singular Hessian the path
   * passes through huge points, whose rounding errors would otherwise stay in x.
   */
  #refine(factor: Float64Array, linear: Float64Array): void {
    const n = this.#n;
    const { x } = this;
    const size = this.#active.length;
    const gradient = this.#work;
    multiplyUpper(factor, x, gradient);
    multiplyTransposed(factor, gradient, gradient);
    for (let j = 0; j < n; j++) gradient[j] += linear[j];
    for (let i = size; i < n; i++) addRow(-rowDot(this.#basis, i, gradient), this.#basis, i, x);
    const moves = this.#projection;
    for (let i = 0; i < size; i++) {
      const k = this.#active[i];
      let residual = this.sides[k] * (this.#limit(k, this.sides[k]) - this.#valueOf(k));
      for (let l = 0; l < i; l++) residual -= this.#triangle[l * n + i] * moves[l];
      moves[i] = residual / this.#triangle[i * n + i];
    }
    for (let i = 0; i < size; i++) {
      addRow(moves[i], this.#basis, i, x);
      this.#duals[i] = rowDot(this.#basis, i, gradient) + moves[i];
    }
    solveUpper(this.#triangle, this.#duals, size);
    for (let i = 0; i < size; i++) if (this.#duals[i] < 0 && !this.#isEquality(this.#active[i])) this.#duals[i] = 0;
  }

  #isEquality(k: number): boolean {
    return this.lower[k] === this.upper[k];
  }

  /** The constraint that is farthest from holding, in the Hessian's metric, with equalities first; or −1. */
  #mostViolated(): number {
    let [chosen, farthest, isChosenEquality] = [-1, -1, false];
    for (let k = 0; k < this.lower.length; k++) {
      if (this.sides[k] !== 0) continue;
      const value = this.#valueOf(k);
      const violation = Math.max(this.lower[k] - value, value - this.upper[k]);
      if (!(violation > this.#allowances[k])) continue;
      if (violation <= this.#allowances[k] + (ROUNDING + this.normalErrors[k]) * this.#magnitude(k, this.x)) continue;
      const distance = violation / this.#magnitude(k, this.#columnNorms);
      const isEquality = this.#isEquality(k);
      if (isEquality === isChosenEquality ? distance > farthest : isEquality) {
        [chosen, farthest, isChosenEquality] = [k, distance, isEquality];
      }
    }
    return chosen;
  }

  /** Moves until constraint k holds, dropping those whose multipliers reach zero. False if it cannot hold. */
  #enter(k: number): boolean {
    const n = this.#n;
    const side = this.#valueOf(k) < this.lower[k] ? 1 : -1;
    const [projection, combination, duals] = [this.#projection, this.#combination, this.#duals];
    const noise = DEPENDENCE * this.#magnitude(k, this.#columnNorms);
    for (;;) {
      const size = this.#active.length;
      let free = 0;
      for (let i = 0; i < n; i++) {
        projection[i] = side * (k < n ? this.#basis[i * n + k] : this.#rowProduct(i, k - n));
        if (i >= size) free = hypot(free, projection[i]);
      }
      combination.set(projection);
      solveUpper(this.#triangle, combination, size);
      const violation = side * (this.#limit(k, side) - this.#valueOf(k));
      const isDependent = !(free > noise);
      if (isDependent && this.#isImplied(k, violation)) return true;

      const leaving = this.#firstToLeave(noise);
      if (isDependent && leaving < 0) return false;
      const full = isDependent ? Infinity : violation / free / free;
      const length = Math.min(full, leaving < 0 ? Infinity : duals[leaving] / combination[leaving]);
      if (!isDependent) for (let i = size; i < n; i++) addRow(length * projection[i], this.#basis, i, this.x);
      for (let i = 0; i < size; i++) duals[i] -= length * combination[i];
      if (!(length < full) && !isDependent) break;
      this.#drop(leaving);
    }
    this.#add(k, side);
    return true;
  }

  #rowProduct(basisRow: number, matrixRow: number): number {
    const n = this.#n;
    let sum = 0;
    for (let j = 0; j < n; j++) sum += this.#basis[basisRow * n + j] * this.matrix[matrixRow * n + j];
    return sum;
  }

  #isImplied(k: number, violation: number): boolean {
    let terms = this.#magnitude(k, this.x);
    this.#active.forEach((other, i) => (terms += Math.abs(this.#combination[i]) * this.#magnitude(other, this.x)));
    // Where the terms themselves vanish, what is left is the rounding of the larger entries of x.
    const reach = Math.max(this.#reach(), DEPENDENCE * this.#firstReach);
    if (violation > REDUNDANCY * terms + ROUNDING * reach * this.#magnitude(k, this.#columnNorms)) return false;
    this.#allowances[k] = 2 * violation;
    return true;
  }

  /** The size of x in the Hessian's metric. */
  #reach(): number {
    let reach = 0;
    for (let j = 0; j < this.#n; j++) reach = Math.max(reach, Math.abs(this.x[j]) / this.#columnNorms[j]);
    return reach;
  }

  #firstToLeave(noise: number): number {
    let [leaving, shortest] = [-1, Infinity];
    for (let i = 0; i < this.#active.length; i++) {
      const k = this.#active[i];
      const rate = this.#combination[i];
      if (this.#isEquality(k) || !(rate * this.#magnitude(k, this.#columnNorms) > noise)) continue;
      if (this.#duals[i] / rate < shortest) [leaving, shortest] = [i, this.#duals[i] / rate];
    }
    return leaving;
  }

  #add(k: number, side: number): void {
    const n = this.#n;
    const size = this.#active.length;
    const projection = this.#projection;
    for (let i = n - 2; i >= size; i--) {
      if (projection[i + 1] === 0) continue;
      const length = hypot(projection[i], projection[i + 1]);
      rotateRows(this.#basis, n, i, 0, projection[i] / length, projection[i + 1] / length);
      projection[i] = length;
    }
    for (let i = 0; i <= size; i++) this.#triangle[i * n + size] = projection[i];
    this.#active.push(k);
    this.sides[k] = side;
  }

  #drop(place: number): void {
    const n = this.#n;
    const triangle = this.#triangle;
    const size = this.#active.length;
    this.sides[this.#active.splice(place, 1)[0]] = 0;
    this.#duals.copyWithin(place, place + 1, size);
    for (let i = 0; i < size; i++) triangle.copyWithin(i * n + place, i * n + place + 1, i * n + size);
    for (let i = place; i < size - 1; i++) {
      const length = hypot(triangle[i * n + i], triangle[(i + 1) * n + i]);
      const cos = triangle[i * n + i] / length;
      const sin = triangle[(i + 1) * n + i] / length;
      rotateRows(triangle, n, i, i, cos, sin);
      rotateRows(this.#basis, n, i, 0, cos, sin);
    }
  }
}
