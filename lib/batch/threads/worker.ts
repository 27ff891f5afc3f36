// Runs a chunk of inputs on a worker thread.
import { inspect } from 'node:util';
import { isObject } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { serve } from '../../core/pool.js';
import { Rng } from '../../random/rng.js';
import { decode, encode, isError } from '../encoding.js';
import { checkTaskUnchanged } from '../task-file.js';
import type { Done, Item, Task, TaskContext, Work } from '../work.js';

/** A chunk that turns out to be slow is handed back after this long, so its results are saved and its rest is shared. */
const LONGEST_CHUNK_MILLISECONDS = 200;

const loaded = new Map<string, Task>();

async function loadTask(work: Work): Promise<Task> {
  const { url, sha256 } = work;
  // The query makes a worker that has seen an earlier text of this file load it again.
  const key = `${url}?${sha256}`;
  let task: unknown = loaded.get(key);
  if (task) return task as Task;
  await checkTaskUnchanged(work);
  try {
    task = ((await import(key)) as { default?: unknown }).default;
  } catch (error) {
    throw new ArgumentError(`sweep: cannot load the task ${url}: ${String(isObject(error) ? error.message : error)}`);
  }
  if (typeof task !== 'function') throw new ArgumentError(`sweep: the default export of ${url} must be a function`);
  loaded.set(key, task as Task);
  return task as Task;
}

const toError = (thrown: unknown): Error =>
  isError(thrown) ? thrown : new Error(isObject(thrown) ? inspect(thrown) : String(thrown));

/** Most tasks draw no random numbers, so the generator is made only on demand. */
function contextFor(index: number, seed: bigint): TaskContext {
  let rng: Rng | undefined;
  return {
    index,
    get rng() {
      return (rng ??= new Rng({ seed, stream: index }));
    },
  };
}

async function runChunk({ work, chunk }: { work: Work; chunk: string }): Promise<string> {
  const task = await loadTask(work);
  const seed = BigInt(work.seed);
  const start = performance.now();
  const done: Done[] = [];
  for (const [index, input] of JSON.parse(chunk) as Item[]) {
    let outcome: Done | undefined;
    for (let attempt = 0; attempt <= work.retries && outcome?.[1] !== 'ok'; attempt++) {
      try {
        outcome = [index, 'ok', encode('the result', await task(decode(input), contextFor(index, seed)))];
      } catch (error) {
        outcome = [index, 'error', encode('the error', toError(error))];
      }
    }
    done.push(outcome as Done);
    if (performance.now() - start > LONGEST_CHUNK_MILLISECONDS) break;
  }
  return JSON.stringify([done, performance.now() - start]);
}

export default serve(runChunk);
