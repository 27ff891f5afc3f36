// The solution of an integral equation, as a function, and the arguments that the solvers share.
import { takeNumber } from '../core/callback.js';
import { checkFunction, invalid } from '../core/check.js';
import type { Outcome } from '../core/convergence.js';
import { ArgumentError } from '../core/errors.js';
import { toFinitePair } from '../core/vector-input.js';
import { Domain } from '../interpolate/domain.js';
import { Interpolant } from '../interpolate/interpolant.js';
import { quad } from '../integrate/quad.js';

/** The kernel K(x, t) of a linear equation; t is the variable of integration. */
export type Kernel = (x: number, t: number) => number;

/**
 * A function found by a solver, with `at(x)` and `evaluate(xs)` on the equation's interval. It may call the kernel and
 * the right-hand side again, so it cannot be stored.
 */
export class SolutionFunction extends Interpolant {
  readonly #valueAt: (x: number) => number;
  readonly #breaks: readonly number[];

  /** @internal `mesh` runs from one end to the other, through the points where the function may not be smooth. */
  constructor(mesh: readonly number[], valueAt: (x: number) => number) {
    super(new Domain(mesh[0], mesh[mesh.length - 1], 'throw'));
    this.#valueAt = valueAt;
    this.#breaks = mesh;
  }

  /** The integral over the whole interval of this function, times `factor` if that is given, to 1e-9 of its size. */
  integrate(factor?: (x: number) => number): number {
    const weight = factor === undefined ? () => 1 : toFunction('integrate', 'factor', factor);
    const product = (x: number): number => this.#valueAt(x) * weight(x);
    const [a, b] = this.domain;
    const points = this.#breaks;
    // Against a factor that it is orthogonal to, only an absolute tolerance can be met.
    const size = quad((x) => Math.abs(product(x)), a, b, { points, rtol: 0.1 }).value;
    return quad(product, a, b, { points, atol: 1e-9 * size }).value;
  }

  /** @internal */
  protected valueAt(x: number): number {
    return this.#valueAt(x);
  }
}

/** The solution of an equation of the second kind, or of a Volterra equation. */
export interface EquationSolution extends SolutionFunction, Outcome {
  /** The points at which the equation was imposed, ascending. */
  nodes: Float64Array;
  /** The solution at `nodes`. */
  values: Float64Array;
  /** An estimate of the largest absolute error, from a second discretisation; Infinity if there was none. */
  error: number;
  /** The number of calls of the kernel. */
  evaluations: number;
}

export function toInterval(where: string, name: string, value: unknown): [number, number] {
  const [a, b] = toFinitePair(where, name, value);
  if (!(a < b && b - a < Infinity)) throw invalid(where, `${name}[1]`, `above ${name}[0] = ${a}`, b);
  return [a, b];
}

/** A caller's function of one variable, whose values must be finite. */
export function toFunction(where: string, name: string, value: unknown): (x: number) => number {
  const f = checkFunction<(x: number) => number>(where, name, value);
  return (x) => {
    const y = takeNumber(where, name, f(x));
    if (!Number.isFinite(y)) throw new ArgumentError(`${where}: ${name}(${x}) must be finite, got ${y}`);
    return y;
  };
}

/** `panels` equal parts of [a, b], as their ends. */
export function evenMesh(a: number, b: number, panels: number): number[] {
  return Array.from({ length: panels + 1 }, (_, i) => (i === panels ? b : a + ((b - a) * i) / panels));
}
