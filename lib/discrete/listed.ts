// A cap on results that are ordinary arrays. They live on the JavaScript heap, and exhausting that ends the process.
import { LimitError } from '../core/errors.js';

const MOST_LISTED = 2 ** 22;

export function checkListed(where: string, count: number, most = MOST_LISTED): void {
  if (count > most) throw new LimitError(`${where}: takes at most ${most} items, got ${count}`);
}
