// The arguments of scalar functions, which answer bad input with NaN and not with an exception.

/** Whether x is a number other than NaN. A numeric string is not one: `+` would join it to its neighbour. */
export function isNumber(x: number): boolean {
  return typeof x === 'number' && !Number.isNaN(x);
}

/** Reads an argument as `Math` does, for a function that adds to it or tests it for equality. */
export function toNumber(x: unknown): number {
  return typeof x === 'number' ? x : Number(x);
}
