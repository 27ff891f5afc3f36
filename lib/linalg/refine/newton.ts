// Newton's method for an invariant subspace, A X = X M, of which an eigenpair is the case k = 1 (Dongarra, Moler and
// Wilkinson, SIAM J. Numer. Anal. 20, 1983). X, M and the residual are in double-double; B is factored anew, in double
// precision, at every step (section 6). A must be scaled to a norm near 1, and X is held transposed.
import { EPSILON } from '../../core/float.js';
import { type Grid, widthOf } from '../../core/grid.js';
import { maxAbs } from '../../core/vector.js';
import type { AnyMatrixLike } from '../../core/complex-matrix.js';
import { combine, entryOf, rowsOf, setEntry, transposeOf, withData, zerosOf } from '../arithmetic.js';
import { multiply } from '../matmul.js';
import { largestLineSum } from '../norm.js';
import { estimateNorm1 } from '../norm-estimate.js';
import { isAllFinite } from '../operands.js';
import { qr } from '../qr.js';
import type { Bordering } from './bordered.js';
import { type Extended, addProduct, addStep, extend, mapParts, rounded } from './extended.js';
import { type Linearization, linearize, maskPlaces } from './linearization.js';

const UNIT_ROUNDOFF = EPSILON / 2;
const MOST_STEPS = 60;
/** Newton's method may wander for this many steps before its corrections start to shrink. */
const MOST_SETBACKS = 5;
/** A correction this small is far below the rounding of what it corrects. */
const NEGLIGIBLE = UNIT_ROUNDOFF / 64;
/** Covers the error of a norm estimate, and of a correction that was solved for in double precision. */
const SAFETY = 2;

export interface Problem {
  readonly a: Grid;
  /** ‖A‖∞ */
  readonly norm: number;
  readonly bordering: Bordering;
}

export interface Refined {
  /** The k vectors as rows, rounded. */
  readonly vectors: Grid;
  /** M, rounded, and what the rounding lost. */
  readonly projection: Grid;
  readonly projectionLow: Grid;
  /** Bounds on the error of any entry of X and of M before their rounding; `Infinity` if `failure` is set. */
  readonly vectorError: number;
  readonly projectionError: number;
  /** Why no bound could be given. */
  readonly failure?: string;
  readonly iterations: number;
}

/** X M − A X, transposed. `x` and `m` hold the high parts of `xs` and `ms`. */
function residualOf(a: Grid, x: Grid, xs: Extended, m: Grid, ms: Extended): Grid {
  const columns = transposeOf(x);
  const mColumns = mapParts(ms, (part) => transposeOf(withData(m, part)).data);
  const residual = multiply(m, withData(x, xs.low), true);
  for (let j = 0; j < x.rows; j++) {
    const rowOf = (like: Grid, data: Float64Array): Float64Array => rowsOf(withData(like, data), j, j + 1).data;
    const row = rowOf(x, residual.data);
    const sum = { high: new Float64Array(row.length), low: row };
    addProduct(
      sum,
      a,
      mapParts(xs, (part) => rowOf(x, part).map((entry) => -entry)),
      x.complex,
    );
    addProduct(
      sum,
      columns,
      mapParts(mColumns, (part) => rowOf(m, part)),
      x.complex,
    );
    row.set(rounded(sum));
  }
  return residual;
}

/** Takes N out of the packed correction, which leaves Y. */
function splitCorrection(packed: Grid, places: Int32Array): [y: Grid, n: Grid] {
  const n = zerosOf(packed.rows, packed.rows, packed.complex);
  places.forEach((place, i) => {
    for (let j = 0; j < packed.rows; j++) setEntry(n, i, j, entryOf(packed, j, place));
  });
  return [maskPlaces(packed, places), n];
}

/** The ∞-norm of the map from G to N, or to Y: the paper's κ, taken apart because the two can differ hugely. */
function inverseNorm(solve: Linearization, like: Grid, places: Int32Array, ofProjection: boolean): number {
  const applyAdjoint = (data: Float64Array, isReversed: boolean): void => {
    const g = withData(like, data);
    data.set(
      (isReversed
        ? maskPlaces(solve(g, false), places, ofProjection)
        : solve(maskPlaces(g, places, ofProjection), true)
      ).data,
    );
  };
  return SAFETY * estimateNorm1(like.rows * like.cols, like.complex ?? false, applyAdjoint);
}

