// The caller's own uniform generator, behind the interface of ours.
import { invalid } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { NarrowEngine } from './engine.js';

/** The error for what needs a generator's state or seed. */
export function lacksState(where: string): ArgumentError {
  return new ArgumentError(`${where}: this generator draws from a source function, whose state it cannot reach`);
}

export class External extends NarrowEngine {
  readonly #source: () => unknown;

  constructor(source: () => unknown) {
    super();
    this.#source = source;
  }

  uniform(): number {
    const source = this.#source;
    const u = source();
    if (typeof u !== 'number' || !(u >= 0 && u < 1)) throw invalid('Rng', 'the result of source', 'in [0, 1)', u);
    return u || Number.EPSILON / 2;
  }

  skip(): void {
    throw lacksState('Rng.skip');
  }

  save(): number[] {
    throw lacksState('Rng.toJSON');
  }
}
