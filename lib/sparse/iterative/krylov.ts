// What the Krylov solvers share: restarts from the true residual, which alone decides convergence.
import { EPSILON } from '../../core/float.js';
import { allocate } from '../../core/memory.js';
import { axpy, norm2 } from '../../core/vector.js';
import { Field, type Operator } from './field.js';

/** Why a solve ended. */
export type KrylovStatus = 'converged' | 'budget' | 'stopped' | 'stagnated' | 'indefinite' | 'not-finite';

/** Why a cycle ended: as a solve does, or because it is full or has broken down, or by its own residual. */
export type CycleEnd = KrylovStatus | 'full' | 'breakdown';

export interface KrylovSystem {
  readonly multiply: Operator;
  /** Applies an approximate inverse. */
  readonly precondition?: Operator | undefined;
  /** Called after each iteration with the method's own residual norm. Returning false stops the solve. */
  readonly monitor?: ((iterations: number, residualNorm: number) => boolean) | undefined;
}

/** The restarts in a row that may fail to reduce the true residual. */
const MOST_IDLE_CYCLES = 4;
/** The reduction that counts as progress after a cycle that ended early, and after one that ran its full length. */
const PROGRESS = 0.9;
const SLOW_PROGRESS = 1 - 1e-9;

/** A Krylov method with its workspace. After construction, `solve` allocates nothing. */
export abstract class KrylovSolver {
  /** The iterations of the last solve. */
  iterations = 0;
  /** ‖b − A·x‖₂ after the last solve. */
  residualNorm = NaN;
  protected readonly field: Field;
  /** The residual, scaled to unit length at the start of a cycle so that no product overflows or underflows. */
  protected readonly residual: Float64Array;
  /** What a cycle adds to x, in the same scale. */
  protected readonly correction: Float64Array;
  /** Whether every iterate is better than the last in some other norm than that of the residual. */
  protected readonly monotone: boolean = false;
  readonly #where: string;
  readonly #best: Float64Array;
  #target = NaN;
  #maxIterations = 0;

  constructor(where: string, size: number, complex = false) {
    this.#where = where;
    this.field = new Field(complex);
    this.residual = allocate(where, complex ? 2 * size : size);
    this.correction = this.newVector();
    this.#best = this.newVector();
  }

  /** Improves the guess `x` in place until ‖b − A·x‖₂ ≤ `tolerance`. On failure it holds the best iterate. */
  solve(
    system: KrylovSystem,
    b: Float64Array,
    x: Float64Array,
    tolerance: number,
    maxIterations: number,
  ): KrylovStatus {
    const { residual, correction } = this;
    this.iterations = 0;
    this.#maxIterations = maxIterations;
    let least = this.#measure(system, b, x);
    if (!Number.isFinite(least)) return 'not-finite';
    this.#best.set(x);
    for (let idle = 0, brokeDown = false; this.residualNorm > tolerance;) {
      const size = this.residualNorm;
      for (let i = 0; i < residual.length; i++) residual[i] /= size;
      this.#target = Math.max(tolerance / size, EPSILON);
      correction.fill(0);
      let end: CycleEnd = this.iterations < maxIterations ? this.cycle(system, brokeDown) : 'budget';
      brokeDown = end === 'breakdown';
      axpy(size, correction, x);
      const reached = this.#measure(system, b, x);
      if (reached <= tolerance) break;
      idle = reached < least * (end === 'full' ? SLOW_PROGRESS : PROGRESS) ? 0 : idle + 1;
      if (!Number.isFinite(reached)) end = 'not-finite';
      if (reached < least || (this.monotone && (end === 'budget' || end === 'stopped'))) {
        least = reached;
        this.#best.set(x);
      }
      if (end === 'full' || end === 'breakdown' || end === 'converged') {
        if (idle < MOST_IDLE_CYCLES) continue;
        end = 'stagnated';
      }
      x.set(this.#best);
      this.residualNorm = least;
      return end;
    }
    return 'converged';
  }

  /** Solves A·correction = residual approximately, calling `advance` after each iteration. */
  protected abstract cycle(system: KrylovSystem, afterBreakdown: boolean): CycleEnd;

  /** Counts an iteration that left a residual of the given norm, and says whether the cycle must end. */
  protected advance({ monitor }: KrylovSystem, norm: number): CycleEnd | undefined {
    this.iterations++;
    if (monitor && !monitor(this.iterations, norm * this.residualNorm)) return 'stopped';
    if (this.isSmall(norm)) return 'converged';
    if (!Number.isFinite(norm)) return 'not-finite';
    return this.iterations >= this.#maxIterations ? 'budget' : undefined;
  }

  protected isSmall(norm: number): boolean {
    return norm <= this.#target;
  }

  protected newVector(): Float64Array {
    return allocate(this.#where, this.residual.length);
  }

  #measure({ multiply }: KrylovSystem, b: Float64Array, x: Float64Array): number {
    const { residual } = this;
    multiply(x, residual);
    for (let i = 0; i < residual.length; i++) residual[i] = b[i] - residual[i];
    return (this.residualNorm = norm2(residual));
  }
}

/** The preconditioned `x`: in `scratch`, or `x` itself if there is no preconditioner. */
export function preconditioned({ precondition }: KrylovSystem, x: Float64Array, scratch: Float64Array): Float64Array {
  if (!precondition) return x;
  precondition(x, scratch);
  return scratch;
}
