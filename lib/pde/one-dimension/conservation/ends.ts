// An end of a conservation law whose conditions are residuals.
import { DifferenceJacobian } from '../../../differentiate/difference-jacobian.js';
import { Matrix } from '../../../core/matrix.js';
import { maxAbs } from '../../../core/vector.js';
import { NewtonSolver } from '../../../sparse/newton/solver.js';
import { type Calls, cleared, readRange, scratch, writeRange } from '../lines/calls.js';
import type { Space } from '../lines/space.js';
import type { ConservationBoundary, Neighbors } from './model.js';

const MOST_ITERATIONS = 30;
/** Newton's iteration ends at a change this small beside the state; the error is then about its square. */
const SETTLED = 1e-9;

export class ResidualEnd {
  /** Where the end's unknowns and rows start. */
  readonly start: number;
  readonly #name: string;
  readonly #x: number;
  readonly #inward: number;
  readonly #boundary: ConservationBoundary;
  readonly #calls: Calls;
  readonly #near: Neighbors;
  readonly #places: Float64Array;
  readonly #u: Float64Array;
  readonly #guess: Float64Array;
  readonly #residuals: Float64Array;
  readonly #scale: Float64Array;
  readonly #jacobian: Matrix;
  readonly #differences: DifferenceJacobian;
  readonly #solver: NewtonSolver;
  #state: Float64Array = new Float64Array(0);

  constructor(side: number, boundary: ConservationBoundary, neighbors: number, space: Space, calls: Calls) {
    const { mesh, components } = space;
    const node = side * (mesh.length - 1);
    const direction = 1 - 2 * side;
    this.start = node * components;
    this.#name = side === 0 ? 'left' : 'right';
    this.#x = mesh[node];
    this.#inward = direction * components;
    this.#boundary = boundary;
    this.#calls = calls;
    this.#places = new Float64Array(neighbors).map((_, p) => mesh[node + direction * (p + 1)]);
    this.#near = Object.freeze(Object.assign(scratch(neighbors, components), { x: this.#places.slice() }));
    [this.#u, this.#guess, this.#residuals, this.#scale] = scratch(4, components);
    this.#jacobian = new Matrix(components, components);
    this.#differences = new DifferenceJacobian(this.#jacobian, { scale: this.#scale });
    this.#solver = new NewtonSolver(calls.where, this.#jacobian);
  }

  validate(y: Float64Array): void {
    this.#state = y;
    this.#calls.checkResiduals(this.#name, this.#u.length, (out) => this.#call(readRange(y, this.start, this.#u), out));
  }

  /** Fills the end's rows of `out`. */
  residual(y: Float64Array, out: Float64Array): void {
    this.#state = y;
    this.#evaluate(readRange(y, this.start, this.#u), this.#residuals);
    writeRange(this.#residuals, out, this.start);
  }

  /** Solves the conditions for the end's values in y, which become NaN if there is no solution. */
  solve(y: Float64Array): void {
    const guess = readRange(y, this.start, this.#guess);
    const change = this.#residuals;
    this.#state = y;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      this.#evaluate(readRange(guess, 0, this.#u), change);
      if (maxAbs(change) === 0) return writeRange(guess, y, this.start);
      // A residual far above the state, as at a start from rest, would swallow a step in proportion to the state.
      this.#scale.fill(iteration === 0 ? Math.max(maxAbs(guess), maxAbs(change)) : maxAbs(guess));
      if (!this.#differences.compute(this.#evaluate, guess, change, this.#jacobian) || !this.#solver.factor(0, 1))
        break;
      this.#solver.solve(change);
      for (let i = 0; i < guess.length; i++) guess[i] -= change[i];
      if (maxAbs(change) <= SETTLED * Math.max(maxAbs(guess), iteration > 2 ? maxAbs(y) : 0))
        return writeRange(guess, y, this.start);
    }
    this.#calls.report(`the conditions of ${this.#name} cannot be solved for u`, this.#x);
    writeRange(guess.fill(NaN), y, this.start);
  }

  readonly #evaluate = (u: Float64Array, out: Float64Array): void => {
    this.#calls.take(this.#name, this.#x, this.#call(u, cleared(out)), out);
  };

  #call(u: Float64Array, out: Float64Array): unknown {
    const boundary = this.#boundary;
    const calls = this.#calls;
    const near = this.#near;
    for (let p = 0; p < near.length; p++) readRange(this.#state, this.start + (p + 1) * this.#inward, near[p]);
    readRange(this.#places, 0, near.x);
    return boundary(calls.t, u, out, near, calls.v, calls.vt);
  }
}
