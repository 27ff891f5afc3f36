// From a user's equations and choice of method to the engine that steps them.
import { ArgumentError } from '../../core/errors.js';
import { checkShape } from '../../core/grid.js';
import { type Jacobian, applyJacobian } from '../../sparse/newton/jacobian.js';
import { NewtonSolver } from '../../sparse/newton/solver.js';
import { Bdf } from '../implicit/bdf.js';
import { Radau } from '../implicit/radau.js';
import { Rosenbrock } from '../implicit/rosenbrock.js';
import { type DaeJacobian, type DaeResidual, DaeSystem, type OdeJacobian, StiffSystem } from '../implicit/system.js';
import { Adams } from '../methods/adams.js';
import { Extrapolation } from '../methods/extrapolation.js';
import { Nystrom } from '../methods/nystrom.js';
import { RungeKutta } from '../methods/runge-kutta.js';
import { type Control, ExplicitSystem, type OdeFunction, takeResult } from '../methods/system.js';
import { DORMAND_PRINCE_853 } from '../methods/tableau-853.js';
import { BOGACKI_SHAMPINE, DORMAND_PRINCE } from '../methods/tableaux.js';
import { Engine } from './engine.js';
import type { DaeSettings, OdeSettings } from './options.js';
import type { IvpMethod } from './types.js';

/** Makes an engine. With breakpoints, every time passes through `confine` on its way to the user's functions. */
export type Problem = (control: Control, confine?: (t: number) => number) => Engine;

const TABLEAUX = { rk23: BOGACKI_SHAMPINE, rk45: DORMAND_PRINCE, dop853: DORMAND_PRINCE_853 };

/** From this tolerance up, `'auto'` prefers the pair of order 5 to that of order 8. */
const LOOSE_RTOL = 1e-5;

/** `'auto'` never forms a dense Jacobian larger than this. */
const LARGEST_DENSE = 5000;

/** A mass matrix counts as singular if solving with it loses all but this much accuracy. */
const MASS_ACCURACY = 1e-4;

function checkOrderIsVariable(where: string, method: string, maxOrder: number | undefined): void {
  if (maxOrder !== undefined && method !== 'adams' && method !== 'bdf') {
    throw new ArgumentError(`${where}: maxOrder is for the methods 'adams' and 'bdf', not for '${method}'`);
  }
}

/** M⁻¹·f, for the explicit methods. */
function dividedByMass(where: string, f: OdeFunction, mass: Jacobian): OdeFunction {
  const solver = new NewtonSolver(where, mass);
  const probe = Float64Array.from({ length: mass.rows }, (_, i) => 2 + Math.sin(i));
  const image = new Float64Array(mass.rows);
  applyJacobian(mass, probe, image);
  const isFactored = solver.factor(0, 1);
  if (isFactored) solver.solve(image);
  if (!isFactored || !image.every((x, i) => Math.abs(x - probe[i]) < MASS_ACCURACY)) {
    throw new ArgumentError(
      `${where}: mass is singular, which needs the method 'auto', 'bdf', 'radau' or 'rosenbrock'`,
    );
  }
  return (t, y, dydt) => {
    takeResult(where, 'f', f, 3, f(t, y, dydt), dydt);
    solver.solve(dydt);
  };
}

function checkStructure(where: string, n: number, { bandwidth, sparsity, mass }: Omit<OdeSettings, 'method'>): void {
  if (bandwidth && sparsity) throw new ArgumentError(`${where}: give bandwidth or sparsity, not both`);
  if (sparsity) checkShape(where, 'sparsity', sparsity, n, n);
  if (mass) checkShape(where, 'mass', mass, n, n);
}

/** M·y′ = f(t, y) in n unknowns. */
export function odeProblem(
  where: string,
  n: number,
  given: OdeFunction,
  chosen: IvpMethod | 'nystrom',
  settings: Omit<OdeSettings, 'method'>,
): Problem {
  const { mass, bandwidth, jacobian: givenJacobian } = settings;
  checkStructure(where, n, settings);
  checkOrderIsVariable(where, chosen, settings.maxOrder);
  const method = chosen === 'auto' && mass ? 'radau' : chosen;
  const isStiff = method === 'bdf' || method === 'radau' || method === 'rosenbrock';
  const f = mass && !isStiff ? dividedByMass(where, given, mass) : given;
  // A stepper may first need the pattern long after the call that gave it.
  const sparsity = settings.sparsity && {
    ...settings.sparsity,
    rowStarts: settings.sparsity.rowStarts.slice(),
    columnIndices: settings.sparsity.columnIndices.slice(),
  };

  return (control, confine) => {
    const confined: OdeFunction = confine
      ? (t, y, dydt) => takeResult(where, 'f', f, 3, f(confine(t), y, dydt), dydt)
      : f;
    const jacobian: OdeJacobian | undefined =
      confine && givenJacobian ? (t, y, out) => givenJacobian(confine(t), y, out) : givenJacobian;
    const system = new ExplicitSystem(where, n, confined);
    const stiff = (): StiffSystem => new StiffSystem(system, { bandwidth, sparsity }, jacobian, mass);
    switch (method) {
      case 'auto': {
        const name = control.rtol.every((rtol) => rtol >= LOOSE_RTOL) ? 'rk45' : 'dop853';
        const isDense = !bandwidth && !sparsity;
        const fallback = { create: () => new Radau(stiff(), control), cost: isDense ? n + (n * n) / 400 : 0 };
        const explicit = new RungeKutta(system, control, TABLEAUX[name]);
        return new Engine(name, explicit, isDense && n > LARGEST_DENSE ? undefined : fallback);
      }
      case 'adams':
        return new Engine(method, new Adams(system, control));
      case 'extrapolation':
      case 'rational-extrapolation':
        return new Engine(method, new Extrapolation(system, control, method !== 'extrapolation'));
      case 'nystrom':
        return new Engine(method, new Nystrom(system, control));
      case 'bdf':
        return new Engine(method, new Bdf(stiff(), control));
      case 'radau':
        return new Engine(method, new Radau(stiff(), control));
      case 'rosenbrock':
        return new Engine(method, new Rosenbrock(stiff(), control));
      default:
        return new Engine(method, new RungeKutta(system, control, TABLEAUX[method]));
    }
  };
}

/** F(t, y, y′) = 0 in n unknowns. */
export function daeProblem(where: string, n: number, given: DaeResidual, settings: DaeSettings): Problem {
  const method = settings.method === 'radau' ? 'radau' : 'bdf';
  const { jacobian: givenJacobian } = settings;
  checkOrderIsVariable(where, method, settings.maxOrder);
  return (control, confine) => {
    const residual: DaeResidual = confine ? (t, y, yp, out) => given(confine(t), y, yp, out) : given;
    const jacobian: DaeJacobian | undefined =
      confine && givenJacobian ? (t, ...rest) => givenJacobian(confine(t), ...rest) : givenJacobian;
    const system = new DaeSystem(where, n, residual, settings, jacobian);
    const integrator = method === 'radau' ? new Radau(system, control) : new Bdf(system, control);
    integrator.correctsStart = settings.initialValues !== 'trust';
    return new Engine(method, integrator);
  };
}
