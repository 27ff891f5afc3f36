// Adaptive collocation: solve, estimate, and change the mesh until the tolerance is met. While the error is large, a
// new mesh spreads it evenly; near the goal, or when that stops paying, intervals are only split, which cannot cycle.
import { EPSILON } from '../../core/float.js';
import { maxAbs } from '../../core/vector.js';
import { Collocation, type Equations } from './collocation.js';
import { type Estimate, estimateError, unknownError } from './estimate.js';
import { solveByNewton } from './newton.js';
import type { Piecewise } from './piecewise.js';

/** The error that a new interval aims at, in units of the tolerance. */
const TARGET = 0.3;
/** Above this error the mesh is redrawn. */
const FAR = 30;
const MAX_REDRAWS = 25;
const MAX_PASSES = 100;
/** The most pieces into which an interval is split, and by which a redrawn mesh may grow. */
const MAX_SPLIT = 8;
const MAX_GROWTH = 2.5;
/** A redrawn mesh keeps at least this share of each interval's points. */
const LEAST_COUNT = 0.3;
/** An end interval whose error is above this is halved so many times. */
const UNRESOLVED = 1e3;
const GRADINGS = 6;
/** An interval shorter than this many roundings of x cannot place its Gauss points. */
const LEAST_ULPS = 100;

export interface MeshRules {
  readonly breakpoints: ReadonlySet<number>;
  readonly maxPoints: number;
  /** How often to halve the mesh and start again when Newton's iteration fails. */
  readonly retries: number;
}

export interface Attempt {
  readonly solution: Piecewise;
  readonly estimate: Estimate;
  readonly failure?: string;
}

/** Splits interval i into `count(i)` equal pieces. */
export function splitMesh(mesh: Float64Array, count: (i: number) => number): Float64Array {
  const points = [mesh[0]];
  for (let i = 0; i + 1 < mesh.length; i++) {
    const h = mesh[i + 1] - mesh[i];
    const room = h / (LEAST_ULPS * EPSILON * Math.max(Math.abs(mesh[i]), Math.abs(mesh[i + 1]), 1e-280));
    const pieces = Math.min(count(i), Math.floor(room));
    for (let piece = 1; piece < pieces; piece++) points.push(mesh[i] + (h * piece) / pieces);
    points.push(mesh[i + 1]);
  }
  return Float64Array.from(points);
}

/** A mesh that has about `counts[i]` intervals over old interval i, and keeps the breakpoints. */
function redrawMesh(mesh: Float64Array, counts: Float64Array, breakpoints: ReadonlySet<number>): Float64Array {
  const points = [mesh[0]];
  for (let first = 0, last = 1; last < mesh.length; last++) {
    if (last + 1 < mesh.length && !breakpoints.has(mesh[last])) continue;
    const total = counts.subarray(first, last).reduce((sum, count) => sum + count);
    const pieces = Math.ceil(total);
    for (let piece = 1, i = first, passed = 0; piece < pieces; piece++) {
      const goal = (total * piece) / pieces;
      while (i + 1 < last && passed + counts[i] < goal) passed += counts[i++];
      const point = mesh[i] + ((mesh[i + 1] - mesh[i]) * (goal - passed)) / counts[i];
      const gap = Math.min(point - points[points.length - 1], mesh[last] - point);
      if (gap > LEAST_ULPS * EPSILON * Math.abs(point)) points.push(point);
    }
    points.push(mesh[last]);
    first = last;
  }
  return Float64Array.from(points);
}

