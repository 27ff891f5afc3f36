// The eigenfunction for a known eigenvalue. A shot from either end goes wrong once the true solution starts to decay,
// so both are carried across the whole interval, and joined where the product of their amplitudes is largest: the
// continuous form of a twisted factorisation.
import { findInterval } from '../../core/vector.js';
import { DenseSolution } from '../ivp/storage.js';
import type { Plan, Start } from './plan.js';
import { Shooter } from './prufer.js';
import type { End, Survey } from './survey.js';

/** Where a shot has got to: the state of its `Shooter`. */
interface Station {
  readonly scale: number;
  readonly turns: number;
  readonly state: Float64Array;
}

/** A shot's station at each edge of a piece, if it gets there, and its interpolants on each piece that it crosses. */
interface Sweep {
  readonly stations: (Station | undefined)[];
  readonly legs: Leg[];
}

interface Leg extends Station {
  readonly dense: DenseSolution;
}

export interface Eigenfunction {
  /** u and p·u′ at x. */
  readonly at: (x: number) => [number, number];
}

function sweep(survey: Survey, plan: Plan, lambda: number, tolerance: number, side: 'left' | 'right'): Sweep {
  const shooter = new Shooter(survey, true);
  const isLeft = side === 'left';
  const pieces = isLeft ? plan.pieces : plan.pieces.toReversed();
  const station = (): Station => ({ scale: shooter.scale, turns: shooter.turns, state: shooter.state.slice() });
  shooter.begin(lambda, plan[side], pieces[0], side, tolerance);
  const stations: Sweep['stations'] = [station()];
  // A state that is bound by the condition at a regular end has its joint there. No other end can hold the joint, and
  // a shot towards a singular one would go most wrong in the last piece.
  const { kind, b, d } = isLeft ? survey.right : survey.left;
  const goesThrough = kind === 'regular' && (b !== 0 || d !== 0);
  const legs = (goesThrough ? pieces : pieces.slice(0, -1)).map((piece): Leg => {
    const dense = new DenseSolution(survey.where);
    const { course } = shooter;
    shooter.cross(piece, isLeft ? 1 : -1, Infinity, () => course.polynomial && dense.add(course.polynomial));
    return { dense, ...station() };
  });
  stations.push(...legs);
  if (!goesThrough) stations.push(undefined);
  return isLeft ? { stations, legs } : { stations: stations.reverse(), legs: legs.reverse() };
}

/** The edge between pieces at which the shots are joined, and their stations there. */
function findJoint(fromLeft: Sweep, fromRight: Sweep): { joint: number; left: Station; right: Station } {
  const edges = fromLeft.stations.flatMap((left, joint) => {
    const right = fromRight.stations[joint];
    return left && right ? [{ joint, left, right, height: left.state[1] + right.state[1] }] : [];
  });
  return edges.reduce((best, edge) => (edge.height > best.height ? edge : best));
}

/** u/ρ and p·u′/ρ. */
function direction({ scale, turns }: Station, angle: number): [number, number] {
  const sign = turns % 2 === 0 ? 1 : -1;
  return [(sign * Math.sin(angle)) / Math.sqrt(scale), sign * Math.cos(angle) * Math.sqrt(scale)];
}

/** The eigenfunction with ∫ w·u² dx = 1, positive before its first zero. */
export function findEigenfunction(survey: Survey, plan: Plan, lambda: number, tolerance: number): Eigenfunction {
  const fromLeft = sweep(survey, plan, lambda, tolerance, 'left');
  const fromRight = sweep(survey, plan, lambda, tolerance, 'right');
  const { joint, left, right } = findJoint(fromLeft, fromRight);
  const [u, flux] = direction(left, left.state[0]);
  const [v, otherFlux] = direction(right, right.state[0]);
  const ratio =
    (u * v * left.scale + (flux * otherFlux) / left.scale) /
    (v * v * left.scale + (otherFlux * otherFlux) / left.scale);
  const norm = Math.sqrt(left.state[2] - ratio * ratio * right.state[2]);

  const legs = [
    ...fromLeft.legs.slice(0, joint),
    ...fromRight.legs.slice(fromRight.legs.length - (plan.pieces.length - joint)),
  ];
  const edges = Float64Array.from([plan.left.index, ...plan.pieces.map(({ to }) => to)], (i) => survey.samples[i].x);
  const state = new Float64Array(3);
  const inside = (x: number): [number, number] => {
    const k = findInterval(edges, x);
    legs[k].dense.value(x, state);
    const size = (k < joint ? Math.exp(state[1] - left.state[1]) : ratio * Math.exp(state[1] - right.state[1])) / norm;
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
