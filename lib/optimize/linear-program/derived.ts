// Programs made from another, each of which answers one question about it.
import { assemble, type Csr } from '../../sparse/csr/storage.js';
import { type Point, products } from './certificate.js';
import { WHERE } from './options.js';
import { type Program, isQuadratic, zeroMatrix } from './program.js';

function joined(first: ArrayLike<number>, second: ArrayLike<number>): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** `program` with more rows, which may reach into more columns. */
function withRows(program: Program, rows: Csr, lower: ArrayLike<number>, upper: ArrayLike<number>): Program {
  const { matrix } = program;
  return {
    ...program,
    matrix: {
      rows: matrix.rows + rows.rows,
      cols: rows.cols,
      rowStarts: new Int32Array(
        joined(
          matrix.rowStarts,
          rows.rowStarts.slice(1).map((k) => k + matrix.values.length),
        ),
      ),
      columnIndices: new Int32Array(joined(matrix.columnIndices, rows.columnIndices)),
      values: joined(matrix.values, rows.values),
    },
    rowLower: joined(program.rowLower, lower),
    rowUpper: joined(program.rowUpper, upper),
    hessian: zeroMatrix(rows.cols, rows.cols),
  };
}

function continuous(program: Program): Program {
  const none = new Uint8Array(program.objective.length);
  return { ...program, integer: none, semiContinuous: none };
}

/** The same constraints with no objective: solvable exactly if `program` is feasible. */
export function feasibilityProgram(program: Program): Program {
  const n = program.objective.length;
  return { ...program, objective: new Float64Array(n), hessian: zeroMatrix(n, n), offset: 0 };
}

/** The directions d that never leave the feasible set, with Hd = 0 and cᵀd ≤ −`descent`: feasible only if there is one. */
export function rayProgram(program: Program, descent: number): Program {
  const { objective, hessian } = program;
  const n = objective.length;
  const recede = (limits: Float64Array): Float64Array => limits.map((limit) => (Number.isFinite(limit) ? 0 : limit));
  const cone = {
    ...continuous(program),
    rowLower: recede(program.rowLower),
    rowUpper: recede(program.rowUpper),
    lower: recede(program.lower),
    upper: recede(program.upper),
  };
  const flat = isQuadratic(program) ? withRows(cone, hessian, new Float64Array(n), new Float64Array(n)) : cone;
  const costs = assemble(WHERE, { rows: 1, cols: n }, new Int32Array(n), Int32Array.from(objective.keys()), objective);
  return feasibilityProgram(withRows(flat, costs, [-Infinity], [-descent]));
}

/** The constraints that define all the optima: what binds at `optimum` stays there, and Hx is constant (Mangasarian, 1988). */
export function optimalFace(program: Program, { x, rowValues, binding }: Point): Program {
  const hold = (limits: Float64Array, held: Uint8Array, levels: Float64Array): Float64Array =>
    limits.map((limit, k) => (held[k] ? levels[k] : limit));
  const face = {
    ...program,
    rowLower: hold(program.rowLower, binding.rows, rowValues),
    rowUpper: hold(program.rowUpper, binding.rows, rowValues),
    lower: hold(program.lower, binding.columns, x),
    upper: hold(program.upper, binding.columns, x),
  };
  if (!isQuadratic(program)) return face;
  const [hx] = products(program.hessian, x);
  return withRows(face, program.hessian, hx, hx);
}

/** Whether column j is semi-continuous with a gap between 0 and its bounds. */
const hasGap = ({ semiContinuous, lower, upper }: Program, j: number): boolean =>
  semiContinuous[j] === 1 && (lower[j] > 0 || upper[j] < 0);

/**
 * Replaces each semi-continuous column by an integer switch z, with x between z times each bound. (HiGHS would cap such
 * a column at 1e5.) With no far bound, x lies between z and 2z times the near one, and z = 0, 1, 2, … covers it all.
 */
export function withSwitches(program: Program): Program {
  const n = program.objective.length;
  const switched = Array.from(program.objective.keys()).filter((j) => hasGap(program, j));
  if (switched.length === 0) return program;
  const [lower, upper] = [program.lower.slice(), program.upper.slice()];
  const [columns, values, counts]: number[][] = [[], [], []];
  switched.forEach((j, k) => {
    const [low, high] = [lower[j], upper[j]];
    columns.push(j, n + k, j, n + k);
    values.push(1, low > -Infinity ? -low : -2 * high, -1, high < Infinity ? high : 2 * low);
    counts.push(low > high ? 0 : high - low < Infinity ? 1 : Infinity);
    [lower[j], upper[j]] = [Math.min(low, 0), Math.max(high, 0)];
  });
  const shape = { rows: 2 * switched.length, cols: n + switched.length };
  const links = assemble(
    WHERE,
    shape,
    Int32Array.from(columns, (_, k) => k >> 1),
    Int32Array.from(columns),
    Float64Array.from(values),
  );
  const zeros = new Float64Array(switched.length);
  return {
    ...withRows(program, links, new Float64Array(shape.rows), new Float64Array(shape.rows).fill(Infinity)),
    objective: joined(program.objective, zeros),
    lower: joined(lower, zeros),
    upper: joined(upper, counts),
    integer: new Uint8Array(shape.cols).map((_, j) => (j < n ? program.integer[j] : 1)),
    semiContinuous: new Uint8Array(shape.cols),
  };
}

/** A point of `program`, followed by the values of its switches. */
export function pointWithSwitches(program: Program, x: Float64Array): Float64Array {
  const { lower, upper } = program;
  const switchOf = (j: number): number =>
    upper[j] - lower[j] < Infinity ? Number(x[j] !== 0) : Math.floor(x[j] / (lower[j] > 0 ? lower[j] : upper[j]));
  return joined(
    x,
    Array.from(x.keys())
      .filter((j) => hasGap(program, j))
      .map(switchOf),
  );
}

/** The linear program that is left when the discrete choices are those of `x`, a point with switches. */
export function withChoicesFixed(program: Program, x: Float64Array): Program {
  const [lower, upper] = [program.lower.slice(), program.upper.slice()];
  for (let j = 0, next = lower.length; j < lower.length; j++) {
    const isOff = hasGap(program, j) && Math.round(x[next++]) === 0;
    if (isOff || program.integer[j]) lower[j] = upper[j] = isOff ? 0 : Math.round(x[j]) + 0;
  }
  return { ...continuous(program), lower, upper };
}

/** `program` with the bounds of its integers rounded inwards, after allowing for `slack` of rounding error in them. */
export function withWholeBounds(program: Program, slack: number): Program {
  const { integer, lower, upper } = program;
  return {
    ...program,
    lower: lower.map((bound, j) => (integer[j] ? Math.ceil(bound - slack) : bound)),
    upper: upper.map((bound, j) => (integer[j] ? Math.floor(bound + slack) : bound)),
  };
}
