// A binary heap, for the work lists of adaptive methods and for shortest paths.

/** A queue that yields the item of highest priority first. */
export class MaxHeap<Item> {
  readonly #items: Item[] = [];
  readonly #priorities: number[] = [];

  get size(): number {
    return this.#items.length;
  }

  /** The items in no particular order, except that the one `pop` would return is first. */
  get items(): readonly Item[] {
    return this.#items;
  }

  push(item: Item, priority: number): void {
    let hole = this.#items.length;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (this.#priorities[parent] >= priority) break;
      this.#place(hole, this.#items[parent], this.#priorities[parent]);
      hole = parent;
    }
    this.#place(hole, item, priority);
  }

  /** Removes the item of highest priority. The heap must not be empty. */
  pop(): Item {
    const items = this.#items;
    const priorities = this.#priorities;
    const top = items[0];
    const last = items.length - 1;
    let hole = 0;
    for (let child = 1; child < last; child = 2 * hole + 1) {
      if (child + 1 < last && priorities[child + 1] > priorities[child]) child++;
      if (priorities[child] <= priorities[last]) break;
      this.#place(hole, items[child], priorities[child]);
      hole = child;
    }
    this.#place(hole, items[last], priorities[last]);
    items.pop();
    priorities.pop();
    return top;
  }

  #place(index: number, item: Item, priority: number): void {
    this.#items[index] = item;
    this.#priorities[index] = priority;
  }
}
