// Evaluation of the piecewise fits that scripts/special/fitting.py makes. A table is kept as text until its first use,
// because a string costs next to nothing to import, and thousands of numeric literals cost milliseconds.

/** A row of numbers for each piece of a range. */
export interface Table {
  /** x times this counts the narrowest pieces. */
  readonly scale: number;
  /** What is taken from x or from the index of its piece to find its row. */
  readonly origin: number;
  /** Zeros until `text` is read. Each row starts with the centre of its piece, which is never 0. */
  readonly rows: Float64Array;
  /** The numbers of the rows, separated by white space. */
  readonly text: string;
}

function read({ rows, text }: Table): void {
  rows.set(text.trim().split(/\s+/).map(Number));
}

const ROW = 16;
const POOL_ROWS = 512;
/** The rows of all the tables of {@link piecewise}. */
const pool = new Float64Array((POOL_ROWS + 1) * ROW);
let rowsInUse = 0;

/** Views of one length, a number apart: one index reads a whole row, and the compiler checks its bounds only once. */
const column = (k: number): Float64Array => pool.subarray(k, k + POOL_ROWS * ROW);
// prettier-ignore
const COLUMNS = {
  center: column(0), lost: column(1), c0: column(2), c1: column(3), c2: column(4), c3: column(5), c4: column(6),
  c5: column(7), c6: column(8), c7: column(9), c8: column(10), c9: column(11), c10: column(12), c11: column(13),
  c12: column(14), c13: column(15),
};

/**
 * A table for {@link piecewise} of `count` pieces from number `first` on. Pieces are 1/`scale` wide up to 8/`scale`,
 * and four to the octave beyond. A row is the centre, what rounding c₀ lost, and c₀ … c₁₃.
 */
export function definePieces(scale: number, first: number, count: number, text: string): Table {
  // Unlike `subarray`, this throws if the pool is too small.
  const rows = new Float64Array(pool.buffer, rowsInUse * ROW * pool.BYTES_PER_ELEMENT, count * ROW);
  const origin = first - rowsInUse;
  rowsInUse += count;
  return { scale, origin, rows, text };
}

/** The value of a table, by Estrin's scheme, to little more than half a unit in the last place. x must be in range. */
export function piecewise(table: Table, x: number): number {
  const cell = (x * table.scale) | 0;
  const octave = 29 - Math.clz32(cell | 4);
  // The mask changes nothing, but shows the compiler that no index can overflow.
  const i = ((4 * octave + (cell >> octave) - table.origin) & 0xffff) << 4;
  const p = COLUMNS;
  if (p.center[i] === 0) read(table);
  const t = x - p.center[i];
  const t2 = t * t;
  const t4 = t2 * t2;
  const low = p.c2[i] + t * p.c3[i] + t2 * (p.c4[i] + t * p.c5[i]);
  const middle = p.c6[i] + t * p.c7[i] + t2 * (p.c8[i] + t * p.c9[i]);
  const high = p.c10[i] + t * p.c11[i] + t2 * (p.c12[i] + t * p.c13[i]);
  return p.c0[i] + (p.lost[i] + t * p.c1[i] + t2 * (low + t4 * (middle + t4 * high)));
}

const WAVE_ROW = 21;

/**
 * A table for {@link aroundZeros} of `count` pieces, 1/`scale` wide, from x = `origin` on. A row is the zero in two
 * parts, what rounding c₀ lost, and c₀ … c₁₇.
 */
export function defineWaves(scale: number, origin: number, count: number, text: string): Table {
  return { scale, origin, rows: new Float64Array(count * WAVE_ROW), text };
}

/**
 * An oscillating function as x minus its nearest zero, times a fit of degree 17, so that the relative error stays small
 * at the zeros. x must be in range.
 */
export function aroundZeros(table: Table, x: number): number {
  const i = (((x - table.origin) * table.scale) & 0xff) * WAVE_ROW;
  const c = table.rows;
  if (c[i] === 0) read(table);
  const t = x - c[i];
  const t2 = t * t;
  const t4 = t2 * t2;
  const first = c[i + 5] + t * c[i + 6] + t2 * (c[i + 7] + t * c[i + 8]);
  const second = c[i + 9] + t * c[i + 10] + t2 * (c[i + 11] + t * c[i + 12]);
  const third = c[i + 13] + t * c[i + 14] + t2 * (c[i + 15] + t * c[i + 16]);
  const fourth = c[i + 17] + t * c[i + 18] + t2 * (c[i + 19] + t * c[i + 20]);
  const rest = c[i + 2] + t * c[i + 4] + t2 * (first + t4 * second + t4 * t4 * (third + t4 * fourth));
  const lead = c[i + 3];
  return t * lead + (t * rest - c[i + 1] * (lead + rest));
}
