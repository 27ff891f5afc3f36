// Powell's method of conjugate directions (Computer Journal 7 (1964) 155-162): minimise along each of n directions,
// then let the net move replace the direction that gained most. As in Brent's version, the set is renewed from time to
// time, here by orthogonalising it, so that it cannot lose a dimension.
import { createVectors } from '../../core/per-variable.js';
import { axpy, dot, maxAbs, norm2, scaleVector } from '../../core/vector.js';
import { narrowValley } from '../../roots/scalar/valley.js';
import { Halt, type Problem, UNBOUNDED } from '../local/problem.js';
import { walkDownhill } from '../scalar/downhill.js';

/** Each line minimum is located to this share of the distance moved. */
const LINE_ACCURACY = 1e-3;

/** The first step along an axis, relative to the variable's size. */
const AXIS_REACH = 1e-3;

const always = (): boolean => true;

/** Runs until a sweep along orthogonal directions gains nothing. That may be on a ridge, so it proves nothing. */
export function powell(problem: Problem): void {
  const { n, where, metric, settings, x } = problem;
  // The directions are unit vectors in the variables x[i] / metric[i].
  const [start, ...directions] = createVectors(where, n + 1, n);
  directions.forEach((direction, i) => (direction[i] = 1));
  let reach = settings.step === undefined ? 0.1 : settings.step / maxAbs(metric);
  for (let sweeps = 0; ; sweeps++) {
    const { value } = problem;
    start.set(x);
    const gains = directions.map((direction) => minimizeAlong(problem, direction, reach));
    const move = x.map((entry, i) => entry - start[i]);
    const isIdle = value - problem.value <= problem.rounding || problem.inTolerances(move) <= 1;
    if (isIdle && sweeps === 0) return;
    if (!isIdle) {
      const net = move.map((entry, i) => entry / metric[i]);
      reach = norm2(net);
      scaleVector(1 / reach, net);
      minimizeAlong(problem, net, reach);
      directions.splice(gains.indexOf(gains.reduce((a, b) => Math.max(a, b))), 1);
      directions.push(net);
    }
    if (isIdle || sweeps > 2 * n) {
      orthogonalize(directions);
      sweeps = -1;
    }
    problem.advance();
  }
}

/** Minimises along each coordinate axis in turn. */
export function sweepAxes(problem: Problem): void {
  const axis = new Float64Array(problem.n);
  for (let i = 0; i < axis.length; i++) {
    axis.fill(0)[i] = 1;
    minimizeAlong(problem, axis, (AXIS_REACH * problem.sizeOf(i)) / problem.metric[i]);
  }
}

/** Gram-Schmidt from the newest direction back; one that has become dependent gives way to a coordinate axis. */
function orthogonalize(directions: Float64Array[]): void {
  let axis = 0;
  for (let k = directions.length - 1; k >= 0; k--) {
    const direction = directions[k];
    for (;;) {
      for (const newer of directions.slice(k + 1)) axpy(-dot(newer, direction), newer, direction);
      if (norm2(direction) > 1e-6 || axis === direction.length) break;
      direction.fill(0)[axis++] = 1;
    }
    scaleVector(1 / norm2(direction), direction);
  }
}

/** Moves to the minimum along a line, projected on the bounds, and returns the gain. */
function minimizeAlong(problem: Problem, unit: Float64Array, reach: number): number {
  const { x, lower, upper, metric, value } = problem;
  const direction = unit.map((entry, i) => entry * metric[i]);
  const point = new Float64Array(x.length);
  // Past these limits every variable that moves is at a bound.
  let [first, last] = [0, 0];
  direction.forEach((rate, i) => {
    if (rate === 0) return;
    first = Math.min(first, (lower[i] - x[i]) / rate, (upper[i] - x[i]) / rate);
    last = Math.max(last, (lower[i] - x[i]) / rate, (upper[i] - x[i]) / rate);
  });
  // Of equal values the first is kept, or x would be left far out wherever f levels off.
  let [best, lowest] = [0, value];
  const along = (length: number): number => {
    problem.stepTo(length, direction, point);
    const height = problem.valueAt(point);
    if (height < lowest) [best, lowest] = [length, height];
    return height;
  };
  const next = last >= -first ? Math.min(reach, last) : Math.max(-reach, first);
  const limit = problem.evaluations + 40;
  const valley = walkDownhill(along, 0, value, next, first, last, () => problem.evaluations < limit);
  const least = 0.25 / problem.inTolerances(direction);
  if (valley.isClosed)
    narrowValley(along, valley, (length) => LINE_ACCURACY * Math.max(Math.abs(length), reach / 100) + least, always);
  if (best === 0) return 0;
  problem.stepTo(best, direction, point);
  if (!(maxAbs(point) < Infinity)) throw new Halt('unbounded', UNBOUNDED);
  problem.moveTo(point, lowest);
  return value - lowest;
}
