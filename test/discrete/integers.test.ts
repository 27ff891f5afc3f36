import fc from 'fast-check';
import {
  combinations,
  factorize,
  factorizeFactorial,
  firstPrimes,
  isPrime,
  permutationAt,
  permutationRank,
  permutations,
  primesUpTo,
} from '../../lib/discrete/index.js';
import { range } from '../support/range.js';

const product = (factors) =>
  factors.reduce((total, [prime, exponent]) => total * BigInt(prime) ** BigInt(exponent), 1n);
const words = (lists) => Array.from(lists, (letters: string[]) => letters.join(''));

describe('primes', () => {
  test('the sieve gives the published counts', () => {
    expect([0, 1, 2, 3, 9, 100, 1e4, 1e7].map((limit) => primesUpTo(limit).length)).toEqual([
      0, 0, 1, 2, 4, 25, 1229, 664_579,
    ]);
    expect([0, 1, 2, 100_000].map((count) => firstPrimes(count).at(-1))).toEqual([undefined, 2, 3, 1_299_709]);
    expect(range(3000).filter(isPrime)).toEqual([...primesUpTo(2999)]);
  });

  test('strong pseudoprimes are found out', () => {
    const impostors = [
      3_215_031_751,
      341_550_071_728_321,
      3_825_123_056_546_413_051n,
      318_665_857_834_031_151_167_461n,
    ];
    expect(impostors.filter(isPrime)).toEqual([]);
    expect([2 ** 32 - 5, 2 ** 32 + 15, 2 ** 53 - 111, 2n ** 61n - 1n].every(isPrime)).toBe(true);
  });

  test('known factorisations', () => {
    expect(factorize(1)).toEqual([]);
    expect(factorize(144)).toEqual([
      [2, 4],
      [3, 2],
    ]);
    expect(factorize(2 ** 53 - 1)).toEqual([
      [6361, 1],
      [69_431, 1],
      [20_394_401, 1],
    ]);
    expect(factorize(1_000_003 ** 2)).toEqual([[1_000_003, 2]]);
    expect(factorize(2n ** 67n - 1n).join(' ')).toBe('193707721,1 761838257287,1');
  });

  test('factors are prime, and multiply back', () => {
    const property = fc.property(fc.integer({ min: 1, max: Number.MAX_SAFE_INTEGER }), (n) => {
      const factors = factorize(n);
      return product(factors) === BigInt(n) && factors.every(([prime]) => isPrime(prime));
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });

  test('a factorial', () => {
    expect(product(factorizeFactorial(100)) === range(100, (k) => BigInt(k + 1)).reduce((a, b) => a * b)).toBe(true);
    expect(factorizeFactorial(0)).toEqual([]);
  });

  test('bad arguments', () => {
    for (const n of [0, 1.5, 2 ** 53]) expect(() => factorize(n)).toFailWith('ERR_ARGUMENT', /n must be/);
    expect(() => isPrime(2n ** 81n)).toFailWith('ERR_LIMIT', /2\^81/);
    expect(() => firstPrimes(1e12)).toFailWith('ERR_ARGUMENT', /count/);
  });
});

describe('arrangements', () => {
  test('permutations of a multiset are distinct and in order', () => {
    expect(words(permutations('aabb'))).toEqual(['aabb', 'abab', 'abba', 'baab', 'baba', 'bbaa']);
    expect(new Set(words(permutations('mississippi'))).size).toBe(34_650);
    expect([...permutations([])]).toEqual([[]]);
  });

  test('ranks count the permutations', () => {
    [...permutations('banana')].forEach((ordering, rank) => {
      expect(permutationAt('banana', rank)).toEqual(ordering);
      expect(Number(permutationRank('banana', ordering))).toBe(rank);
    });
    expect(permutationAt(range(30), product(factorizeFactorial(30)) - 1n)).toEqual(range(30).reverse());
  });

  test('combinations', () => {
    expect(words(combinations('abcd', 2))).toEqual(['ab', 'ac', 'ad', 'bc', 'bd', 'cd']);
    expect(range(8, (k) => [...combinations(range(6), k)].length)).toEqual([1, 6, 15, 20, 15, 6, 1, 0]);
  });

  test('a string is taken by characters, not by halves of them', () => {
    expect(words(permutations('a𝑥'))).toEqual(['a𝑥', '𝑥a']);
  });

  test('bad arguments fail at the call', () => {
    expect(() => permutations(3 as never)).toFailWith('ERR_ARGUMENT', /items/);
    expect(() => permutations({ length: 1e10 })).toFailWith('ERR_LIMIT', /at most/);
    expect(() => combinations('ab', -1)).toFailWith('ERR_ARGUMENT', /k must/);
    expect(() => permutationAt('abc', 6)).toFailWith('ERR_ARGUMENT', /from 0 to 5/);
    expect(() => permutationRank('abc', 'abb')).toFailWith('ERR_ARGUMENT', /ordering\[2\]/);
  });
});
