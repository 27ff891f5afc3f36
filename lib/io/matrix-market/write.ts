// Writes the Matrix Market exchange format.
import type { Grid } from '../../core/grid.js';
import type { Csr } from '../../sparse/csr/storage.js';
import { inPieces } from '../stream/destination.js';
import { numberText } from '../stream/number-text.js';

/** The text of a general matrix: the array format for a dense one, the coordinate format for a sparse one. */
export function* matrixMarketText(a: Grid | Csr): Generator<string, void> {
  const { rows, cols, complex } = a;
  const values = 'data' in a ? a.data : a.values;
  const entry = (k: number): string =>
    complex ? `${numberText(values[2 * k])} ${numberText(values[2 * k + 1])}\n` : `${numberText(values[k])}\n`;
  yield `%%MatrixMarket matrix ${'data' in a ? 'array' : 'coordinate'} ${complex ? 'complex' : 'real'} general\n`;
  if ('data' in a) {
    yield `${rows} ${cols}\n`;
    return yield* inPieces(rows * cols, (k) => entry((k % rows) * cols + Math.floor(k / rows)));
  }
  const { rowStarts, columnIndices } = a;
  let i = 0;
  yield `${rows} ${cols} ${columnIndices.length}\n`;
  yield* inPieces(columnIndices.length, (k) => {
    while (rowStarts[i + 1] <= k) i++;
    return `${i + 1} ${columnIndices[k] + 1} ${entry(k)}`;
  });
}
