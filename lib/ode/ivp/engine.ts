// The method that takes a run's steps. It watches an explicit method for stiffness, and for `'auto'` switches both ways,
// by comparing the step with the spectral radius of ∂f/∂y, found by power iteration on differences of f.
import { ExplicitIntegrator, type Integrator } from '../methods/integrator.js';
import type { StepState } from '../methods/step-state.js';
import { type ExplicitSystem, vectors } from '../methods/system.js';
import type { IvpStats } from './types.js';

type MethodName = IvpStats['method'];

/** A problem looks stiff where h·ρ is this share of the explicit method's stability limit, */
const STIFF_SHARE = 0.6;
/** or this lesser share while the slope changes `SLOWNESS` times more slowly than ρ, as at tight tolerances. */
const STRAINED_SHARE = 0.1;
const SLOWNESS = 100;
/** The implicit method is given up where its own step would use less than this share. */
const CALM_SHARE = 0.25;
/** So many findings in a row make a verdict. */
const FINDINGS = 3;

/** The steps between looks: when suspicious, when calm, and when no switch is possible anyway. */
const SOON = 2;
const LATER = 8;
const SELDOM = 200;
/** A return to the explicit method that lasts fewer steps was a mistake, and the next needs twice the evidence. */
const SHORT_STAY = 20;

/** The displacement of y in the power iteration, relative to its size. */
const DISPLACEMENT = 1e-7;

class SpectralRadius {
  readonly #system: ExplicitSystem;
  /** The iterate, kept from call to call, in units of `#scale`. */
  readonly #vector: Float64Array;
  readonly #scale: Float64Array;
  readonly #base: Float64Array;
  readonly #point: Float64Array;
  #needsSeed = true;

  constructor(system: ExplicitSystem) {
    this.#system = system;
    [this.#vector, this.#scale, this.#base, this.#point] = vectors(system.where, 4, system.size);
  }

  /** An estimate at the integrator's present point, or 0 if f gives none. */
  estimate(integrator: Integrator): number {
    const { t, y, slope, weights } = integrator.state;
    const vector = this.#vector;
    const scale = this.#scale;
    const base = integrator instanceof ExplicitIntegrator ? slope : this.#base;
    if (base === this.#base) this.#system.evaluate(t, y, base);
    for (let i = 0; i < y.length; i++) {
      scale[i] = DISPLACEMENT * (Math.abs(y[i]) + 1e3 * weights[i]);
      // A trace of every direction lets a mode that has only now become dominant take over.
      vector[i] = (this.#needsSeed ? 0 : vector[i]) + (this.#needsSeed ? 1 : 0.01) * (((i * 0.618 + 0.8) % 1) - 0.45);
    }
    if (this.#needsSeed) this.#iterate(t, y, base);
    // Two iterations together measure a complex pair of eigenvalues, which one does not.
    const radius = Math.sqrt(this.#iterate(t, y, base)) * Math.sqrt(this.#iterate(t, y, base));
    this.#needsSeed = !(radius > 0 && radius < Infinity);
    return this.#needsSeed ? 0 : radius;
  }

  #iterate(t: number, y: Float64Array, base: Float64Array): number {
    const vector = this.#vector;
    const scale = this.#scale;
    for (let i = 0; i < y.length; i++) this.#point[i] = y[i] + scale[i] * vector[i];
    this.#system.consume(t, this.#point, vector);
    let growth = 0;
    for (let i = 0; i < y.length; i++)
      growth = Math.max(growth, Math.abs((vector[i] = (vector[i] - base[i]) / scale[i])));
    for (let i = 0; i < y.length; i++) vector[i] = growth > 0 && growth < Infinity ? vector[i] / growth : 0;
    return growth;
  }
}

/** The implicit method that `'auto'` can turn to. */
export interface Fallback {
  readonly create: () => Integrator;
  /** Its set-up costs as much as this many explicit steps. */
  readonly cost: number;
}

export class Engine {
  integrator: Integrator;
  /** The integrator's state. */
  state: StepState;
  switches = 0;
  stiff = false;
  readonly #first: Integrator;
  readonly #name: MethodName;
  readonly #fallback: Fallback | undefined;
  #implicit: Integrator | undefined;
  #radius: SpectralRadius | undefined;
  #countdown: number;
  #lastLookTime = NaN;
  #lastLookSteps = 0;
  #findings = 0;
  #findingsToReturn = FINDINGS;
  #returnedAt = -Infinity;
  #hasRescued = false;

  constructor(name: MethodName, integrator: Integrator, fallback?: Fallback) {
    this.integrator = this.#first = integrator;
    this.state = integrator.state;
    this.#name = name;
    this.#fallback = fallback;
    this.#countdown = fallback ? LATER : SELDOM;
  }

  get method(): MethodName {
    return this.integrator === this.#first ? this.#name : 'radau';
  }

  /** As `Integrator.step`. */
  step(): boolean {
    if (--this.#countdown <= 0) this.#review();
    if (this.integrator.step()) return true;
    // Stiffness can be so severe that no explicit step is possible at all.
    if (!this.#fallback || this.#hasRescued || this.integrator !== this.#first) return false;
    this.#hasRescued = true;
    this.#switchTo((this.#implicit ??= this.#fallback.create()));
    this.state.nextStep = Math.max(this.state.nextStep, this.state.roomyStep);
    return this.integrator.step();
  }

  #review(): void {
    const { integrator, state } = this;
    const explicit = this.#first;
    const last = Math.abs(state.t - state.tPrevious);
    this.#countdown = this.#fallback ? LATER : SELDOM;
    if (!(explicit instanceof ExplicitIntegrator) || last === 0) return;
    // At the edge of stability the step swings widely, so a short one is no sign of calm.
    const mean = Math.abs(state.t - this.#lastLookTime) / (state.counters.steps - this.#lastLookSteps);
    const step = mean > last ? mean : last;
    this.#lastLookTime = state.t;
    this.#lastLookSteps = state.counters.steps;
    this.#radius ??= new SpectralRadius(explicit.system);
    const reach = step * this.#radius.estimate(integrator);
    const share = reach / explicit.stabilityLimit;
    const isExplicit = integrator === explicit;
    const isMisfit = isExplicit
      ? share > STIFF_SHARE || (share > STRAINED_SHARE && reach > SLOWNESS * explicit.slopeChange())
      : share < CALM_SHARE;
    this.#findings = isMisfit ? this.#findings + 1 : 0;
    if (!isMisfit) return;
    if (this.#findings < (isExplicit ? FINDINGS : this.#findingsToReturn)) this.#countdown = SOON;
    else if (isExplicit) this.#turnImplicit(step);
    else {
      this.#returnedAt = state.counters.steps;
      this.#switchTo(explicit);
    }
  }

  #turnImplicit(step: number): void {
    const { t, end, counters } = this.state;
    this.stiff = true;
    if (!this.#fallback || Math.abs(end - t) / step + counters.steps < this.#fallback.cost) return;
    this.#findingsToReturn = counters.steps - this.#returnedAt < SHORT_STAY ? 2 * this.#findingsToReturn : FINDINGS;
    this.#switchTo((this.#implicit ??= this.#fallback.create()));
  }

  #switchTo(next: Integrator): void {
    next.takeOver(this.integrator);
    this.integrator = next;
    this.state = next.state;
    this.switches++;
    this.#findings = 0;
    this.#countdown = LATER;
  }
}
