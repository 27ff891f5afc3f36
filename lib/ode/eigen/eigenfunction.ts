// The eigenfunction for a known eigenvalue. A shot from either end goes wrong once the true solution starts to decay,
// so both are carried across the whole interval, and joined where the product of their amplitudes is largest: the
// continuous form of a twisted factorisation.
import { findInterval } from '../../core/vector.js';
import { DenseSolution } from '../ivp/storage.js';
import type { Plan, Start } from './plan.js';
import { Shooter } from './prufer.js';
import type { End, Survey } from './survey.js';

/** A shot over one piece: its interpolants, and its state on leaving. */
interface Leg {
  readonly dense: DenseSolution;
  readonly scale: number;
  readonly turns: number;
  readonly exit: Float64Array;
}

export interface Eigenfunction {
  /** u and p·u′ at x. */
  readonly at: (x: number) => [number, number];
}

function sweep(survey: Survey, plan: Plan, lambda: number, tolerance: number, side: 'left' | 'right'): Leg[] {
  const shooter = new Shooter(survey, true);
  const pieces = side === 'left' ? plan.pieces : plan.pieces.toReversed();
  shooter.begin(lambda, plan[side], pieces[0], side, tolerance);
  // The last piece cannot hold the joint, and is where a shot towards a singular end would go most wrong.
  const legs = pieces.slice(0, -1).map((piece): Leg => {
    const dense = new DenseSolution(survey.where);
    const { course } = shooter;
    shooter.cross(piece, side === 'left' ? 1 : -1, Infinity, () => course.polynomial && dense.add(course.polynomial));
    return { dense, scale: piece.scale, turns: shooter.turns, exit: shooter.state.slice() };
  });
  return side === 'left' ? legs : legs.reverse();
}

/** u/ρ and p·u′/ρ. */
function direction({ scale, turns }: Leg, angle: number): [number, number] {
  const sign = turns % 2 === 0 ? 1 : -1;
  return [(sign * Math.sin(angle)) / Math.sqrt(scale), sign * Math.cos(angle) * Math.sqrt(scale)];
}

/** The eigenfunction with ∫ w·u² dx = 1, positive before its first zero. */
export function findEigenfunction(survey: Survey, plan: Plan, lambda: number, tolerance: number): Eigenfunction {
  // Entry k of each ends at the point between pieces k and k + 1.
  const fromLeft = sweep(survey, plan, lambda, tolerance, 'left');
  const fromRight = sweep(survey, plan, lambda, tolerance, 'right');
  const heights = fromLeft.map((leg, k) => leg.exit[1] + fromRight[k].exit[1]);
  const joint = heights.reduce((best, height, k) => (height > heights[best] ? k : best), plan.meeting - 1);
  const [left, right] = [fromLeft[joint], fromRight[joint]];
  const [u, flux] = direction(left, left.exit[0]);
  const [v, otherFlux] = direction(right, right.exit[0]);
  const ratio =
    (u * v * left.scale + (flux * otherFlux) / left.scale) /
    (v * v * left.scale + (otherFlux * otherFlux) / left.scale);
  const norm = Math.sqrt(left.exit[2] - ratio * ratio * right.exit[2]);

  const legs = [...fromLeft.slice(0, joint + 1), ...fromRight.slice(joint)];
  const edges = Float64Array.from([plan.left.index, ...plan.pieces.map(({ to }) => to)], (i) => survey.samples[i].x);
  const state = new Float64Array(3);
  const inside = (x: number): [number, number] => {
    const k = findInterval(edges, x);
    legs[k].dense.value(x, state);
    const size = (k <= joint ? Math.exp(state[1] - left.exit[1]) : ratio * Math.exp(state[1] - right.exit[1])) / norm;
    const [value, slope] = direction(legs[k], state[0]);
    return [size * value, size * slope];
  };
  const beyond = (end: End, { exponent }: Start, edge: number, x: number): [number, number] => {
    if (exponent === Infinity) return [0, 0];
    const factor = Math.pow(survey.distance(end, x) / survey.distance(end, edge), exponent);
    const [value, slope] = inside(edge);
    return [factor * value, slope];
  };
  const [first, last] = [edges[0], edges[edges.length - 1]];
  return {
    at: (x) =>
      x < first
        ? beyond(survey.left, plan.left, first, x)
        : x > last
          ? beyond(survey.right, plan.right, last, x)
          : inside(x),
  };
}
