// What a command prints: aligned lines for people, or one line of JSON for programs.
import { types } from 'node:util';
import { isObject } from '../core/check.js';
import { encodeNumber } from '../core/json.js';
import { save } from './files.js';

export type Labeled = readonly (readonly [label: string, value: string | number | undefined])[];

/** Lines of a label and a value. Those whose value is undefined are left out. */
export function labeled(rows: Labeled): string {
  const shown = rows.filter(([, value]) => value !== undefined);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `${label.padEnd(width)}  ${value}`).join('\n');
}

function readable(_: string, value: unknown): unknown {
  if (typeof value === 'number') return encodeNumber(value);
  if (typeof value === 'bigint') return String(value);
  if (!isObject(value)) return value;
  if (types.isTypedArray(value) || types.isSet(value) || types.isMap(value)) return Array.from<unknown>(value);
  return types.isNativeError(value) ? { ...value, name: value.name, message: value.message } : value;
}

/** One line of JSON in which typed arrays are arrays, and NaN, the infinities and −0 are strings, as in `toJSON`. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, readable);
}

/** Prints `data` if `--json` was given, and otherwise `text()`. */
export function report({ json }: { json?: boolean }, data: unknown, text: () => string): Promise<void> {
  return save('-', [json ? toJson(data) : text(), '\n']);
}
