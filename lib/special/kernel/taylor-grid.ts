// A function as its Taylor polynomials about equally spaced points, each made from a recurrence when it is first needed.
// This suits Γ and erfc, which grow or fall so fast that fitted tables would need thousands of stored coefficients.

/** The number of coefficients of a polynomial. */
export const GRID_TERMS = 14;
/** A row is what rounding c₀ lost, and then c₀ … c₁₃. */
export const GRID_ROW = GRID_TERMS + 1;

export interface TaylorGrid {
  /** Point k is at k/`density`, and `density` is a power of 2. */
  readonly density: number;
  /** Zeros until they are made. The function must not vanish at a point. */
  readonly rows: Float64Array;
  /** Writes the row of point k, and may write others. */
  readonly make: (k: number, rows: Float64Array) => void;
}

/** A grid for 0 ≤ x ≤ `end`. */
export function defineGrid(density: number, end: number, make: TaylorGrid['make']): TaylorGrid {
  return { density, rows: new Float64Array((density * end + 1) * GRID_ROW), make };
}

/** The polynomial of the point nearest x, which must be in range, by Estrin's scheme. */
export function onGrid(grid: TaylorGrid, x: number): number {
  // The mask changes nothing, but shows the compiler that no index can overflow.
  const k = (x * grid.density + 0.5) & 0xffff;
  const i = k * GRID_ROW;
  const c = grid.rows;
  if (c[i + 1] === 0) grid.make(k, c);
  const t = x - k / grid.density;
  const t2 = t * t;
  const t4 = t2 * t2;
  const low = c[i + 3] + t * c[i + 4] + t2 * (c[i + 5] + t * c[i + 6]);
  const middle = c[i + 7] + t * c[i + 8] + t2 * (c[i + 9] + t * c[i + 10]);
  const high = c[i + 11] + t * c[i + 12] + t2 * (c[i + 13] + t * c[i + 14]);
  return c[i + 1] + (c[i] + t * c[i + 2] + t2 * (low + t4 * (middle + t4 * high)));
}
