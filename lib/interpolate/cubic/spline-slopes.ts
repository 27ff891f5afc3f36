// The slopes that give a piecewise cubic two continuous derivatives (de Boor, A Practical Guide to Splines, ch. IV).
// The system is tridiagonal, and diagonally dominant once its first row is eliminated, so it needs no pivoting.

/** The condition at one end, for one component. */
export type End = 'not-a-knot' | 'parabolic' | { order: 1 | 2; value: number };

/** The equation diagonal · s(end) + neighbor · s(next point) = right. */
interface EndRow {
  diagonal: number;
  neighbor: number;
  right: number;
}

/** The equation at the lower (`inward` = 1) or upper (−1) end. */
function endRow(end: End, x: Float64Array, chords: Float64Array, inward: 1 | -1): EndRow {
  const point = inward > 0 ? 0 : chords.length;
  const nearest = inward > 0 ? 0 : chords.length - 1;
  const near = chords[nearest];
  const width = x[point + inward] - x[point];
  if (end === 'parabolic') return { diagonal: 1, neighbor: 1, right: 2 * near };
  if (end === 'not-a-knot') {
    const both = x[point + 2 * inward] - x[point];
    const share = width / both;
    const rest = (x[point + 2 * inward] - x[point + inward]) / both;
    return { diagonal: rest, neighbor: 1, right: (2 + share) * rest * near + share * share * chords[nearest + inward] };
  }
  if (end.order === 1) return { diagonal: 1, neighbor: 0, right: end.value };
  return { diagonal: 2, neighbor: 1, right: 3 * near - (end.value * width) / 2 };
}

function solveSlopes(x: Float64Array, chords: Float64Array, first: EndRow, final: EndRow): Float64Array {
  const last = chords.length;
  const slopes = new Float64Array(last + 1);
  const upper = new Float64Array(last);
  upper[0] = first.neighbor / first.diagonal;
  slopes[0] = first.right / first.diagonal;
  for (let i = 1; i < last; i++) {
    const both = x[i + 1] - x[i - 1];
    const below = (x[i + 1] - x[i]) / both;
    const above = (x[i] - x[i - 1]) / both;
    const pivot = 2 - below * upper[i - 1];
    upper[i] = above / pivot;
    slopes[i] = (3 * (below * chords[i - 1] + above * chords[i]) - below * slopes[i - 1]) / pivot;
  }
  slopes[last] =
    (final.right - final.neighbor * slopes[last - 1]) / (final.diagonal - final.neighbor * upper[last - 1]);
  for (let i = last - 1; i >= 0; i--) slopes[i] -= upper[i] * slopes[i + 1];
  return slopes;
}

/** The slopes of the one cubic through four points, for which the two end rows are nearly dependent if the middle points are close. */
function slopesOfCubic(x: Float64Array, chords: Float64Array): Float64Array {
  const [left, right] = [0, 1].map((i) => (chords[i + 1] - chords[i]) / (x[i + 2] - x[i]));
  const third = (right - left) / (x[3] - x[0]);
  return x.map((t) => {
    const [a, b, c] = [t - x[1], t - x[2], t - x[0]];
    return chords[1] + left * (a + b) + third * (a * b + (a + b) * c);
  });
}

/** The slopes at `x` of the spline whose chords have the given slopes. */
export function splineSlopes(x: Float64Array, chords: Float64Array, lower: End, upper: End): Float64Array {
  // With too few points for two independent conditions, the spline is the polynomial of least degree.
  const isFree = typeof lower === 'string' && typeof upper === 'string';
  if (x.length === 2 && isFree) return new Float64Array(2).fill(chords[0]);
  if (x.length === 4 && lower === 'not-a-knot' && upper === lower) return slopesOfCubic(x, chords);
  const lacksKnot = x.length === 2 || (x.length === 3 && isFree);
  const [first, final] = [lower, upper].map((end) => (lacksKnot && end === 'not-a-knot' ? 'parabolic' : end));
  return solveSlopes(x, chords, endRow(first, x, chords, 1), endRow(final, x, chords, -1));
}

/** The slopes of the periodic spline: those with flat ends, plus the multiple of a unit end slope that closes it. */
export function periodicSlopes(x: Float64Array, chords: Float64Array): Float64Array {
  const last = chords.length;
  const slope = (right: number): EndRow => ({ diagonal: 1, neighbor: 0, right });
  const flat = solveSlopes(x, chords, slope(0), slope(0));
  const unit = solveSlopes(x, new Float64Array(last), slope(1), slope(1));
  const both = x[1] - x[0] + (x[last] - x[last - 1]);
  const below = (x[1] - x[0]) / both;
  const above = (x[last] - x[last - 1]) / both;
  const end =
    (below * (3 * chords[last - 1] - flat[last - 1]) + above * (3 * chords[0] - flat[1])) /
    (2 + below * unit[last - 1] + above * unit[1]);
  return flat.map((value, i) => value + end * unit[i]);
}
