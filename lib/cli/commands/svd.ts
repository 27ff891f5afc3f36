// `householder svd A`: the singular values, with the rank and the condition number.
import type { Command } from 'commander';
import { ArgumentError } from '../../core/errors.js';
import { widthOf } from '../../core/grid.js';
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

interface SvdFlags extends MatrixFlags {
  u?: string;
  vt?: string;
  valuesOnly?: boolean;
}

async function svdCommand(file: string, flags: SvdFlags): Promise<void> {
  if (flags.valuesOnly && (flags.u ?? flags.vt))
    throw new ArgumentError('give --u and --vt, or --values-only, not both');
  await checkMatrixOutputs(flags, [flags.output, flags.u, flags.vt]);
  const stored = await loadMatrix(file, flags);
  const a = denseOf(stored);
  const [{ svd, singularValues }, { matmul }] = await Promise.all([
    import('../../linalg/svd.js'),
    import('../../linalg/matmul.js'),
  ]);
  const { values, u, vt, residual } = working('singular values', a, () => {
    if (flags.valuesOnly) return { values: singularValues(a) };
    const { u, s, vt } = svd(a);
    const scaled = u.clone();
    const width = widthOf(scaled);
    for (let k = 0; k < scaled.data.length; k++) scaled.data[k] *= s[Math.floor(k / width) % s.length];
    return { values: s, u, vt, residual: relative(distance(matmul(scaled, vt), a), frobeniusNorm(a)) };
  });
  const rank = values.filter((value) => value > Math.max(a.rows, a.cols) * Number.EPSILON * values[0]).length;
  const smallest = values.at(-1) ?? NaN;
  const conditionNumber = smallest === 0 ? Infinity : values[0] / smallest;
  const results = [
    [flags.output, values],
    [flags.u, u],
    [flags.vt, vt],
  ] as const;
  await deliver(flags, results, { rows: a.rows, cols: a.cols, rank, conditionNumber, residual, values }, () => {
    const summary = labeled([
      ['matrix', describeMatrix(stored)],
      ['rank', rank],
      ['condition', conditionNumber.toExponential(2)],
      ['residual', residual?.toExponential(2)],
    ]);
    return `${summary}\nsingular values, descending\n${preview({ rows: values.length, cols: 1, data: values })}`;
  });
}

export function addSvd(program: Command): void {
  const command = program
    .command('svd')
    .description('find the singular values of A')
    .argument('<A>', 'a Matrix Market, .npy or delimited file')
    .option('--u <file>', 'save the left singular vectors, as columns')
    .option('--vt <file>', 'save the right singular vectors, as conjugated rows')
    .option('--values-only', 'save time by finding no vectors, and so no residual');
  addMatrixFlags(command, 'the singular values').action(svdCommand);
}
