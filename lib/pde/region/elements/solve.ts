// Elliptic equations, linear or not, on a mesh of triangles, by finite elements.
import { checkCount, checkFinite, checkFunction, checkLimit, checkNonNegative, oneOf } from '../../../core/check.js';
import { Deadline, type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../../core/convergence.js';
import { ArgumentError } from '../../../core/errors.js';
import { EPSILON } from '../../../core/float.js';
import { allocate, checkMemory } from '../../../core/memory.js';
import { type OptionChecks, checkNamed } from '../../../core/options.js';
import { maxAbs } from '../../../core/vector.js';
import {
  type CompatibilityOptions,
  type CompatibilityOutcome,
  checkBalance,
  checkIncompatible,
} from '../../conditions/compatibility.js';
import type { EdgeFunction } from '../../conditions/edge-condition.js';
import { finiteOnPlane, formatPoint } from '../../conditions/fields.js';
import { triangleLocator } from '../mesh/locator.js';
import { TriangleMesh, type TriangleMeshLike } from '../mesh/triangle-mesh.js';
import { Assembly } from './assembly.js';
import type { MaterialFunction } from './material.js';
import { newtonStep } from './newton.js';
import { ElementPoint, ElementSpace } from './space.js';

/** The state of {@link solveFiniteElement2d} after a step of Newton's method. */
export interface FiniteElementProgress {
  /** The steps so far. */
  iterations: number;
  /** The estimated error in solving the discrete equations. */
  error: number;
  /** The share of the full step that was taken. */
  damping: number;
}

/** The argument of {@link solveFiniteElement2d}. */
export interface FiniteElementProblem2d extends FailureOptions, CompatibilityOptions {
  /** The region. */
  mesh: TriangleMeshLike;
  /** Fills the terms of the equation. They may jump across the edges of the mesh. */
  coefficients: MaterialFunction;
  /**
   * Fills the condition a·u + b·n·(A∇u − p) = c: the normal flux takes the place of ∂u/∂n. Each edge of the boundary
   * is Dirichlet or not according to its middle.
   */
  boundary: EdgeFunction;
  /** Linear elements (the default), with an error of second order, or quadratic, of third order on a polygon. */
  degree?: 1 | 2;
  /** The starting guess for a nonlinear problem, such as the `at` of a nearby solution. The default is 0. */
  guess?: (x: number, y: number) => number;
  /** Newton's method ends when its correction is within `atol` + `rtol`·max|u|. The default is 1e-9. */
  rtol?: number;
  /** The default is 0. */
  atol?: number;
  /** The most steps, 100 by default. A linear problem takes one. */
  maxIterations?: number;
  /** In milliseconds. It is checked between steps. */
  timeLimit?: number;
  /** Called after each step. Returning `false` stops the run. */
  onProgress?: (progress: FiniteElementProgress) => unknown;
}

/** The result of {@link solveFiniteElement2d}. */
export interface FiniteElementSolution2d extends Outcome, CompatibilityOutcome {
  /** A copy of the mesh. */
  mesh: TriangleMesh;
  /** u at each of its nodes. */
  values: Float64Array;
  /** u at a point. Throws `ArgumentError` outside the mesh, whose edges cut inside a convex curve. */
  at(x: number, y: number): number;
  /** (∂u/∂x, ∂u/∂y) at a point, one order less accurate than u. It jumps across edges. */
  gradient(x: number, y: number): Float64Array;
  /** The steps of Newton's method. */
  iterations: number;
  /** The number of unknowns, and of calls of `coefficients`. */
  stats: { unknowns: number; evaluations: number };
}

const WHERE = 'solveFiniteElement2d';

const ARGUMENTS = {
  mesh: (where: string, _name: string, value: unknown) => new TriangleMesh(where, value),
  coefficients: checkFunction<MaterialFunction>,
  boundary: checkFunction<EdgeFunction>,
  degree: oneOf(1, 2),
  guess: checkFunction<(x: number, y: number) => number>,
  rtol: checkNonNegative,
  atol: checkNonNegative,
  maxIterations: checkCount,
  timeLimit: checkLimit,
  onProgress: checkFunction<(progress: FiniteElementProgress) => unknown>,
  onFailure: checkOnFailure,
  incompatible: checkIncompatible,
} satisfies OptionChecks<FiniteElementProblem2d>;

/** A lower bound on the memory for each entry of an element's matrix, with its share of the factors. */
const BYTES_PER_ENTRY = 80;
const ROUNDING = 256 * EPSILON;
/** A mesh of n nodes may misjudge areas and lengths by this over n. */
const GEOMETRIC_ERROR = 20;

function evaluators(space: ElementSpace, u: Float64Array): Pick<FiniteElementSolution2d, 'at' | 'gradient'> {
  const point = new ElementPoint(space);
  const weights = new Float64Array(3);
  let locate: ReturnType<typeof triangleLocator> | undefined;
  const visit = (where: string, x: number, y: number): ElementPoint => {
    locate ??= triangleLocator(space.mesh);
    const triangle = locate(checkFinite(where, 'x', x), checkFinite(where, 'y', y), weights);
    if (triangle < 0) throw new ArgumentError(`${where}: the point ${formatPoint([x, y])} is outside the mesh`);
    point.enter(triangle);
    point.moveTo(weights, u);
    return point;
  };
  return {
    at: (x, y) => visit(`${WHERE}(…).at`, x, y).u,
    gradient(x, y) {
      const { ux, uy } = visit(`${WHERE}(…).gradient`, x, y);
      return Float64Array.of(ux, uy);
    },
  };
}

/**
 * Solves −∇·(A∇u − p) + b·∇u + c·u = f on a mesh, with Dirichlet, flux or mixed conditions. Every term may depend on
 * the place, the region, u and ∇u; a nonlinear problem is solved by damped Newton steps. If nothing fixes the level of
 * u, the solution is the one with mean 0. The error of the mesh is not estimated.
 *
 * @throws `ArgumentError` if A is not positive definite at the starting guess; `SingularMatrixError` if the conditions
 * do not determine u; `ConvergenceError` if Newton's method fails.
 * @example
 * const membrane = solveFiniteElement2d({
 *   mesh: triangulatePolygons([[[0, 0], [1, 0], [1, 1], [0, 1]]], { spacing: 0.1 }),
 *   degree: 2,
 *   coefficients(point, out) { out.a = out.f = 1; },
 *   boundary(x, y, out) { out.a = 1; },
 * });
 * membrane.at(0.5, 0.5); // 0.07367
 */
export function solveFiniteElement2d(problem: FiniteElementProblem2d): FiniteElementSolution2d {
  const checked = checkNamed(WHERE, problem, ARGUMENTS, ['mesh', 'coefficients', 'boundary']);
  const { mesh, degree = 1, guess = () => 0, rtol = 1e-9, atol = 0, maxIterations = 100, onProgress } = checked;
  checkMemory(WHERE, BYTES_PER_ENTRY * mesh.regions.length * 9 * degree * degree);
  const deadline = new Deadline(checked.timeLimit);
  const space = new ElementSpace(WHERE, mesh, degree);
  const assembly = new Assembly(WHERE, space, checked.coefficients, checked.boundary);
  const start = finiteOnPlane(WHERE, 'guess', guess);
  const u = allocate(WHERE, space.size).map((_, i) => start(space.points[2 * i], space.points[2 * i + 1]));
  // The guess leaves its rounding behind, which matters if the solution is 0.
  const floor = atol + ROUNDING * maxAbs(u);
  for (let iterations = 1; ; iterations++) {
    const { damping, error, isConverged, balance } = newtonStep(
      assembly,
      u,
      (size) => floor + Math.max(rtol, ROUNDING) * size,
    );
    const isStopped = onProgress?.({ iterations, error, damping }) === false;
    if (!isConverged && !isStopped && damping > 0 && iterations < maxIterations && !deadline.passed) continue;
    const result = {
      mesh,
      values: u.slice(0, mesh.nodes.rows),
      ...evaluators(space, u),
      iterations,
      converged: true,
      removedConstant: balance?.constant ?? 0,
      stats: { unknowns: space.size, evaluations: assembly.evaluations },
    };
    if (isConverged) {
      const { constant = 0, magnitude = 0 } = balance ?? {};
      const excuse = (GEOMETRIC_ERROR * magnitude) / mesh.nodes.rows;
      checkBalance(WHERE, constant, { magnitude, excuse }, checked.incompatible);
      return result;
    }
    if (isStopped) return giveUp(WHERE, 'onProgress stopped the run', result, 'return');
    const limit = iterations < maxIterations ? 'timeLimit' : 'maxIterations';
    const reason = damping > 0 ? `${limit} was reached` : 'no Newton step helps, so there may be no solution nearby';
    return giveUp(WHERE, `${reason}; the correction is still ${error}: try a better guess`, result, checked.onFailure);
  }
}
