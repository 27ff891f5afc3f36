// Reads a file that may still be growing, a complete line at a time.
import { createReadStream } from 'node:fs';

const NEWLINE = 10;

/** Yields batches of [offset, line], from byte `start` on. A last line with no end is left for a later reading. */
export async function* readLines(path: string, start = 0): AsyncGenerator<[number, Buffer][], void> {
  let offset = start;
  let pieces: Buffer[] = [];
  for await (const block of createReadStream(path, { start }) as AsyncIterable<Buffer>) {
    const lines: [number, Buffer][] = [];
    let from = 0;
    for (let end; (end = block.indexOf(NEWLINE, from)) >= 0; from = end + 1) {
      const line =
        pieces.length > 0 ? Buffer.concat([...pieces, block.subarray(from, end)]) : block.subarray(from, end);
      lines.push([offset, line]);
      offset += line.length + 1;
      pieces = [];
    }
    if (from < block.length) pieces.push(block.subarray(from));
    yield lines;
  }
}
