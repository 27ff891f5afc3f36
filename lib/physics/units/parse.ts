// Reads a unit such as 'kJ/(kg K)' by recursive descent. Sizes are exact fractions, so definitions chain without error.
import { describe } from '../../core/check.js';
import { ParseError } from '../../core/errors.js';
import { nearestName } from '../../core/options.js';
import { BASE_UNITS, METRIC, OTHER, PREFIXES } from './table.js';

export interface Unit {
  /** The size in base units is top/bottom. */
  top: bigint;
  bottom: bigint;
  /** The power of each base unit. */
  powers: readonly number[];
}

const LONGEST_UNIT = 200;
const LARGEST_POWER = 24;
/** Keeps nested powers from making numbers of millions of digits. */
const LARGEST_SIZE = 1n << 8192n;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const POWER = /(?:\^|\*\*)\s*(?:[+-]?\d+(?![.\d])|\(\s*[+-]?\d+\s*\))|⁻?[⁰¹²³⁴-⁹]+/u;
const NUMBER = /\d+(?:\.\d+)?(?:e[+-]?\d{1,3}(?!\d))?/u;
const NAME = /[\p{L}°%]+/u;
const TOKEN = new RegExp(`${POWER.source}|${NUMBER.source}|${NAME.source}\\d*|\\S`, 'gu');
const [IS_POWER, IS_NUMBER, IS_NAME] = [POWER, NUMBER, NAME].map(({ source }) => new RegExp(`^(?:${source})$`, 'u'));

/** A decimal number without a sign, exactly. */
export function readDecimal(digits: string): Unit {
  const [mantissa, exponent = '0'] = digits.split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const shift = Number(exponent) - fraction.length;
  const [up, down] = [shift, -shift].map((power) => 10n ** BigInt(Math.max(0, power)));
  return { top: BigInt(whole + fraction) * up, bottom: down, powers: BASE_UNITS.map(() => 0) };
}

/** a · bⁿ. */
function times(a: Unit, b: Unit, n: number): Unit {
  const [top, bottom] = (n < 0 ? [b.bottom, b.top] : [b.top, b.bottom]).map((part) => part ** BigInt(Math.abs(n)));
  return { top: a.top * top, bottom: a.bottom * bottom, powers: a.powers.map((power, k) => power + n * b.powers[k]) };
}

/** The unit of exactly this name, without a prefix. */
function plainUnit(name: string): Unit | undefined {
  if (BASE_UNITS.includes(name)) return { top: 1n, bottom: 1n, powers: BASE_UNITS.map((base) => +(base === name)) };
  const table = [METRIC, OTHER].find((units) => Object.hasOwn(units, name));
  return table && parseUnit('convertUnits', name, table[name]);
}

/** A whole name wins over a prefixed one, so 'min' is a minute and 'ft' a foot. */
function namedUnit(name: string): Unit | undefined {
  const plain = plainUnit(name);
  if (plain) return plain;
  for (const [prefix, power] of Object.entries(PREFIXES)) {
    const rest = name.slice(prefix.length);
    const takesPrefix = Object.hasOwn(METRIC, rest) || (BASE_UNITS.includes(rest) && rest !== 'kg');
    const unit = name.startsWith(prefix) && takesPrefix && plainUnit(rest);
    if (unit) return times(unit, readDecimal(`1e${power}`), 1);
  }
  return undefined;
}

export function parseUnit(where: string, name: string, source: string): Unit {
  const fault = (cause: string): ParseError =>
    new ParseError(`${where}: cannot read ${name} = ${describe(source)}: ${cause}`, 1);
  if (source.length > LONGEST_UNIT) throw fault(`it is longer than ${LONGEST_UNIT} characters`);
  const tokens: string[] = source.match(TOKEN) ?? [];
  const next = (): string => tokens[0] ?? '';

  const atom = (allowsNumber: boolean): Unit => {
    const token = tokens.shift();
    if (token === undefined) throw fault('a unit is missing at the end');
    if (token === '(') {
      const inner = product();
      if (tokens.shift() !== ')') throw fault('a bracket is not closed');
      return inner;
    }
    if (IS_NUMBER.test(token) && allowsNumber && Number(token) > 0) return readDecimal(token);
    if (!IS_NAME.test(token)) throw fault(`'${token}' is out of place; write whole powers as m^2 or s^-1`);
    const unit = namedUnit(token);
    if (unit) return unit;
    const nearest = nearestName(token, [...BASE_UNITS, ...Object.keys(METRIC), ...Object.keys(OTHER)]);
    throw fault(`unknown unit '${token}'; did you mean '${nearest}'?`);
  };

  const exponent = (): number => {
    if (!IS_POWER.test(next())) return 1;
    const written = (tokens.shift() ?? '')
      .replace('⁻', '-')
      .replace(/[⁰¹²³⁴-⁹]/gu, (digit) => String(SUPERSCRIPTS.indexOf(digit)));
    const power = Number(written.replace(/[^\d-]/g, ''));
    if (Math.abs(power) > LARGEST_POWER) throw fault(`a power is beyond ±${LARGEST_POWER}`);
    return power;
  };

  const product = (): Unit => {
    let unit = readDecimal('1');
    for (let sign = 1, allowsNumber = true; ;) {
      unit = times(unit, atom(allowsNumber), sign * exponent());
      if (unit.top > LARGEST_SIZE || unit.bottom > LARGEST_SIZE) throw fault('its size is out of range');
      if (next() === '' || next() === ')') return unit;
      if (sign < 0 && next() !== '/') throw fault("a product after '/' is ambiguous; use brackets, as in J/(kg K)");
      sign = next() === '/' ? -1 : 1;
      // A number may start a product or follow an operator, but 'm 2' is more likely a power without its sign.
      allowsNumber = /^[*/·⋅]$/.test(next());
      if (allowsNumber) tokens.shift();
    }
  };

  const unit = product();
  if (tokens.length > 0) throw fault('a bracket is not opened');
  return unit;
}
