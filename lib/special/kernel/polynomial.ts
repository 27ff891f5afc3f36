// Evaluation of the fits that scripts/special/fitting.py makes.

/** Σ cₖ xᵏ. Even and odd terms run as two Horner chains, which the processor overlaps; c₀ is added last. */
export function polynomial(c: readonly number[], x: number): number {
  const square = x * x;
  let k = c.length - 1;
  let odd = k % 2 === 1 ? c[k--] : 0;
  let even = 0;
  for (; k > 0; k -= 2) {
    even = even * square + c[k];
    odd = odd * square + c[k - 1];
  }
  return c[0] + x * (odd + x * even);
}

/** Polynomials of degree 13 on pieces that are 1/`scale` wide up to 8/`scale`, and four to the octave beyond. */
export interface PiecewiseTable {
  readonly scale: number;
  /** The index of the first piece stored, counted from x = 0. */
  readonly first: number;
  /** Sixteen numbers a piece: its centre, the rounding error of c₀, and c₀ … c₁₃. */
  readonly rows: readonly number[];
}

/** The value of a table, by Estrin's scheme, to little more than half a unit in the last place. x must be in range. */
export function piecewise(table: PiecewiseTable, x: number): number {
  const cell = (x * table.scale) | 0;
  const octave = 29 - Math.clz32(cell | 4);
  // The mask changes nothing, but shows the compiler that no index can overflow.
  const i = ((4 * octave + (cell >> octave) - table.first) & 0xff) << 4;
  const c = table.rows;
  const t = x - c[i];
  const t2 = t * t;
  const t4 = t2 * t2;
  const low = c[i + 4] + t * c[i + 5] + t2 * (c[i + 6] + t * c[i + 7]);
  const middle = c[i + 8] + t * c[i + 9] + t2 * (c[i + 10] + t * c[i + 11]);
  const high = c[i + 12] + t * c[i + 13] + t2 * (c[i + 14] + t * c[i + 15]);
  return c[i + 2] + (c[i + 1] + t * c[i + 3] + t2 * (low + t4 * (middle + t4 * high)));
}
