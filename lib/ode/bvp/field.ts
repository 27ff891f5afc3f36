// The right-hand side of a boundary-value problem as a function of one vector, y followed by the parameters.
import { takeMatrix } from '../../core/callback.js';
import { Matrix } from '../../core/matrix.js';
import { findNonFinite } from '../../core/vector-input.js';
import { DifferenceJacobian } from '../../differentiate/difference-jacobian.js';
import { DenseLu } from '../../linalg/kernels/lu.js';
import { takeResult } from '../methods/system.js';
import type { Session } from './equations.js';
import type { BvpFunction, BvpOptions } from './types.js';

export class Field {
  /** The derivatives of f by y and by the parameters, after `linearize`. */
  readonly jacobian: Matrix;
  readonly #session: Session;
  readonly #f: BvpFunction;
  readonly #given: BvpOptions['jacobian'];
  readonly #mass: { fill: NonNullable<BvpOptions['mass']>; lu: DenseLu; matrix: Matrix } | undefined;
  readonly #differences: DifferenceJacobian;
  readonly #value: Float64Array;
  /** The copies that callbacks receive. */
  readonly #y: Float64Array;
  readonly #p: Float64Array;
  #x = NaN;
  readonly #atX = (point: Float64Array, out: Float64Array): void => this.evaluate(this.#x, point, out);

  constructor(
    session: Session,
    equations: number,
    f: BvpFunction,
    { jacobian, mass }: Pick<BvpOptions, 'jacobian' | 'mass'> = {},
  ) {
    this.#session = session;
    this.#f = f;
    this.#given = jacobian;
    if (mass) {
      const lu = new DenseLu(equations);
      this.#mass = { fill: mass, lu, matrix: new Matrix(equations, equations, lu.data) };
    }
    this.#y = new Float64Array(session.states);
    this.#p = new Float64Array(session.parameters.length);
    this.#value = new Float64Array(equations);
    this.jacobian = new Matrix(equations, this.#y.length + this.#p.length);
    this.#differences = new DifferenceJacobian(this.jacobian, { scale: session.scales.typical });
  }

  evaluate(x: number, point: Float64Array, out: Float64Array): void {
    const session = this.#session;
    const f = this.#f;
    this.#split(point);
    for (let e = 0; e < out.length; e++) out[e] = 0;
    session.evaluations++;
    takeResult(session.where, 'f', f, 3, f(x, this.#y, out, this.#p, session.s), out);
    if (!this.#mass) return;
    const { fill, lu, matrix } = this.#mass;
    this.#split(point);
    matrix.data.fill(0);
    takeMatrix(session.where, 'mass', fill(x, this.#y, matrix, this.#p, session.s), matrix);
    if (lu.factor()) lu.solve(out);
    else out.fill(NaN);
  }

  /** False if f or its derivatives are not finite. */
  linearize(x: number, point: Float64Array): boolean {
    const { jacobian } = this;
    const given = this.#given;
    this.evaluate((this.#x = x), point, this.#value);
    if (findNonFinite(this.#value) >= 0) return false;
    if (!given) return this.#differences.compute(this.#atX, point, this.#value, jacobian);
    this.#split(point);
    jacobian.data.fill(0);
    takeMatrix(this.#session.where, 'jacobian', given(x, this.#y, jacobian, this.#p, this.#session.s), jacobian);
    return findNonFinite(jacobian.data) < 0;
  }

  #split(point: Float64Array): void {
    const y = this.#y;
    const p = this.#p;
    for (let j = 0; j < y.length; j++) y[j] = point[j];
    for (let j = 0; j < p.length; j++) p[j] = point[y.length + j];
  }
}
