// The results of the solvers in one space dimension.
import { checkFinite, invalid } from '../../../core/check.js';
import type { Outcome } from '../../../core/convergence.js';
import { EPSILON } from '../../../core/float.js';
import { Matrix } from '../../../core/matrix.js';
import { findInterval } from '../../../core/vector.js';
import type { VectorLike } from '../../../core/vector-input.js';
import type { RunOptions1d } from './problem.js';
import type { Space } from './space.js';

/** The solution at one time. */
export interface Profile1d {
  /** The time. */
  readonly t: number;
  /** The points that carry the solution: the mesh at this time, with the collocation points if there are any. */
  readonly x: Float64Array;
  /** A row for each point, and a column for each component. */
  readonly u: Matrix;
  /** The coupled unknowns. */
  readonly v: Float64Array;
  /** u at any x between the ends. */
  at(x: number): Float64Array;
  /** ∂u/∂x at any x between the ends. Where it jumps at a mesh point, it is taken from the right. */
  derivativeAt(x: number): Float64Array;
}

/** The work of a run. */
export interface Stats1d {
  /** The accepted time steps. */
  steps: number;
  /** The rejected ones. */
  rejected: number;
  /** The evaluations of the equations on the whole mesh, with those for Jacobians. */
  evaluations: number;
  /** The Jacobians formed. */
  jacobians: number;
  /** The matrices factored. */
  factorizations: number;
  /** The changes of mesh after the start. */
  remeshes: number;
}

/** What `onProgress` learns after each step. */
export interface Progress1d {
  /** The time reached. */
  t: number;
  /** The length of the step. */
  step: number;
  /** The solution there. */
  profile: Profile1d;
  /** The work so far. */
  stats: Stats1d;
}

/** The result of a solver in one space dimension. */
export interface Solution1d extends Outcome {
  /** The times at which the solution is kept. A run that ended early has those it passed, and the time it reached. */
  times: Float64Array;
  /** The solution at the last of `times`. */
  final: Profile1d;
  /** The work of this run. */
  stats: Stats1d;
  /** u at any x between the ends, for t in `times`. */
  at(x: number, t: number): Float64Array;
  /** ∂u/∂x at any x between the ends, for t in `times`. */
  derivativeAt(x: number, t: number): Float64Array;
  /** The whole solution at a t in `times`. */
  profile(t: number): Profile1d;
  /** A new run from `final` to these later times, with the same callbacks. This result stays as it is. */
  resume(times: VectorLike, options?: RunOptions1d): Solution1d;
}

/** Times and places this many units of rounding apart are taken for the same. */
const SLACK = 16 * EPSILON;

/** The profile of the state y, which it takes over. */
export function createProfile(where: string, t: number, space: Space, y: Float64Array, hasShocks: boolean): Profile1d {
  const { nodes, components, size } = space;
  const [start, end] = [nodes[0], nodes[nodes.length - 1]];
  const slack = SLACK * Math.max(Math.abs(start), Math.abs(end));
  const weights = space.newWeights();
  const evaluate = (x: number, order: number): Float64Array => {
    if (!(checkFinite(where, 'x', x) >= start - slack && x <= end + slack))
      throw invalid(where, 'x', `from ${start} to ${end}`, x);
    const values = new Float64Array(components);
    for (let i = 0; i < components; i++) {
      if (hasShocks && order === 0) weights.place(nodes, findInterval(nodes, x), 2, x);
      else space.adaptedWeights(x, y, i, weights);
      values[i] = weights.applyTo(y, components, i, order);
    }
    return values;
  };
  const u = new Matrix(nodes.length, components, y.subarray(0, size));
  return { t, x: nodes.slice(), u, v: y.slice(size), at: (x) => evaluate(x, 0), derivativeAt: (x) => evaluate(x, 1) };
}

export function createSolution(
  where: string,
  profiles: readonly Profile1d[],
  stats: Stats1d,
  resume: Solution1d['resume'],
): Solution1d {
  const times = Float64Array.from(profiles, ({ t }) => t);
  const final = profiles[profiles.length - 1];
  const profile = (t: number): Profile1d => {
    const before = findInterval(times, checkFinite(where, 't', t));
    const nearest = profiles[Math.abs(times[before + 1] - t) < Math.abs(times[before] - t) ? before + 1 : before];
    if (Math.abs(nearest.t - t) <= SLACK * Math.abs(t)) return nearest;
    throw invalid(where, 't', `one of the times that were kept, such as ${nearest.t}`, t);
  };
  return {
    converged: true,
    times: times.slice(),
    final,
    stats,
    at: (x, t) => profile(t).at(x),
    derivativeAt: (x, t) => profile(t).derivativeAt(x),
    profile,
    resume,
  };
}
