// The one place where output is written. A file appears whole or not at all: it is written under another name in the same
// folder, flushed to the disk, and then renamed.
import { dirname, join } from 'node:path';
import type * as Files from 'node:fs/promises';
import type Stream from 'node:stream';
import { checkBoolean, checkSignal, isObject } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { abortError } from '../../core/gate.js';
import type { OptionChecks } from '../../core/options.js';
import { fileError, toPath } from './paths.js';

/** Where a writer writes: a path or file URL, or a Node or web stream, which is left open. */
export type Destination = string | URL | NodeJS.WritableStream | WritableStream<Uint8Array>;

/** The options of every writer. */
export interface DestinationOptions {
  /** Whether to compress; by default, only for a path that ends in `.gz`. */
  gzip?: boolean;
  /** Stops writing, leaves any old file as it was, and rejects with an `AbortError`. */
  signal?: AbortSignal;
}

/** Spread these into a writer's own table of options. */
export const DESTINATION_OPTIONS = {
  gzip: checkBoolean,
  signal: checkSignal,
} satisfies OptionChecks<DestinationOptions>;

/** What is to be written, in pieces of any size. Text is written as UTF-8. */
export type Content = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const CHUNK_LENGTH = 2 ** 16;

// Node's larger modules are fetched on first use, which keeps the import of the library quick.
const files = (): typeof Files => process.getBuiltinModule('node:fs/promises');
const streams = (): typeof Stream => process.getBuiltinModule('node:stream');

/** The texts `item(0)` … `item(count − 1)`, joined into pieces long enough to be worth an `await` each. */
export function* inPieces(count: number, item: (k: number) => string): Generator<string, void> {
  for (let k = 0; k < count;) {
    let text = '';
    while (k < count && text.length < CHUNK_LENGTH) text += item(k++);
    yield text;
  }
}

/** Joins short strings, since each write costs a system call. */
async function* gather(content: Content, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array, void> {
  let text = '';
  for await (const piece of content) {
    if (signal?.aborted) throw abortError(signal);
    if (typeof piece === 'string' && (text += piece).length < CHUNK_LENGTH) continue;
    if (text !== '') yield Buffer.from(text);
    if (typeof piece !== 'string') yield piece;
    text = '';
  }
  if (text !== '') yield Buffer.from(text);
}

/** The bytes of `content`, compressed if that is asked for. */
function bytesOf(content: Content, { gzip, signal }: DestinationOptions): AsyncIterable<Uint8Array> {
  const chunks = gather(content, signal);
  if (!gzip) return chunks;
  const { Readable, pipeline } = streams();
  const { createGzip } = process.getBuiltinModule('node:zlib');
  // An error at either end of the pipeline reaches its reader, so its callback has nothing to do.
  return {
    [Symbol.asyncIterator]: () =>
      pipeline(Readable.from(chunks), createGzip(), () => undefined)[Symbol.asyncIterator](),
  };
}

/** The bytes that {@link writeTo} would write. */
export async function encodeContent(content: Content, options: DestinationOptions): Promise<Buffer> {
  const chunks = [];
  for await (const chunk of bytesOf(content, options)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

async function writeFile(path: string, flags: string, bytes: AsyncIterable<Uint8Array>, mode?: number): Promise<void> {
  const file = await files().open(path, flags, mode);
  try {
    if (mode !== undefined) await file.chmod(mode).catch(() => undefined);
    for await (const chunk of bytes) await file.writeFile(chunk);
    if (flags === 'wx') await file.sync();
  } finally {
    await file.close();
  }
}

async function replaceFile(path: string, bytes: AsyncIterable<Uint8Array>, signal?: AbortSignal): Promise<void> {
  const { access, constants, realpath, rename, rm, stat } = files();
  const old = await stat(path).catch(() => undefined);
  // A device or a pipe must not be renamed over, and a folder fails here.
  if (old && !old.isFile()) return writeFile(path, 'w', bytes);
  if (old) await access(path, constants.W_OK);
  const target = old ? await realpath(path) : path;
  const unique = process.getBuiltinModule('node:crypto').randomBytes(6).toString('hex');
  const temporary = join(dirname(target), `.householder-${unique}.tmp`);
  try {
    await writeFile(temporary, 'wx', bytes, old && old.mode & 0o777);
    if (signal?.aborted) throw abortError(signal);
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw error;
  }
}

/** Throws now what writing to `path` would throw for want of a folder or of permission. */
export async function checkWritable(where: string, path: string): Promise<void> {
  const { access, constants, stat } = files();
  const old = await stat(path).catch(() => undefined);
  if (old?.isDirectory()) throw new ArgumentError(`${where}: cannot write ${path}: it is a folder`);
  await access(old ? path : dirname(path), constants.W_OK).catch((cause: unknown) => {
    throw fileError(where, 'write', path, cause);
  });
}

async function writeWebStream(stream: WritableStream<Uint8Array>, bytes: AsyncIterable<Uint8Array>): Promise<void> {
  const writer = stream.getWriter();
  try {
    for await (const chunk of bytes) await writer.write(chunk);
  } finally {
    writer.releaseLock();
  }
}

/** The path of a destination; undefined for a stream. */
function pathOf(where: string, destination: unknown): string | undefined {
  const isStream =
    isObject(destination) &&
    (typeof destination.getWriter === 'function' ||
      (typeof destination.write === 'function' && typeof destination.on === 'function'));
  return isStream ? undefined : toPath(where, 'destination', 'a path or a writable stream', destination);
}

/**
 * Writes `content` for the function `where`. If making it throws, a file is left as it was. A function gives the
 * content for the path, which is undefined for a stream. `options` are checked ones.
 */
export async function writeTo(
  where: string,
  destination: unknown,
  content: Content | ((path: string | undefined) => Content),
  { gzip, signal }: DestinationOptions = {},
): Promise<void> {
  const path = pathOf(where, destination);
  const pieces = typeof content === 'function' ? content(path) : content;
  const bytes = bytesOf(pieces, { gzip: gzip ?? /\.gz$/i.test(path ?? ''), signal });
  if (path !== undefined) {
    return replaceFile(path, bytes, signal).catch((cause: unknown) => {
      throw fileError(where, 'write', path, cause);
    });
  }
  const stream = destination as Stream.Writable | WritableStream<Uint8Array>;
  if ('getWriter' in stream) return writeWebStream(stream, bytes);
  if (stream.writable === false) throw new ArgumentError(`${where}: the destination stream is closed`);
  // A stream in between ends in place of the caller's, and waits until each chunk has really been taken.
  const { Writable, promises } = streams();
  const relay = new Writable({ write: (chunk: Uint8Array, _, done) => stream.write(chunk, done) });
  const fail = (error: Error): unknown => relay.destroy(error);
  stream.on('error', fail);
  await promises.pipeline(bytes, relay, { signal });
  // After a failure the listener stays, since the stream's own error event may still be on its way.
  stream.off('error', fail);
}
