// `householder eig A`: every eigenvalue, by the Hermitian method where that applies.
import type { Command } from 'commander';
import type { ComplexMatrix } from '../../core/complex-matrix.js';
import type { ComplexVector } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { type Grid, widthOf } from '../../core/grid.js';
import type { Matrix } from '../../core/matrix.js';
import { norm2 } from '../../core/vector.js';
import {
  type MatrixFlags,
  addMatrixFlags,
  checkMatrixOutputs,
  deliver,
  denseOf,
  describeMatrix,
  frobeniusNorm,
  loadMatrix,
  preview,
  relative,
  working,
} from '../matrices.js';
import { labeled } from '../report.js';

interface EigFlags extends MatrixFlags {
  vectors?: string;
  valuesOnly?: boolean;
}

type Dense = Matrix | ComplexMatrix;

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

async function eigCommand(file: string, flags: EigFlags): Promise<void> {
  if (flags.valuesOnly && flags.vectors) throw new ArgumentError('give --vectors or --values-only, not both');
  await checkMatrixOutputs(flags, [flags.output, flags.vectors]);
  const stored = await loadMatrix(file, flags);
  if (stored.rows !== stored.cols)
    throw new ArgumentError(`${file} must be square, but it is ${stored.rows}×${stored.cols}; try svd`);
  const a = denseOf(stored);
  const hermitian = isHermitian(a);
  const [solver, { matmul }] = await Promise.all([
    chooseSolver(hermitian, flags.valuesOnly),
    import('../../linalg/matmul.js'),
  ]);
  const { values, vectors } = working('eigenvalues', a, () => solver(a));
  const residual =
    vectors &&
    working('residual', a, () => relative(largestResidual(matmul(a, vectors), vectors, values), frobeniusNorm(a)));
  const method = !hermitian ? 'general' : 'complex' in a ? 'hermitian' : 'symmetric';
  const column = 'complex' in values ? { complex: true, data: values.data } : { data: values };
  const results = [
    [flags.output, values],
    [flags.vectors, vectors],
  ] as const;
  await deliver(flags, results, { rows: a.rows, cols: a.cols, method, residual, values }, () => {
    const summary = labeled([
      ['matrix', describeMatrix(stored)],
      ['method', method],
      ['residual', residual?.toExponential(2)],
    ]);
    return `${summary}\neigenvalues${hermitian ? ', ascending' : ''}\n${preview({ rows: a.rows, cols: 1, ...column })}`;
  });
}

export function addEig(program: Command): void {
  const command = program
    .command('eig')
    .description('find all the eigenvalues of A')
    .argument('<A>', 'a Matrix Market, .npy or delimited file')
    .option('--vectors <file>', 'save the eigenvectors, as columns')
    .option('--values-only', 'save time by finding no vectors, and so no residual');
  addMatrixFlags(command, 'the eigenvalues').action(eigCommand);
}
