// Three-point differences along each axis of a rectangle, with its edge conditions, for steady and evolving problems.
// A derivative condition removes the ghost node beyond the edge, which keeps the scheme of second order.
import { oneOf } from '../../../core/check.js';
import { type EdgeCondition, type EdgeFunction, readCondition } from '../../conditions/edge-condition.js';
import type { GridAxis } from '../grid.js';

/**
 * The differences for first derivatives. `'central'` is of second order, but oscillates where the cell Péclet number
 * exceeds 2; `'upwind'` is of first order and never does; `'auto'` is central up to that number, and upwind beyond.
 */
export type ConvectionScheme = 'auto' | 'central' | 'upwind';

export const checkConvection = oneOf('auto', 'central', 'upwind');

/** The conditions of a node across the x and the y edge that it lies on. */
export type NodeConditions = readonly (EdgeCondition | undefined)[];

const INTERIOR: NodeConditions = [undefined, undefined];

/** −1 at the first node of an axis, 1 at the last, and otherwise 0. */
export const outwardAt = (i: number, { nodes }: GridAxis): number => (i === 0 ? -1 : i === nodes.length - 1 ? 1 : 0);

/** A corner is asked twice, with the normal of each of its edges. */
export function conditionsAt(
  where: string,
  boundary: EdgeFunction,
  axes: readonly GridAxis[],
  i: number,
  j: number,
): NodeConditions {
  const normalX = outwardAt(i, axes[0]);
  const normalY = outwardAt(j, axes[1]);
  if (normalX === 0 && normalY === 0) return INTERIOR;
  const [x, y] = [axes[0].nodes[i], axes[1].nodes[j]];
  return [
    normalX === 0 ? undefined : readCondition(where, boundary, x, y, normalX, 0),
    normalY === 0 ? undefined : readCondition(where, boundary, x, y, 0, normalY),
  ];
}

/** The value that Dirichlet conditions give a node, if any do. Two that disagree at a corner are averaged. */
export function givenValue(conditions: NodeConditions): number | undefined {
  if (conditions === INTERIOR) return undefined;
  const values = conditions.flatMap((condition) => (condition?.b === 0 ? [condition.c / condition.a] : []));
  return values.length === 0 ? undefined : values[0] / 2 + values[values.length - 1] / 2;
}

/** diffusion·u″ + drift·u′ ≈ lower·u[i−1] + center·u[i] + upper·u[i+1] + constant, for diffusion ≥ 0. */
export class AxisRow {
  lower = NaN;
  center = NaN;
  upper = NaN;
  constant = NaN;
  readonly #axis: GridAxis;
  readonly #scheme: ConvectionScheme;

  constructor(axis: GridAxis, scheme: ConvectionScheme) {
    this.#axis = axis;
    this.#scheme = scheme;
  }

  /** `reserve` is what a cross derivative will take from each neighbour. */
  set(diffusion: number, drift: number, reserve: number): void {
    const { step } = this.#axis;
    const skew = drift / (2 * step);
    let even = diffusion / (step * step);
    if (this.#scheme === 'upwind') even += Math.abs(skew);
    else if (this.#scheme === 'auto' && Math.abs(skew) > even) even = Math.abs(skew) + Math.min(reserve, even);
    this.lower = even - skew;
    this.center = -2 * even;
    this.upper = even + skew;
    this.constant = 0;
  }

  /** At end node i, the ghost is its mirror image plus 2h·(c − a·u)/b. */
  close(i: number, condition: EdgeCondition | undefined): void {
    if (!condition) return;
    const weight = (2 * this.#axis.step * (i === 0 ? this.lower : this.upper)) / condition.b;
    const inner = this.lower + this.upper;
    this.lower = i === 0 ? 0 : inner;
    this.upper = i === 0 ? inner : 0;
    this.center -= weight * condition.a;
    this.constant = weight * condition.c;
  }
}
