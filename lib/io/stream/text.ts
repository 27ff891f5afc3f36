// The one place where bytes become text: the encoding is found, and the text is cut into numbered lines.
import { isUtf8 } from 'node:buffer';
import { LimitError } from '../../core/errors.js';
import { type Input, parseError } from './source.js';

/** Some consecutive lines, without their ends. */
export interface Lines {
  /** The number of `lines[0]`, counted from 1. */
  readonly first: number;
  readonly lines: readonly string[];
}

/** How far a {@link Shortcut} got: the offset in its block, and the number of lines before that. */
export interface Taken {
  readonly offset: number;
  readonly lines: number;
}

/**
 * Is offered each block of whole lines in UTF-8, the first of them number `first`. Those that it takes never
 * become strings. The block is valid only during the call.
 */
export type Shortcut = (block: Buffer, first: number) => Taken | undefined;

const LINE_FEED = 0x0a;
const RETURN = 0x0d;

/** A reader can take a shortcut only once it has seen the header, so the first bytes make a block of their own. */
const FIRST_BLOCK_BYTES = 2 ** 12;

/** In bytes of UTF-8: room for a row of a million numbers. */
export const LONGEST_LINE = 2 ** 25;

/** The guess for text that is not UTF-8. The Windows code pages all agree on ASCII, so no number depends on it. */
const FALLBACK = 'windows-1252';

/** Files that get mistaken for text, by their first bytes. */
const FOREIGN: readonly [magic: string, kind: string][] = [
  ['PK\x03\x04', 'a zip archive, such as .xlsx or .npz; unpack it, or save it as CSV'],
  ['\xd0\xcf\x11\xe0', 'an .xls workbook; save it as CSV'],
  ['\x89HDF', 'HDF5, which is not supported'],
  ['PAR1\x15', 'Parquet, which is not supported'],
  ['BZh91AY', 'bzip2 data; unpack it, or use gzip'],
  ['\xfd7zXZ', 'xz data; unpack it, or use gzip'],
  ['\x28\xb5\x2f\xfd', 'Zstandard data; unpack it, or use gzip'],
  ['\xff\xfe\0\0', 'UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text; save it as UTF-8'],
];

/** The encoding that the first bytes show: by a byte-order mark, or by the zeros of ASCII characters in UTF-16. */
function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('latin1', 0, 3);
  if (start === '\xef\xbb\xbf') return 'utf-8';
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let k = 0; k < head.length; k++) if (head[k] === 0) zeros[k % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The start of an input as text, good enough to tell its format. */
export function headText({ head }: Input): string {
  return new TextDecoder(markedEncoding(head)).decode(head);
}

/** Where the last UTF-8 sequence starts, if it may be unfinished; otherwise the length. */
function unfinishedFrom(bytes: Buffer): number {
  for (let k = bytes.length - 1; k >= Math.max(0, bytes.length - 3) && bytes[k] >= 0x80; k--) {
    if (bytes[k] >= 0xc0) return k;
  }
  return bytes.length;
}

/** Decodes field by field, so that one stray byte spoils no other field. */
function decodeMixed(bytes: Buffer): string {
  const fallback = new TextDecoder(FALLBACK);
  return bytes.toString('latin1').replace(/[\x80-\xff][^\r\n\t,;|]*/g, (run) => {
    const field = Buffer.from(run, 'latin1');
    // Without `stream`, some releases of Node decode Latin-1 instead.
    return isUtf8(field) ? field.toString() : fallback.decode(field, { stream: true });
  });
}

/** Makes the function that turns each chunk in turn into UTF-8, and is called with none at the end. */
function decoderOf(input: Input): (chunk?: Buffer) => Buffer {
  const known = markedEncoding(input.head) ?? input.encoding;
  input.encoding = known ?? 'utf-8';
  if (known) {
    const decoder = new TextDecoder(known, { fatal: true });
    return (chunk) => Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
  }
  let held: Buffer = Buffer.alloc(0);
  return (chunk) => {
    const bytes = chunk && held.length === 0 ? chunk : Buffer.concat(chunk ? [held, chunk] : [held]);
    const whole = bytes.subarray(0, chunk && unfinishedFrom(bytes));
    held = bytes.subarray(whole.length);
    if (isUtf8(whole)) return whole;
    input.encoding = FALLBACK;
    return Buffer.from(decodeMixed(whole));
  };
}

async function* utf8Of(input: Input, line: () => number): AsyncGenerator<Buffer, void> {
  const foreign = FOREIGN.find(([magic]) => input.head.toString('latin1', 0, magic.length) === magic);
  if (foreign) throw parseError(input, 1, `this is ${foreign[1]}`);
  const decode = decoderOf(input);
  const checked = (chunk?: Buffer): Buffer => {
    try {
      return decode(chunk);
    } catch {
      throw parseError(input, line(), `the bytes on or after this line are not valid ${input.encoding}`);
    }
  };
  let cut = FIRST_BLOCK_BYTES;
  for await (const chunk of input.chunks) {
    const bytes = checked(chunk);
    if (cut > 0) yield bytes.subarray(0, cut);
    yield bytes.subarray(cut);
    cut = 0;
  }
  yield checked();
}

/** `text` cut at its line ends. What follows the last of them is the last item, even if that is nothing. */
function splitLines(input: Input, first: number, text: string): string[] {
  const lines = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
  if (!text.includes('\0')) return lines;
  const line = first + lines.findIndex((candidate) => candidate.includes('\0'));
  throw parseError(input, line, 'found a zero byte, so this is not text');
}

/** The lines of an input, a batch at a time. LF, CRLF and CR all end a line, and the last needs no end. */
export async function* lineBatches(input: Input, shortcut?: Shortcut): AsyncGenerator<Lines, void> {
  let first = 1;
  // One buffer serves for every block. Its first `length` bytes are a line that has not ended yet.
  let held = Buffer.alloc(0);
  let length = 0;
  let afterReturn = false;
  for await (const piece of utf8Of(input, () => first)) {
    if (piece.length === 0) continue;
    const bytes: Buffer = afterReturn && piece[0] === LINE_FEED ? piece.subarray(1) : piece;
    afterReturn = bytes.at(-1) === RETURN;
    const end = Math.max(bytes.lastIndexOf(LINE_FEED), bytes.lastIndexOf(RETURN)) + 1;
    if (length + bytes.length > held.length)
      held = Buffer.concat([held.subarray(0, length)], 2 * (length + bytes.length));
    if (end > 0) {
      const block = held.subarray(0, length + bytes.copy(held, length, 0, end));
      length = 0;
      const taken = shortcut?.(block, first);
      first += taken?.lines ?? 0;
      const lines = splitLines(input, first, block.toString('utf8', taken?.offset));
      lines.pop();
      yield { first, lines };
      first += lines.length;
    }
    if ((length += bytes.copy(held, length, end)) > LONGEST_LINE) {
      throw new LimitError(`${input.where}, line ${first}: is longer than ${LONGEST_LINE} bytes`);
    }
  }
  const rest = held.toString('utf8', 0, length);
  // Programs from DOS end a file with Ctrl-Z.
  const last = rest.endsWith('\x1a') ? rest.slice(0, -1) : rest;
  if (last !== '') yield { first, lines: splitLines(input, first, last) };
}

/** Calls `visit` with every line and its number, but for the lines that `shortcut` takes. */
export async function forEachLine(
  input: Input,
  visit: (text: string, line: number) => void,
  shortcut?: Shortcut,
): Promise<void> {
  for await (const { first, lines } of lineBatches(input, shortcut)) {
    for (let k = 0; k < lines.length; k++) visit(lines[k], first + k);
  }
}
