// The equations of multiple shooting: each segment's solution must arrive at the next node's value. Derivatives come
// from displaced copies that are integrated with the solution, over the same steps, so that they are free of the noise
// of step control (Bock's internal numerical differentiation).

import { checkBoolean } from '../../core/check.js';
import { EPSILON } from '../../core/float.js';
import { findNonFinite } from '../../core/vector-input.js';
import { maxAbs } from '../../core/vector.js';
import { integrate } from '../ivp/integrate.js';
import { odeProblem } from '../ivp/problem.js';
import type { IvpResult } from '../ivp/types.js';
import { type OdeFunction, takeResult } from '../methods/system.js';
import { Chain } from './chain.js';
import type { Conditions, Session } from './equations.js';
import { type Discretization, SINGULAR } from './newton.js';
import { FLOOR_SHARE } from './scales.js';
import type { ShootingFunction, ShootingOptions } from './types.js';

const DEFAULT_MAX_STEPS = 20_000;

export type ShootingSettings = Pick<ShootingOptions, 'method' | 'maxStep' | 'maxSteps' | 'feasible' | 'maxNorm'>;

/** The unknowns are y at each node, then the parameters. Each segment is mapped to [0, 1]. */
export class ShootingSystem implements Discretization {
  readonly points: number;
  /** The relative tolerance of the integrations. */
  rtol = NaN;
  /** Whether steps leave out the directions in which the Jacobian is nearly singular. */
  truncates = false;
  readonly #session: Session;
  readonly #f: ShootingFunction;
  readonly #conditions: Conditions;
  readonly #nodesOf: (p: Float64Array) => Float64Array | undefined;
  readonly #settings: ShootingSettings;
  readonly #chain: Chain;

  /** `nodesOf` gives `points` nodes, or undefined if they are out of order. */
  constructor(
    session: Session,
    f: ShootingFunction,
    conditions: Conditions,
    [points, nodesOf]: [number, (p: Float64Array) => Float64Array | undefined],
    settings: ShootingSettings,
  ) {
    this.points = points;
    this.#session = session;
    this.#f = f;
    this.#conditions = conditions;
    this.#nodesOf = nodesOf;
    this.#settings = settings;
    this.#chain = new Chain(session.where, points - 1, session.states, session.parameters.length);
  }

  /** The nodes for these parameters, if they are allowed. */
  nodesAt(p: Float64Array): Float64Array | undefined {
    const { feasible } = this.#settings;
    if (feasible && !checkBoolean(this.#session.where, 'the result of feasible', feasible(p.slice()))) return undefined;
    return this.#nodesOf(p.slice());
  }

  linearize(x: Float64Array): string | undefined {
    const { states, scales } = this.#session;
    const { typical } = scales;
    const width = typical.length;
    const p = x.subarray(this.points * states);
    scales.measure(x, states);
    if (!this.#conditions.linearize(x))
      return 'the boundary conditions or their derivatives are not finite; try another guess';
    this.#chain.begin(typical, this.#conditions.jacobian);
    const steps = typical.map((size) => Math.sqrt(EPSILON) * size);
    const variants = Array.from({ length: width + 1 }, () => p);
    for (let c = states; c < width; c++) {
      const displaced = (): Float64Array => p.with(c - states, p[c - states] + steps[c]);
      if (!this.nodesAt(displaced())) steps[c] = -steps[c];
      variants[c + 1] = displaced();
    }
    for (let i = 0; i + 1 < this.points; i++) {
      const start = new Float64Array((width + 1) * states).map((_, k) => x[i * states + (k % states)]);
      for (let c = 0; c < states; c++) start[(c + 1) * states + c] += steps[c];
      const run = this.#run(i, start, variants, false);
      if (!run) return 'the parameters are on the edge of what is feasible, or make the nodes meet';
      if (!run.converged)
        return `the integration from node ${i} fails ${Math.round(100 * run.finalTime)}% of the way to the next; add nodes, or try another guess`;
      const transfer = new Float64Array(states * width);
      for (let r = 0; r < states; r++) {
        for (let c = 0; c < width; c++)
          transfer[r * width + c] = (run.final[(c + 1) * states + r] - run.final[r]) / steps[c];
      }
      this.#chain.setLink(i, transfer);
    }
    return (this.truncates ? this.#chain.factorTruncated() : this.#chain.factor()) ? undefined : SINGULAR;
  }

  correct(x: Float64Array, step: Float64Array): boolean {
    const { states } = this.#session;
    for (let i = 0; i + 1 < this.points; i++) {
      const run = this.shoot(x, i, false);
      if (!run?.converged) return false;
      for (let j = 0, next = (i + 1) * states; j < states; j++) step[next + j] = run.final[j] - x[next + j];
    }
    if (!this.#conditions.evaluate(x)) return false;
    this.#chain.solve(this.#conditions.residual, step, states);
    return findNonFinite(step) < 0;
  }

  weigh(x: Float64Array, step: Float64Array, weights: Float64Array): void {
    const { states, scales } = this.#session;
    const last = (this.points - 1) * states;
    scales.measure(x, states, step);
    for (let k = 0; k < x.length; k++) weights[k] = scales.tolerance(k < last ? k % states : k - last);
  }

  /** The solution over segment i, or undefined if the parameters are not allowed. */
  shoot(x: Float64Array, i: number, dense: boolean): IvpResult | undefined {
    const { states } = this.#session;
    return this.#run(i, x.slice(i * states, (i + 1) * states), [x.subarray(this.points * states)], dense);
  }

  /** Integrates one copy of the equations for each set of parameters. */
  #run(segment: number, start: Float64Array, variants: Float64Array[], dense: boolean): IvpResult | undefined {
    const session = this.#session;
    const { where, states, scales } = session;
    const { method = 'auto', maxStep, maxSteps = DEFAULT_MAX_STEPS, maxNorm = Infinity } = this.#settings;
    const f = this.#f;
    const nodes = variants.map((p) => this.nodesAt(p)).filter((points) => points !== undefined);
    if (nodes.length < variants.length) return undefined;
    const [y, slope, p] = [new Float64Array(states), new Float64Array(states), variants[0].slice()];
    const copies: OdeFunction = (theta, all, out) => {
      if (maxNorm < Infinity && maxAbs(all) > maxNorm) return out.fill(NaN);
      for (let c = 0; c < variants.length; c++) {
        const from = nodes[c][segment];
        const to = nodes[c][segment + 1];
        for (let j = 0; j < states; j++) y[j] = all[c * states + j];
        p.set(variants[c]);
        session.evaluations++;
        takeResult(
          where,
          'f',
          f,
          3,
          f(theta === 1 ? to : from + theta * (to - from), y, slope.fill(0), p, session.s, segment),
          slope,
        );
        for (let j = 0; j < states; j++) out[c * states + j] = (to - from) * slope[j];
      }
      return undefined;
    };
    const bandwidth = variants.length > 1 ? { lower: states - 1, upper: states - 1 } : undefined;
    const atol = start.map((_, k) => this.rtol * FLOOR_SHARE * scales.typical[k % states]);
    const settings = {
      rtol: this.rtol,
      atol,
      maxStep,
      maxSteps,
      dense,
      times: new Float64Array(0),
      onFailure: 'return' as const,
    };
    return integrate(
      where,
      odeProblem(where, start.length, copies, method, { bandwidth }),
      [0, 1],
      start,
      undefined,
      settings,
    );
  }
}
