// Restarted GMRES (Saad and Schultz, SIAM J. Sci. Stat. Comput. 7, 1986) with modified Gram–Schmidt. It is
// preconditioned on the right, so the residual that it minimises is the true one.
import { hypot } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import { allocate, checkMemory } from '../../core/memory.js';
import { type CycleEnd, KrylovSolver, type KrylovSystem, preconditioned } from './krylov.js';
import { norm2 } from './vectors.js';

export class Gmres extends KrylovSolver {
  readonly #basis: Float64Array[];
  readonly #scratch = this.newVector();
  // The small arrays are complex whatever the field: they cost little, and spare a second copy of the method.
  /** The columns of the Hessenberg matrix, rotated to triangular form. */
  readonly #columns: Float64Array[];
  /** Rotation k is [c̄ s; −s c], stored as Re c, Im c, s. */
  readonly #rotations: Float64Array;
  readonly #rightSide: Float64Array;

  constructor(where: string, size: number, complex: boolean, restart: number) {
    super(where, size, complex);
    checkMemory(where, 8 * restart * (this.residual.length + restart));
    this.#basis = [this.residual, ...Array.from({ length: restart }, () => this.newVector())];
    this.#columns = Array.from({ length: restart }, (_, k) => allocate(where, 2 * k + 4));
    this.#rotations = new Float64Array(3 * restart);
    this.#rightSide = new Float64Array(2 * restart + 2);
  }

  protected cycle(system: KrylovSystem): CycleEnd {
    const rightSide = this.#rightSide.fill(0);
    rightSide[0] = 1;
    let end: CycleEnd | undefined;
    let k = 0;
    while (!end && k < this.#columns.length) {
      const column = this.#columns[k];
      this.#extendBasis(system, k);
      const length = norm2(column);
      if (!Number.isFinite(length)) return 'not-finite';
      for (let i = 0; i < k; i++) this.#rotate(i, column);
      const radius = hypot(hypot(column[2 * k], column[2 * k + 1]), column[2 * k + 2]);
      if (radius <= EPSILON * length) end = 'breakdown';
      else {
        for (let part = 0; part < 3; part++) this.#rotations[3 * k + part] = column[2 * k + part] / radius;
        column[2 * k] = radius;
        this.#rotate(k++, rightSide);
        end = this.advance(system, hypot(rightSide[2 * k], rightSide[2 * k + 1]));
      }
    }
    this.#combine(system, k);
    return end ?? 'full';
  }

  /** Arnoldi's step: basis vector k + 1, and column k. */
  #extendBasis(system: KrylovSystem, k: number): void {
    const { field } = this;
    const basis = this.#basis;
    const column = this.#columns[k];
    const next = basis[k + 1];
    system.multiply(preconditioned(system, basis[k], this.#scratch), next);
    for (let i = 0; i <= k; i++) {
      field.dot(basis[i], next);
      field.axpy(-(column[2 * i] = field.re), -(column[2 * i + 1] = field.im), basis[i], next);
    }
    const length = (column[2 * k + 2] = norm2(next));
    column[2 * k + 3] = 0;
    if (length > 0) for (let i = 0; i < next.length; i++) next[i] /= length;
  }

  #rotate(k: number, x: Float64Array): void {
    const cRe = this.#rotations[3 * k];
    const cIm = this.#rotations[3 * k + 1];
    const s = this.#rotations[3 * k + 2];
    const topRe = x[2 * k];
    const topIm = x[2 * k + 1];
    const bottomRe = x[2 * k + 2];
    const bottomIm = x[2 * k + 3];
    x[2 * k] = cRe * topRe + cIm * topIm + s * bottomRe;
    x[2 * k + 1] = cRe * topIm - cIm * topRe + s * bottomIm;
    x[2 * k + 2] = cRe * bottomRe - cIm * bottomIm - s * topRe;
    x[2 * k + 3] = cRe * bottomIm + cIm * bottomRe - s * topIm;
  }

  /** Solves the triangular system, and turns that combination of the basis into the correction. */
  #combine(system: KrylovSystem, count: number): void {
    const y = this.#rightSide;
    const sum = system.precondition ? this.#scratch.fill(0) : this.correction;
    for (let k = count - 1; k >= 0; k--) {
      const column = this.#columns[k];
      const re = y[2 * k] / column[2 * k];
      const im = y[2 * k + 1] / column[2 * k];
      for (let i = 0; i < 2 * k; i += 2) {
        y[i] -= re * column[i] - im * column[i + 1];
        y[i + 1] -= re * column[i + 1] + im * column[i];
      }
      this.field.axpy(re, im, this.#basis[k], sum);
    }
    system.precondition?.(sum, this.correction);
  }
}
