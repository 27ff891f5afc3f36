// NumPy's .npy format, versions 1 to 3 (NEP 1): a Python dictionary that describes the array, then its raw bytes.
import { endianness } from 'node:os';
import { describe } from '../core/check.js';
import { LimitError, ParseError } from '../core/errors.js';
import { type Grid, widthOf } from '../core/grid.js';
import { MAX_LENGTH, allocate } from '../core/memory.js';
import type { Input } from './stream/source.js';

export const NPY_MAGIC = '\x93NUMPY';

/** The header is padded so that the data starts at a multiple of this. */
const ALIGNMENT = 64;
const LONGEST_HEADER = 2 ** 16;
const PIECE_BYTES = 2 ** 20;

const IS_LITTLE_ENDIAN = endianness() === 'LE';

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  const size =
    exponent === 0x1f
      ? fraction
        ? NaN
        : Infinity
      : (exponent ? 0x400 + fraction : 2 * fraction) * Math.pow(2, exponent - 25);
  return bits & 0x8000 ? -size : size;
}

type Getter = (view: DataView, at: number, isLittle: boolean) => number | bigint;

const float32: Getter = (view, at, isLittle) => view.getFloat32(at, isLittle);
const float64: Getter = (view, at, isLittle) => view.getFloat64(at, isLittle);

/** How to read a number, or one part of a complex number, of each type. */
const GETTERS: Record<string, Getter | undefined> = {
  b1: (view, at) => (view.getUint8(at) ? 1 : 0),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i8: (view, at, isLittle) => view.getBigInt64(at, isLittle),
  u8: (view, at, isLittle) => view.getBigUint64(at, isLittle),
  f2: (view, at, isLittle) => fromHalf(view.getUint16(at, isLittle)),
  f4: float32,
  f8: float64,
  c8: float32,
  c16: float64,
};

interface Header {
  rows: number;
  cols: number;
  complex: boolean;
  /** Whether the file runs down the columns. */
  isFortran: boolean;
  isLittle: boolean;
  get: Getter;
  /** The bytes of a number, or of one part of a complex number. */
  bytes: number;
  /** The offset of the data. */
  start: number;
}

/** A binary file has no lines, so every fault is on the first. */
const malformed = ({ where }: Input, cause: string): ParseError => new ParseError(`${where}: ${cause}`, 1);

