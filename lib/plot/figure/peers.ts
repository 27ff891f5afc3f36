// Loads Observable Plot, and the DOM that it draws into, on first use. Both are optional peers.
import { createRequire } from 'node:module';
import { isObject } from '../../core/check.js';
import { EnvironmentError } from '../../core/errors.js';
import { packagePath } from '../../core/package-path.js';

/** The part of a DOM node that we use. */
export interface SvgNode {
  nodeType: number;
  localName: string;
  textContent: string;
  attributes: Iterable<{ name: string; value: string }>;
  childNodes: Iterable<SvgNode>;
}

export type Mark = object;
type MarkOf = (data: ArrayLike<unknown>, options: object) => Mark;

/** The part of Observable Plot that we use, stated here so that our declarations do not need the package. */
export interface Plotter extends Record<'line' | 'dot' | 'areaY' | 'ruleX' | 'ruleY' | 'text', MarkOf> {
  axisX(options: object): Mark;
  axisY(options: object): Mark;
  plot(options: object): SvgNode;
  scale(options: object): { apply(value: number): string };
}

export interface Peers {
  plot: Plotter;
  document: unknown;
}

let peers: Peers | undefined;

export function loadPeers(where: string): Peers {
  if (peers) return peers;
  try {
    // Node requires ES modules too, which keeps plotting synchronous.
    const load = createRequire(packagePath('package.json'));
    const { parseHTML } = load('linkedom') as { parseHTML: (html: string) => { document: unknown } };
    return (peers = { plot: load('@observablehq/plot') as Plotter, document: parseHTML('<html></html>').document });
  } catch (cause) {
    const reason = String(isObject(cause) ? cause.message : cause).split('\n')[0];
    throw new EnvironmentError(
      `${where}: plotting needs two optional packages; run \`npm install @observablehq/plot linkedom\` (${reason})`,
      { cause },
    );
  }
}
