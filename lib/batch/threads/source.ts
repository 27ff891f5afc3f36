// Reads inputs a chunk at a time, from a source that may be slow, such as a pipe or one that waits for earlier results.
import type { Item } from '../work.js';

const MOST_CHUNK_CHARACTERS = 2 ** 22;
/** A chunk goes off with what it has after this long. */
const PATIENCE_MILLISECONDS = 25;

export class ChunkSource {
  /** Settles when an input that is overdue arrives. Undefined while none is. */
  overdue: Promise<void> | undefined;
  isExhausted = false;
  readonly #iterator: AsyncIterator<Item>;
  #pending: Promise<IteratorResult<Item>> | undefined;

  constructor(items: AsyncIterable<Item>) {
    this.#iterator = items[Symbol.asyncIterator]();
  }

  /** Up to `count` inputs. None come only if the source is exhausted, or was overdue. */
  async read(count: number): Promise<Item[]> {
    const items: Item[] = [];
    if (this.overdue) return items;
    let giveUp: (nothing: undefined) => void = () => undefined;
    const timer = setInterval(() => giveUp(undefined), PATIENCE_MILLISECONDS);
    try {
      for (let size = 0; !this.isExhausted && items.length < count && size < MOST_CHUNK_CHARACTERS;) {
        const pending = (this.#pending ??= this.#iterator.next());
        const next = await new Promise<IteratorResult<Item> | undefined>((resolve, reject) => {
          giveUp = resolve;
          pending.then(resolve, reject);
        });
        if (!next) {
          const arrive = (): void => void (this.overdue = undefined);
          this.overdue = pending.then(arrive, arrive);
          break;
        }
        this.#pending = undefined;
        if (next.done) this.isExhausted = true;
        else size += items[items.push(next.value) - 1][1].length;
      }
    } finally {
      clearInterval(timer);
    }
    return items;
  }

  /** Does not wait: a source that is waiting for its next input answers only after that. */
  close(): void {
    this.#iterator.return?.().catch(() => undefined);
  }
}