/** The header that `bytes` start with, or undefined if they hold only part of it. */
function readHeader(input: Input, bytes: Buffer): Header | undefined {
  if (bytes.toString('latin1', 0, NPY_MAGIC.length) !== NPY_MAGIC)
    throw malformed(input, 'this is not a .npy file: it lacks the magic string');
  if (bytes.length < 12) return undefined;
  const version = bytes[NPY_MAGIC.length];
  if (version < 1 || version > 3) throw malformed(input, `version ${version} of .npy is not supported`);
  const [from, length] = version === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  if (length > LONGEST_HEADER)
    throw new LimitError(`${input.where}: the header claims ${length} bytes, but the limit is ${LONGEST_HEADER}`);
  if (bytes.length < from + length) return undefined;

  const text = bytes.toString('latin1', from, from + length).replaceAll('"', "'");
  const field = (key: string, pattern: string): string => {
    const match = new RegExp(`'${key}'\\s*:\\s*${pattern}`).exec(text);
    if (!match) throw malformed(input, `the header has no valid '${key}'`);
    return match[1];
  };
  if (/'descr'\s*:\s*\[/.test(text)) throw malformed(input, 'structured arrays are not supported');
  const descr = field('descr', "'([^']*)'");
  const [, order, type = ''] = /^([<>|=]?)([a-z]\d+)$/.exec(descr) ?? [];
  const get = GETTERS[type];
  if (!get)
    throw malformed(input, `the type ${describe(descr)} is not supported; save the array as float64 or complex128`);
  const sizes = field('shape', '\\(([^()]*)\\)')
    .split(',')
    .map((size) => size.trim());
  if (sizes.at(-1) === '') sizes.pop();
  // Python 2 wrote an L after a long integer.
  if (!sizes.every((size) => /^\d+L?$/.test(size)))
    throw malformed(input, `the shape ${describe(sizes.join(', '))} is not valid`);
  if (sizes.length > 2) throw malformed(input, `the array has ${sizes.length} dimensions, but a matrix has at most 2`);
  const [rows = 1, cols = 1] = sizes.map((size) => parseInt(size));
  if (Math.max(rows, cols) > MAX_LENGTH)
    throw new LimitError(`${input.where}: ${rows}×${cols} is too large for a matrix`);
  const complex = type.startsWith('c');
  return {
    rows,
    cols,
    complex,
    isFortran: field('fortran_order', '(True|False)') === 'True' && rows > 1 && cols > 1,
    isLittle: order === '<' || (order !== '>' && IS_LITTLE_ENDIAN),
    get,
    bytes: Number(type.slice(1)) / widthOf({ complex }),
    start: from + length,
  };
}

/** Converts the whole numbers of `chunk`, the first of which is number `first` of the file, into their places in `data`. */
function convert(input: Input, header: Header, chunk: Buffer, first: number, data: Float64Array, round: boolean): void {
  const { rows, cols, complex, isFortran, isLittle, get, bytes } = header;
  if (get === float64 && isLittle === IS_LITTLE_ENDIAN && !isFortran)
    return new Uint8Array(data.buffer, 8 * first, chunk.length).set(chunk);
  const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
  const width = complex ? 2 : 1;
  for (let at = 0, k = first; at < chunk.length; at += bytes, k++) {
    const stored = get(view, at, isLittle);
    const value = Number(stored);
    if (typeof stored === 'bigint' && !round && !Number.isSafeInteger(value) && BigInt(value) !== stored) {
      throw malformed(input, `no double equals the integer ${stored}; set round to accept the nearest`);
    }
    const entry = complex ? k >>> 1 : k;
    data[isFortran ? width * ((entry % rows) * cols + Math.floor(entry / rows)) + (k % width) : k] = value;
  }
}

/** A vector becomes one column, and a scalar a 1×1 matrix. */
export async function readNpy(input: Input, round: boolean): Promise<Grid> {
  let header: Header | undefined;
  let data: Float64Array = new Float64Array(0);
  let held: Buffer = Buffer.alloc(0);
  let filled = 0;
  const wrongLength = (found: string): ParseError =>
    malformed(input, `the header declares ${data.length} numbers, but the file holds ${found}`);
  for await (const chunk of input.chunks) {
    held = held.length === 0 ? chunk : Buffer.concat([held, chunk]);
    if (!header) {
      if (!(header = readHeader(input, held))) continue;
      data = allocate(input.where, header.rows * header.cols * widthOf(header));
      const room = Math.floor(((input.size ?? Infinity) - header.start) / header.bytes);
      if (room < data.length) throw wrongLength(`only ${room}`);
      held = held.subarray(header.start);
    }
    if (held.length > (data.length - filled) * header.bytes) throw wrongLength('more');
    const whole = held.length - (held.length % header.bytes);
    convert(input, header, held.subarray(0, whole), filled, data, round);
    filled += whole / header.bytes;
    held = held.subarray(whole);
  }
  if (!header) throw malformed(input, 'the file ends inside its header');
  if (filled < data.length) throw wrongLength(`only ${filled}`);
  return { rows: header.rows, cols: header.cols, complex: header.complex, data };
}

/** The bytes of a version 1 file of float64 or complex128, in the machine's byte order. */
export function* npyBytes({ rows, cols, data, complex }: Grid, isVector: boolean): Generator<Uint8Array, void> {
  const descr = (IS_LITTLE_ENDIAN ? '<' : '>') + (complex ? 'c16' : 'f8');
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${rows},${isVector ? '' : ` ${cols}`}), }`;
  const start = `${NPY_MAGIC}\x01\0\0\0`;
  const length = ALIGNMENT * Math.ceil((start.length + fields.length + 1) / ALIGNMENT);
  const header = Buffer.from(`${(start + fields).padEnd(length - 1)}\n`, 'latin1');
  header.writeUInt16LE(length - start.length, start.length - 2);
  yield header;
  for (let at = 0; at < data.byteLength; at += PIECE_BYTES) {
    // A copy, since a stream may keep what it is given.
    yield new Uint8Array(data.buffer, data.byteOffset + at, Math.min(PIECE_BYTES, data.byteLength - at)).slice();
  }
}
