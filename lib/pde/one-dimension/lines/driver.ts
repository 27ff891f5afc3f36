// The method of lines, which every solver in one space dimension runs: initial values, time steps, output, remeshing.
import { takeVector } from '../../../core/callback.js';
import { invalid } from '../../../core/check.js';
import { Deadline, giveUp } from '../../../core/convergence.js';
import { ArgumentError } from '../../../core/errors.js';
import { allocate, checkMemory } from '../../../core/memory.js';
import { checkOptions } from '../../../core/options.js';
import { maxAbs } from '../../../core/vector.js';
import { findNonFinite } from '../../../core/vector-input.js';
import { Calls, cleared } from './calls.js';
import { March } from './march.js';
import { type CheckedProblem, RUN_OPTIONS, copyIncreasing } from './problem.js';
import { proposeMesh } from './remesh.js';
import type { Discretization } from './scheme.js';
import { type Profile1d, type Progress1d, type Solution1d, createProfile, createSolution } from './solution.js';
import { Space } from './space.js';
import { Tolerances } from './tolerances.js';

/** How often the first mesh is adapted to the initial values, each time sampling them afresh. */
const FIRST_ADAPTATIONS = 8;
/** A solution that starts from zero and stays below this needs a smaller `atol` than one of order 1. */
const SMALL = 1e-2;
const ROUGH_RUN = { rtol: 1e-3, maxSteps: 1000, remesh: undefined, onFailure: 'return' } as const;
const ROUGH_ATOL = 1e-6;
const MOST_ROUGH_RUNS = 8;
const STOPPED = 'stopped by onProgress';

export function solveByLines(discretization: Discretization, problem: CheckedProblem): Solution1d {
  const { where, degree, hasShocks = false } = discretization;
  const { components, times, remesh, coupled } = problem;
  let space = new Space(where, problem.mesh, components, degree);
  checkPlaces(where, problem, space);
  let y = initialState(discretization, problem, space);
  const calls = new Calls(where, coupled?.initial.length ?? 0);
  for (let pass = 0; remesh && pass < FIRST_ADAPTATIONS; pass++) {
    calls.begin(times[0], y);
    const mesh = proposeMesh(space, y, calls, remesh, hasShocks);
    if (!mesh) break;
    space = new Space(where, mesh, components, degree);
    y = initialState(discretization, problem, space);
  }
  return run(discretization, problem, space, y);
}

function checkPlaces(where: string, { mesh, coupled, remesh }: CheckedProblem, { nodes }: Space): void {
  if (nodes.length < 3) throw invalid(where, 'mesh', 'at least 3 points', mesh);
  const crowded = nodes.findIndex((x, j) => j > 0 && x <= nodes[j - 1]);
  if (crowded > 0) throw new ArgumentError(`${where}: the mesh is too fine near x = ${nodes[crowded]} for this degree`);
  const [start, end] = [mesh[0], mesh[mesh.length - 1]];
  for (const [name, points] of [
    ['coupled.points', coupled?.points],
    ['remesh.fixed', remesh?.fixed],
  ] as const) {
    const bad = points?.findIndex((x) => x < start || x > end) ?? -1;
    if (bad >= 0) throw invalid(where, `${name}[${bad}]`, `from ${start} to ${end}`, points?.[bad]);
  }
  const fixed = remesh?.fixed?.filter((x) => x > start && x < end) ?? [];
  if (fixed.length > mesh.length - 2) throw invalid(where, 'remesh.fixed', 'fewer points than the mesh', fixed);
}

function initialState(
  { where, periodic }: Discretization,
  { initial, coupled }: CheckedProblem,
  space: Space,
): Float64Array {
  const { nodes, components, size } = space;
  const y = allocate(where, size + (coupled?.initial.length ?? 0));
  const u = new Float64Array(components);
  nodes.forEach((x, j) => {
    takeVector(where, 'initial', initial(x, cleared(u)), u);
    const bad = findNonFinite(u);
    if (bad >= 0) throw invalid(where, `entry ${bad} of initial at x = ${x}`, 'finite', u[bad]);
    y.set(u, j * components);
  });
  // The two ends are one point, whose cell is half on each side.
  if (periodic) {
    const [before, after] = [nodes[nodes.length - 1] - nodes[nodes.length - 2], nodes[1] - nodes[0]];
    for (let i = 0; i < components; i++)
      y[i] = y[size - components + i] = y[i] + (before * (u[i] - y[i])) / (before + after);
  }
  if (coupled) y.set(coupled.initial, size);
  return y;
}

/**
 * A start from zero gives the default `atol` no size to go by. So a rough run finds how large the solution becomes,
 * and ends as soon as that is not small. Larger sizes are followed as they come.
 */
