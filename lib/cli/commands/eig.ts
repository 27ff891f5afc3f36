// `householder eig A`: every eigenvalue, by the Hermitian method where that applies.
import { type Command, Option } from 'commander';
import type { ComplexVector } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { type Grid, widthOf } from '../../core/grid.js';
import { norm2 } from '../../core/vector.js';
import type { FileMatrix } from '../../io/matrix-file.js';
import {
  type Findings,
  type MatrixFlags,
  addMatrixCommand,
  runMatrixCommand,
  valuesOnlyFlag,
  working,
} from '../matrices/command.js';
import { type Dense, denseOf, frobeniusNorm, multiply, relative } from '../matrices/measure.js';

interface EigFlags extends MatrixFlags {
  vectors?: string;
  valuesOnly?: boolean;
}

interface Spectrum {
  values: Float64Array | ComplexVector;
  vectors?: Dense;
}

/** Exactly so: the Hermitian method would silently average away any asymmetry. */
function isHermitian(a: Grid): boolean {
  const { rows: n, data, complex } = a;
  const width = widthOf(a);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const below = width * (i * n + j);
      const above = width * (j * n + i);
      if (data[below] !== data[above] || (complex && data[below + 1] !== -data[above + 1])) return false;
    }
  }
  return true;
}

async function chooseSolver(hermitian: boolean, valuesOnly: boolean | undefined): Promise<(a: Dense) => Spectrum> {
  if (hermitian) {
    const { eigh, eigvalsh } = await import('../../linalg/eigh.js');
    return valuesOnly ? (a) => ({ values: eigvalsh(a) }) : (a) => eigh(a);
  }
  const { eig, eigvals } = await import('../../linalg/eig.js');
  return valuesOnly ? (a) => ({ values: eigvals(a) }) : (a) => eig(a);
}

/** The largest ‖A v − λ v‖₂, from the product of A and the vectors, which is overwritten. */
function largestResidual(product: Dense, vectors: Grid, values: Spectrum['values']): number {
  const { data, cols } = product;
  const v = vectors.data;
  for (let k = 0; k < data.length / widthOf(vectors); k++) {
    const j = k % cols;
    const re = 'complex' in values ? values.data[2 * j] : values[j];
    const im = 'complex' in values ? values.data[2 * j + 1] : 0;
    if (vectors.complex) {
      data[2 * k] -= re * v[2 * k] - im * v[2 * k + 1];
      data[2 * k + 1] -= re * v[2 * k + 1] + im * v[2 * k];
    } else data[k] -= re * v[k];
  }
  let largest = 0;
  for (let j = 0; j < cols; j++) largest = Math.max(largest, norm2(product.block(0, j, cols, 1).data));
  return largest;
}

async function analyze(stored: FileMatrix, { valuesOnly }: EigFlags): Promise<Findings> {
  if (stored.rows !== stored.cols)
    throw new ArgumentError(`A must be square, but it is ${stored.rows}×${stored.cols}; try svd`);
  const a = denseOf(stored);
  const hermitian = isHermitian(a);
  const solver = await chooseSolver(hermitian, valuesOnly);
  const { values, vectors } = working('eigenvalues', a, () => solver(a));
  const residual = vectors && relative(largestResidual(await multiply(a, vectors), vectors, values), frobeniusNorm(a));
  const method = !hermitian ? 'general' : 'complex' in a ? 'hermitian' : 'symmetric';
  return {
    results: [values, vectors],
    heading: hermitian ? 'eigenvalues, ascending' : 'eigenvalues',
    data: { method, residual, values },
    summary: [
      ['method', method],
      ['residual', residual?.toExponential(2)],
    ],
  };
}

export function addEig(program: Command): void {
  const vectors = new Option('--vectors <file>', 'save the eigenvectors, as columns');
  addMatrixCommand(program, 'eig', 'the eigenvalues', [vectors, valuesOnlyFlag('vectors')])
    .description('find all the eigenvalues of A')
    .action((file: string, flags: EigFlags) =>
      runMatrixCommand([file], [flags.output, flags.vectors], flags, (a) => analyze(a, flags)),
    );
}
