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
import { type AnyMatrix, largestOf, promote, readMatrix, readSquare, toFiniteResult } from '../operands.js';
import { qr } from '../qr.js';
import { DISCRETE_OPTIONS, type DiscreteOptions, lyapunov } from './sylvester.js';

const WHERE = 'solveRiccati';
const MOST_NEWTON_STEPS = 8;

interface Problem {
  a: Grid;
  b: Grid;
  q: Grid;
  r: Grid;
  discrete: boolean;
}

const divide = (a: Grid, b: Grid): Grid => Lu.of(WHERE, a).solveOperand(WHERE, b) as AnyMatrix;

const noSolution = (): SingularMatrixError =>
  new SingularMatrixError(`${WHERE}: there is no stabilising solution; is (a, b) stabilisable, and (q, a) detectable?`);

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

function solveScaled(problem: Problem): { x: Grid; error: number } {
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
 * The stabilising solution of aᴴx + x a − x b r⁻¹ bᴴx + q = 0, or with `discrete` of
 * aᴴx a − x − aᴴx b (r + bᴴx b)⁻¹ bᴴx a + q = 0, for Hermitian `q` and `r`.
 *
 * @throws SingularMatrixError if there is none.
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

  // Dividing q, r and x by one number evens out q against b r⁻¹ bᴴ; a new unit for the control evens out b against r.
  const [qSize, rSize, bSize] = [stateCost, inputCost, input].map((matrix) => exponentOf(norm1(matrix) || 1));
  const cost = Math.round((qSize + rSize) / 2) - bSize;
  const unit = bSize - (rSize - cost);
  const { x, error } = solveScaled({
    a: dynamics,
    b: scaledByPowerOfTwo(input, unit),
    q: scaledByPowerOfTwo(hermitianPartOf(stateCost), -cost),
    r: scaledByPowerOfTwo(hermitianPartOf(inputCost), 2 * unit - cost),
    discrete,
  });
  const result = toFiniteResult(WHERE, scaledByPowerOfTwo(x, cost));
  if (error <= Math.sqrt(EPSILON)) return result;
  throw new ConvergenceError(
    `${WHERE}: the relative residual stays at ${error.toExponential(1)}; try scaling the states`,
    result,
  );
}
