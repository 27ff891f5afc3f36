// Checks of users' derivatives, entry by entry, against extrapolated differences and their error estimates.
import { type MatrixReturn, takeMatrix } from '../core/callback.js';
import { checkFunction, checkPositive, checkSize } from '../core/check.js';
import { formatNumber } from '../core/inspect.js';
import { Matrix } from '../core/matrix.js';
import { type Checked, type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, copyFiniteVector } from '../core/vector-input.js';
import { estimateDerivative } from './derivative.js';
import type { VectorField } from './difference-jacobian.js';
import {
  SAMPLING_OPTIONS,
  type SamplingOptions,
  type VectorFunction,
  checkCenter,
  readSampling,
  toScalarField,
  toVectorField,
} from './options.js';
import { firstValue } from './partial.js';

/** The options of {@link checkGradient} and {@link checkHessian}. */
export interface DerivativeCheckOptions extends SamplingOptions {
  /** The relative difference up to which an entry agrees. The default is 1e-6. */
  rtol?: number;
}

/** The options of {@link checkJacobian}. */
export interface JacobianCheckOptions extends DerivativeCheckOptions {
  /** The length of f's result. The default is that of what f returns, or else that of x. */
  size?: number;
}

/** One entry of a derivative, and what the differences say of it. */
export interface CheckedEntry {
  /** The component of the function; 0 for a gradient. */
  row: number;
  /** The variable. */
  column: number;
  /** `'undecidable'`: the differences are too inaccurate. `'zero'`: both are zero, so try another point too. */
  verdict: 'agrees' | 'wrong' | 'undecidable' | 'zero';
  /** The value under test. */
  given: number;
  /** The value from differences. */
  estimate: number;
  /** The estimated error of `estimate`. */
  error: number;
}

/** The result of checking a derivative. */
export interface DerivativeCheck {
  /** Whether every entry agrees or is zero. */
  ok: boolean;
  /** Every entry, by rows. */
  entries: CheckedEntry[];
  /** The entries that are wrong. */
  wrong: CheckedEntry[];
  /** A summary that names the first few entries that are wrong or undecidable. */
  message: string;
}

type MatrixFunction = (x: Float64Array, out: Matrix) => MatrixReturn;

const OPTIONS = { ...SAMPLING_OPTIONS, rtol: checkPositive } satisfies OptionChecks<DerivativeCheckOptions>;
const JACOBIAN_OPTIONS = { ...OPTIONS, size: checkSize } satisfies OptionChecks<JacobianCheckOptions>;

/** The first step, relative to the variable's scale: a check should stay near its point. */
const FIRST_STEP = 1 / 16;
/** An entry is wrong only if it is this many estimated errors away. */
const MARGIN = 4;
const NAMED_ENTRIES = 5;

/**
 * Checks the `gradient` of `f` at `x`, with a verdict for each component.
 *
 * @example
 * checkGradient((x) => x[0] * x[1], (x) => [x[1], x[1]], [3, 2]).wrong[0].column; // 1
 */
export function checkGradient(
  f: (x: Float64Array) => number,
  gradient: VectorFunction,
  x: VectorLike,
  options?: DerivativeCheckOptions,
): DerivativeCheck {
  const where = 'checkGradient';
  const [field, slopes] = [toScalarField(where, 'f', f), toVectorField(where, 'gradient', gradient)];
  const point = copyFiniteVector(where, 'x', x);
  const checked = checkOptions(where, options, OPTIONS);
  const given = new Matrix(1, point.length);
  checkCenter(where, 'f', field(point.slice()));
  slopes(point.slice(), given.data);
  const entries = compare(where, (at, out) => void (out[0] = field(at)), point, given, checked);
  return summarize(entries, ({ column }) => `gradient[${column}]`);
}

/**
 * Checks the `jacobian` of `f` at `x`, with a verdict for each entry.
 *
 * @example
 * checkJacobian((x) => [x[0] * x[1], x[0]], (x) => [[x[1], x[0]], [1, 0]], [3, 2]).ok; // true
 */
export function checkJacobian(
  f: VectorFunction,
  jacobian: (x: Float64Array, out: Matrix) => MatrixReturn,
  x: VectorLike,
  options?: JacobianCheckOptions,
): DerivativeCheck {
  const where = 'checkJacobian';
  return checkMatrix(where, ['f', 'jacobian'], f, jacobian, x, checkOptions(where, options, JACOBIAN_OPTIONS));
}

