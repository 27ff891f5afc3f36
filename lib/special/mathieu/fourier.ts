// The characteristic value and Fourier coefficients of a periodic Mathieu function: one eigenpair of the tridiagonal
// matrix of DLMF 28.4.5–8, cut down to the rows that matter. Sturm bisection isolates the eigenvalue, and Rayleigh
// quotient steps on a twisted factorisation finish it.
import { EPSILON } from '../../core/float.js';

const MAX_ROWS = 30_000;
/** Rows are kept until the coefficients have fallen by e to this power. */
const DECAY = 45;
/** Eigenvalues of one symmetry are at least 3 apart, so a bracket this narrow isolates one well. */
const ISOLATED = 0.05;
const MAX_BISECTIONS = 200;
const MAX_REFINEMENTS = 8;
const TINY_PIVOT = 1e-200;

/** The function last solved for, kept because callers mostly vary x alone. */
export const mode = {
  isSine: false,
  n: NaN,
  q: NaN,
  /** The characteristic value, or NaN if it was out of reach. */
  value: NaN,
  /** Coefficient i belongs to the wave number `first` + 2i. */
  first: NaN,
  length: 0,
  coefficients: new Float64Array(0),
};

let diagonal = new Float64Array(0);
let forward = new Float64Array(0);
let backward = new Float64Array(0);

/** The entry between rows i and i + 1, in the symmetric form of the matrix. */
const coupling = (i: number): number => (i === 0 && mode.first === 0 ? Math.SQRT2 * mode.q : mode.q);

/** An upper bound on the characteristic value less n². */
const upperBound = (n: number, size: number): number =>
  Math.min(2 * size, (4 * n + 2) * Math.sqrt(size) - 2 * size) + 1;

/** The rows needed on one side of wave number n, by the rate at which the recurrence's solutions decay there. */
function reach(n: number, size: number, direction: number, limit: number): number {
  const edge = direction > 0 ? upperBound(n, size) : -2.5 * size - 1;
  let rows = 0;
  for (let decay = 0; rows < limit && (decay < DECAY || rows < 2); rows++) {
    const offset = 2 * direction * (rows + 1);
    decay += Math.acosh(Math.max(1, (direction * (offset * (2 * n + offset) - edge)) / (2 * size)));
  }
  return rows;
}

/** How many eigenvalues are below the shift. */
function countBelow(shift: number): number {
  let count = 0;
  for (let i = 0, pivot = 1; i < mode.length; i++) {
    const e = i === 0 ? 0 : coupling(i - 1);
    pivot = diagonal[i] - shift - (e * e) / pivot || TINY_PIVOT;
    if (pivot < 0) count++;
  }
  return count;
}

/** Factorises from both ends, and returns the row at which the eigenvector is largest. */
function factorize(shift: number): number {
  const last = mode.length - 1;
  forward[0] = diagonal[0] - shift || TINY_PIVOT;
  backward[last] = diagonal[last] - shift || TINY_PIVOT;
  for (let i = 1, j = last - 1; i <= last; i++, j--) {
    forward[i] = diagonal[i] - shift - (coupling(i - 1) * coupling(i - 1)) / forward[i - 1] || TINY_PIVOT;
    backward[j] = diagonal[j] - shift - (coupling(j) * coupling(j)) / backward[j + 1] || TINY_PIVOT;
  }
  let twist = 0;
  for (let i = 1; i <= last; i++) if (Math.abs(residual(i, shift)) < Math.abs(residual(twist, shift))) twist = i;
  return twist;
}

function residual(i: number, shift: number): number {
  const above = i === 0 ? 0 : (coupling(i - 1) * coupling(i - 1)) / forward[i - 1];
  const below = i === mode.length - 1 ? 0 : (coupling(i) * coupling(i)) / backward[i + 1];
  return diagonal[i] - shift - above - below;
}

/** Stores the unit eigenvector for an approximate eigenvalue, and returns the Rayleigh correction to that. */
function refine(shift: number, index: number): number {
  const { coefficients: v, length, q } = mode;
  const twist = factorize(shift);
  // The last coefficient never vanishes as q varies, so it has the sign that it has for q near 0.
  let sign = q > 0 && (twist - index) % 2 !== 0 ? -1 : 1;
  let squares = 1;
  v[twist] = 1;
  for (let i = twist - 1; i >= 0; i--) {
    v[i] = (-coupling(i) * v[i + 1]) / forward[i];
    squares += v[i] * v[i];
  }
  for (let i = twist + 1; i < length; i++) {
    v[i] = (-coupling(i - 1) * v[i - 1]) / backward[i];
    squares += v[i] * v[i];
    if (backward[i] < 0) sign = -sign;
  }
  const scale = sign / Math.sqrt(squares);
  for (let i = 0; i < length; i++) v[i] *= scale;
  if (mode.first === 0) v[0] *= Math.SQRT1_2;
  return residual(twist, shift) / squares;
}

/** The eigenvalue of the given index, less n². */
function eigenvalue(index: number): number {
  const size = Math.abs(mode.q);
  let lower = Math.max(-2 * size - mode.n * mode.n, -2.5 * size) - 1;
  let upper = upperBound(mode.n, size);
  for (let i = 0; i < MAX_BISECTIONS && upper - lower > ISOLATED; i++) {
    const middle = (lower + upper) / 2;
    if (middle === lower || middle === upper) break;
    if (countBelow(middle) > index) upper = middle;
    else lower = middle;
  }
  let shift = size < ISOLATED ? 0 : (lower + upper) / 2;
  for (let i = 0, last = Infinity; i < MAX_REFINEMENTS; i++) {
    const correction = refine(shift, index);
    shift += correction;
    if (Math.abs(correction) <= EPSILON * Math.abs(shift) || Math.abs(correction) > last / 4) break;
    last = Math.abs(correction);
  }
  return shift;
}

/** Sets {@link mode}, and returns the characteristic value; NaN if there is no such function or it is out of reach. */
export function solveMode(isSine: boolean, n: number, q: number): number {
  if (!(Number.isSafeInteger(n) && n >= (isSine ? 1 : 0) && Number.isFinite(q))) return NaN;
  if (isSine === mode.isSine && n === mode.n && q === mode.q) return mode.value;
  const least = n % 2 === 1 ? 1 : isSine ? 2 : 0;
  const index = reach(n, Math.abs(q), -1, Math.min(MAX_ROWS, (n - least) / 2));
  const length = index + 1 + reach(n, Math.abs(q), 1, MAX_ROWS);
  if (length > MAX_ROWS) return NaN;
  if (length > diagonal.length) {
    [diagonal, forward, backward, mode.coefficients] = [0, 1, 2, 3].map(() => new Float64Array(2 * length));
  }
  mode.isSine = isSine;
  mode.n = n;
  mode.q = q;
  mode.first = n - 2 * index;
  mode.length = length;
  for (let i = 0; i < length; i++) diagonal[i] = 4 * (i - index) * (n + (i - index));
  if (mode.first === 1) diagonal[0] += isSine ? -q : q;
  mode.value = n * n + eigenvalue(index);
  return mode.value;
}
