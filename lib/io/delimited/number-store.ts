// A list of numbers of unknown length. Its blocks are never copied as it grows, and each is handed back to the system as it
// is read out, so the peak of memory stays near the size of the result.
import { LimitError } from '../../core/errors.js';
import { MAX_LENGTH, checkMemory } from '../../core/memory.js';

/** Shrinking one of these frees its memory at once, with no wait for the garbage collector. */
type Resizable = ArrayBuffer & { resize(bytes: number): void };
const Resizable = ArrayBuffer as unknown as new (bytes: number, options: { maxByteLength: number }) => Resizable;

const BLOCK_LENGTH = 2 ** 17;
const BLOCK_BYTES = 8 * BLOCK_LENGTH;

export class NumberStore {
  readonly #where: string;
  readonly #full: Resizable[] = [];
  /** Writing to a resizable buffer is slower, so numbers gather here first. */
  #current = new Float64Array(256);
  #count = 0;

  constructor(where: string) {
    this.#where = where;
  }

  push(value: number): void {
    if (this.#count === this.#current.length) this.#makeRoom();
    this.#current[this.#count++] = value;
  }

  /** Yields the numbers in order, a block at a time. A block is valid only until the next is asked for. */
  *drain(): Generator<Float64Array, void> {
    const copy = new Float64Array(this.#full.length > 0 ? BLOCK_LENGTH : 0);
    for (const block of this.#full.splice(0)) {
      copy.set(new Float64Array(block));
      block.resize(0);
      yield copy;
    }
    yield this.#current.subarray(0, this.#count);
  }

  #makeRoom(): void {
    const old = this.#current;
    if (old.length < BLOCK_LENGTH) return (this.#current = new Float64Array(2 * old.length)).set(old);
    const length = (this.#full.length + 2) * BLOCK_LENGTH;
    if (length > MAX_LENGTH) throw new LimitError(`${this.#where}: holds more than ${MAX_LENGTH} numbers`);
    checkMemory(this.#where, 8 * length);
    const block = new Resizable(BLOCK_BYTES, { maxByteLength: BLOCK_BYTES });
    new Float64Array(block).set(old);
    this.#full.push(block);
    this.#count = 0;
  }
}
