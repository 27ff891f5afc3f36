// The matchers that numerical tests need.

/** Every number in a scalar, complex number, vector, matrix or nested array, in order. */
function flatten(value) {
  if (typeof value === 'number') return [value];
  if (value?.data) return Array.from(value.data);
  if (typeof value?.re === 'number') return [value.re, value.im];
  if (typeof value?.length === 'number' && typeof value !== 'string') return Array.from(value).flatMap(flatten);
  throw new TypeError(`expected numbers, got ${String(value)}`);
}

function judgeError(error, code, pattern) {
  const pass = error?.code === code && (!pattern || pattern.test(error.message));
  const found = error ? `${error.code}: ${error.stack}` : 'no error';
  return { pass, message: () => `expected ${pass ? 'no ' : ''}${code} ${pattern ?? ''}, got ${found}` };
}

expect.extend({
  /** |actual − expected| ≤ atol + rtol · |expected|, number by number. NaN and infinities match only themselves. */
  toBeNear(actual, expected, rtol = 0, atol = 0) {
    const [found, wanted] = [flatten(actual), flatten(expected)];
    if (found.length !== wanted.length) {
      return { pass: false, message: () => `expected ${wanted.length} numbers, got ${found.length}` };
    }
    const bad = wanted.findIndex((x, i) =>
      Number.isFinite(x) ? !(Math.abs(found[i] - x) <= atol + rtol * Math.abs(x)) : !Object.is(found[i], x),
    );
    const difference = `number ${bad} is ${found[bad]}, expected ${wanted[bad]}`;
    return {
      pass: bad < 0,
      message: () => `${bad < 0 ? 'all numbers agree' : difference} (rtol ${rtol}, atol ${atol})`,
    };
  },

  /** The function throws an error with this code, and a message that matches the pattern if one is given. */
  toFailWith(body, code, pattern) {
    try {
      body();
    } catch (error) {
      return judgeError(error, code, pattern);
    }
    return judgeError(undefined, code, pattern);
  },

  /** As `toFailWith`, for a promise. */
  async toRejectWith(promise, code, pattern) {
    const error = await promise.then(() => undefined).catch((reason) => reason);
    return judgeError(error, code, pattern);
  },
});
