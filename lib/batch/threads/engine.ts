// Runs inputs on the worker pool, in chunks sized to take a few hundredths of a second. A Slurm job runs its share here too.
import { unlessAborted } from '../../core/abort.js';
import { EnvironmentError } from '../../core/errors.js';
import { Gate, abortError } from '../../core/gate.js';
import { runInPool } from '../../core/pool.js';
import { encode } from '../encoding.js';
import type { Done, Item, Work } from '../work.js';
import { defaultConcurrency, holdBlasThreads } from './blas-share.js';
import { ChunkSource } from './source.js';

const CHUNK_MILLISECONDS = 60;
const MOST_CHUNK_ITEMS = 2000;
/** No input starts this far ahead of the first unfinished one, which bounds the results that wait for their turn. */
const WINDOW = 2 ** 16;

interface Chunk {
  readonly items: Item[];
  /** How often this single input has taken its worker down. */
  readonly crashes: number;
}

class Dispatcher {
  readonly #work: Work;
  readonly #source: ChunkSource;
  readonly #concurrency: number;
  readonly #signal: AbortSignal;
  readonly #gate = new Gate(() => Infinity);
  readonly #running = new Map<Chunk, Promise<void>>();
  /** Inputs that were handed back, to be run before any new ones. */
  readonly #again: Chunk[] = [];
  #finished: Done[] = [];
  #failure: { error: unknown } | undefined;
  #chunkSize = 1;
  #lastIndex = -1;

  constructor(work: Work, items: AsyncIterable<Item>, concurrency: number, signal: AbortSignal) {
    this.#work = work;
    this.#source = new ChunkSource(items);
    this.#concurrency = concurrency;
    this.#signal = signal;
  }

  /** The inputs that have finished since the last call, or undefined when all have. */
  async next(): Promise<Done[] | undefined> {
    await this.#launch();
    while (this.#finished.length === 0 && this.#hasWork) {
      const { overdue } = this.#source;
      const events = [...this.#running.values(), ...(overdue && !this.#failure ? [overdue] : [])];
      if (events.length > 0) await Promise.race(events);
      await this.#launch();
    }
    const finished = this.#finished;
    this.#finished = [];
    if (finished.length > 0) return finished;
    if (this.#failure) throw this.#failure.error;
    return undefined;
  }

  async close(): Promise<void> {
    this.#failure ??= { error: abortError(this.#signal) };
    await Promise.all(this.#running.values());
    this.#source.close();
  }

  get #hasWork(): boolean {
    return this.#running.size > 0 || (!this.#failure && (this.#again.length > 0 || !this.#source.isExhausted));
  }

  async #launch(): Promise<void> {
    while (!this.#failure && this.#running.size < this.#concurrency) {
      const chunk = this.#again.shift() ?? (await this.#take());
      if (!chunk) return;
      const run = this.#run(chunk).catch((error: unknown) => void (this.#failure ??= { error }));
      this.#running.set(
        chunk,
        run.finally(() => this.#running.delete(chunk)),
      );
    }
  }

  async #take(): Promise<Chunk | undefined> {
    const firsts = Array.from(this.#running.keys(), (chunk) => chunk.items[0][0]);
    if (this.#lastIndex - Math.min(...firsts) > WINDOW) return undefined;
    const items = await this.#source.read(this.#chunkSize);
    // A chunk may have been handed back while the source was being read.
    if (items.length === 0) return this.#again.shift();
    this.#lastIndex = items[items.length - 1][0];
    return { items, crashes: 0 };
  }

  async #run({ items, crashes }: Chunk): Promise<void> {
    let reply: string;
    try {
      const input = { work: this.#work, chunk: JSON.stringify(items) };
      reply = (await runInPool({
        where: 'sweep',
        worker: 'batch/threads',
        input,
        gate: this.#gate,
        signal: this.#signal,
      })) as string;
    } catch (error) {
      if (!(error instanceof EnvironmentError)) throw error;
      // The worker died. Halving the chunk finds the input that killed it.
      if (items.length > 1) this.#handBack(items);
      else if (crashes < this.#work.retries) this.#again.push({ items, crashes: crashes + 1 });
      else this.#finished.push([items[0][0], 'error', encode('the error', error)]);
      return;
    }
    const [done, milliseconds] = JSON.parse(reply) as [Done[], number];
    this.#finished.push(...done);
    this.#handBack(items.slice(done.length));
    const fitting = Math.floor((CHUNK_MILLISECONDS * done.length) / milliseconds);
    this.#chunkSize = Math.max(Math.min(fitting, 4 * this.#chunkSize, MOST_CHUNK_ITEMS), 1);
  }

  #handBack(items: Item[]): void {
    const half = Math.ceil(items.length / 2);
    const halves = [items.slice(0, half), items.slice(half)].filter((part) => part.length > 0);
    this.#again.unshift(...halves.map((part) => ({ items: part, crashes: 0 })));
  }
}

/** Yields inputs as they finish, which is not in order. Leaving the loop early stops the workers. */
export async function* runOnThreads(
  work: Work,
  items: AsyncIterable<Item>,
  concurrency = defaultConcurrency(work),
  signal?: AbortSignal,
): AsyncGenerator<Done[], void> {
  const stop = new AbortController();
  const dispatcher = new Dispatcher(work, items, concurrency, stop.signal);
  const release = holdBlasThreads(work, concurrency);
  try {
    for (let done; (done = await unlessAborted(dispatcher.next(), signal));) yield done;
  } finally {
    stop.abort();
    await dispatcher.close();
    release();
  }
}
