// Preconditioned conjugate gradients (Hestenes and Stiefel, 1952). For a Hermitian matrix every scalar is real, so
// interleaved complex vectors need no complex arithmetic here.
import { dot } from '../../core/vector.js';
import { type CycleEnd, KrylovSolver, type KrylovSystem, preconditioned } from './krylov.js';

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
      turn(direction, rho / previous, z);
      system.multiply(direction, image);
      const alpha = rho / dot(direction, image);
      if (Number.isNaN(rho)) return 'not-finite';
      // A negative definite matrix is as good as a positive definite one: only a change of sign is a fault.
      sign ||= Math.sign(alpha);
      if (!(sign * alpha > 0 && sign * alpha < Infinity) || (previous < Infinity && rho / previous < 0)) {
        return image.some(Number.isNaN) ? 'not-finite' : 'indefinite';
      }
      squares = step(alpha, direction, image, correction, residual);
      const end = this.advance(system, Math.sqrt(squares));
      if (end) return end;
      previous = rho;
    }
  }
}

function turn(direction: Float64Array, beta: number, z: Float64Array): void {
  for (let i = 0; i < z.length; i++) direction[i] = z[i] + beta * direction[i];
}

/** Moves along `direction`, and returns the squared norm of the new residual. */
function step(alpha: number, direction: Float64Array, image: Float64Array, x: Float64Array, r: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    x[i] += alpha * direction[i];
    const entry = (r[i] -= alpha * image[i]);
    squares += entry * entry;
  }
  return squares;
}
