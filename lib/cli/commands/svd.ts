// `householder svd A`: the singular values, with the rank and the condition number.
import { type Command, Option } from 'commander';
import type { FileMatrix } from '../../io/matrix-file.js';
import {
  type Findings,
  type MatrixFlags,
  addMatrixCommand,
  runMatrixCommand,
  valuesOnlyFlag,
  working,
} from '../matrices/command.js';
import { type Dense, denseOf, distance, frobeniusNorm, multiply, relative } from '../matrices/measure.js';

interface SvdFlags extends MatrixFlags {
  u?: string;
  vt?: string;
  valuesOnly?: boolean;
}

/** ‖U S Vᴴ − A‖ / ‖A‖. */
async function residualOf(a: Dense, u: Dense, s: Float64Array, vt: Dense): Promise<number> {
  const scaled = u.clone();
  const width = 'complex' in scaled ? 2 : 1;
  for (let k = 0; k < scaled.data.length; k++) scaled.data[k] *= s[Math.floor(k / width) % s.length];
  return relative(distance(await multiply(scaled, vt), a), frobeniusNorm(a));
}

async function analyze(stored: FileMatrix, { valuesOnly }: SvdFlags): Promise<Findings> {
  const a = denseOf(stored);
  const { svd, singularValues } = await import('../../linalg/svd.js');
  const decompose = (): { s: Float64Array; u?: Dense; vt?: Dense } => (valuesOnly ? { s: singularValues(a) } : svd(a));
  const { s: values, u, vt } = working('singular values', a, decompose);
  const residual = u && vt && (await residualOf(a, u, values, vt));
  const rank = values.filter((value) => value > Math.max(a.rows, a.cols) * Number.EPSILON * values[0]).length;
  const smallest = values.at(-1) ?? NaN;
  const conditionNumber = smallest === 0 ? Infinity : values[0] / smallest;
  return {
    results: [values, u, vt],
    heading: 'singular values, descending',
    data: { rank, conditionNumber, residual, values },
    summary: [
      ['rank', rank],
      ['condition', conditionNumber.toExponential(2)],
      ['residual', residual?.toExponential(2)],
    ],
  };
}

export function addSvd(program: Command): void {
  const u = new Option('--u <file>', 'save the left singular vectors, as columns');
  const vt = new Option('--vt <file>', 'save the right singular vectors, as conjugated rows');
  addMatrixCommand(program, 'svd', 'the singular values', [u, vt, valuesOnlyFlag('u', 'vt')])
    .description('find the singular values of A')
    .action((file: string, flags: SvdFlags) =>
      runMatrixCommand([file], [flags.output, flags.u, flags.vt], flags, (a) => analyze(a, flags)),
    );
}
