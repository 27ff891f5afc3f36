// Users' own difference equations on a logically rectangular grid.
import { checkCount, checkFinite, checkPositive, checkSize, invalid, oneOf } from '../../../core/check.js';
import { ArgumentError, SingularMatrixError } from '../../../core/errors.js';
import { type OptionChecks, checkOptions, objectOf } from '../../../core/options.js';
import { axpy, maxAbs } from '../../../core/vector.js';
import { type VectorLike, checkLength, findNonFinite, toFiniteVector } from '../../../core/vector-input.js';
import { checkGridFits } from '../grid.js';
import { GRID_ARRAYS, type GridMethod, type GridOutcome, GridSolver } from './grid-solver.js';
import { type GridIterationOptions, ITERATION_OPTIONS } from './iteration.js';
import { GridOperator, type GridSystem, anchor, eliminatePinned, isFloating } from './operator.js';
import { stronglyImplicit } from './strongly-implicit.js';

/** A coefficient at each node, with the last axis fastest, or one for all nodes. */
export type NodeValues = VectorLike | number;

/**
 * The equations center·u[i][j] + west·u[i−1][j] + … = rhs, one for each node. A coefficient that is left out is 0, and
 * one that points off the grid is ignored.
 */
export interface Stencil<Values = NodeValues> {
  /** The nodes along each of two or three axes. */
  shape: VectorLike;
  /** The factor of the node itself. Where it is 0 the node is pinned: its equation is u = rhs. */
  center: Values;
  /** The factor at i − 1, along the first axis. */
  west?: Values;
  /** At i + 1. */
  east?: Values;
  /** At j − 1, along the second axis. */
  south?: Values;
  /** At j + 1. */
  north?: Values;
  /** At k − 1, in three dimensions. */
  below?: Values;
  /** At k + 1, in three dimensions. */
  above?: Values;
  /** At (i − 1, j − 1), in two dimensions. */
  southWest?: Values;
  /** At (i − 1, j + 1), in two dimensions. */
  northWest?: Values;
  /** At (i + 1, j − 1), in two dimensions. */
  southEast?: Values;
  /** At (i + 1, j + 1), in two dimensions. */
  northEast?: Values;
}

/** The options of {@link solveStencil}. */
export interface StencilOptions extends GridIterationOptions {
  /**
   * The default, `'auto'`, is multigrid in two dimensions and strongly implicit sweeps in three, and then sparse
   * elimination if they stall on a grid that is small enough for it. Multigrid is for two dimensions only.
   */
  method?: GridMethod | 'auto';
  /** The starting guess, 0 by default. */
  guess?: NodeValues;
  /** For equations that fix u only up to a constant: the position in `values` of the node at which u is to be 0. */
  reference?: number;
  /** Stone's parameter for the sweeps, 1 by default. A greater value makes them more cautious. */
  acceleration?: number;
}

/** The result of {@link solveStencil}. */
export interface StencilSolution extends GridOutcome {
  /** u at each node, with the last axis fastest. */
  values: Float64Array;
  /** The right side of each equation less its left side, in the same order; 0 at a pinned node. */
  residuals: Float64Array;
}

/** The options of {@link stronglyImplicitSweep}. */
export interface StronglyImplicitOptions {
  /** The number of this sweep, from 0 (the default). Count it up: it selects the direction and Stone's α. */
  iteration?: number;
  /** A factor on the least 1 − α, 1 by default. Raise it if the iteration diverges. */
  acceleration?: number;
}

/** The names of the slots of an operator, in two dimensions and in three. */
export const PLANE_SLOTS = [
  ...(['southWest', 'west', 'northWest', 'south', 'center'] as const),
  ...(['north', 'southEast', 'east', 'northEast'] as const),
];
const BOX_SLOTS = ['west', 'south', 'below', 'center', 'above', 'north', 'east'] as const;

export function checkNodeValues(where: string, name: string, value: unknown): Float64Array | number {
  return typeof value === 'number' ? checkFinite(where, name, value) : toFiniteVector(where, name, value);
}

function checkShape(where: string, name: string, value: unknown): number[] {
  const shape = toFiniteVector(where, name, value);
  if (shape.length < 2 || shape.length > 3) throw invalid(where, name, 'two or three sizes', value);
  return Array.from(shape, (n, k) => checkCount(where, `${name}[${k}]`, n));
}

const checkStencil = objectOf(
  {
    shape: checkShape,
    center: checkNodeValues,
    west: checkNodeValues,
    east: checkNodeValues,
    south: checkNodeValues,
    north: checkNodeValues,
    below: checkNodeValues,
    above: checkNodeValues,
    southWest: checkNodeValues,
    northWest: checkNodeValues,
    southEast: checkNodeValues,
    northEast: checkNodeValues,
  } satisfies OptionChecks<Stencil>,
  ['shape', 'center'],
);

const OPTIONS = {
  ...ITERATION_OPTIONS,
  method: oneOf('auto', 'multigrid', 'strongly-implicit', 'direct'),
  guess: checkNodeValues,
  reference: checkSize,
  acceleration: checkPositive,
} satisfies OptionChecks<StencilOptions>;

const SWEEP_OPTIONS = {
  iteration: checkSize,
  acceleration: checkPositive,
} satisfies OptionChecks<StronglyImplicitOptions>;

/** The share of the data that the equation of the reference node may miss, beyond the tolerance. */
const IMBALANCE = 1e-6;

function atNodes({ where, positions }: GridOperator, name: string, values: Float64Array | number): Float64Array {
  if (typeof values === 'number') return new Float64Array(positions.length).fill(values);
  checkLength(where, name, values, positions.length);
  return values;
}

