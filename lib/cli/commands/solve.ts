// `householder solve A [b]`: a linear system, or a least-squares problem if A is not square.
import { type Command, Option } from 'commander';
import type { ComplexMatrix } from '../../core/complex-matrix.js';
import { ArgumentError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import type { FileMatrix } from '../../io/matrix-file.js';
import {
  type MatrixFlags,
  addMatrixFlags,
  checkMatrixOutputs,
  deliver,
  denseOf,
  describeMatrix,
  distance,
  frobeniusNorm,
  loadMatrix,
  preview,
  relative,
  working,
} from '../matrices.js';
import { labeled } from '../report.js';

interface SolveFlags extends MatrixFlags {
  method?: 'dense' | 'sparse';
}

type Dense = Matrix | ComplexMatrix;

/** Up to this order, or above this share of stored entries, a dense factorisation is at least as quick. */
const LARGEST_DENSE = 1000;
const DENSEST_SPARSE = 0.1;

const ones = (rows: number): Matrix => new Matrix(rows, 1, new Float64Array(rows).fill(1));

async function multiply(a: FileMatrix, x: Dense): Promise<Dense> {
  if (!('data' in a)) return a.multiply(x as ComplexMatrix);
  const { matmul } = await import('../../linalg/matmul.js');
  return matmul(a, x);
}

async function loadRightSide(file: string, a: FileMatrix, flags: SolveFlags): Promise<Dense> {
  const b = denseOf(await loadMatrix(file, flags));
  if (b.rows === a.rows) return b;
  if (b.rows === 1 && b.cols === a.rows) return b.transpose();
  throw new ArgumentError(`${file} must have ${a.rows} rows, as the matrix has, but it is ${b.rows}×${b.cols}`);
}

async function findSolution(
  a: FileMatrix,
  b: Dense,
  { method }: SolveFlags,
): Promise<{ method: string; x: Dense; rank?: number }> {
  if (a.rows !== a.cols) {
    if (method === 'sparse')
      throw new ArgumentError(`the sparse method needs a square matrix, got ${a.rows}×${a.cols}`);
    const { lstsq } = await import('../../linalg/lstsq.js');
    const { x, rank } = working('least squares', a, () => lstsq(denseOf(a), b));
    return { method: 'least-squares', x, rank };
  }
  const suitsSparse = 'nonZeros' in a && a.rows > LARGEST_DENSE && a.nonZeros < DENSEST_SPARSE * a.rows * a.cols;
  if (method === 'sparse' || (!method && suitsSparse)) {
    const { solve } = await import('../../sparse/direct/factorization.js');
    return { method: 'sparse', x: working('sparse factorisation', a, () => solve(a, b)) };
  }
  const { solve } = await import('../../linalg/solve.js');
  return { method: 'dense', x: working('factorisation', a, () => solve(denseOf(a), b)) };
}

async function solveCommand(fileA: string, fileB: string | undefined, flags: SolveFlags): Promise<void> {
  if (fileA === '-' && fileB === '-') throw new ArgumentError('only one of A and b can come from standard input');
  await checkMatrixOutputs(flags, [flags.output]);
  const a = await loadMatrix(fileA, flags);
  const b = fileB === undefined ? await multiply(a, ones(a.cols)) : await loadRightSide(fileB, a, flags);
  const { method, x, rank } = await findSolution(a, b, flags);
  const residualNorm = distance(await multiply(a, x), b);
  const residual = relative(residualNorm, frobeniusNorm(a) * frobeniusNorm(x) + frobeniusNorm(b));
  const error =
    fileB === undefined && (rank ?? a.cols) === a.cols
      ? relative(distance(x, ones(a.cols)), Math.sqrt(a.cols))
      : undefined;
  const result = x.cols === 1 ? x.column(0) : x;
  const data = { rows: a.rows, cols: a.cols, method, rank, residual, residualNorm, error, x: result };
  await deliver(flags, [[flags.output, result]], data, () => {
    const summary = labeled([
      ['matrix', describeMatrix(a)],
      ['b', fileB === undefined ? 'A times a vector of ones' : undefined],
      ['method', method],
      ['rank', rank],
      ['residual', `${residual.toExponential(2)} relative, ${residualNorm.toExponential(2)} absolute`],
      ['error', error?.toExponential(2)],
    ]);
    return `${summary}\nx\n${preview(x)}`;
  });
}

export function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description('solve A x = b, by least squares if A is not square')
    .argument('<A>', 'a Matrix Market, .npy or delimited file')
    .argument('[b]', 'one or more right-hand sides; by default A times a vector of ones')
    .addOption(
      new Option('--method <method>', 'by default sparse for a large coordinate file').choices(['dense', 'sparse']),
    );
  addMatrixFlags(command, 'x').action(solveCommand);
}
