// What the method of lines asks of a discretisation in space.
import type { Calls } from './calls.js';
import type { Space, Transfer } from './space.js';

/** The equations on one mesh, of which there are as many as unknowns at its nodes. Time is that of the `Calls`. */
export interface Scheme {
  /** Checks the callbacks at the first state, before anything else is called. */
  validate(y: Float64Array): void;
  /** Fills those equations' rows of `out`, which start at zero. */
  residual(y: Float64Array, yp: Float64Array, out: Float64Array): void;
  /** The first and last node that a row depends on. On a periodic mesh they may lie beyond the ends. */
  reach(row: number): [number, number];
  /** The flux at a coupling point. */
  flux?(x: number, u: Float64Array, ux: Float64Array, out: Float64Array): void;
  /** For explicit steps: fills `out`, which starts at zero, with y′. It may change y. */
  slope?(y: Float64Array, out: Float64Array): void;
  /** For explicit steps: sets the end values, which their conditions fix and the integrator does not follow. */
  closeEnds?(y: Float64Array): void;
  /** Replaces interpolation as the way to carry y to another mesh. */
  transfer?(y: Float64Array, target: Space): Transfer;
}

export type Method = 'bdf' | 'radau' | 'explicit';

/** A family of schemes, one for each mesh. */
export interface Discretization {
  readonly where: string;
  /** As for a `Space`. */
  readonly degree: number;
  readonly method: Method;
  readonly periodic?: boolean;
  /** Whether the solution may jump, so that it is interpolated linearly and remeshing does not chase the jump far. */
  readonly hasShocks?: boolean;
  create(space: Space, calls: Calls): Scheme;
}
