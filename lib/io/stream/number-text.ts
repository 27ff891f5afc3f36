// Numbers to and from text, exactly. Short decimals take the fast path of Clinger, "How to read floating point numbers
// accurately" (1990): digits and a power of ten that are both exact doubles give a correctly rounded product.
import { describe } from '../../core/check.js';

const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_CASE = 32;
const LETTER_E = 101;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/;

/** Fortran drops the letter before an exponent of three digits: 0.1234-100. */
const BARE_EXPONENT = /^([+-]?\d?\.\d{4,})([+-]\d{3})$/;

/** Every spelling but the plain one, in JavaScript's own. */
function respell(text: string): string {
  const lower = text.trim().toLowerCase().replaceAll('−', '-');
  return lower.replace(/(?<=[\d.])[dq]/, 'e').replace(BARE_EXPONENT, '$1e$2');
}

function parseUnusual(text: string): number | undefined {
  const plain = respell(text);
  if (DECIMAL.test(plain)) return Number.isFinite(Number(plain)) ? Number(plain) : undefined;
  if (/^[+-]?(inf|infinity|∞)$/.test(plain)) return plain.startsWith('-') ? -Infinity : Infinity;
  return /^[+-]?nan$/.test(plain) ? NaN : undefined;
}

/**
 * The correctly rounded value of `text` from `start` up to `end`, or undefined if that is no number or overflows. It takes
 * decimals with an E or D exponent, `inf` and `nan` in any case, and spaces around them; unlike `Number`, no empty text
 * and no hexadecimal.
 */
export function parseNumber(text: string, start = 0, end = text.length): number | undefined {
  const sign = text.charCodeAt(start);
  let k = sign === MINUS || sign === PLUS ? start + 1 : start;
  let digits = 0;
  let count = 0;
  let point = -1;
  for (; k < end; k++) {
    const digit = text.charCodeAt(k) - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      count++;
    } else if (digit === POINT - ZERO && point < 0) point = count;
    else break;
  }
  let exponent = point < 0 ? 0 : point - count;
  if (k + 1 < end && (text.charCodeAt(k) | LOWER_CASE) === LETTER_E) {
    const exponentSign = text.charCodeAt(++k);
    if ((exponentSign === MINUS || exponentSign === PLUS) && k + 1 < end) k++;
    let power = 0;
    for (let digit; k < end && (digit = text.charCodeAt(k) - ZERO) >= 0 && digit <= 9; k++) power = 10 * power + digit;
    exponent += exponentSign === MINUS ? -power : power;
  }
  if (k < end || count === 0) return parseUnusual(text.slice(start, end));
  if (digits <= Number.MAX_SAFE_INTEGER && Math.abs(exponent) < POWERS_OF_TEN.length) {
    const size = exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent];
    return sign === MINUS ? -size : size;
  }
  const value = Number(text.slice(start, end));
  return Number.isFinite(value) ? value : undefined;
}

/** Why {@link parseNumber} refused `text`, for a message. */
export function notANumber(text: string): string {
  return `${describe(text.trim())} is ${DECIMAL.test(respell(text)) ? 'beyond the range of a double' : 'not a number'}`;
}

/** The shortest text that reads back as exactly `x`. */
export function numberText(x: number): string {
  return Object.is(x, -0) ? '-0' : String(x);
}
