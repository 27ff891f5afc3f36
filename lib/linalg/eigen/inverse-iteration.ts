// One eigenpair by inverse iteration, with a fixed shift or with Rayleigh quotients.
import { checkBoolean, checkCount, checkPositive, invalid } from '../../core/check.js';
import { Complex, type ComplexLike, toFiniteComplex } from '../../core/complex.js';
import type { AnyMatrixLike } from '../../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../../core/complex-vector.js';
import { type FailureOptions, type Outcome, checkOnFailure, giveUp } from '../../core/convergence.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import type { Grid } from '../../core/grid.js';
import type { MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { norm2, scaleVector } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { adjointOf, combine, entryOf, norm1, scaledByPowerOfTwo, shifted } from '../arithmetic.js';
import { Lu } from '../lu.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  type AnyVector,
  fromOperand,
  largestOf,
  promote,
  readRightSide,
  readSquare,
  toOperand,
} from '../operands.js';

/** Options of `inverseIteration`. */
export interface InverseIterationOptions<Guess = VectorLike> extends FailureOptions {
  /** A first guess at the vector. */
  guess?: Guess;
  /** Find the left eigenvector, yᴴ a = λ yᴴ. */
  left?: boolean;
  /** Move the shift to each new estimate. That converges in a few steps, but factors anew in each, and may reach an eigenvalue that is not the nearest. */
  updateShift?: boolean;
  /** The goal for ‖a x − λ x‖₂ / ‖a‖₁; 4√n · ε by default. */
  rtol?: number;
  /** 1000 by default, or 50 with `updateShift`. */
  maxIterations?: number;
}

/** The result of `inverseIteration`. */
export interface InverseIterationResult<Scalar = number, Vector = Float64Array> extends Outcome {
  value: Scalar;
  /** Of length 1. */
  vector: Vector;
  /** ‖a x − λ x‖₂ */
  residualNorm: number;
  iterations: number;
}

const OPTIONS = {
  guess: toOperand,
  left: checkBoolean,
  updateShift: checkBoolean,
  rtol: checkPositive,
  maxIterations: checkCount,
  onFailure: checkOnFailure,
} satisfies OptionChecks<InverseIterationOptions>;

const MOST_NUDGES = 20;
const GOLDEN_ANGLE = 2.399963229728653;

/** The factors of A − shift · I, for A of norm near 1. A shift that is exactly an eigenvalue is nudged off it. */
function factorShifted(a: Grid, shift: Complex): Lu<AnyMatrix> {
  const factor = (nudge: number): Lu<AnyMatrix> => Lu.of('inverseIteration', shifted(a, shift.negate().add(nudge)));
  let factors = factor(0);
  for (let k = 0; k < MOST_NUDGES && factors.regularity() === 0; k++) factors = factor(EPSILON * 4 ** k);
  return factors;
}

/**
 * The eigenpair whose value is nearest to `shift`. Each step cuts the error by the ratio of the distances from the shift
 * to the nearest and the next eigenvalue. A complex eigenvalue of a real matrix needs a complex shift.
 *
 * @throws ConvergenceError if the residual stays above `rtol`, as when two eigenvalues are equally near.
 * @example
 * inverseIteration([[2, 1], [1, 2]], 2.9).value; // 3
 */
export function inverseIteration(
  a: MatrixLike,
  shift: number,
  options?: InverseIterationOptions,
): InverseIterationResult;
export function inverseIteration(
  a: AnyMatrixLike,
  shift: number | ComplexLike,
  options?: InverseIterationOptions<ComplexVectorLike>,
): InverseIterationResult<Complex, ComplexVector>;
export function inverseIteration(
  a: unknown,
  shift: unknown,
  options?: InverseIterationOptions<ComplexVectorLike>,
): InverseIterationResult<number | Complex, AnyVector> {
  const where = 'inverseIteration';
  const { left, updateShift, onFailure, ...limits } = checkOptions(where, options, OPTIONS);
  const given = readSquare(where, 'a', a);
  const n = given.rows;
  const { rtol = 4 * Math.sqrt(n) * EPSILON, maxIterations = updateShift ? 50 : 1000 } = limits;
  const target = toFiniteComplex(where, 'shift', shift);
  const guess = readRightSide(
    where,
    'guess',
    options?.guess ?? Array.from({ length: n }, (_, i) => 0.5 + Math.cos(GOLDEN_ANGLE * i * i)),
    n,
  );
  if (!guess.isVector || largestOf(guess.data) === 0)
    throw invalid(where, n > 0 ? 'guess' : 'a', 'a vector that is not zero', options?.guess ?? a);
  const complex = given.complex || guess.complex || typeof shift !== 'number';

  const exponent = exponentOf(Math.max(largestOf(given.data), target.abs()) || 1);
  const rescale = (z: Complex, by: number): Complex =>
    new Complex(scaleByPowerOfTwo(z.re, by), scaleByPowerOfTwo(left ? -z.im : z.im, by));
  const matrix = promote(scaledByPowerOfTwo(left ? adjointOf(given) : given, -exponent), complex);
  const goal = rtol * norm1(matrix);
  const x = scaledByPowerOfTwo(promote(guess, complex), -exponentOf(largestOf(guess.data)));
  let value = rescale(target, -exponent);
  let factors = factorShifted(matrix, value);
  let residual = Infinity;
  let iterations = 0;
  while (!(residual <= goal) && iterations < maxIterations) {
    if (iterations++ > 0 && updateShift) factors = factorShifted(matrix, value);
    scaleVector(1 / norm2(factors.solveColumns(x.data, 1, 'N')), x.data);
    const image = multiply(matrix, x);
    const quotient = multiply(x, image, 'conjugate');
    value = entryOf(quotient, 0, 0);
    residual = norm2(combine([1, image], [-1, multiply(x, quotient)]).data);
  }
  const found = rescale(value, exponent);
  const vector = fromOperand({ ...x, isVector: true }) as AnyVector;
  const result = {
    value: complex ? found : found.re,
    vector,
    residualNorm: scaleByPowerOfTwo(residual, exponent),
    iterations,
    converged: true,
  };
  if (residual <= goal) return result;
  const reason = `no convergence in ${iterations} iterations; move the shift nearer to one eigenvalue, or make it complex`;
  return giveUp(where, reason, result, onFailure);
}
