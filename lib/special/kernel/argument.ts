// A test of scalar arguments, which answer bad input with NaN and not with an exception.

/** Whether x is a number other than NaN. A numeric string is not one: `+` would join it to its neighbour. */
export function isNumber(x: number): boolean {
  return typeof x === 'number' && !Number.isNaN(x);
}