function expectedSize(
  discretization: Discretization,
  problem: CheckedProblem,
  space: Space,
  y: Float64Array,
  deadline: Deadline,
): number {
  if (problem.atol !== undefined || maxAbs(y) > 0) return 1;
  const times = Float64Array.of(problem.times[0], problem.times[problem.times.length - 1]);
  const rough = { ...problem, ...ROUGH_RUN, times };
  let size = 1;
  for (let pass = 0; pass < MOST_ROUGH_RUNS && !deadline.passed; pass++) {
    const atol = ROUGH_ATOL * size;
    let largest = 0;
    const onProgress = ({ profile: { u, v } }: Progress1d): boolean =>
      (largest = Math.max(largest, maxAbs(u.data), maxAbs(v))) < SMALL * size && !deadline.passed;
    run(discretization, { ...rough, atol, onProgress }, space, y.slice());
    if (largest > 0) size = Math.min(size, largest / SMALL);
    // Values that are not well above `atol` may be only the error of the run, such as unstable explicit steps leave.
    if (largest === 0 || SMALL * largest > atol) break;
  }
  return size;
}

function run(discretization: Discretization, problem: CheckedProblem, space: Space, y: Float64Array): Solution1d {
  const { where, hasShocks = false } = discretization;
  const { times } = problem;
  checkMemory(where, 8 * times.length * (y.length + space.nodes.length));
  const deadline = new Deadline(problem.timeLimit);
  const tolerances = new Tolerances(
    where,
    problem,
    space,
    y,
    expectedSize(discretization, problem, space, y, deadline),
  );
  const march = new March(discretization, problem, space, y, tolerances);
  const profiles: Profile1d[] = [];
  // The last state that is known to be sound, from which the run can be resumed.
  const reached = { t: times[0], space, y };
  let failure: string | undefined;
  try {
    failure = march.start(times[0], y, times[times.length - 1]) ?? advance(march, problem, deadline, profiles, reached);
  } finally {
    march.dispose();
  }
  if (profiles.at(-1)?.t !== reached.t)
    profiles.push(createProfile(where, reached.t, reached.space, reached.y.slice(), hasShocks));
  const solution = createSolution(where, profiles, march.stats, (later, options) => {
    const { t } = reached;
    const ahead = copyIncreasing(`${where}(…).resume`, 'times', later);
    if (!(ahead[0] >= t && ahead[ahead.length - 1] > t))
      throw invalid(`${where}(…).resume`, 'times[0]', `after ${t}`, ahead[0]);
    const changes = checkOptions(`${where}(…).resume`, options, RUN_OPTIONS);
    const next = {
      ...problem,
      firstStep: undefined,
      ...changes,
      times: Float64Array.from([t, ...ahead.filter((time) => time > t)]),
    };
    return run(discretization, next, reached.space, reached.y.slice());
  });
  if (failure === undefined) return solution;
  if (failure === STOPPED) return giveUp(where, `${STOPPED} at t = ${reached.t}`, solution, 'return');
  return giveUp(where, march.calls.fault ? `${march.calls.fault}: ${failure}` : failure, solution, problem.onFailure);
}

/** Steps to the last time, keeping profiles on the way. Returns the reason for ending early. */
function advance(
  march: March,
  problem: CheckedProblem,
  deadline: Deadline,
  profiles: Profile1d[],
  reached: { t: number; space: Space; y: Float64Array },
): string | undefined {
  const { times, remesh, onProgress, maxSteps = 200_000 } = problem;
  const end = times[times.length - 1];
  const every = remesh ? (remesh.every ?? (remesh.times ? Infinity : 3)) : Infinity;
  const stops = [...(remesh?.times?.filter((t) => t > times[0] && t < end) ?? []), end];
  const keep = (): void => {
    const { t } = march.integrator;
    Object.assign(reached, { t, space: march.system.space, y: march.stateAt(t) });
  };
  profiles.push(march.profileAt(times[0]));
  let failure: string | undefined;
  for (let steps = 1, stop = 0; failure === undefined && march.integrator.t < end; steps++) {
    const { integrator } = march;
    const tPrevious = integrator.t;
    integrator.end = stops[stop];
    march.calls.fault = undefined;
    if (steps > maxSteps)
      failure = `took maxSteps = ${maxSteps} steps to reach t = ${integrator.t}; raise it, or loosen the tolerances`;
    else if (deadline.passed) failure = `the timeLimit ran out at t = ${integrator.t}`;
    else failure = march.step(times[profiles.length]);
    if (failure !== undefined) break;
    const { t } = integrator;
    while (times[profiles.length] <= t) profiles.push(march.profileAt(times[profiles.length]));
    if (onProgress?.({ t, step: t - tPrevious, profile: march.profileAt(t), stats: march.stats }) === false && t < end)
      failure = STOPPED;
    else if (t < end && (t === stops[stop] || steps % every === 0)) {
      if (t === stops[stop]) integrator.end = stops[++stop];
      keep();
      failure = march.remesh();
      if (failure !== undefined) return `after remeshing, ${failure}`;
    }
  }
  const { fault } = march.calls;
  keep();
  march.calls.fault = fault;
  return failure;
}
