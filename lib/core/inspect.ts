// How vectors and matrices look in `console.log`: aligned columns, with the middle of a large one left out.

/** The key of the method that `console.log` calls. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

const DIGITS = 6;
const EDGE = 4;
const GAP = -1;

/** A number to six significant digits. */
export function formatNumber(x: number): string {
  const rounded = Number(x.toPrecision(DIGITS));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

/** A complex number with six significant digits in each part. */
export function formatComplex(re: number, im: number): string {
  return `${formatNumber(re)}${im < 0 ? '-' : '+'}${formatNumber(Math.abs(im))}i`;
}

function shownIndices(count: number): number[] {
  if (count <= 2 * EDGE + 2) return Array.from({ length: count }, (_, i) => i);
  const edge = Array.from({ length: EDGE }, (_, i) => i);
  return [...edge, GAP, ...edge.map((i) => count - EDGE + i)];
}

/** A titled grid of the texts `cell(i, j)`. */
export function formatGrid(title: string, rows: number, cols: number, cell: (i: number, j: number) => string): string {
  if (rows === 0 || cols === 0) return `${title} []`;
  const columns = shownIndices(cols);
  const cells = shownIndices(rows).map((i) => columns.map((j) => (j === GAP ? '…' : i === GAP ? '⋮' : cell(i, j))));
  const widths = columns.map((_, k) => Math.max(...cells.map((row) => row[k].length)));
  const lines = cells.map((row) => `  ${row.map((text, k) => text.padStart(widths[k])).join('  ')}`);
  return `${title} [\n${lines.join('\n')}\n]`;
}
