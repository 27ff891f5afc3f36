// The one place where input is opened: a path, bytes or a stream becomes chunks of bytes, unzipped and within limits.
import { types } from 'node:util';
import { stopError, unlessAborted } from '../../core/abort.js';
import { checkFunction, checkLimit, checkSignal, checkString, invalid, isObject } from '../../core/check.js';
import { LimitError, ParseError } from '../../core/errors.js';
import { abortError } from '../../core/gate.js';
import type { OptionChecks } from '../../core/options.js';
import { fileError, toPath } from './paths.js';

/**
 * What a reader reads: a path or file URL, bytes, or a Node or web stream. A string is always a path. Do not change
 * bytes until the reader's promise settles.
 */
export type Source = string | URL | Uint8Array | ArrayBuffer | AsyncIterable<Uint8Array | string>;

/** What a reader's `onProgress` receives. */
export interface ReadProgress {
  /** The bytes taken from the source so far, before any unzipping. */
  bytes: number;
  /** The size of the source; undefined for a stream. */
  total: number | undefined;
}

/** The options of every reader. */
export interface SourceOptions {
  /** The encoding of text with no byte-order mark, such as `'windows-1251'`. By default UTF-8, or failing that Windows-1252. */
  encoding?: string;
  /** The most bytes to read, counted after unzipping. By default only gzip is limited: to 128 MiB, or 200 times its size. */
  maxBytes?: number;
  /** Stops reading, and rejects with an `AbortError`. */
  signal?: AbortSignal;
  /** Called for each chunk that is read. Returning `false` stops reading, as `signal` does. */
  onProgress?: (progress: ReadProgress) => unknown;
}

function checkEncoding(where: string, name: string, value: unknown): string {
  const label = checkString(where, name, value);
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw invalid(where, name, "an encoding such as 'utf-8' or 'windows-1251'", value);
  }
}

/** Spread these into a reader's own table of options. */
export const SOURCE_OPTIONS = {
  encoding: checkEncoding,
  maxBytes: checkLimit,
  signal: checkSignal,
  onProgress: checkFunction<(progress: ReadProgress) => unknown>,
} satisfies OptionChecks<SourceOptions>;

/** An open source. */
export interface Input {
  /** How a message about it starts: the function and the file, as in `readMatrix: a.mtx`. */
  readonly where: string;
  /** The path; undefined for bytes and streams. */
  readonly path: string | undefined;
  /** The number of bytes in `chunks`, where that is known beforehand. */
  readonly size: number | undefined;
  /** The first bytes, by which a format is told. They are in `chunks` too. */
  readonly head: Buffer;
  /** The content, which can be read once. */
  readonly chunks: AsyncIterable<Buffer>;
  /** The encoding that was asked for; once text has been read, the one that was used. */
  encoding: string | undefined;
}

type Chunks = AsyncGenerator<Buffer, void>;

const CHUNK_BYTES = 2 ** 16;
/** This much is read from a file at a time, and other work gets a turn of the event loop at least this often. */
const TURN_BYTES = 2 ** 20;
const HEAD_BYTES = 512;
const GZIP_MAGIC = 0x1f8b;

/** Numerical text shrinks about tenfold, and a gzip bomb a thousandfold. */
const GZIP_RATIO = 200;
const GZIP_ALLOWANCE = 2 ** 27;

/** The error "`where`, line `line`: `cause`". */
export function parseError({ where }: Pick<Input, 'where'>, line: number, cause: string): ParseError {
  return new ParseError(`${where}, line ${line}: ${cause}`, line);
}

interface Opened {
  pieces: Iterable<unknown> | AsyncIterable<unknown>;
  path?: string;
  size?: number;
  /** Whether a piece may be overwritten once the next is asked for. */
  isReused?: boolean;
  close?: () => unknown;
}

async function openSource(where: string, source: unknown): Promise<Opened> {
  if (types.isAnyArrayBuffer(source)) return { pieces: [new Uint8Array(source)], size: source.byteLength };
  if (types.isUint8Array(source)) return { pieces: [source], size: source.length };
  if (isObject(source) && Symbol.asyncIterator in source)
    return { pieces: source as AsyncIterable<unknown>, isReused: true };
  const path = toPath(where, 'source', 'a path, bytes or a stream', source);
  try {
    const file = await process.getBuiltinModule('node:fs/promises').open(path);
    const stats = await file.stat();
    // Pipes, and the files of some virtual file systems, report a size of 0 whatever they hold.
    const size = stats.isFile() && stats.size > 0 ? stats.size : undefined;
    const pieces = file.createReadStream({ highWaterMark: Math.min(size ?? CHUNK_BYTES, TURN_BYTES) });
    return { pieces, path, size, close: () => pieces.destroy() };
  } catch (cause) {
    throw fileError(where, 'read', path, cause);
  }
}