function readSystem(where: string, stencil: unknown, name: string, rhs: unknown): GridSystem {
  const { shape, ...given } = checkStencil(where, 'stencil', stencil);
  const slots = shape.length === 2 ? PLANE_SLOTS : BOX_SLOTS;
  const stray = Object.keys(given).find((key) => !slots.some((slot) => slot === key));
  if (stray) throw new ArgumentError(`${where}: a stencil in ${shape.length} dimensions cannot have ${stray}`);
  const padded = shape.map((n) => n + 2);
  checkGridFits(where, padded, GRID_ARRAYS);
  const operator = new GridOperator(where, shape);
  const { entries, positions } = operator;
  slots.forEach((slot, k) => {
    const values = atNodes(operator, `stencil.${slot}`, given[slot] ?? 0);
    for (let node = 0; node < values.length; node++) entries[positions[node] * slots.length + k] = values[node];
  });
  return eliminatePinned(operator, operator.scatter(atNodes(operator, name, checkNodeValues(where, name, rhs))));
}

/** The starting guess for the unknowns. */
export function readGuess({ operator, isFree }: GridSystem, guess: Float64Array | number = 0): Float64Array {
  const x = operator.scatter(atNodes(operator, 'guess', guess));
  for (let p = 0; p < x.length; p++) x[p] *= isFree[p];
  return x;
}

/** Anchors floating equations at the reference node, and returns its position. */
function anchorAtReference(system: GridSystem, reference: number | undefined): number | undefined {
  const { where, positions } = system.operator;
  if (!isFloating(system)) {
    if (reference === undefined) return undefined;
    throw new ArgumentError(`${where}: reference is only for equations whose coefficients sum to 0 at every node`);
  }
  if (reference === undefined) {
    throw new SingularMatrixError(`${where}: the equations fix u only up to a constant; name a reference node`);
  }
  const position = positions[reference];
  if (!system.isFree[position]) throw invalid(where, 'reference', 'a node of the grid that is not pinned', reference);
  anchor(system.operator, position);
  return position;
}

/**
 * Solves the equations of a stencil of up to nine points in two dimensions, or seven in three. Pinned nodes give
 * Dirichlet conditions and irregular regions. The iterations suit equations that are diagonally dominant or nearly
 * so; multigrid then takes a time in proportion to the nodes, even where coefficients jump.
 *
 * @throws `ConvergenceError`; `SingularMatrixError` if the equations are singular, unless `reference` mends that;
 * `LimitError` if the grid does not fit in memory.
 * @example
 * const stencil = { shape: [3, 3], center: 4, west: -1, east: -1, south: -1, north: -1 };
 * solveStencil(stencil, 1).values[4]; // 1.125
 */
export function solveStencil(stencil: Stencil, rhs: NodeValues, options?: StencilOptions): StencilSolution {
  const where = 'solveStencil';
  const checked = checkOptions(where, options, OPTIONS);
  const system = readSystem(where, stencil, 'rhs', rhs);
  const { operator, pinned, isFree, signs } = system;
  if (checked.method === 'multigrid' && operator.shape.length > 2) {
    throw new ArgumentError(`${where}: multigrid is for two dimensions; use 'strongly-implicit' or 'direct'`);
  }
  const reference = anchorAtReference(system, checked.reference);
  const solver = new GridSolver(system, checked);
  const x = solver.solve(system.rhs, readGuess(system, checked.guess));
  if (reference !== undefined && solver.converged) {
    const { rtol = 0, atol = 0 } = checked;
    const level = x[reference];
    if (Math.abs(level) > (IMBALANCE + rtol) * maxAbs(x) + atol) {
      throw new SingularMatrixError(
        `${where}: there is no solution: the equations are singular, and rhs is unbalanced`,
      );
    }
    for (let p = 0; p < x.length; p++) x[p] -= level * isFree[p];
  }
  const residuals = operator.newVector();
  operator.residual(system.rhs, x, residuals);
  for (let p = 0; p < x.length; p++) residuals[p] *= signs[p];
  axpy(1, pinned, x);
  return solver.finish({ values: operator.gather(x), residuals: operator.gather(residuals) });
}

/**
 * One sweep of Stone's strongly implicit procedure: an approximate solution of the stencil's equations with `residual`
 * on the right. Add it to u in a loop of your own, for a nonlinear problem or to correct a wider stencil. The sweep
 * sees the five or seven points of the star, and leaves corner coefficients to that loop.
 *
 * @throws `SingularMatrixError` if the approximate factors break down.
 * @example
 * const stencil = { shape: [3, 3], center: 4, west: -1, east: -1, south: -1, north: -1 };
 * stronglyImplicitSweep(stencil, 1)[4]; // near 1.125
 */
export function stronglyImplicitSweep(
  stencil: Stencil,
  residual: NodeValues,
  options?: StronglyImplicitOptions,
): Float64Array {
  const where = 'stronglyImplicitSweep';
  const { iteration = 0, acceleration = 1 } = checkOptions(where, options, SWEEP_OPTIONS);
  const { operator, rhs, pinned } = readSystem(where, stencil, 'residual', residual);
  const correction = operator.newVector();
  stronglyImplicit(operator, acceleration)(rhs, correction, iteration);
  if (findNonFinite(correction) >= 0) {
    throw new SingularMatrixError(`${where}: the approximate factors are singular; try a greater acceleration`);
  }
  axpy(1, pinned, correction);
  return operator.gather(correction);
}
