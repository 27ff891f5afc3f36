// Numbers to and from text, exactly.
import { describe } from '../../core/check.js';

/** What `Number` takes although it is no decimal: nothing at all, or another base. */
const NOT_DECIMAL = /^\s*(0[box]|$)/i;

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
  const word = text.slice(start, end);
  const value = Number(word);
  if (!Number.isFinite(value)) return parseUnusual(word);
  return Number.isInteger(value) && NOT_DECIMAL.test(word) ? undefined : value;
}

/** Why {@link parseNumber} refused `text`, for a message. */
export function notANumber(text: string): string {
  return `${describe(text.trim())} is ${DECIMAL.test(respell(text)) ? 'beyond the range of a double' : 'not a number'}`;
}

/** The shortest text that reads back as exactly `x`. */
export function numberText(x: number): string {
  return Object.is(x, -0) ? '-0' : String(x);
}
