// Inputs, results and errors as one line of JSON. Every engine sends them in this form, and a sweep's folder stores it,
// so a value comes back the same whichever way it went. What JSON lacks is an object tagged with "$type".
import { types } from 'node:util';
import { isObject } from '../core/check.js';
import { Complex } from '../core/complex.js';
import { ComplexMatrix } from '../core/complex-matrix.js';
import { ComplexVector } from '../core/complex-vector.js';
import { ArgumentError } from '../core/errors.js';
import { encodeNumber } from '../core/json.js';
import { Matrix } from '../core/matrix.js';
import { CORE_CLASSES, DEEPEST, ERROR_CLASSES, copyView } from '../core/transfer.js';

type Fields = Record<string, unknown>;
type Visit = (value: unknown) => unknown;

const tag = ($type: string, value?: unknown): Fields => ({ $type, value });

const mapFields = (fields: object, visit: Visit): Fields =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, visit(value)]));

/** A `DOMException`, such as a timeout, is not a native error, and one from another realm is no instance of ours. */
export const isError = (value: unknown): value is Error => types.isNativeError(value) || value instanceof Error;

/** An error's own data is kept where it can be: a solver's partial result, say, may hold functions. */
function encodeError(error: Error, visit: Visit): Fields {
  const fields: Fields = { name: error.name, message: error.message, stack: error.stack };
  const cause: Fields = error.cause === undefined ? {} : { cause: error.cause };
  for (const [key, value] of Object.entries({ ...cause, ...(error as object) })) {
    try {
      fields[key] = visit(value);
    } catch {
      fields[key] = tag('undefined');
    }
  }
  return tag('Error', fields);
}

function encodeObject(value: object, visit: Visit): unknown {
  if (Array.isArray(value)) return Array.from(value, visit);
  if (types.isTypedArray(value))
    return tag(value[Symbol.toStringTag], Buffer.from(copyView(value).buffer).toString('base64'));
  if (value instanceof Matrix) return tag('Matrix', visit([value.rows, value.cols, value.data]));
  if (value instanceof ComplexMatrix) return tag('ComplexMatrix', visit([value.rows, value.cols, value.data]));
  if (value instanceof ComplexVector) return tag('ComplexVector', visit([value.length, value.data]));
  if (value instanceof Complex) return tag('Complex', visit([value.re, value.im]));
  if (types.isDate(value)) return tag('Date', visit(value.getTime()));
  if (types.isMap(value) || types.isSet(value)) return tag(types.isMap(value) ? 'Map' : 'Set', visit([...value]));
  if (isError(value)) return encodeError(value, visit);
  if ('toJSON' in value && typeof value.toJSON === 'function') return visit((value as { toJSON(): unknown }).toJSON());
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind !== 'Object') throw new ArgumentError(`holds a ${kind}, which cannot be stored`);
  const fields = mapFields(value, visit);
  return '$type' in fields ? tag('Object', fields) : fields;
}

/** `path` holds the objects that contain this value. */
function encodeValue(value: unknown, path: unknown[]): unknown {
  switch (typeof value) {
    case 'number':
      return typeof encodeNumber(value) === 'number' ? value : tag('number', encodeNumber(value));
    case 'bigint':
      return tag('bigint', String(value));
    case 'undefined':
      return tag('undefined');
    case 'function':
    case 'symbol':
      throw new ArgumentError(`holds a ${typeof value}, which cannot be stored`);
    case 'object':
      if (path.length > DEEPEST || path.includes(value))
        throw new ArgumentError(`is circular, or nested over ${DEEPEST} deep`);
      path.push(value);
      try {
        return value && encodeObject(value, (inner) => encodeValue(inner, path));
      } finally {
        path.pop();
      }
    default:
      return value;
  }
}

/** `what` names the value in the message of an `ArgumentError`. */
export function encode(what: string, value: unknown): string {
  try {
    return JSON.stringify(encodeValue(value, []));
  } catch (error) {
    throw error instanceof ArgumentError ? new ArgumentError(`sweep: ${what} ${error.message}`) : error;
  }
}

function decodeError({ message, stack, ...fields }: Fields): Error {
  const classes = { ...ERROR_CLASSES, ...CORE_CLASSES };
  const error = Object.assign(new Error(String(message)), { stack }, fields);
  if (Object.hasOwn(classes, error.name) && error.name.endsWith('Error'))
    Object.setPrototypeOf(error, classes[error.name].prototype);
  return error;
}

const TYPED_ARRAY = /^(Float(16|32|64)|(Ui|I)nt(8|16|32)|Uint8Clamped|Big(Ui|I)nt64)Array$/;

function decodeTagged(type: string, stored: unknown): unknown {
  if (TYPED_ARRAY.test(type)) {
    const Type = Reflect.get(globalThis, type) as new (buffer: ArrayBufferLike) => unknown;
    return new Type(new Uint8Array(Buffer.from(stored as string, 'base64')).buffer);
  }
  if (type === 'Object' || type === 'Error') {
    const fields = mapFields(stored as object, decodeValue);
    return type === 'Error' ? decodeError(fields) : fields;
  }
  const value = decodeValue(stored);
  if (type === 'Matrix' || type === 'ComplexMatrix')
    return new (type === 'Matrix' ? Matrix : ComplexMatrix)(...(value as [number, number, Float64Array]));
  if (type === 'ComplexVector') return new ComplexVector(...(value as [number, Float64Array]));
  if (type === 'Complex') return new Complex(...(value as [number, number]));
  if (type === 'Date') return new Date(value as number);
  if (type === 'Map') return new Map(value as [unknown, unknown][]);
  if (type === 'Set') return new Set(value as unknown[]);
  return type === 'number' ? Number(value) : type === 'bigint' ? BigInt(value as string) : undefined;
}

function decodeValue(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return value.map(decodeValue);
  return typeof value.$type === 'string' ? decodeTagged(value.$type, value.value) : mapFields(value, decodeValue);
}

export function decode(text: string): unknown {
  const value: unknown = JSON.parse(text);
  return text.includes('"$type"') ? decodeValue(value) : value;
}
