// A sweep's folder: its manifest, its inputs and its results. docs/batch.md gives the format.
import type { FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { isObject } from '../../core/check.js';
import { ArgumentError, ParseError } from '../../core/errors.js';
import { checkStored } from '../../core/json.js';
import { files, newId, newSha256 } from '../system.js';
import type { Item, Work } from '../work.js';
import { readLines } from './lines.js';
import { lockFolder } from './lock.js';
import { ResultIndex, syncFolder } from './results.js';

const FORMAT = 'householder.Sweep';
const MANIFEST = 'sweep.json';
const INPUTS = 'inputs.log';
/** What a driver that was killed before it wrote the manifest may have left. */
const OWN_NAMES = ['drivers', 'results', INPUTS, `${MANIFEST}.partial`];
const BLOCK_CHARACTERS = 2 ** 20;

interface Manifest {
  format: typeof FORMAT;
  version: 1;
  id: string;
  seed: string;
  task: { sha256: string };
  inputs: { count: number; sha256: string; bytes: number };
}

export interface Folder {
  readonly directory: string;
  /** Tells this sweep from all others. */
  readonly id: string;
  readonly count: number;
  readonly results: ResultIndex;
  close(): Promise<void>;
}

/** Counts and hashes the inputs, and writes them to `file` if there is one. */
async function digestInputs(items: AsyncIterable<Item>, file: FileHandle | undefined): Promise<Manifest['inputs']> {
  const hash = newSha256();
  let [count, bytes, block] = [0, 0, ''];
  const flush = async (): Promise<void> => {
    hash.update(block);
    bytes += Buffer.byteLength(block);
    await file?.appendFile(block);
    block = '';
  };
  try {
    for await (const [, input] of items) {
      count++;
      if ((block += `${input}\n`).length >= BLOCK_CHARACTERS) await flush();
    }
    await flush();
    await file?.sync();
  } finally {
    await file?.close();
  }
  return { count, sha256: hash.digest('hex'), bytes };
}

async function readManifest(directory: string): Promise<Manifest | undefined> {
  const path = join(directory, MANIFEST);
  const text = await files()
    .readFile(path, 'utf8')
    .catch((error: unknown) => {
      if (isObject(error) && error.code === 'ENOENT') return undefined;
      throw error;
    });
  if (text === undefined) return undefined;
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    throw new ParseError(`sweep: ${path} is not JSON`, 1);
  }
  const { id, task, inputs } = checkStored('sweep', stored, FORMAT, 1);
  if (typeof id !== 'string' || !/^[\w-]+$/.test(id) || !isObject(task) || !isObject(inputs))
    throw new ParseError(`sweep: ${path} lacks id, task or inputs`, 1);
  return stored as Manifest;
}

async function create(directory: string, { seed, sha256 }: Work, items: AsyncIterable<Item>): Promise<Manifest> {
  await files().mkdir(join(directory, 'results'), { recursive: true });
  if ((await files().readdir(join(directory, 'results'))).length > 0) {
    throw new ArgumentError(
      `sweep: ${directory} holds results but no ${MANIFEST} to say whose they are; give a new directory`,
    );
  }
  const inputs = await digestInputs(items, await files().open(join(directory, INPUTS), 'w'));
  const manifest: Manifest = { format: FORMAT, version: 1, id: newId(), seed, task: { sha256 }, inputs };
  const path = join(directory, MANIFEST);
  await files().writeFile(`${path}.partial`, `${JSON.stringify(manifest, undefined, 2)}\n`, { flush: true });
  await files().rename(`${path}.partial`, path);
  await syncFolder(directory);
  return manifest;
}

async function resume(
  directory: string,
  manifest: Manifest,
  work: Work,
  items: AsyncIterable<Item>,
): Promise<Manifest> {
  const refuse = (what: string): ArgumentError =>
    new ArgumentError(`sweep: ${directory} holds a sweep ${what}; restore that, or give a new directory`);
  if (manifest.task.sha256 !== work.sha256) throw refuse('of another task, or of another text of this one');
  if (manifest.seed !== work.seed) throw refuse(`with the seed ${manifest.seed}, not ${work.seed}`);
  const { count, sha256, bytes } = await digestInputs(items, undefined);
  if (count !== manifest.inputs.count) throw refuse(`of ${manifest.inputs.count} inputs, not ${count}`);
  if (sha256 !== manifest.inputs.sha256) throw refuse('of other inputs');
  if ((await files().stat(join(directory, INPUTS))).size !== bytes) throw refuse(`whose ${INPUTS} has been changed`);
  return manifest;
}

/** Locks the folder, and starts a sweep in it or checks that it holds this very one. Earlier failures count as missing. */
export async function openFolder(directory: string, work: Work, items: AsyncIterable<Item>): Promise<Folder> {
  await files().mkdir(directory, { recursive: true });
  const names = await files().readdir(directory);
  const foreign = names.includes(MANIFEST) ? undefined : names.find((name) => !OWN_NAMES.includes(name));
  if (foreign)
    throw new ArgumentError(`sweep: directory must be new, empty or a sweep's own, but ${directory} holds ${foreign}`);
  const unlock = await lockFolder(directory);
  try {
    const found = await readManifest(directory);
    const { id, inputs } = await (found ? resume(directory, found, work, items) : create(directory, work, items));
    await files().mkdir(join(directory, 'results'), { recursive: true });
    const results = new ResultIndex(directory, inputs.count);
    await results.refresh(false);
    return { directory, id, count: inputs.count, results, close: () => (results.close(), unlock()) };
  } catch (error) {
    await unlock();
    throw error;
  }
}

/** Where an input is in the file of inputs. */
export interface Place {
  readonly index: number;
  readonly offset: number;
}

/** The stored inputs from `start` on, each with the offset of its line. */
export async function* storedInputs(
  directory: string,
  start: Place = { index: 0, offset: 0 },
): AsyncGenerator<[Item, number], void> {
  let { index } = start;
  for await (const lines of readLines(join(directory, INPUTS), start.offset)) {
    for (const [offset, line] of lines) yield [[index++, line.toString()], offset];
  }
}
