// Bi-CGSTAB (van der Vorst, SIAM J. Sci. Stat. Comput. 13, 1992), preconditioned on the right.
import { hypot } from '../../core/complex.js';
import { EPSILON } from '../../core/float.js';
import { fillIrregular } from './field.js';
import { type CycleEnd, KrylovSolver, type KrylovSystem, preconditioned } from './krylov.js';
import { norm2 } from './vectors.js';

/** A smaller cosine between the residual and its image is raised to this (Sleijpen and van der Vorst, 1995). */
const LEAST_COSINE = 0.05;
/** A cosine with the shadow residual below this is a breakdown. */
const BREAKDOWN = EPSILON * EPSILON;

export class Bicgstab extends KrylovSolver {
  readonly #shadow = this.newVector();
  readonly #direction = this.newVector();
  readonly #image = this.newVector();
  readonly #second = this.newVector();
  readonly #scratch = this.newVector();

  protected cycle(system: KrylovSystem, afterBreakdown: boolean): CycleEnd {
    const { field, residual, correction } = this;
    const shadow = this.#shadow;
    const direction = this.#direction;
    const image = this.#image;
    const second = this.#second;
    if (afterBreakdown) fillIrregular(shadow, this.iterations + 1);
    else shadow.set(residual);
    direction.set(residual);
    field.dot(shadow, residual);
    for (let rhoRe = field.re, rhoIm = field.im; ;) {
      const searched = preconditioned(system, direction, this.#scratch);
      system.multiply(searched, image);
      field.dot(shadow, image);
      const { re: sigmaRe, im: sigmaIm } = field;
      if (Number.isNaN(sigmaRe)) return 'not-finite';
      if (!(hypot(sigmaRe, sigmaIm) > BREAKDOWN * norm2(image))) return 'breakdown';
      field.re = rhoRe;
      field.im = rhoIm;
      field.divideBy(sigmaRe, sigmaIm);
      field.axpy(field.re, field.im, searched, correction);
      field.axpy(-field.re, -field.im, image, residual);
      const halfway = norm2(residual);
      if (this.isSmall(halfway)) return this.advance(system, halfway) ?? 'converged';

      const smoothed = preconditioned(system, residual, this.#scratch);
      system.multiply(smoothed, second);
      if (!this.#findOmega(halfway)) return this.advance(system, halfway) ?? 'breakdown';
      const { re: omegaRe, im: omegaIm } = field;
      field.axpy(omegaRe, omegaIm, smoothed, correction);
      field.axpy(-omegaRe, -omegaIm, second, residual);
      const norm = norm2(residual);
      const end = this.advance(system, norm);
      if (end) return end;

      field.dot(shadow, residual);
      rhoRe = field.re;
      rhoIm = field.im;
      if (!(hypot(rhoRe, rhoIm) > BREAKDOWN * norm)) return 'breakdown';
      // β = ρ/(σω), and the new direction is r + β(p − ωv).
      field.divideBy(sigmaRe, sigmaIm);
      field.divideBy(omegaRe, omegaIm);
      field.axpy(-omegaRe, -omegaIm, image, direction);
      second.set(residual);
      field.axpy(field.re, field.im, direction, second);
      direction.set(second);
    }
  }

  /** Leaves in the field the step that most reduces the residual, kept away from zero. False if there is none. */
  #findOmega(residualNorm: number): boolean {
    const { field } = this;
    const length = norm2(this.#second);
    if (!(length > 0 && length < Infinity)) return false;
    field.dot(this.#second, this.residual);
    field.divideBy(length, 0);
    const projection = hypot(field.re, field.im);
    if (projection === 0) field.re = LEAST_COSINE * residualNorm;
    else if (projection < LEAST_COSINE * residualNorm) field.divideBy(projection / (LEAST_COSINE * residualNorm), 0);
    field.divideBy(length, 0);
    return true;
  }
}
