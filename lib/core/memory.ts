// Allocation that refuses an impossible size at once. The operating system grants far more memory than it has, and
// ends the process when that memory is first touched, so a successful `new Float64Array` proves nothing.
import { totalmem } from 'node:os';
import { LimitError } from './errors.js';

/** LAPACK and our own kernels index with 32-bit integers. */
export const MAX_LENGTH = 2 ** 31 - 1;

/** Requests up to this size are not worth a system call. */
const UNCHECKED_BYTES = 2 ** 27;

const WORTH_NOT_ZEROING = 2 ** 17;

const gibibytes = (bytes: number): string => `${(bytes / 2 ** 30).toPrecision(3)} GiB`;

/** Throws a `LimitError` if `bytes` exceed the memory of the machine, or of the container. */
export function checkMemory(where: string, bytes: number): void {
  if (bytes <= UNCHECKED_BYTES) return;
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (!(bytes <= available)) {
    throw new LimitError(`${where}: needs ${gibibytes(bytes)} of memory, but there are only ${gibibytes(available)}`);
  }
}

/** A zeroed array of a length that the caller chose, or a `LimitError`. */
export function allocate(where: string, length: number): Float64Array {
  if (!(length <= MAX_LENGTH)) {
    throw new LimitError(`${where}: needs an array of ${length} numbers, but the limit is ${MAX_LENGTH}`);
  }
  checkMemory(where, 8 * length);
  try {
    return new Float64Array(length);
  } catch (cause) {
    throw new LimitError(`${where}: cannot allocate ${gibibytes(8 * length)} of memory`, { cause });
  }
}

/** As {@link allocate}, for an array of which every entry is about to be written: a large one is not zeroed first. */
export function allocateUnfilled(where: string, length: number): Float64Array {
  // Beyond the larger size the memory comes straight from the system, which zeroes it anyway.
  if (!(8 * length >= WORTH_NOT_ZEROING && 8 * length <= UNCHECKED_BYTES)) return allocate(where, length);
  return new Float64Array(Buffer.allocUnsafeSlow(8 * length).buffer);
}

/** Whether writing to one array could change the other. */
export function overlaps(a: Float64Array, b: Float64Array): boolean {
  if (a === b) return true;
  // Reading `buffer` moves a small array off the JavaScript heap, which is slow the first time only.
  return (
    a.buffer === b.buffer && a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength
  );
}
