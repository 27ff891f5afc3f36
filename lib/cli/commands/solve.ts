// `householder solve A [b]`: a linear system, or a least-squares problem if A is not square.
import { type Command, Option } from 'commander';
import { ArgumentError } from '../../core/errors.js';
import { Matrix } from '../../core/matrix.js';
import type { FileMatrix } from '../../io/matrix-file.js';
import { type Findings, type MatrixFlags, addMatrixCommand, runMatrixCommand, working } from '../matrices/command.js';
import { type Dense, denseOf, distance, frobeniusNorm, multiply, relative } from '../matrices/measure.js';

interface SolveFlags extends MatrixFlags {
  method?: 'dense' | 'sparse';
}

/** Up to this order, or above this share of stored entries, a dense factorisation is at least as quick. */
const LARGEST_DENSE = 1000;
const DENSEST_SPARSE = 0.1;

const ones = (rows: number): Matrix => new Matrix(rows, 1, new Float64Array(rows).fill(1));

function rightSide(a: FileMatrix, b: Dense): Dense {
  if (b.rows === a.rows) return b;
  if (b.rows === 1 && b.cols === a.rows) return b.transpose();
  throw new ArgumentError(`b must have ${a.rows} rows, as A has, but it is ${b.rows}×${b.cols}`);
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

async function analyze(a: FileMatrix, given: FileMatrix | undefined, flags: SolveFlags): Promise<Findings> {
  const b = given ? rightSide(a, denseOf(given)) : await multiply(a, ones(a.cols));
  const { method, x, rank } = await findSolution(a, b, flags);
  const residualNorm = distance(await multiply(a, x), b);
  const residual = relative(residualNorm, frobeniusNorm(a) * frobeniusNorm(x) + frobeniusNorm(b));
  const isKnown = !given && (rank ?? a.cols) === a.cols;
  const error = isKnown ? relative(distance(x, ones(a.cols)), Math.sqrt(a.cols)) : undefined;
  const result = x.cols === 1 ? x.column(0) : x;
  return {
    results: [result],
    heading: 'x',
    data: { method, rank, residual, residualNorm, error, x: result },
    summary: [
      ['b', given ? undefined : 'A times a vector of ones'],
      ['method', method],
      ['rank', rank],
      ['residual', `${residual.toExponential(2)} relative, ${residualNorm.toExponential(2)} absolute`],
      ['error', error?.toExponential(2)],
    ],
  };
}

async function solveCommand(fileA: string, fileB: string | undefined, flags: SolveFlags): Promise<void> {
  if (fileA === '-' && fileB === '-') throw new ArgumentError('only one of A and b can come from standard input');
  const inputs = fileB === undefined ? [fileA] : [fileA, fileB];
  await runMatrixCommand(inputs, [flags.output], flags, (a, b) => analyze(a, b, flags));
}

export function addSolve(program: Command): void {
  const method = new Option('--method <name>', 'by default sparse for a large coordinate file');
  addMatrixCommand(program, 'solve', 'x', [method.choices(['dense', 'sparse'])])
    .description('solve A x = b, by least squares if A is not square')
    .argument('[b]', 'one or more right-hand sides; by default A times a vector of ones')
    .action(solveCommand);
}
