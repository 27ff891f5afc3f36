// Implicit systems F(t, y, y′) = 0 and their linear algebra. M·y′ = f(t, y) is the case F = M·y′ − f, so the stiff
// methods see one interface: residuals, and solves with α·∂F/∂y′ + ∂F/∂y in dense, banded or sparse form.
import type { VectorReturn } from '../../core/callback.js';
import { EPSILON } from '../../core/float.js';
import { Matrix } from '../../core/matrix.js';
import { findNonFinite } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { DifferenceJacobian } from '../../differentiate/difference-jacobian.js';
import {
  type Jacobian,
  type JacobianReturn,
  type Structure,
  applyJacobian,
  createJacobian,
  entriesOf,
  takeJacobian,
} from '../../sparse/newton/jacobian.js';
import { ComplexNewtonSolver, NewtonSolver } from '../../sparse/newton/solver.js';
import { Counters, type ExplicitSystem, type System, copy, takeResult, vectors } from '../methods/system.js';

/** Fills `out`, which starts at zero, with ∂f/∂y. */
export type OdeJacobian = (t: number, y: Float64Array, out: Jacobian) => JacobianReturn;

/** F(t, y, y′) of a differential-algebraic system. It fills `out`, which starts at zero, or returns an array. */
export type DaeResidual = (t: number, y: Float64Array, yp: Float64Array, out: Float64Array) => VectorReturn;

/** Fills `byY` with ∂F/∂y and `byYp` with ∂F/∂y′. Both start at zero. */
export type DaeJacobian = (t: number, y: Float64Array, yp: Float64Array, byY: Jacobian, byYp: Jacobian) => unknown;

/** A component near zero is differenced as if its size were this many times its tolerance. */
const SIZE_PER_TOLERANCE = 1e3;

/** As a fraction of the largest component, the size whose difference step stands 10⁴ times clear of its rounding. */
const VISIBLE_SIZE = 1e4 * Math.sqrt(EPSILON);

/** Σⱼ |aᵢⱼ·vⱼ|, where v is all ones if left out. */
export function rowMagnitude(a: Jacobian, i: number, v?: Float64Array): number {
  const entries = entriesOf(a);
  const isDense = a instanceof Matrix;
  const from = isDense ? i * a.cols : a.rowStarts[i];
  const to = isDense ? from + a.cols : a.rowStarts[i + 1];
  let sum = 0;
  for (let k = from; k < to; k++) sum += Math.abs(entries[k] * (v ? v[isDense ? k - from : a.columnIndices[k]] : 1));
  return sum;
}

export abstract class ImplicitSystem implements System {
  readonly where: string;
  readonly size: number;
  readonly counters: Counters;
  /** ∂F/∂y times `sign`. */
  readonly jacobian: Jacobian;
  /** ∂F/∂y′, or undefined for the identity. */
  readonly mass: Jacobian | undefined;
  /** No component is differenced as if it were smaller than this. */
  leastSize = 0;
  /** The size on which the difference step in each component is based. */
  protected readonly scale: Float64Array;
  protected time = NaN;
  readonly #sign: number;
  readonly #real: NewtonSolver;
  #complex: ComplexNewtonSolver | undefined;

  constructor({ where, size, counters }: System, jacobian: Jacobian, sign: number, mass: Jacobian | undefined) {
    this.where = where;
    this.size = size;
    this.counters = counters;
    this.jacobian = jacobian;
    this.mass = mass;
    this.scale = new Float64Array(size);
    this.#sign = sign;
    this.#real = new NewtonSolver(where, jacobian, mass);
  }

  /** out = F(t, y, y′). The vectors `y` and `yp` are left alone. */
  abstract residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void;

  /** Updates the partial derivatives, for steps of about h and the given tolerances. False if they are not finite. */
  linearize(t: number, y: Float64Array, yp: Float64Array, h: number, weights: Float64Array): boolean {
    const largest = maxAbs(y);
    for (let j = 0; j < y.length; j++) {
      // A step far above a small component spoils its derivative; one far below the others is lost in their sum.
      const visible = Math.min(VISIBLE_SIZE * largest, weights[j] / Math.sqrt(EPSILON));
      const least = Math.max(Math.min(SIZE_PER_TOLERANCE * weights[j], Math.max(largest, 1)), visible, this.leastSize);
      this.scale[j] = Math.max(Math.abs(h * yp[j]), least);
    }
    this.time = t;
    this.counters.jacobians++;
    return this.differentiate(y, yp, h);
  }

  /** Factors α·∂F/∂y′ + ∂F/∂y. False if it is singular. */
  factor(alpha: number): boolean {
    this.counters.factorizations++;
    return this.#real.factor(alpha, this.#sign);
  }

  factorComplex(alphaRe: number, alphaIm: number): boolean {
    this.counters.factorizations++;
    this.#complex ??= new ComplexNewtonSolver(this.where, this.jacobian, this.mass);
    return this.#complex.factor(alphaRe, alphaIm, this.#sign);
  }

  solve(b: Float64Array): void {
    this.#real.solve(b);
  }

