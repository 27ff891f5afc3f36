// Matrices and results as short text.
import type { ComplexVector } from '../../core/complex-vector.js';
import { type Grid, widthOf } from '../../core/grid.js';
import type { FileMatrix } from '../../io/matrix-file.js';
import type { Dense } from './measure.js';

export type Result = Dense | Float64Array | ComplexVector;

/** A report lists this many rows of a result, and of columns half as many. */
const SHOWN_ROWS = 10;

/** A vector is one column. */
export function gridOf(result: Result): Grid {
  if ('rows' in result) return result;
  return {
    rows: result.length,
    cols: 1,
    ...('complex' in result ? { complex: true, data: result.data } : { data: result }),
  };
}

export function describeMatrix(a: FileMatrix): string {
  return `${a.rows}×${a.cols} ${'complex' in a ? 'complex' : 'real'}, ${'data' in a ? 'dense' : `${a.nonZeros} entries stored`}`;
}

/** The first rows of a result, to ten digits. */
export function preview(grid: Grid): string {
  const { rows, cols, data, complex } = grid;
  const digits = (x: number): string => (x < 0 ? '' : ' ') + x.toExponential(9).replace(/(?<=e[+-])\d$/, '0$&');
  const entry = (k: number): string =>
    complex ? `${digits(data[k])} ${digits(data[k + 1]).replace(' ', '+')}i` : digits(data[k]);
  const shown = Math.min(cols, SHOWN_ROWS / 2);
  const lines = Array.from({ length: Math.min(rows, SHOWN_ROWS) }, (_, i) =>
    Array.from({ length: shown }, (_, j) => ` ${entry(widthOf(grid) * (i * cols + j))}`).join(''),
  );
  if (rows > SHOWN_ROWS || cols > shown)
    lines.push(`  … (${cols === 1 ? rows : `${rows}×${cols}`} in all; see --output and --json)`);
  return lines.join('\n');
}
