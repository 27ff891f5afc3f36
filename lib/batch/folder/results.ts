// The results in a sweep's folder. Each writer appends to a file of its own, which is safe on a network file system, and
// each record is a line with a checksum, so a torn write spoils nothing but itself.
import { closeSync, openSync, readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { files, newId } from '../system.js';
import type { Done } from '../work.js';
import { readLines } from './lines.js';

const CHECKSUM_DIGITS = 8;

const checksum = (record: string | Buffer): string =>
  process.getBuiltinModule('node:zlib').crc32(record).toString(16).padStart(CHECKSUM_DIGITS, '0');

/** Makes the names in a folder durable, as `sync` does the contents of a file. */
export async function syncFolder(path: string): Promise<void> {
  const handle = await files().open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

export class ResultWriter {
  readonly #folder: string;
  #file: FileHandle | undefined;

  constructor(directory: string) {
    this.#folder = join(directory, 'results');
  }

  /** Resolves once the records are on the disk. */
  async append(done: Done[]): Promise<void> {
    if (!this.#file) {
      this.#file = await files().open(join(this.#folder, `${newId()}.log`), 'ax');
      await syncFolder(this.#folder);
    }
    const records = done.map((fields) => fields.join(' '));
    await this.#file.appendFile(records.map((record) => `${checksum(record)} ${record}\n`).join(''));
    await this.#file.datasync();
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }
}

const [MISSING, FAILED, SUCCEEDED] = [0, 1, 2];

/** Knows where each input's record is, at 17 bytes an input, and reads records on demand. */
export class ResultIndex {
  /** How many inputs have a record, and how many of those failed. */
  done = 0;
  failed = 0;
  readonly #folder: string;
  readonly #states: Uint8Array;
  readonly #fileOf: Uint32Array;
  readonly #offsets: Float64Array;
  readonly #lengths: Uint32Array;
  readonly #names: string[] = [];
  /** For each file, its place in `#names` and how far it has been read. */
  readonly #files = new Map<string, { id: number; read: number }>();
  #open: { id: number; descriptor: number } | undefined;

  constructor(directory: string, count: number) {
    this.#folder = join(directory, 'results');
    this.#states = new Uint8Array(count);
    this.#fileOf = new Uint32Array(count);
    this.#offsets = new Float64Array(count);
    this.#lengths = new Uint32Array(count);
  }

  has(index: number): boolean {
    return this.#states[index] > MISSING;
  }

  /** Takes in what has been written since the last call. Without `withFailures`, failed inputs stay missing. */
  async refresh(withFailures = true): Promise<void> {
    for (const name of (await files().readdir(this.#folder)).filter((entry) => entry.endsWith('.log'))) {
      const file = this.#files.get(name) ?? { id: this.#names.push(name) - 1, read: 0 };
      this.#files.set(name, file);
      const path = join(this.#folder, name);
      if ((await files().stat(path)).size <= file.read) continue;
      for await (const lines of readLines(path, file.read)) {
        for (const [offset, line] of lines) {
          this.#note(file.id, offset, line, withFailures);
          file.read = offset + line.length + 1;
        }
      }
    }
  }

  read(index: number): Done {
    const id = this.#fileOf[index];
    if (this.#open?.id !== id) {
      this.close();
      this.#open = { id, descriptor: openSync(join(this.#folder, this.#names[id]), 'r') };
    }
    const bytes = Buffer.allocUnsafe(this.#lengths[index]);
    const length = readSync(this.#open.descriptor, bytes, 0, bytes.length, this.#offsets[index]);
    return [index, this.#states[index] === FAILED ? 'error' : 'ok', bytes.toString('utf8', 0, length)];
  }

  close(): void {
    if (this.#open) closeSync(this.#open.descriptor);
    this.#open = undefined;
  }

  #note(id: number, offset: number, line: Buffer, withFailures: boolean): void {
    const head = /^(\w{8}) (\d+) (ok|error) /.exec(line.toString('latin1', 0, 40));
    if (head?.[1] !== checksum(line.subarray(CHECKSUM_DIGITS + 1))) return;
    const index = Number(head[2]);
    const state = head[3] === 'ok' ? SUCCEEDED : FAILED;
    const before = this.#states[index];
    if (!(state > before) || (state === FAILED && !withFailures)) return;
    if (before === MISSING) this.done++;
    this.failed += Number(state === FAILED) - Number(before === FAILED);
    this.#states[index] = state;
    this.#fileOf[index] = id;
    this.#offsets[index] = offset + head[0].length;
    this.#lengths[index] = line.length - head[0].length;
  }
}
