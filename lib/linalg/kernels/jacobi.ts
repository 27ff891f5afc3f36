// The cyclic Jacobi method for tiny real symmetric matrices (Golub and Van Loan, §8.5), where it takes less time than
// LAPACK needs to set up.

export const LARGEST_JACOBI = 4;
const MOST_SWEEPS = 30;
/** An off-diagonal entry is negligible below this fraction of the geometric mean of its diagonal entries. */
const NEGLIGIBLE = Number.EPSILON / 4;

const a = new Float64Array(LARGEST_JACOBI * LARGEST_JACOBI);

/** Annihilates a[p][q] by a plane rotation, and applies that to the columns of v. */
function rotate(n: number, p: number, q: number, v: Float64Array): void {
  const entry = a[p * n + q];
  const half = (a[q * n + q] - a[p * n + p]) / 2;
  const radius = Math.sqrt(half * half + entry * entry);
  const tangent = entry / (half < 0 ? half - radius : half + radius);
  const c = 1 / Math.sqrt(1 + tangent * tangent);
  const s = tangent * c;
  a[p * n + p] -= tangent * entry;
  a[q * n + q] += tangent * entry;
  a[p * n + q] = a[q * n + p] = 0;
  for (let k = 0; k < n; k++) {
    const vp = v[k * n + p];
    v[k * n + p] = c * vp - s * v[k * n + q];
    v[k * n + q] = s * vp + c * v[k * n + q];
    if (k === p || k === q) continue;
    const ap = a[k * n + p];
    a[k * n + p] = a[p * n + k] = c * ap - s * a[k * n + q];
    a[k * n + q] = a[q * n + k] = s * ap + c * a[k * n + q];
  }
}

function sortPairs(n: number, values: Float64Array, v: Float64Array): void {
  for (let i = 0; i < n; i++) {
    let least = i;
    for (let j = i + 1; j < n; j++) if (a[j * n + j] < a[least * n + least]) least = j;
    values[i] = a[least * n + least];
    a[least * n + least] = a[i * n + i];
    for (let row = 0; row < n * n && least !== i; row += n) {
      const held = v[row + i];
      v[row + i] = v[row + least];
      v[row + least] = held;
    }
  }
}

/**
 * Fills `values`, ascending, and the columns of the row-major `vectors`, which must come zeroed. Returns false unless
 * the matrix is exactly symmetric and of a size whose squares are safe.
 */
export function jacobiEigen(n: number, matrix: Float64Array, values: Float64Array, vectors: Float64Array): boolean {
  let size = 0;
  for (let i = 0; i < n; i++) {
    vectors[i * n + i] = 1;
    for (let j = 0; j < n; j++) {
      if (matrix[i * n + j] !== matrix[j * n + i]) return false;
      size += Math.abs((a[i * n + j] = matrix[i * n + j]));
    }
  }
  if (!(size > 1e-50 && size < 1e50)) return false;
  const floor = 1e-200 * size * size;
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let isDiagonal = true;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const entry = a[p * n + q];
        if (entry * entry <= floor + NEGLIGIBLE * NEGLIGIBLE * Math.abs(a[p * n + p] * a[q * n + q])) continue;
        rotate(n, p, q, vectors);
        isDiagonal = false;
      }
    }
    if (!isDiagonal) continue;
    sortPairs(n, values, vectors);
    return true;
  }
  return false;
}
