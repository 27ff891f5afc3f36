// Algebraic Riccati equations, from the stable deflating subspace of the extended pencil, which never inverts r (Van
// Dooren, SIAM J. Sci. Stat. Comput. 2, 1981). Newton's method then polishes the solution.
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import { ConvergenceError, SingularMatrixError } from '../../core/errors.js';
import { EPSILON, exponentOf } from '../../core/float.js';
import { type Grid, checkShape, stack } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { checkOptions } from '../../core/options.js';
import {
  adjointOf,
  blockOf,
  combine,
  hermitianPartOf,
  norm1,
  scaledByPowerOfTwo,
  shifted,
  zerosOf,
} from '../arithmetic.js';
import { eigvals } from '../eig.js';
import { generalizedSchurOf, reorderPencil } from '../eigen/generalized-schur.js';
import { ASYMMETRY_FLOOR, hermitianLower } from '../hermitian.js';
import { Lu } from '../lu.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  checkNoOverflow,
  largestOf,
  promote,
  readMatrix,
  readSquare,
  toFiniteResult,
} from '../operands.js';
import { qr } from '../qr.js';
import { DISCRETE_OPTIONS, type DiscreteOptions, lyapunov } from './sylvester.js';
import { inUnits, inverted, rescaled, unitsOf } from './units.js';

const WHERE = 'solveRiccati';
const MOST_NEWTON_STEPS = 8;
const LARGEST_ERROR = Math.sqrt(EPSILON);

interface Problem {
  a: Grid;
  b: Grid;
  q: Grid;
  r: Grid;
  discrete: boolean;
}

interface Solution {
  x: Grid;
  /** The relative residual. */
  error: number;
}

const sizeOf = (matrix: Grid): number => exponentOf(norm1(matrix) || 1);

const divide = (a: Grid, b: Grid): Grid => Lu.of(WHERE, a).solveOperand(WHERE, b) as AnyMatrix;

const noSolution = (): SingularMatrixError =>
  new SingularMatrixError(
    `${WHERE}: there is no stabilising solution, to working precision; is (a, b) stabilisable, and (q, a) detectable?`,
  );

/** The pencil on (state, costate), after an orthogonal transformation has removed the columns of the control. */
function compressedPencil({ a, b, q, r, discrete }: Problem): Grid[] {
  const { rows: n, cols: m, complex } = b;
  const [zero, flat] = [zerosOf(n, n, complex), zerosOf(m, n, complex)];
  const one = shifted(zero, 1);
  const negative = (x: Grid): Grid => combine([-1, x]);
  const blocks = discrete
    ? [
        [
          [a, zero],
          [negative(q), one],
          [flat, flat],
        ],
        [
          [one, zero],
          [zero, adjointOf(a)],
          [flat, negative(adjointOf(b))],
        ],
      ]
    : [
        [
          [a, zero],
          [negative(q), negative(adjointOf(a))],
          [flat, adjointOf(b)],
        ],
        [
          [one, zero],
          [zero, one],
          [flat, flat],
        ],
      ];
  const control = stack(WHERE, [b, zerosOf(n, m, complex), r], 'rows');
  const complement = blockOf(qr(control as AnyMatrixLike, { full: true }).q, 0, m, 2 * n + m, 2 * n);
  return blocks.map((rows) =>
    multiply(
      complement,
      stack(
        WHERE,
        rows.map((row) => stack(WHERE, row, 'cols')),
        'rows',
      ),
      'conjugate',
    ),
  );
}

function fromSubspace(problem: Problem): Grid {
  const n = problem.a.rows;
  const [left, right] = compressedPencil(problem);
  const form = generalizedSchurOf(WHERE, left, right);
  const flags = Int32Array.from(form.values.toArray(), (value) =>
    Number(problem.discrete ? value.abs() < 1 : value.re < 0),
  );
  const { z, size } = reorderPencil(WHERE, form, flags);
  const top = Lu.of(WHERE, blockOf(z, 0, 0, n, n));
  if (size !== n || top.regularity() < EPSILON) throw noSolution();
  return hermitianPartOf(top.solveOperand(WHERE, adjointOf(blockOf(z, n, 0, n, n)), 'conjugate') as AnyMatrix);
}

/** The residual at x, its size beside the terms that it is the sum of, and the closed-loop matrix a − b k. */
function assess({ a, b, q, r, discrete }: Problem, x: Grid): { residual: Grid; error: number; closedLoop: Grid } {
  const xa = multiply(x, a);
  const coupling = multiply(b, discrete ? xa : x, 'conjugate');
  const gain = divide(discrete ? combine([1, r], [1, multiply(b, multiply(x, b), 'conjugate')]) : r, coupling);
  const linear: [number, Grid][] = discrete
    ? [
        [1, multiply(a, xa, 'conjugate')],
        [-1, x],
      ]
    : [
        [1, xa],
        [1, adjointOf(xa)],
      ];
  const terms: [number, Grid][] = [...linear, [-1, multiply(coupling, gain, 'conjugate')], [1, q]];
  const residual = hermitianPartOf(combine(...terms));
  const error = norm1(residual) / (terms.reduce((sum, [, term]) => sum + norm1(term), 0) || 1);
  return { residual, error, closedLoop: combine([1, a], [-1, multiply(b, gain)]) };
}

function solveScaled(problem: Problem): Solution {
  let x = fromSubspace(problem);
  let state = assess(problem, x);
  const poles = eigvals(state.closedLoop).toArray();
  const margin = problem.a.rows * EPSILON * norm1(state.closedLoop);
  if (!poles.every((pole) => (problem.discrete ? pole.abs() - 1 : pole.re) < -margin)) throw noSolution();
  for (let step = 0; step < MOST_NEWTON_STEPS && state.error > EPSILON; step++) {
    const next = hermitianPartOf(
      combine([1, x], [1, lyapunov(WHERE, adjointOf(state.closedLoop), state.residual, problem.discrete)]),
    );
    const nextState = assess(problem, next);
    if (!(nextState.error < state.error)) break;
    [x, state] = [next, nextState];
  }
  return { x, error: state.error };
}

