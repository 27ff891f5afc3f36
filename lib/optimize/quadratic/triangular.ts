// The upper triangular factor R of a Hessian RᵀR, in the form that the optimisers update in place: row-major, n × n.
// These run inside iterations on small matrices, so they check nothing and allocate nothing.

/** A pivot below this share of its weight is rounding error. */
const LEAST_PIVOT = 8 * Number.EPSILON;

/** Factors h + shift · diag(weights), reading the upper triangle of h. False if it is not positive definite. */
export function factorShifted(h: Float64Array, shift: number, weights: Float64Array, r: Float64Array): boolean {
  const n = weights.length;
  for (let i = 0; i < n; i++) {
    const row = i * n;
    for (let j = 0; j < n; j++) r[row + j] = j < i ? 0 : h[row + j];
    r[row + i] += shift * weights[i];
    for (let k = 0; k < i; k++) {
      const factor = r[k * n + i];
      if (factor !== 0) for (let j = i; j < n; j++) r[row + j] -= factor * r[k * n + j];
    }
    if (!(r[row + i] > LEAST_PIVOT * weights[i] && r[row + i] < Infinity)) return false;
    const root = Math.sqrt(r[row + i]);
    for (let j = i; j < n; j++) r[row + j] /= root;
  }
  return true;
}

/** Factors with the first shift of 0, least, 4 · least, … that works, and returns it; NaN if none does. */
export function factorWithLeastShift(h: Float64Array, least: number, weights: Float64Array, r: Float64Array): number {
  for (let shift = 0; shift < 1e20; shift = 4 * shift || least) if (factorShifted(h, shift, weights, r)) return shift;
  return NaN;
}

/** x ← R⁻ᵀx */
export function solveTransposed(r: Float64Array, x: Float64Array): void {
  const n = x.length;
  for (let i = 0; i < n; i++) {
    const entry = (x[i] /= r[i * n + i]);
    if (entry !== 0) for (let j = i + 1; j < n; j++) x[j] -= entry * r[i * n + j];
  }
}

/** x ← R⁻¹x, for the leading `size` rows and columns. */
export function solveUpper(r: Float64Array, x: Float64Array, size = x.length): void {
  const n = x.length;
  for (let i = size - 1; i >= 0; i--) {
    let sum = x[i];
    for (let j = i + 1; j < size; j++) sum -= r[i * n + j] * x[j];
    x[i] = sum / r[i * n + i];
  }
}

/** x ← (RᵀR)⁻¹x */
export function solveFactored(r: Float64Array, x: Float64Array): void {
  solveTransposed(r, x);
  solveUpper(r, x);
}

/** out = Rx; out may be x. */
export function multiplyUpper(r: Float64Array, x: Float64Array, out: Float64Array): void {
  const n = x.length;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = i; j < n; j++) sum += r[i * n + j] * x[j];
    out[i] = sum;
  }
}

/** out = Rᵀx; out may be x. */
export function multiplyTransposed(r: Float64Array, x: Float64Array, out: Float64Array): void {
  const n = x.length;
  for (let i = n - 1; i >= 0; i--) {
    const entry = x[i];
    out[i] = entry * r[i * n + i];
    for (let j = i + 1; j < n; j++) out[j] += entry * r[i * n + j];
  }
}

/** Rotates rows i and i + 1 of a matrix with n columns, from column `from` on. */
export function rotateRows(a: Float64Array, n: number, i: number, from: number, cos: number, sin: number): void {
  for (let k = i * n + from, end = (i + 1) * n; k < end; k++) {
    const upper = a[k];
    const lower = a[k + n];
    a[k] = cos * upper + sin * lower;
    a[k + n] = cos * lower - sin * upper;
  }
}

/** The product of row i of a row-major matrix with x. */
export function rowDot(a: Float64Array, i: number, x: Float64Array): number {
  let sum = 0;
  for (let j = 0, k = i * x.length; j < x.length; j++) sum += a[k++] * x[j];
  return sum;
}

/** y += alpha · (row i of a row-major matrix) */
export function addRow(alpha: number, a: Float64Array, i: number, y: Float64Array): void {
  for (let j = 0, k = i * y.length; j < y.length; j++) y[j] += alpha * a[k++];
}
