// Evenly spaced numbers.
import { checkBoolean, checkFinite, checkSize, invalid } from '../core/check.js';
import { allocate } from '../core/memory.js';
import { type OptionChecks, checkOptions } from '../core/options.js';

/** Options of {@link linspace} and {@link geomspace}. */
export interface SpacingOptions {
  /** Whether the last point is `end`, as is the default, or one step short of it, as a periodic grid needs. */
  endpoint?: boolean;
}

const OPTIONS = { endpoint: checkBoolean } satisfies OptionChecks<SpacingOptions>;

/** Fills in exact ends about the inner points `at(i, steps)`. */
function space(
  where: string,
  start: number,
  end: number,
  count: number,
  options: unknown,
  at: (i: number, steps: number) => number,
): Float64Array {
  const points = allocate(where, checkSize(where, 'count', count));
  const steps = checkOptions(where, options, OPTIONS).endpoint === false ? count : count - 1;
  const [low, high] = [Math.min(start, end), Math.max(start, end)];
  for (let i = 1; i < steps; i++) points[i] = Math.max(low, Math.min(high, at(i, steps)));
  if (steps > 0 && steps < count) points[steps] = end;
  if (count > 0) points[0] = start;
  return points;
}

/**
 * `count` evenly spaced numbers from `start` to `end`. The ends are exact, the sequence is monotonic, and the error of
 * a point is within a few units in the last place of the larger end.
 *
 * @throws `ArgumentError` unless the ends are finite.
 * @example
 * linspace(0, 1, 11)[3]; // 0.3
 */
export function linspace(start: number, end: number, count: number, options?: SpacingOptions): Float64Array {
  const span = checkFinite('linspace', 'end', end) - checkFinite('linspace', 'start', start);
  // Dividing last makes 3/10 the double nearest to 0.3, which 3 · (1/10) is not.
  const direct = (i: number, steps: number): number => start + (span * i) / steps;
  const halved = (i: number, steps: number): number => 2 * (start / 2 + (end / 2 - start / 2) * (i / steps));
  return space(
    'linspace',
    start,
    end,
    count,
    options,
    typeof count === 'number' && Number.isFinite(span * count) ? direct : halved,
  );
}

/**
 * `count` numbers in geometric progression from `start` to `end`. The ends are exact, and so are whole powers of ten
 * between ends that are such powers; other points have a relative error of a few times 2⁻⁵² (1 + |ln x|), for x the
 * more extreme end.
 *
 * @throws `ArgumentError` unless the ends are finite, not zero, and of one sign.
 * @example
 * geomspace(1e-3, 1, 4); // Float64Array [0.001, 0.01, 0.1, 1]
 */
export function geomspace(start: number, end: number, count: number, options?: SpacingOptions): Float64Array {
  const where = 'geomspace';
  const sign = Math.sign(checkFinite(where, 'start', start));
  if (sign === 0) throw invalid(where, 'start', 'other than 0', start);
  if (Math.sign(checkFinite(where, 'end', end)) !== sign) throw invalid(where, 'end', 'of the sign of start', end);
  const [first, last] = [Math.log10(sign * start), Math.log10(sign * end)];
  return space(where, start, end, count, options, (i, steps) => {
    const power = first + ((last - first) * i) / steps;
    return sign * (Number.isInteger(power) ? Number(`1e${power}`) : Math.pow(10, power));
  });
}
