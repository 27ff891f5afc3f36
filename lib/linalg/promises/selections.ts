// The promise functions that take a `select` callback. It cannot go to a worker, so it is answered here first.
import type { ComplexVector } from '../../core/complex-vector.js';
import { readPencilForm } from '../eigen/generalized-schur.js';
import { type ReorderedSchur, leadingSubspace, readSchurForm } from '../eigen/reorder.js';
import { readSelection } from '../eigen/schur-form.js';
import type * as linalg from '../index.js';
import type { AnyMatrix } from '../operands.js';
import { type Promised, offThread } from './off-thread.js';

type Call<Result> = (...args: unknown[]) => Promise<Result>;

function withFlags<F>(name: string, read: (where: string, form: unknown) => { values: ComplexVector }): F {
  return offThread(name, ([form, select]) => [
    form,
    Array.from(readSelection(name, select, read(name, form).values), Boolean),
  ]);
}

export const reorderSchur: Promised<typeof linalg.reorderSchur> = withFlags('reorderSchur', readSchurForm);

export const reorderGeneralizedSchur: Promised<typeof linalg.reorderGeneralizedSchur> = withFlags(
  'reorderGeneralizedSchur',
  readPencilForm,
);

export const invariantSubspace = (async (a: unknown, select: unknown, options: object = {}) => {
  const withSignal = { signal: undefined, ...options };
  const form = await offThread<Call<unknown>>('schur')(a, withSignal);
  return leadingSubspace(await (reorderSchur as Call<ReorderedSchur<AnyMatrix>>)(form, select, withSignal));
}) as Promised<typeof linalg.invariantSubspace>;