function nextMesh(
  { mesh, basis }: Piecewise,
  { local, worst }: Estimate,
  redraw: boolean,
  rules: MeshRules,
): Float64Array {
  if (!(worst.ratio < Infinity)) return splitMesh(mesh, () => 2);
  // The problem may amplify the local errors, which then have to be smaller by as much.
  const largest = maxAbs(local);
  const gain = Math.max(1, worst.ratio / largest);
  const wanted = local.map((error) => (largest > 0 ? Math.pow((gain * error) / TARGET, 1 / basis.k) : 2));
  if (!redraw) {
    const enough = Math.pow(2, 1 / basis.k);
    return splitMesh(mesh, (i) => (wanted[i] > enough ? Math.min(Math.ceil(wanted[i]), MAX_SPLIT) : 1));
  }
  const capped = wanted.map((count) => Math.min(count, 4 * MAX_SPLIT));
  const room = Math.min(MAX_GROWTH * wanted.length, 0.7 * rules.maxPoints);
  const shrink = Math.min(1, room / capped.reduce((sum, count) => sum + count));
  const redrawn = redrawMesh(
    mesh,
    capped.map((count) => Math.max(shrink * count, LEAST_COUNT)),
    rules.breakpoints,
  );
  return gradeEnds(
    redrawn,
    [local[0], local[local.length - 1]].map((error) => error > Math.max(UNRESOLVED, 0.1 * largest)),
  );
}

/**
 * Gauss collocation does not damp a layer that it cannot resolve, so the error spreads evenly and hides its source.
 * Most layers lie at an end: halving the outermost interval again and again finds them in a few passes.
 */
function gradeEnds(mesh: Float64Array, [left, right]: boolean[]): Float64Array {
  for (let k = 0; k < GRADINGS; k++) {
    const last = mesh.length - 2;
    mesh = splitMesh(mesh, (i) => ((left && i === 0) || (right && i === last) ? 2 : 1));
  }
  return mesh;
}

/** Solves from the first approximation, which `guess` gives on any mesh. On a failure the best attempt is returned. */
export function solveAdaptively(
  equations: Equations,
  firstMesh: Float64Array,
  guess: (mesh: Float64Array) => Piecewise,
  rules: MeshRules,
): Attempt {
  const { session } = equations;
  let solution = guess(firstMesh);
  let best: Attempt | undefined;
  let isFromGuess = true;
  let [retries, redraws, lastRatio, lastPoints] = [0, 0, Infinity, 0];
  const fail = (failure: string): Attempt => ({ ...(best ?? { solution, estimate: unknownError(solution) }), failure });
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const { mesh } = solution;
    const failure = solveByNewton(new Collocation(equations, solution), solution.x, session);
    if (failure !== undefined) {
      // A solution on too coarse a mesh can be a worse start than the guess, or there may be none on that mesh at all.
      const isSpent = isFromGuess && (retries++ === rules.retries || 2 * mesh.length > rules.maxPoints);
      if (isSpent || session.halt !== undefined) return fail(failure);
      solution = guess(isFromGuess ? splitMesh(mesh, () => 2) : mesh);
      isFromGuess = true;
      continue;
    }
    const estimate = estimateError(equations, solution, rules.breakpoints);
    const { ratio, interval } = estimate.worst;
    if (ratio <= 1) return { solution, estimate };
    if (!best || ratio < best.estimate.worst.ratio) best = { solution, estimate };
    const isPaying = ratio < lastRatio / 2 || mesh.length > 1.5 * lastPoints;
    const redraw = ratio > FAR && isPaying && redraws++ < MAX_REDRAWS;
    const next = nextMesh(solution, estimate, redraw, rules);
    const state = `the error is still ${ratio.toPrecision(2)} times the tolerance, near x = ${mesh[interval]}`;
    const advice = 'loosen rtol, give atol, or check that the solution is bounded and unique';
    if (next.length > rules.maxPoints)
      return fail(`${state}, and a finer mesh would exceed maxPoints (${rules.maxPoints}); raise that, ${advice}`);
    if (!redraw && next.length === mesh.length) return fail(`${state}, where the mesh cannot be made finer; ${advice}`);
    [lastRatio, lastPoints] = [ratio, mesh.length];
    solution = solution.resample(session.where, next);
    isFromGuess = false;
  }
  return fail(`the tolerance is not met after ${MAX_PASSES} meshes; loosen rtol, or look for a singularity`);
}