/**
 * Dividing q, r and x by 2^cost changes nothing else. A new unit for the control then evens out b against r.
 */
function solveWithCost({ a, b, q, r, discrete }: Problem, cost: number): Solution {
  const unit = sizeOf(b) - (sizeOf(r) - cost);
  const { x, error } = solveScaled({
    a,
    b: scaledByPowerOfTwo(b, unit),
    q: scaledByPowerOfTwo(q, -cost),
    r: scaledByPowerOfTwo(r, 2 * unit - cost),
    discrete,
  });
  return { x: scaledByPowerOfTwo(x, cost), error };
}

/** The exponent of √(q / g), with g = b r⁻¹ bᴴ: dividing the costs by it evens out q against g. */
const evenCost = ({ b, q, r }: Problem): number => Math.round((sizeOf(q) + sizeOf(r)) / 2) - sizeOf(b);

/** The subspace shows x only if that is near 1. It is about √(q / g), or a / g if a is unstable and dwarfs both. */
function solveAtAnyCost(problem: Problem): Solution {
  const even = evenCost(problem);
  const stabilizing = sizeOf(problem.a) + sizeOf(problem.r) - 2 * sizeOf(problem.b);
  try {
    const solution = solveWithCost(problem, even);
    if (solution.error <= LARGEST_ERROR || stabilizing <= even) return solution;
  } catch (error) {
    if (!(error instanceof SingularMatrixError) || stabilizing <= even) throw error;
  }
  return solveWithCost(problem, stabilizing);
}

/** Units for the states that balance the Hamiltonian matrix and keep its form (Benner, SIAM J. Sci. Comput. 22, 2001). */
function stateUnits(problem: Problem): Float64Array {
  const { a, b, q, r } = problem;
  const cost = evenCost(problem);
  const input = scaledByPowerOfTwo(b, -sizeOf(b));
  const g = scaledByPowerOfTwo(multiply(input, input, false, 'conjugate'), 2 * sizeOf(b) + cost - sizeOf(r));
  const halves = [stack(WHERE, [a, g], 'cols'), stack(WHERE, [scaledByPowerOfTwo(q, -cost), adjointOf(a)], 'cols')];
  const hamiltonian = stack(WHERE, halves, 'rows');
  checkNoOverflow(WHERE, hamiltonian.data);
  const units = unitsOf(WHERE, hamiltonian);
  return units.slice(0, a.rows).map((unit, i) => Math.round((unit - units[a.rows + i]) / 2));
}

function solveBalanced(problem: Problem): Solution {
  const { a, b, q, r, discrete } = problem;
  const units = stateUnits(problem);
  const back = inverted(units);
  const { x, error } = solveAtAnyCost({
    a: inUnits(a, units),
    b: rescaled(b, back, new Float64Array(b.cols)),
    q: rescaled(q, units, units),
    r,
    discrete,
  });
  return { x: rescaled(x, back, back), error };
}

/**
 * The stabilising solution of aᴴx + x a − x b r⁻¹ bᴴx + q = 0, or with `discrete` of
 * aᴴx a − x − aᴴx b (r + bᴴx b)⁻¹ bᴴx a + q = 0, for Hermitian `q` and `r`.
 *
 * @throws SingularMatrixError if there is none, or none that working precision can resolve.
 * @throws ConvergenceError if the relative residual stays above √ε.
 * @example
 * solveRiccati([[0, 1], [0, 0]], [[0], [1]], [[1, 0], [0, 1]], [[1]]).get(0, 0); // √3
 */
export function solveRiccati(
  a: MatrixLike,
  b: MatrixLike,
  q: MatrixLike,
  r: MatrixLike,
  options?: DiscreteOptions,
): Matrix;
export function solveRiccati(
  a: AnyMatrixLike,
  b: AnyMatrixLike,
  q: AnyMatrixLike,
  r: AnyMatrixLike,
  options?: DiscreteOptions,
): ComplexMatrix;
export function solveRiccati(a: unknown, b: unknown, q: unknown, r: unknown, options?: DiscreteOptions): AnyMatrix {
  const { discrete = false } = checkOptions(WHERE, options, DISCRETE_OPTIONS);
  const operands = [
    readSquare(WHERE, 'a', a),
    readMatrix(WHERE, 'b', b),
    readSquare(WHERE, 'q', q),
    readSquare(WHERE, 'r', r),
  ];
  const [dynamics, input, stateCost, inputCost] = operands.map((operand) =>
    promote(
      operand,
      operands.some(({ complex }) => complex),
    ),
  );
  checkShape(WHERE, 'b', input, dynamics.rows, inputCost.rows);
  checkShape(WHERE, 'q', stateCost, dynamics.rows, dynamics.rows);
  hermitianLower(WHERE, 'q', stateCost, ASYMMETRY_FLOOR * largestOf(stateCost.data));
  hermitianLower(WHERE, 'r', inputCost, ASYMMETRY_FLOOR * largestOf(inputCost.data));

  const costs = { q: hermitianPartOf(stateCost), r: hermitianPartOf(inputCost) };
  const { x, error } = solveBalanced({ a: dynamics, b: input, ...costs, discrete });
  const result = toFiniteResult(WHERE, x);
  if (error <= LARGEST_ERROR) return result;
  throw new ConvergenceError(`${WHERE}: the relative residual stays at ${error.toExponential(1)}`, result);
}