type Bounds = Pick<Refined, 'vectorError' | 'projectionError' | 'failure'>;

const unbounded = (failure: string): Bounds => ({ vectorError: Infinity, projectionError: Infinity, failure });

/**
 * The paper's theorems 1 to 3: if ε is the size of the Newton correction and β = k κ ε < 1/4, an exact solution lies
 * within 2ε / (1 + √(1 − 4β)). The neglected term is Y N, so each part's κ goes with the other part's ε.
 */
function boundsAt(
  { a, norm }: Problem,
  solve: Linearization,
  x: Grid,
  m: Grid,
  places: Int32Array,
  sizes: number[],
): Bounds {
  const [kappaY, kappaN] = [false, true].map((ofProjection) => inverseNorm(solve, x, places, ofProjection));
  // The B that was factored differs from the true one by its rounding errors (condition 9.16).
  if (!(kappaY * UNIT_ROUNDOFF * norm < SAFETY / 2))
    return unbounded('the eigenvalues are not separated from the others at working precision');
  const modulus = Math.sqrt(widthOf(x));
  const [stepY, stepN] = sizes.map((size) => modulus * size);
  const terms = (norm + largestLineSum(m, 'columns')) * modulus * maxAbs(x.data);
  const noise =
    ((widthOf(x) * a.rows + x.rows + 2) * UNIT_ROUNDOFF) ** 2 * terms + UNIT_ROUNDOFF * a.rows * (norm * stepY + stepN);
  const [epsilonY, epsilonN] = [SAFETY * stepY + kappaY * noise, SAFETY * stepN + kappaN * noise];
  const beta = x.rows * Math.max(kappaY * epsilonN, kappaN * epsilonY);
  if (!(beta < 0.25))
    return unbounded(`the condition κε < 1/4 of the convergence theorem fails, with κε = ${beta.toPrecision(2)}`);
  const factor = 2 / (1 + Math.sqrt(1 - 4 * beta));
  return { vectorError: factor * epsilonY, projectionError: factor * epsilonN };
}

/** Refines well-separated `vectors`, of length near 1, and their `projection`. Both have the same scalar type. */
export function newton(problem: Problem, vectors: Grid, projection: Grid): Refined {
  const [x, m] = [combine([1, vectors]), combine([1, projection])];
  const [xs, ms] = [extend(x.data), extend(m.data)];
  // These entries of the vectors stay fixed. Pivoting picks a well-conditioned k × k part.
  const places = qr(x as AnyMatrixLike, { pivot: true }).columnOrder.slice(0, x.rows);
  const finish = (bounds: Bounds, iterations: number): Refined => ({
    vectors: x,
    projection: m,
    projectionLow: withData(m, ms.low),
    iterations,
    ...bounds,
  });

  for (let step = 0, setbacks = 0, least = Infinity; ; step++) {
    const solve = linearize(problem.bordering, x, m, places);
    const packed = solve?.(residualOf(problem.a, x, xs, m, ms), false);
    if (!solve || !packed || !isAllFinite(packed.data))
      return finish(unbounded('the eigenvalues are not separated from the others: B is singular'), step);
    const [y, n] = splitCorrection(packed, places);
    const sizes = [maxAbs(y.data), maxAbs(n.data)];
    const size = sizes[0] + sizes[1];
    if (!(size < least)) setbacks++;
    const isSettled = sizes[0] <= NEGLIGIBLE && sizes[1] <= NEGLIGIBLE * Math.max(maxAbs(m.data), UNIT_ROUNDOFF);
    const isStalled = size > 0.9 * least && size <= UNIT_ROUNDOFF;
    if (isSettled || isStalled || setbacks > MOST_SETBACKS || step === MOST_STEPS || size > 1 / UNIT_ROUNDOFF) {
      return finish(boundsAt(problem, solve, x, m, places, sizes), step);
    }
    least = Math.min(least, size);
    addStep(xs, y.data);
    addStep(ms, n.data);
  }
}