/** Cuts pieces of any size into chunks of a bounded size. */
async function* toChunks(where: string, { pieces, path, isReused }: Opened): Chunks {
  try {
    for await (const piece of pieces) {
      const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
      if (!types.isUint8Array(bytes)) throw invalid(where, 'each chunk of source', 'bytes or a string', piece);
      const { buffer, byteOffset, length } = bytes;
      for (let start = 0; start < length; start += CHUNK_BYTES) {
        if (start > 0 && start % TURN_BYTES === 0) await new Promise((resolve) => setImmediate(resolve));
        const chunk = Buffer.from(buffer, byteOffset + start, Math.min(CHUNK_BYTES, length - start));
        yield isReused ? Buffer.from(chunk) : chunk;
      }
    }
  } catch (cause) {
    throw path === undefined ? cause : fileError(where, 'read', path, cause);
  }
}

/** The first bytes of `chunks`, and all of them again. */
async function peek(chunks: Chunks): Promise<[Buffer, Chunks]> {
  let head: Buffer = Buffer.alloc(0);
  for (let next; head.length < HEAD_BYTES && !(next = await chunks.next()).done;) {
    head = head.length === 0 ? next.value : Buffer.concat([head, next.value]);
  }
  async function* again(): Chunks {
    yield head;
    yield* chunks;
  }
  return [head.subarray(0, HEAD_BYTES), again()];
}

/** If `isGuarded`, data that expands suspiciously is held back, so that a bomb is refused before any of it is parsed. */
async function* unzip(where: string, chunks: Chunks, isGuarded: boolean): Chunks {
  const { Readable, pipeline } = process.getBuiltinModule('node:stream');
  const gunzip = process.getBuiltinModule('node:zlib').createGunzip({ chunkSize: CHUNK_BYTES });
  const held: Buffer[] = [];
  let bytes = 0;
  try {
    // An error at either end of the pipeline reaches the loop, so its callback has nothing to do.
    for await (const chunk of pipeline(Readable.from(chunks), gunzip, () => undefined) as AsyncIterable<Buffer>) {
      bytes += chunk.length;
      held.push(chunk);
      if (!isGuarded || bytes <= GZIP_RATIO * gunzip.bytesWritten) yield* held.splice(0);
      else if (bytes > GZIP_ALLOWANCE) {
        throw new LimitError(
          `${where}: the gzip data expands more than ${GZIP_RATIO} times; if it is sound, set maxBytes`,
        );
      }
    }
  } catch (cause) {
    if (!isObject(cause) || !String(cause.code).startsWith('Z_')) throw cause;
    throw new ParseError(`${where}: the gzip data is damaged or cut short (${String(cause.message)})`, 1);
  }
  yield* held;
}

/** Calls `check` before each chunk, with the number of bytes so far. */
async function* counted(chunks: Chunks, check: (bytes: number) => void): Chunks {
  let bytes = 0;
  for await (const chunk of chunks) {
    check((bytes += chunk.length));
    yield chunk;
  }
}

/** Opens `source` for the function `caller`, hands it to `read`, and closes it whatever happens. `options` are checked ones. */
export async function withSource<T>(
  caller: string,
  source: unknown,
  { encoding, maxBytes, signal, onProgress }: SourceOptions,
  read: (input: Input) => Promise<T>,
): Promise<T> {
  const opened = await openSource(caller, source);
  const { path, size } = opened;
  const where = path === undefined ? caller : `${caller}: ${path}`;
  const raw = counted(toChunks(caller, opened), (bytes) => {
    if (onProgress?.({ bytes, total: size }) === false) throw stopError(where);
  });
  const check = (bytes: number): void => {
    if (signal?.aborted) throw abortError(signal);
    if (bytes > (maxBytes ?? Infinity)) throw new LimitError(`${where}: holds more than maxBytes = ${maxBytes} bytes`);
  };
  const run = async (): Promise<T> => {
    const [magic, stored] = await peek(raw);
    const isZipped = magic.length >= 2 && magic.readUInt16BE() === GZIP_MAGIC;
    if (!isZipped && size !== undefined) check(size);
    const content = counted(isZipped ? unzip(where, stored, maxBytes === undefined) : stored, check);
    try {
      const [head, chunks] = await peek(content);
      return await read({ where, path, size: isZipped ? undefined : size, head, chunks, encoding });
    } finally {
      await content.return();
    }
  };
  try {
    // An abort does not wait for the reader, since a silent stream may never return control.
    return await unlessAborted(run(), signal);
  } finally {
    // Not awaited: it would queue behind a read from a stream that has fallen silent.
    raw.return().catch(() => undefined);
    opened.close?.();
  }
}
