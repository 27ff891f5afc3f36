// From a seed and a stream's path to the words of a state. The ChaCha20 block function (RFC 8439) serves as a keyed
// hash: the seed is the key of the root, and each child's key is a block of its parent's key stream. Related seeds and
// neighbouring streams therefore start from unrelated states, and any stream is reached without making the others.
import { invalid } from '../core/check.js';

/** A seed: a safe integer of either sign, or a `bigint` below 2²⁵⁵ in magnitude. Every bit counts. */
export type Seed = number | bigint;

const KEY_WORDS = 8;
const BLOCK_WORDS = 16;
const SIGMA = [0x61707865, 0x3320646e, 0x79622d32, 0x6b206574];
const DOUBLE_ROUNDS = 10;
const SEED_LIMIT = 1n << 255n;

/** The first word of the nonce keeps the two uses of a key apart. */
const FOR_STATE = 0;
const FOR_CHILD = 1;

export function checkSeed(where: string, name: string, value: unknown): Seed {
  if (typeof value === 'number' && Number.isSafeInteger(value)) return value;
  if (typeof value === 'bigint' && -SEED_LIMIT < value && value < SEED_LIMIT) return value;
  throw invalid(where, name, 'a safe integer, or a bigint below 2^255 in magnitude', value);
}

/** A seed from the operating system, from 1 to `largest`. */
export function freshSeed(largest: number): number {
  return 1 + Number(crypto.getRandomValues(new BigUint64Array(1))[0] % BigInt(largest));
}

function addRotateXor(x: Int32Array, sum: number, addend: number, target: number, shift: number): void {
  x[sum] += x[addend];
  const mixed = x[target] ^ x[sum];
  x[target] = (mixed << shift) | (mixed >>> (32 - shift));
}

function quarterRound(x: Int32Array, a: number, b: number, c: number, d: number): void {
  addRotateXor(x, a, b, d, 16);
  addRotateXor(x, c, d, b, 12);
  addRotateXor(x, a, b, d, 8);
  addRotateXor(x, c, d, b, 7);
}

function block(key: Int32Array, counter: number, purpose: number, index: number): Int32Array {
  const input = new Int32Array(BLOCK_WORDS);
  for (let i = 0; i < SIGMA.length; i++) input[i] = SIGMA[i];
  for (let i = 0; i < KEY_WORDS; i++) input[SIGMA.length + i] = key[i];
  input[12] = counter;
  input[13] = purpose;
  input[14] = index;
  input[15] = index / 2 ** 32;
  const x = input.slice();
  for (let round = 0; round < DOUBLE_ROUNDS; round++) {
    for (let i = 0; i < 4; i++) quarterRound(x, i, 4 + i, 8 + i, 12 + i);
    for (let i = 0; i < 4; i++) quarterRound(x, i, 4 + ((i + 1) & 3), 8 + ((i + 2) & 3), 12 + ((i + 3) & 3));
  }
  for (let i = 0; i < BLOCK_WORDS; i++) x[i] += input[i];
  return x;
}

/** `count` unsigned words that depend on every bit of the seed and of the path. */
export function streamWords(seed: Seed, path: readonly number[], count: number): number[] {
  let key: Int32Array = new Int32Array(KEY_WORDS);
  for (let i = 0, rest = BigInt(seed); i < KEY_WORDS; i++, rest >>= 32n) key[i] = Number(BigInt.asIntN(32, rest));
  for (const index of path) key = block(key, 0, FOR_CHILD, index);
  const words: number[] = [];
  for (let counter = 0; words.length < count; counter++) {
    const next = block(key, counter, FOR_STATE, 0);
    for (let i = 0; i < BLOCK_WORDS && words.length < count; i++) words.push(next[i] >>> 0);
  }
  return words;
}
