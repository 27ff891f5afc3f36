// Iterative refinement with residuals in double-double, and the error bound that its convergence gives (Demmel et al.,
// ACM TOMS 32, 2006).
import { hypot } from '../../core/complex.js';
import { interleave, partOf } from '../../core/complex-vector.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import { widthOf } from '../../core/grid.js';
import { axpy, maxAbs } from '../../core/vector.js';
import type { Factorization } from '../factorization.js';
import { type AnyMatrix, checkNoOverflow } from '../operands.js';
import { type Extended, addStep, extend, rounded } from './extended.js';

/** What refinement needs of a square matrix, however it is stored. */
export interface RefinableMatrix {
  readonly size: number;
  readonly complex: boolean;
  /** sum += A x, in double-double. The vectors are interleaved if `complex` is set. */
  addProduct(sum: Extended, x: Extended, complex: boolean): void;
  /** |A| · moduli */
  absoluteProduct(moduli: Float64Array): Float64Array;
  factor(): Factorization<AnyMatrix>;
}

const MOST_STEPS = 200;
/** Corrections that shrink more slowly than this say nothing of the error. */
const SLOWEST_RATE = 0.8;
/** The iteration goes on until its correction is this far below the rounding of x. */
const GOAL = EPSILON / 64;
/** Double-double keeps all its digits, with room to spare, for numbers within 2 to ± this power. */
const SAFE_EXPONENT = 850;
/** An arbitrary error must shrink by this factor, which shows that no direction is left behind. */
const CONTRACTION = 2 ** -30;

/** Numbers between −1 and 1 with no pattern that a matrix would share. */
const irregular = (k: number, seed: number): number => Math.sin((k + 1) * (k + seed));

function moduliOf(x: Float64Array, complex: boolean): Float64Array {
  return complex ? partOf(x, 0).map((re, i) => hypot(re, x[2 * i + 1])) : x.map(Math.abs);
}

const leastOf = (sizes: Float64Array): number => sizes.reduce((least, size) => Math.min(least, size), Infinity);

/** Refines solutions of systems with one matrix. The vectors are interleaved if `complex` is set. */
export class Refiner {
  readonly #a: RefinableMatrix;
  readonly #factors: Factorization<AnyMatrix>;
  readonly #complex: boolean;

  constructor(a: RefinableMatrix, factors: Factorization<AnyMatrix>, complex: boolean) {
    this.#a = a;
    this.#factors = factors;
    this.#complex = complex;
  }

  /**
   * Whether refinement shrinks every error. The factors of another matrix can all but ignore some direction, and then
   * the corrections are tiny although the error is not.
   */
  isContracting(): boolean {
    const { size } = this.#a;
    const sums = this.#a.absoluteProduct(new Float64Array(size).fill(1));
    const middle = (exponentOf(leastOf(sums) || 1) + exponentOf(maxAbs(sums) || 1)) / 2;
    const unit = scaleByPowerOfTwo(1, -Math.round(middle / 2));
    const zero = new Float64Array(size * widthOf({ complex: this.#complex }));
    const error = zero.map((_, k) => unit * irregular(k, 1));
    for (let allowed = 1; allowed > CONTRACTION; allowed *= SLOWEST_RATE) {
      axpy(1, this.#solve(this.#residual(zero, extend(error))), error);
      if (maxAbs(error) <= CONTRACTION * unit) return true;
    }
    return false;
  }

  /** Overwrites the right-hand side `b` with its solution, and returns the forward and the backward error. */
  refine(where: string, b: Float64Array): [number, number] {
    if (maxAbs(b) === 0) return [0, 0];
    const first = this.#solve(b.slice());
    checkNoOverflow(where, first);
    const lift = this.#liftFor(b, first);
    if (lift > 0) b.set(b.map((entry) => scaleByPowerOfTwo(entry, lift)));
    const x = extend(lift > 0 ? this.#solve(b.slice()) : first);
    let change = Infinity;
    for (let step = 0; step < MOST_STEPS && change > GOAL; step++) {
      const correction = this.#solve(this.#residual(b, x));
      const size = maxAbs(correction) / (maxAbs(x.high) || 1);
      if (!(size <= SLOWEST_RATE * change)) break;
      addStep(x, correction);
      change = size;
    }
    const terms = this.#terms(b, x.high);
    const solution = x.high.map((entry) => scaleByPowerOfTwo(entry, -lift));
    const residual = this.#residual(b, extend(solution.map((entry) => scaleByPowerOfTwo(entry, lift))));
    const backward = maxAbs(moduliOf(residual, this.#complex).map((r, i) => (r === 0 ? 0 : r / terms[i])));
    b.set(solution);
    const unseen = this.#unseenError(terms, backward === 0) / (maxAbs(x.high) || 1);
    if (!(change <= EPSILON && unseen < 0.5)) return [Infinity, backward];
    // The rounding of x, which is coarser if it is subnormal, and the sum of all further corrections at the slowest rate.
    const underflow = Math.min(Number.MIN_VALUE / maxAbs(solution), 1);
    const seen = widthOf({ complex: this.#complex }) * (EPSILON / 2 + change / (1 - SLOWEST_RATE));
    return [seen + underflow + unseen / (1 - unseen), backward];
  }

  /** b − A x */
  #residual(b: Float64Array, x: Extended): Float64Array {
    const sum = extend(b.map((entry) => -entry));
    this.#a.addProduct(sum, x, this.#complex);
    return rounded(sum).map((entry) => -entry);
  }

  /** |A| |x| + |b| */
  #terms(b: Float64Array, x: Float64Array): Float64Array {
    const terms = this.#a.absoluteProduct(moduliOf(x, this.#complex));
    axpy(1, moduliOf(b, this.#complex), terms);
    return terms;
  }

  /** May overwrite `r`. */
  #solve(r: Float64Array): Float64Array {
    const solve = (part: Float64Array): Float64Array => this.#factors.solveColumns(part, 1, 'N');
    return this.#complex === this.#a.complex ? solve(r) : interleave(solve(partOf(r, 0)), solve(partOf(r, 1)));
  }

  /** The power of two by which to multiply b, so that residuals and corrections do not underflow. */
  #liftFor(b: Float64Array, x: Float64Array): number {
    const terms = this.#terms(b, x);
    const largest = maxAbs(x) || Number.MIN_VALUE;
    if (Math.min(leastOf(terms), largest) > 2 ** -SAFE_EXPONENT) return 0;
    return Math.max(SAFE_EXPONENT - exponentOf(Math.max(maxAbs(terms), largest)), 0);
  }

  /** The effect on x of the rounding and underflow in a residual, which no correction reveals. */
  #unseenError(terms: Float64Array, isExact: boolean): number {
    const width = widthOf({ complex: this.#complex });
    const noise = terms.map((term) => (isExact ? 0 : EPSILON * EPSILON * term) + 4 * terms.length * Number.MIN_VALUE);
    const effect = (seed: number): number =>
      maxAbs(
        this.#solve(
          new Float64Array(width * terms.length).map((_, k) => noise[Math.floor(k / width)] * irregular(k, seed)),
        ),
      );
    return effect(1) + effect(2);
  }
}
