// Preconditioned conjugate gradients (Hestenes and Stiefel, 1952). For a Hermitian matrix every scalar is real, so
// interleaved complex vectors need no complex arithmetic here.
import { type CycleEnd, KrylovSolver, type KrylovSystem, preconditioned } from './krylov.js';
import { combine, dot } from './vectors.js';

export class ConjugateGradients extends KrylovSolver {
  protected override readonly monotone = true;
  readonly #direction = this.newVector();
  readonly #image = this.newVector();

  protected cycle(system: KrylovSystem): CycleEnd {
    const { residual, correction } = this;
    const direction = this.#direction.fill(0);
    const image = this.#image;
    let squares = dot(residual, residual);
    for (let previous = Infinity, sign = 0; ;) {
      const z = preconditioned(system, residual, image);
      const rho = z === residual ? squares : dot(residual, z);
      combine(1, z, rho / previous, direction);
      system.multiply(direction, image);
      const alpha = rho / dot(direction, image);
      if (Number.isNaN(rho)) return 'not-finite';
      // A negative definite matrix is as good as a positive definite one: only a change of sign is a fault.
      sign ||= Math.sign(alpha);
      if (!(sign * alpha > 0 && sign * alpha < Infinity) || (previous < Infinity && rho / previous < 0)) {
        return image.some(Number.isNaN) ? 'not-finite' : 'indefinite';
      }
      combine(alpha, direction, 1, correction);
      combine(-alpha, image, 1, residual);
      squares = dot(residual, residual);
      const end = this.advance(system, Math.sqrt(squares));
      if (end) return end;
      previous = rho;
    }
  }
}
