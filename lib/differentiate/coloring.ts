// Groups of columns that share no row, so that one evaluation differences a whole group (Curtis, Powell and Reid,
// J. Inst. Math. Appl. 13, 1974). The greedy choice, in the natural order, is optimal for a band.
import { type Pattern, sortByKey } from '../sparse/csr/storage.js';

/** Group g holds the columns `order[starts[g]]` … `order[starts[g + 1] − 1]`. */
export interface ColumnGroups {
  readonly order: Int32Array;
  readonly starts: Int32Array;
}

/** Every column in a group of its own. */
export function singleColumns(cols: number): ColumnGroups {
  const starts = new Int32Array(cols + 1);
  for (let j = 0; j <= cols; j++) starts[j] = j;
  return { order: starts, starts };
}

export function colorColumns(pattern: Pattern, transpose: Pattern): ColumnGroups {
  const { cols, rowStarts, columnIndices } = pattern;
  // A full row rules out all sharing, and would make the search below quadratic.
  for (let i = 0; i < pattern.rows; i++) if (rowStarts[i + 1] - rowStarts[i] === cols) return singleColumns(cols);
  const colors = new Int32Array(cols);
  const forbiddenFor = new Int32Array(cols).fill(-1);
  let count = 0;
  for (let j = 0; j < cols; j++) {
    for (let p = transpose.rowStarts[j]; p < transpose.rowStarts[j + 1]; p++) {
      const row = transpose.columnIndices[p];
      for (let k = rowStarts[row]; columnIndices[k] < j; k++) forbiddenFor[colors[columnIndices[k]]] = j;
    }
    while (forbiddenFor[colors[j]] === j) colors[j]++;
    count = Math.max(count, colors[j] + 1);
  }
  return sortByKey('jacobian', colors, count);
}