  solveComplex(b: Float64Array): void {
    this.#complex?.solve(b);
  }

  /** out = ∂F/∂y′ · v */
  applyMass(v: Float64Array, out: Float64Array): void {
    if (this.mass) applyJacobian(this.mass, v, out);
    else copy(v, out);
  }

  /** Frees native factors now instead of at the next garbage collection. */
  dispose(): void {
    this.#real.dispose();
    this.#complex?.dispose();
  }

  protected abstract differentiate(y: Float64Array, yp: Float64Array, h: number): boolean;
}

/** M·y′ = f(t, y) with a constant M. */
export class StiffSystem extends ImplicitSystem {
  readonly explicit: ExplicitSystem;
  readonly #given: OdeJacobian | undefined;
  #differences: DifferenceJacobian | undefined;
  readonly #value: Float64Array;
  readonly #field = (y: Float64Array, out: Float64Array): void => this.explicit.consume(this.time, y, out);

  constructor(explicit: ExplicitSystem, structure: Structure, jacobian?: OdeJacobian, mass?: Jacobian) {
    super(explicit, createJacobian(explicit.where, explicit.size, explicit.size, structure), -1, mass);
    this.explicit = explicit;
    this.#given = jacobian;
    this.#value = new Float64Array(this.size);
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    this.explicit.evaluate(t, y, out);
    let left = yp;
    if (this.mass) applyJacobian(this.mass, yp, (left = this.#value));
    for (let i = 0; i < out.length; i++) out[i] = left[i] - out[i];
  }

  protected differentiate(y: Float64Array): boolean {
    const { jacobian, time } = this;
    const given = this.#given;
    if (given) {
      copy(y, this.#value);
      entriesOf(jacobian).fill(0);
      takeJacobian(this.where, 'jacobian', given(time, this.#value, jacobian), jacobian);
      return findNonFinite(entriesOf(jacobian)) < 0;
    }
    this.explicit.evaluate(time, y, this.#value);
    if (findNonFinite(this.#value) >= 0) return false;
    this.#differences ??= new DifferenceJacobian(jacobian, { scale: this.scale });
    return this.#differences.compute(this.#field, y, this.#value, jacobian);
  }
}

/** A general F(t, y, y′) = 0. `structure` must cover both partial derivatives. */
export class DaeSystem extends ImplicitSystem {
  declare readonly mass: Jacobian;
  readonly #residual: DaeResidual;
  readonly #given: DaeJacobian | undefined;
  #differences: DifferenceJacobian | undefined;
  /** The point of linearisation, the residual there, and the copies that callbacks receive. */
  readonly #y: Float64Array;
  readonly #yp: Float64Array;
  readonly #value: Float64Array;
  readonly #yCopy: Float64Array;
  readonly #ypCopy: Float64Array;
  readonly #alongY = (y: Float64Array, out: Float64Array): void => this.residual(this.time, y, this.#yp, out);
  readonly #alongYp = (yp: Float64Array, out: Float64Array): void => this.residual(this.time, this.#y, yp, out);

  constructor(
    where: string,
    size: number,
    residual: DaeResidual,
    structure: Structure,
    jacobian?: DaeJacobian,
    counters = new Counters(),
  ) {
    const create = (): Jacobian => createJacobian(where, size, size, structure);
    super({ where, size, counters }, create(), 1, create());
    this.#residual = residual;
    this.#given = jacobian;
    [this.#y, this.#yp, this.#value, this.#yCopy, this.#ypCopy] = vectors(where, 5, size);
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const residual = this.#residual;
    const yCopy = this.#yCopy;
    const ypCopy = this.#ypCopy;
    for (let i = 0; i < out.length; i++) {
      yCopy[i] = y[i];
      ypCopy[i] = yp[i];
      out[i] = 0;
    }
    this.counters.evaluations++;
    takeResult(this.where, 'residual', residual, 4, residual(t, yCopy, ypCopy, out), out);
  }

  protected differentiate(y: Float64Array, yp: Float64Array, h: number): boolean {
    const { jacobian, mass, scale, time } = this;
    const given = this.#given;
    copy(y, this.#y);
    copy(yp, this.#yp);
    if (given) {
      entriesOf(jacobian).fill(0);
      entriesOf(mass).fill(0);
      given(time, this.#y, this.#yp, jacobian, mass);
      return findNonFinite(entriesOf(jacobian)) < 0 && findNonFinite(entriesOf(mass)) < 0;
    }
    this.residual(time, y, yp, this.#value);
    if (findNonFinite(this.#value) >= 0) return false;
    const differences = (this.#differences ??= new DifferenceJacobian(jacobian, { scale }));
    if (!differences.compute(this.#alongY, y, this.#value, jacobian)) return false;
    // A change of δ in y changes y′ by about δ/h, so both matrices carry like errors into their sum.
    for (let j = 0; j < scale.length; j++) scale[j] = Math.max(scale[j], Math.abs(y[j])) / Math.abs(h);
    return differences.compute(this.#alongYp, yp, this.#value, mass);
  }
}
