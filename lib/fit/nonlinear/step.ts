// The Levenberg-Marquardt step: the least-squares step of the linear model within a trust region and the constraints
// (Moré, The Levenberg-Marquardt algorithm: implementation and theory, 1978).
import { createVectors } from '../../core/per-variable.js';
import { norm2 } from '../../core/vector.js';
import { matmul } from '../../linalg/matmul.js';
import { multiplyTransposed, multiplyUpper, solveTransposed, solveUpper } from '../../optimize/quadratic/triangular.js';
import type { Region } from '../kernels/region.js';
import { Spectrum } from '../kernels/spectrum.js';
import { type Triangle, dampTriangle } from '../kernels/triangle.js';

const MAX_SEARCHES = 40;

/** A step within this fraction of the trust radius is near enough. */
const RADIUS_SLACK = 0.1;

/** A pivot within this factor of its column's error calls for the SVD. */
const SUSPECT_PIVOT = 1000;

/** The active-set method needs a regular triangle: this damping gives one at columns of unit length. */
const CONSTRAINED_DAMPING = 1e-8;

/** Steps z in the scaled parameters, with the residuals scaled to unit length so that nothing overflows. */
export class StepFinder {
  readonly z: Float64Array;
  /** The fraction of the sum of squares that the last step should remove, and half its slope at the start. */
  gain = 0;
  slope = 0;
  length = 0;
  readonly #region: Region;
  readonly #r: Float64Array;
  readonly #damped: Float64Array;
  readonly #c: Float64Array;
  readonly #right: Float64Array;
  readonly #work: Float64Array;
  #leastDamping = 0;
  #lambda = 0;

  constructor(where: string, region: Region) {
    this.#region = region;
    [this.#r, this.#damped] = createVectors(where, 2, region.size * region.size);
    [this.z, this.#c, this.#right, this.#work] = createVectors(where, 4, region.size);
  }

  /** Takes a new linear model. The parameters change by z / scale, and `norm` is the length of the residuals. */
  load(triangle: Triangle, resolution: Float64Array, scale: Float64Array, norm: number): void {
    const { size, r, norms } = triangle;
    const region = this.#region;
    let { c } = triangle;
    let damping = region.program ? CONSTRAINED_DAMPING : 0;
    if (resolution.some((error, j) => r[j * size + j] <= SUSPECT_PIVOT * error && region.lower[j] < region.upper[j])) {
      // Error in the Jacobian would otherwise drive long steps in directions that the data do not see.
      const { range } = new Spectrum(triangle, resolution, region, []);
      c = matmul(range, matmul(range, c, { transposeA: true }));
      damping ||= CONSTRAINED_DAMPING * CONSTRAINED_DAMPING;
    }
    let shortest = Infinity;
    for (let j = 0; j < size; j++) {
      for (let i = 0; i <= j; i++) this.#r[i * size + j] = r[i * size + j] / norm / scale[j];
      this.#c[j] = -c[j] / norm;
      if (norms[j] > 0) shortest = Math.min(shortest, norms[j] / norm / scale[j]);
    }
    this.#leastDamping = damping * (shortest > 1e-100 && shortest < Infinity ? shortest : 1e-100);
  }

  /** The step with damping λ‖z‖²; 0 gives that of Gauss and Newton. Its length is NaN if it cannot be found. */
  solve(lambda: number): void {
    const { z } = this;
    const [damped, right, work] = [this.#damped, this.#right, this.#work];
    damped.set(this.#r);
    right.set(this.#c);
    const damping = Math.max(Math.sqrt(lambda), this.#leastDamping);
    if (damping > 0) dampTriangle(damped, right, damping, work);
    if (!this.#region.program) {
      z.set(right);
      solveUpper(damped, z);
    } else if (this.#region.solve(damped, right, z) !== 'optimal') z.fill(NaN);
    multiplyUpper(this.#r, z, work);
    this.slope = this.gain = 0;
    for (let j = 0; j < z.length; j++) {
      this.slope += work[j] * this.#c[j];
      this.gain += work[j] * (2 * this.#c[j] - work[j]);
    }
    this.length = norm2(z);
  }

  /** A step of about the given length, which the undamped step must exceed. */
  solveWithin(radius: number): void {
    const work = this.#work;
    multiplyTransposed(this.#r, this.#c, work);
    let low = 0;
    let high = norm2(work) / radius;
    let lambda = this.#lambda;
    for (let count = 0; count < MAX_SEARCHES; count++) {
      if (!(lambda > low && lambda < high)) lambda = low > 0 ? Math.sqrt(low) * Math.sqrt(high) : high / 1000;
      this.solve((this.#lambda = lambda));
      const { length, z } = this;
      if (Math.abs(length - radius) <= RADIUS_SLACK * radius) return;
      if (length < radius) high = lambda;
      else low = lambda;
      // Newton's method on 1/‖z‖, which is nearly linear in λ. With active constraints, bisection alone is safe.
      if (this.#region.program?.sides.some((side) => side !== 0)) continue;
      for (let j = 0; j < z.length; j++) work[j] = z[j] / length;
      solveTransposed(this.#damped, work);
      const rate = norm2(work);
      lambda += (length - radius) / radius / rate / rate;
    }
    this.solve(high);
  }
}
