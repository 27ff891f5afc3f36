// Conversion between units.
import { nearestDouble } from '../../arrays/rational.js';
import { checkString, describe } from '../../core/check.js';
import { ArgumentError, LimitError } from '../../core/errors.js';
import { MIN_NORMAL } from '../../core/float.js';
import { type VectorLike, toVector } from '../../core/vector-input.js';
import { type Unit, parseUnit, readDecimal } from './parse.js';
import { BASE_UNITS, ZERO_POINTS } from './table.js';

/** A value converts to factor · value + offset. */
interface Conversion {
  factor: number;
  offset: number;
}

const WHERE = 'convertUnits';
const MAX_REMEMBERED = 256;

/** Parsing costs far more than converting, and loops repeat the same pair. */
const remembered = new Map<string, Conversion>();

function dimensionOf({ powers }: Unit): string {
  const parts = BASE_UNITS.flatMap((base, k) =>
    powers[k] === 0 ? [] : powers[k] === 1 ? base : `${base}^${powers[k]}`,
  );
  return parts.join(' ') || 'a pure number';
}

function findConversion(from: string, to: string): Conversion {
  const [source, target] = [parseUnit(WHERE, 'from', from), parseUnit(WHERE, 'to', to)];
  const [given, wanted] = [dimensionOf(source), dimensionOf(target)];
  if (given !== wanted) {
    throw new ArgumentError(`${WHERE}: cannot convert ${describe(from)} (${given}) to ${describe(to)} (${wanted})`);
  }
  const [top, bottom] = [source.top * target.bottom, source.bottom * target.top];
  const factor = nearestDouble(top, bottom);
  if (!(factor >= MIN_NORMAL && factor < Infinity)) {
    throw new LimitError(`${WHERE}: the ratio of ${describe(from)} to ${describe(to)} is beyond the range of a double`);
  }
  const [start, end] = [from, to].map((unit) => {
    const name = unit.replace(/[\s()]/g, '');
    return readDecimal(Object.hasOwn(ZERO_POINTS, name) ? ZERO_POINTS[name] : '0');
  });
  const shift = start.top * top * end.bottom - end.top * start.bottom * bottom;
  return { factor, offset: nearestDouble(shift, start.bottom * bottom * end.bottom) };
}

/**
 * A number, or each entry of a vector, converted from one unit to another. A unit is a product of symbols with SI
 * prefixes and whole powers, such as `'kJ/(kg K)'` or `'MeV/c^2'`. The factor is worked out exactly and rounded once.
 * `degC` or `degF` alone is a temperature, and inside a compound unit a difference of temperatures.
 *
 * @throws `ParseError` for a unit that is unknown or ambiguous; `ArgumentError` if the dimensions differ.
 * @example
 * convertUnits(60, 'mi/h', 'm/s'); // 26.8224
 * convertUnits(100, 'degC', 'degF'); // 212
 */
export function convertUnits(value: number, from: string, to: string): number;
export function convertUnits(value: VectorLike, from: string, to: string): Float64Array;
export function convertUnits(value: number | VectorLike, from: string, to: string): number | Float64Array {
  const key = `${checkString(WHERE, 'from', from).length} ${from}${checkString(WHERE, 'to', to)}`;
  let conversion = remembered.get(key);
  if (!conversion) {
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    remembered.set(key, (conversion = findConversion(from, to)));
  }
  const { factor, offset } = conversion;
  if (typeof value === 'number') return factor * value + offset;
  return toVector(WHERE, 'value', value).map((entry) => factor * entry + offset);
}
