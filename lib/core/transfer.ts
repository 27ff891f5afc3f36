// Carries values to another thread or process. The structured clone alone would drop classes and the fields of errors,
// copy the whole buffer behind a small view, and share, not copy, a SharedArrayBuffer.
import { types } from 'node:util';
import { Complex } from './complex.js';
import { ComplexMatrix } from './complex-matrix.js';
import { ComplexVector } from './complex-vector.js';
import * as errors from './errors.js';
import { Matrix } from './matrix.js';

/** Classes by a name that both sides agree on. An instance's whole state must be in its own enumerable fields. */
export type ClassTable = Record<string, { prototype: object }>;

export const CORE_CLASSES: ClassTable = {
  Complex,
  ComplexMatrix,
  ComplexVector,
  Matrix,
  ArgumentError: errors.ArgumentError,
  ConvergenceError: errors.ConvergenceError,
  EnvironmentError: errors.EnvironmentError,
  LimitError: errors.LimitError,
  NotPositiveDefiniteError: errors.NotPositiveDefiniteError,
  ParseError: errors.ParseError,
  SingularMatrixError: errors.SingularMatrixError,
};

export const ERROR_CLASSES: ClassTable = { Error, RangeError, ReferenceError, SyntaxError, TypeError };

/** A snapshot that the structured clone carries unchanged. Every object is wrapped, so no user's key can pass for a tag. */
export type Packed =
  | { kind: 'object' | 'error'; type: string | undefined; fields: [string, Packed][] }
  | { kind: 'array'; items: Packed[] }
  | { kind: 'numbers'; numbers: Float64Array }
  | { kind: 'clone'; value: unknown }
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined;

/** Deeper nesting is taken for a cycle. */
export const DEEPEST = 100;
/** From this length on, an array of numbers travels faster as a typed array. */
const LONG_ARRAY = 64;

const isBuiltIn = (value: object): boolean =>
  types.isDate(value) ||
  types.isRegExp(value) ||
  types.isMap(value) ||
  types.isSet(value) ||
  types.isArrayBuffer(value) ||
  types.isDataView(value);

/** Takes a snapshot of `value` now. `buffers` are the snapshot's own, so they can be transferred. */
export function pack(
  where: string,
  value: unknown,
  classes = CORE_CLASSES,
): { packed: Packed; buffers: ArrayBuffer[] } {
  const names = new Map(Object.entries({ ...ERROR_CLASSES, ...classes }).map(([name, type]) => [type.prototype, name]));
  const buffers: ArrayBuffer[] = [];
  const owned = <View extends ArrayBufferView>(view: View): View => (buffers.push(view.buffer as ArrayBuffer), view);

  const visit = (item: unknown, depth: number): Packed => {
    if (typeof item === 'function' || typeof item === 'symbol') {
      throw new errors.ArgumentError(`${where}: a ${typeof item} cannot be sent to another thread`);
    }
    if (typeof item !== 'object' || item === null) return item as Packed;
    if (depth > DEEPEST)
      throw new errors.ArgumentError(`${where}: a value is circular, or nested over ${DEEPEST} deep`);
    if (types.isTypedArray(item)) return { kind: 'clone', value: owned(copyView(item)) };
    if (isBuiltIn(item)) return { kind: 'clone', value: structuredClone(item) };
    if (Array.isArray(item)) {
      const isNumeric = item.length >= LONG_ARRAY && item.findIndex((entry) => typeof entry !== 'number') < 0;
      if (isNumeric) return { kind: 'numbers', numbers: owned(new Float64Array(item as number[])) };
      return { kind: 'array', items: Array.from(item, (entry) => visit(entry, depth + 1)) };
    }
    const isError = types.isNativeError(item);
    const keys = new Set([...Object.keys(item), ...(isError ? ['name', 'message', 'stack'] : [])]);
    const fields = Array.from(keys, (key): [string, Packed] => [key, visit(Reflect.get(item, key), depth + 1)]);
    return { kind: isError ? 'error' : 'object', type: names.get(Object.getPrototypeOf(item) as object), fields };
  };
  return { packed: visit(value, 0), buffers };
}

/** A copy in a buffer of its own. A view's `slice` will not do: that of a Node Buffer copies nothing. */
export function copyView(view: NodeJS.TypedArray): NodeJS.TypedArray {
  const Type = Reflect.get(globalThis, view[Symbol.toStringTag]) as new (source: unknown) => NodeJS.TypedArray;
  return new Type(view);
}

/** Rebuilds what {@link pack} took. An instance of a class that is not in the table becomes a plain object. */
export function unpack(packed: Packed, classes = CORE_CLASSES): unknown {
  if (typeof packed !== 'object' || packed === null) return packed;
  if (packed.kind === 'clone') return packed.value;
  if (packed.kind === 'numbers') return Array.from(packed.numbers);
  if (packed.kind === 'array') return packed.items.map((item) => unpack(item, classes));
  const isError = packed.kind === 'error';
  const type = packed.type === undefined ? undefined : (classes[packed.type] ?? ERROR_CLASSES[packed.type]);
  const object = isError ? new Error() : (Object.create(type?.prototype ?? Object.prototype) as object);
  if (isError && type) Object.setPrototypeOf(object, type.prototype);
  for (const [key, field] of packed.fields) {
    const enumerable = !isError || (key !== 'message' && key !== 'stack');
    Object.defineProperty(object, key, {
      value: unpack(field, classes),
      enumerable,
      writable: true,
      configurable: true,
    });
  }
  return object;
}
