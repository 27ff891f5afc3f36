// Conversions to and from `ndarray` and Apache Arrow. Both are known by their shape alone, so neither is a dependency.
import { checkInteger, checkSize, invalid, isObject } from '../core/check.js';
import { ArgumentError } from '../core/errors.js';
import { Matrix, type MatrixLike, toMatrix } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import { checkLength, isArrayLike, isFloat64Array, toVector } from '../core/vector-input.js';
import type { NamedColumn } from './delimited/read.js';
import { type Table, type TableLike, columnsOf, tableOf } from './table.js';

/** A strided view, as the `ndarray` package makes. Entry (i, j) is `data[offset + i * stride[0] + j * stride[1]]`. */
export interface NdarrayLike<Data = ArrayLike<number>> {
  data: Data;
  shape: number[];
  /** Counted in entries; row-major by default. */
  stride?: number[];
  offset?: number;
}

/**
 * The matrix of an `ndarray` of one or two dimensions; one dimension gives a column. It shares the data if that is a
 * `Float64Array` in contiguous rows, and is a copy otherwise.
 *
 * @example
 * fromNdarray({ data: [1, 2, 3, 4], shape: [2, 2], stride: [1, 2] }); // Matrix [[1, 3], [2, 4]]
 */
export function fromNdarray(array: NdarrayLike): Matrix {
  const where = 'fromNdarray';
  if (!isObject(array)) throw invalid(where, 'array', 'an object with data and shape', array);
  const { data, offset = 0 } = array;
  if (!isArrayLike(data)) throw invalid(where, 'array.data', 'an array of numbers', data);
  const shape = Array.from(toVector(where, 'array.shape', array.shape), (size, k) =>
    checkSize(where, `array.shape[${k}]`, size),
  );
  checkInteger(where, 'the number of dimensions', shape.length, 1, 2);
  const [rows, cols = 1] = shape;
  // The arrays of stdlib call this field `strides`.
  const given = array.stride ?? array.strides ?? [cols, 1].slice(0, shape.length);
  const stride = Array.from(toVector(where, 'array.stride', given), (step, k) =>
    checkInteger(where, `array.stride[${k}]`, step),
  );
  checkLength(where, 'array.stride', stride, shape.length);
  const [down, across = 1] = stride;
  checkSize(where, 'array.offset', offset);
  if (rows * cols === 0) return new Matrix(rows, cols);
  const corners = [0, (rows - 1) * down].flatMap((start) => [offset + start, offset + start + (cols - 1) * across]);
  if (Math.min(...corners) < 0 || Math.max(...corners) >= data.length) {
    throw new ArgumentError(
      `${where}: the shape, stride and offset reach outside the ${data.length} numbers of array.data`,
    );
  }
  if (isFloat64Array(data) && (cols === 1 || across === 1) && (rows === 1 || down === cols)) {
    return new Matrix(rows, cols, data.subarray(offset, offset + rows * cols));
  }
  const copy = allocate(where, rows * cols);
  for (let i = 0, k = 0; i < rows; i++) {
    for (let j = 0, at = offset + i * down; j < cols; j++, at += across) {
      const value: unknown = data[at];
      copy[k++] = typeof value === 'number' ? value : toDouble(where, `array.data[${at}]`, value);
    }
  }
  return new Matrix(rows, cols, copy);
}

function toDouble(where: string, name: string, value: unknown): number {
  if (typeof value === 'number') return value;
  if (
    typeof value === 'boolean' ||
    (typeof value === 'bigint' && BigInt.asIntN(65, value) === value && BigInt(Number(value)) === value)
  ) {
    return Number(value);
  }
  throw invalid(where, name, 'a number that a double holds exactly', value);
}

/**
 * The arguments of the `ndarray` function for a view that shares the data of a matrix.
 *
 * @example
 * const { data, shape, stride, offset } = toNdarray([[1, 2], [3, 4]]); // for ndarray(data, shape, stride, offset)
 */
export function toNdarray(matrix: MatrixLike): Required<NdarrayLike<Float64Array>> {
  const { rows, cols, data } = toMatrix('toNdarray', 'matrix', matrix);
  return { data, shape: [rows, cols], stride: [cols, 1], offset: 0 };
}

/** The part of an Arrow `Vector` that is used. */
export interface ArrowVectorLike extends Iterable<unknown> {
  readonly length: number;
  readonly nullCount: number;
  readonly type: { readonly typeId: number; readonly scale?: number };
  toArray(): unknown;
}

/** The part of an Arrow `Table` or `RecordBatch` that is used. */
export interface ArrowTableLike {
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  getChildAt(index: number): ArrowVectorLike | null;
}

/** Type identifiers of the Arrow format. */
const ARROW = { int: 2, float: 3, bool: 6, decimal: 7, date: 8, timestamp: 10 };

function readArrowColumn(where: string, name: string, vector: ArrowVectorLike): NamedColumn['values'] {
  const { typeId, scale = 0 } = vector.type;
  if (typeId === ARROW.float && vector.nullCount === 0) {
    const values = vector.toArray();
    if (isFloat64Array(values) && values.length === vector.length) return values;
  }
  if ([ARROW.int, ARROW.float, ARROW.bool].includes(typeId)) {
    const label = `each value of the column '${name}'`;
    return Float64Array.from(vector, (value) => toDouble(where, label, value ?? NaN));
  }
  const text = (value: unknown): string => String(value);
  // A decimal is stored as an integer, which prints as its digits.
  if (typeId === ARROW.decimal)
    return Float64Array.from(vector, (value) => (value === null ? NaN : Number(`${text(value)}e${-scale}`)));
  const isTime = typeId === ARROW.date || typeId === ARROW.timestamp;
  return Array.from(vector, (value) =>
    value === null ? '' : isTime ? (new Date(Number(value)).toJSON() ?? '') : text(value),
  );
}

/**
 * The table of an Arrow `Table` or `RecordBatch`. A Float64 column in one chunk with no nulls is shared; other numbers
 * and booleans are copied, with NaN for null. Everything else becomes text, and times are in ISO 8601.
 *
 * @throws ArgumentError if no double equals some 64-bit integer.
 * @example
 * fromArrow(arrow.tableFromArrays({ x: Float64Array.of(1, 2) })).columns[0]; // Float64Array [1, 2]
 */
export function fromArrow(table: ArrowTableLike): Table {
  const where = 'fromArrow';
  const wrong = (): Error => invalid(where, 'table', 'an Arrow Table or RecordBatch', table);
  if (!isObject(table) || typeof table.getChildAt !== 'function' || !isArrayLike(table.schema?.fields)) throw wrong();
  return tableOf(
    Array.from(table.schema.fields, (field, j) => {
      const vector = table.getChildAt(j);
      if (!isObject(field) || !isObject(vector?.type) || typeof vector[Symbol.iterator] !== 'function') throw wrong();
      return { name: field.name, values: readArrowColumn(where, field.name, vector) };
    }),
  );
}

/**
 * The argument for Arrow's `tableFromArrays`, which then shares each `Float64Array` column.
 *
 * @throws ArgumentError if two columns have one name.
 * @example
 * toArrow({ names: ['x'], columns: [[1, 2]] }); // { x: Float64Array [1, 2] }
 */
export function toArrow(table: TableLike): Record<string, Float64Array | string[]> {
  const all = columnsOf('toArrow', table);
  const arrays = Object.fromEntries(all.map(({ name, values }) => [name, values]));
  if (Object.keys(arrays).length < all.length)
    throw new ArgumentError('toArrow: the names of the columns must all differ');
  return arrays;
}
