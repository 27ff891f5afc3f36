// The errors that the library throws. Each has a stable `code`, and carries the data needed to act on it.

/** The `code` of a {@link NumericalError}. */
export type ErrorCode =
  | 'ERR_ARGUMENT'
  | 'ERR_SINGULAR'
  | 'ERR_NOT_POSITIVE_DEFINITE'
  | 'ERR_CONVERGENCE'
  | 'ERR_PARSE'
  | 'ERR_LIMIT'
  | 'ERR_ENVIRONMENT'
  | 'ERR_TASK';

/** The base of every error that the library throws. */
export abstract class NumericalError extends Error {
  abstract readonly code: ErrorCode;
}

/** An argument has the wrong type, shape or value. */
export class ArgumentError extends NumericalError {
  override readonly name = 'ArgumentError';
  readonly code = 'ERR_ARGUMENT';
}

/** A matrix is singular, exactly or to working precision. */
export class SingularMatrixError extends NumericalError {
  override readonly name = 'SingularMatrixError';
  readonly code = 'ERR_SINGULAR';
  /** The index of the zero pivot, if there was one. */
  readonly pivot: number | undefined;
  /** The estimated reciprocal condition number, if it was computed. */
  readonly rcond: number | undefined;

  constructor(message: string, { pivot, rcond }: { pivot?: number; rcond?: number } = {}) {
    super(message);
    this.pivot = pivot;
    this.rcond = rcond;
  }
}

/** A matrix that must be positive definite is not. */
export class NotPositiveDefiniteError extends NumericalError {
  override readonly name = 'NotPositiveDefiniteError';
  readonly code = 'ERR_NOT_POSITIVE_DEFINITE';
  /** The index of the first pivot that is not positive, if it is known. */
  readonly pivot: number | undefined;

  constructor(message: string, { pivot }: { pivot?: number } = {}) {
    super(message);
    this.pivot = pivot;
  }
}

/** A solver missed its tolerance. */
export class ConvergenceError<Result = unknown> extends NumericalError {
  override readonly name = 'ConvergenceError';
  readonly code = 'ERR_CONVERGENCE';
  /** The best result so far, in the shape that the solver returns; `undefined` where no partial result exists. */
  readonly result: Result;

  constructor(message: string, result: Result) {
    super(message);
    this.result = result;
  }
}

/** A file or an expression is malformed or ambiguous. */
export class ParseError extends NumericalError {
  override readonly name = 'ParseError';
  readonly code = 'ERR_PARSE';
  /** The line at fault, counted from 1. */
  readonly line: number;

  constructor(message: string, line: number) {
    super(message);
    this.line = line;
  }
}

/** A problem is too large for memory, for 32-bit indices, for the range of a double, or for a stated limit. */
export class LimitError extends NumericalError {
  override readonly name = 'LimitError';
  readonly code = 'ERR_LIMIT';
}

/** Something that the call needs from the machine is missing or failed: the addon, an optional package, a command. */
export class EnvironmentError extends NumericalError {
  override readonly name = 'EnvironmentError';
  readonly code = 'ERR_ENVIRONMENT';
}
