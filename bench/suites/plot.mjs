import * as Plot from '@observablehq/plot';
import { plotData } from 'householder/plot';
import { parseHTML } from 'linkedom';
import { javascript } from '../peers.mjs';

const signal = () => new Float64Array(200_000).map((_, k) => Math.sin(k / 5000) + 0.1 * Math.sin(k));
const withSize = (run) => ({ run, note: `${Math.round(run().length / 1000)} kB` });

export default [
  {
    name: 'A line of 200,000 points as SVG',
    setup() {
      const y = signal();
      return withSize(() => plotData({ y, style: 'line' }));
    },
    peers: [
      javascript({
        label: 'Observable Plot, every point',
        setup() {
          const [y, { document }] = [signal(), parseHTML('<html></html>')];
          return withSize(() => Plot.plot({ document, marks: [Plot.lineY(y)] }).outerHTML);
        },
      }),
    ],
  },
];
