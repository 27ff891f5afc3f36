// The condition a·u + b·∂u/∂n = c, which every solver for a plane region takes in one form.
import { ArgumentError } from '../../core/errors.js';
import { checkFields, formatPoint } from './fields.js';

/** The condition a·u + b·∂u/∂n = c at a point of the boundary, where n points outward. Each field starts at 0. */
export interface EdgeCondition {
  /** The factor of u. With b = 0 the condition is Dirichlet's. */
  a: number;
  /** The factor of ∂u/∂n. With a = 0 the condition is Neumann's. */
  b: number;
  /** The right side. */
  c: number;
}

/** Fills the condition at a point of the boundary, where the outward unit normal is `normal`. */
export type EdgeFunction = (x: number, y: number, out: EdgeCondition, normal: Float64Array) => unknown;

const FIELDS = ['a', 'b', 'c'];

/** Calls `boundary` and checks its answer. */
export function readCondition(
  where: string,
  boundary: EdgeFunction,
  x: number,
  y: number,
  normalX: number,
  normalY: number,
): EdgeCondition {
  const out = { a: 0, b: 0, c: 0 };
  boundary(x, y, out, Float64Array.of(normalX, normalY));
  checkFields(where, 'boundary', out, FIELDS, [x, y]);
  const { a, b, c } = out;
  if (a === 0 && b === 0) {
    throw new ArgumentError(`${where}: boundary must set out.a or out.b, but both are 0 at ${formatPoint([x, y])}`);
  }
  return { a, b, c };
}