/**
 * Checks a `hessian` against differences of the `gradient` at `x`, with a verdict for each entry of both triangles.
 *
 * @example
 * checkHessian((x) => [x[1], x[0]], () => [[0, 1], [1, 0]], [3, 2]).ok; // true
 */
export function checkHessian(
  gradient: VectorFunction,
  hessian: (x: Float64Array, out: Matrix) => MatrixReturn,
  x: VectorLike,
  options?: DerivativeCheckOptions,
): DerivativeCheck {
  const where = 'checkHessian';
  const checked = { ...checkOptions(where, options, OPTIONS), size: copyFiniteVector(where, 'x', x).length };
  return checkMatrix(where, ['gradient', 'hessian'], gradient, hessian, x, checked);
}

function checkMatrix(
  where: string,
  [name, matrixName]: [string, string],
  f: VectorFunction,
  fill: MatrixFunction,
  x: VectorLike,
  options: Checked<typeof JACOBIAN_OPTIONS>,
): DerivativeCheck {
  const field = toVectorField(where, name, f);
  checkFunction(where, matrixName, fill);
  const point = copyFiniteVector(where, 'x', x);
  const given = new Matrix(firstValue(where, name, f, point, options.size).length, point.length);
  takeMatrix(where, matrixName, fill(point.slice(), given), given);
  return summarize(
    compare(where, field, point, given, options),
    ({ row, column }) => `${matrixName}[${row}][${column}]`,
  );
}

function compare(
  where: string,
  f: VectorField,
  x: Float64Array,
  given: Matrix,
  options: Checked<typeof OPTIONS>,
): CheckedEntry[] {
  const { scale, lower, upper, noise } = readSampling(where, x, options);
  const { rtol = 1e-6 } = options;
  const entries: CheckedEntry[] = [];
  for (let column = 0; column < given.cols; column++) {
    // The rows of a column ask for the same points.
    const samples = new Map<number, Float64Array>();
    const sample = (coordinate: number): Float64Array => {
      let values = samples.get(coordinate);
      if (!values) {
        samples.set(coordinate, (values = new Float64Array(given.rows)));
        f(x.with(column, coordinate), values);
      }
      return values;
    };
    const step = FIRST_STEP * Math.max(Math.abs(x[column]), scale[column]);
    const settings = { step, lower: lower[column], upper: upper[column], noise };
    for (let row = 0; row < given.rows; row++) {
      const { value, error, failure } = estimateDerivative((t) => sample(t)[row], x[column], settings);
      const entry = { row, column, given: given.get(row, column), estimate: value, error };
      entries.push({ ...entry, verdict: failure ? 'undecidable' : judge(entry, rtol) });
    }
  }
  return entries.sort((a, b) => a.row - b.row);
}

function judge({ given, estimate, error }: Omit<CheckedEntry, 'verdict'>, rtol: number): CheckedEntry['verdict'] {
  const difference = Math.abs(given - estimate);
  const tolerance = rtol * Math.abs(estimate);
  if (!(difference <= tolerance + MARGIN * error)) return 'wrong';
  if (given === 0 && difference <= error) return 'zero';
  return Math.max(difference, error) <= tolerance ? 'agrees' : 'undecidable';
}

function summarize(entries: CheckedEntry[], nameOf: (entry: CheckedEntry) => string): DerivativeCheck {
  const wrong = entries.filter(({ verdict }) => verdict === 'wrong');
  const doubtful = [...wrong, ...entries.filter(({ verdict }) => verdict === 'undecidable')];
  const lines = doubtful.slice(0, NAMED_ENTRIES).map((entry) => {
    const found = `${formatNumber(entry.estimate)} ± ${entry.error.toPrecision(1)}`;
    return `${nameOf(entry)} is ${entry.verdict}: it is ${formatNumber(entry.given)}, and differences give ${found}`;
  });
  if (doubtful.length > NAMED_ENTRIES) lines.push(`and ${doubtful.length - NAMED_ENTRIES} more`);
  return { ok: doubtful.length === 0, entries, wrong, message: lines.join('; ') || 'every entry agrees' };
}
