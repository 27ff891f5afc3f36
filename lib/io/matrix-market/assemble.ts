// Sorts triplets into compressed rows where they lie, so that a file needs little more memory than its matrix.
import { widthOf } from '../../core/grid.js';
import { type Csr, allocateIndices } from '../../sparse/csr/storage.js';

/** Rows up to this long are ranked by comparing every pair of their entries. */
const SHORT_ROW = 32;

/** The column and the value of each entry, which move together. */
interface Entries {
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** How many doubles a value has. */
  readonly width: number;
}

/** Moves each entry k from `start` up to `end` to `places[k]`, by following the cycles of that permutation. */
function move({ columns, values, width }: Entries, places: Int32Array, start: number, end: number): void {
  for (let k = start; k < end; k++) {
    for (let to = places[k]; to !== k; to = places[k]) {
      places[k] = places[to];
      places[to] = to;
      const column = columns[k];
      columns[k] = columns[to];
      columns[to] = column;
      for (let part = 0; part < width; part++) {
        const value = values[width * k + part];
        values[width * k + part] = values[width * to + part];
        values[width * to + part] = value;
      }
    }
  }
}

/** Sets the places that put the entries from `start` up to `end` in stable order of column. */
function rank(columns: Int32Array, places: Int32Array, start: number, end: number): void {
  if (end - start > SHORT_ROW) {
    const order = places.slice(start, end).sort((a, b) => columns[a] - columns[b] || a - b);
    order.forEach((k, place) => (places[k] = start + place));
    return;
  }
  for (let k = start; k < end; k++) {
    let place = start;
    for (let other = start; other < k; other++) place += +(columns[other] <= columns[k]);
    for (let other = k + 1; other < end; other++) place += +(columns[other] < columns[k]);
    places[k] = place;
  }
}

function isAscending(columns: Int32Array, start: number, end: number): boolean {
  for (let k = start + 1; k < end; k++) if (columns[k] < columns[k - 1]) return false;
  return true;
}

/** The matrix of valid triplets, with duplicates added in the order given. It takes over `j` and `values`, and spoils `i`. */
export function assembleInPlace(
  where: string,
  shape: { rows: number; cols: number; complex: boolean },
  i: Int32Array,
  j: Int32Array,
  values: Float64Array,
): Csr {
  const { rows } = shape;
  const width = widthOf(shape);
  const entries = { columns: j, values, width };
  // A stable counting sort, which leaves each entry's place where its row was.
  const rowStarts = allocateIndices(where, rows + 1);
  for (let k = 0; k < i.length; k++) rowStarts[i[k]]++;
  for (let row = 0; row < rows; row++) rowStarts[row + 1] += rowStarts[row];
  for (let k = i.length - 1; k >= 0; k--) i[k] = --rowStarts[i[k]];
  move(entries, i, 0, i.length);
  let count = 0;
  for (let row = 0, start = 0; row < rows; row++) {
    const end = rowStarts[row + 1];
    if (!isAscending(j, start, end)) {
      rank(j, i, start, end);
      move(entries, i, start, end);
    }
    for (let previous = -1; start < end; start++) {
      const isNew = j[start] !== previous;
      if (isNew) j[count++] = previous = j[start];
      for (let part = 0, to = width * (count - 1); part < width; part++, to++) {
        values[to] = isNew ? values[width * start + part] : values[to] + values[width * start + part];
      }
    }
    rowStarts[row + 1] = count;
  }
  return { ...shape, rowStarts, columnIndices: j.subarray(0, count), values: values.subarray(0, width * count) };
}
