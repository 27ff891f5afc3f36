// How a program is minimised: HiGHS is asked in one way after another, until what it claims survives a check.
import { patternless } from '../../core/per-variable.js';
import { type Point, examine } from './certificate.js';
import {
  feasibilityProgram,
  optimalFace,
  pointWithSwitches,
  rayProgram,
  withChoicesFixed,
  withSwitches,
  withWholeBounds,
} from './derived.js';
import { type Attempt, type Claim, DEFAULT_GAP, type Engine } from './engine.js';
import { type Program, isQuadratic } from './program.js';
import { quadraticClaims } from './quadratic.js';
import { type Units, findUnits, hasModerateMatrix, isModerate, plainUnits } from './units.js';

/** A claim that has been checked. Its `point` is feasible. */
export interface Answer extends Pick<Claim, 'status' | 'reason' | 'basis' | 'bound'> {
  point?: Point;
  /** The continuous program to which the point's multipliers belong, if it has any. */
  pricedBy?: Program;
}

/** A bound such as 0.3 / 0.1 still admits the integer 3. */
const BOUND_SLACK = 1e-9;

/** Data of moderate size is first left alone, since scaling can hide its structure from presolve. */
function attemptsFor(program: Program, units: Units): Attempt[] {
  const plain = plainUnits(program);
  return [
    { units: isModerate(program) ? plain : units },
    { units, strict: true },
    { units: plain, strict: true, presolve: false },
    { units, presolve: false },
  ];
}

/** Looks for a feasible point, and says `'optimal'` if one passes the check. */
function findFeasible(engine: Engine, program: Program, exempt?: boolean): Answer {
  const constraints = feasibilityProgram(program);
  const units = findUnits(constraints);
  const attempts: Attempt[] = [{ units }, { units, strict: true }];
  if (hasModerateMatrix(program)) attempts.push({ units: plainUnits(program), strict: true });
  for (const attempt of attempts) {
    const { status, reason, x } = engine.run(constraints, { ...attempt, exempt });
    const point = x && examine(constraints, units, engine.tolerance, x, new Float64Array(program.matrix.rows));
    if (point && point.primalError <= engine.tolerance) return { status: 'optimal' };
    if (status === 'infeasible' || status === 'limit') return { status, reason };
  }
  return { status: 'unknown' };
}

/** Whether `program` is infeasible or unbounded, decided by two programs with no objective, which cannot be unbounded. */
function diagnose(engine: Engine, program: Program, units: Units, exempt?: boolean): Answer {
  const feasible = findFeasible(engine, program, exempt);
  if (feasible.status !== 'optimal') return feasible;
  const ray = findFeasible(engine, rayProgram(program, units.objective), exempt);
  return ray.status === 'limit' ? ray : { status: ray.status === 'optimal' ? 'unbounded' : 'unknown' };
}

/** The answers to a continuous program from one way after another, each computed only if it is asked for. */
function* claimsFor(engine: Engine, program: Program, units: Units, extra: Partial<Attempt>): Generator<Claim> {
  const [first, ...others] = attemptsFor(program, units);
  yield engine.run(program, { ...first, ...extra });
  if (isQuadratic(program)) yield* quadraticClaims(engine, program, units);
  else for (const attempt of others) yield engine.run(program, { ...attempt, ...extra });
}

/** Minimises a program with no integers. `extra` applies to every attempt. */
export function minimizeContinuous(engine: Engine, program: Program, extra: Partial<Attempt> = {}): Answer {
  const { tolerance } = engine;
  const units = findUnits(program);
  let best: Point | undefined;
  let diagnosis: Answer | undefined;
  for (const { status, reason, basis, x, duals } of claimsFor(engine, program, units, extra)) {
    const examined = x && duals && examine(program, units, tolerance, x, duals);
    const point = examined && examined.primalError <= tolerance ? examined : undefined;
    if (point && !(best && best.value <= point.value)) best = point;
    if (status === 'limit') return { status, reason, basis, point: best };
    const isOptimal = status === 'optimal' && point && point.dualError <= tolerance;
    // Far out along a ray of a quadratic, cancellation in Hx could pass for optimality.
    if (!isOptimal || isQuadratic(program)) diagnosis ??= diagnose(engine, program, units, extra.exempt);
    if (isOptimal && diagnosis?.status !== 'unbounded')
      return { status, basis, point, bound: point.value, pricedBy: program };
    if (diagnosis && diagnosis.status !== 'unknown') return diagnosis;
  }
  return { status: 'unknown', point: best };
}

/** Rounds the integers of `x`, and solves for the other columns again, which also gives multipliers. */
function complete(engine: Engine, program: Program, x: Float64Array): Answer {
  const answer = minimizeContinuous(engine, withChoicesFixed(program, x), { exempt: true });
  return answer.status === 'optimal' ? answer : { status: 'unknown' };
}

/**
 * Minimises by branch and cut. An "integer" of 1e-7 beside a coefficient of 1e7 is enough to fool the search, so its
 * optimum counts only if the value survives rounding.
 */
export function minimizeDiscrete(engine: Engine, given: Program): Answer {
  const { rtol = DEFAULT_GAP, atol = 0, x0 } = engine.settings;
  const program = withWholeBounds(given, BOUND_SLACK);
  const switched = withSwitches(program);
  const units = findUnits(switched);
  const start = x0 && pointWithSwitches(program, Float64Array.from(x0));
  let best: Answer = { status: 'unknown' };
  let diagnosis: Answer | undefined;
  for (const attempt of attemptsFor(switched, units)) {
    const { status, reason, x, bound = -Infinity } = engine.run(switched, { ...attempt, x0: start });
    const found = x && complete(engine, program, x);
    if (found?.point && !(best.point && best.point.value <= found.point.value)) best = found;
    const { point } = best;
    const checked = { ...best, status, reason, bound: Math.min(bound, point?.value ?? Infinity) };
    if (status === 'limit') return checked;
    if (status === 'optimal' && point) {
      const noise = engine.tolerance * (point.valueSize + Math.min(units.objective, attempt.units.objective));
      if (point.value - bound <= Math.max(atol, rtol * Math.abs(point.value)) + noise) return checked;
    }
    if (status === 'optimal') continue;
    diagnosis ??= diagnose(engine, switched, units);
    if (diagnosis.status !== 'unknown' && !(point && diagnosis.status === 'infeasible')) return diagnosis;
  }
  return { status: 'unknown', point: best.point };
}

/** Whether `optimum` is the only one: a direction with no pattern is minimised and maximised over them all. */
export function isUnique(engine: Engine, program: Program, optimum: Point): boolean | undefined {
  const { columns } = findUnits(program);
  const face = optimalFace(program, optimum);
  for (const sign of [1, -1]) {
    const objective = columns.map((unit, j) => (sign * (2 + patternless(j))) / unit);
    const { status, point } = minimizeContinuous(engine, { ...face, objective });
    if (status === 'unbounded') return false;
    if (status !== 'optimal' || !point) return undefined;
    if (point.x.some((value, j) => Math.abs(value - optimum.x[j]) > engine.tolerance * (Math.abs(value) + columns[j])))
      return false;
  }
  return true;
}
