import { Matrix } from 'householder';
import * as linalg from 'householder/linalg';
import { python } from '../peers.mjs';

const random = (rows, cols) => Matrix.fromFunction(rows, cols, () => Math.random() - 0.5);

export default [
  {
    name: 'solve 1000',
    group: 'Large dense',
    setup() {
      const [a, b] = [random(1000, 1000), random(1000, 1).data];
      return () => linalg.solve(a, b);
    },
    peers: [
      python({
        label: 'NumPy',
        target: 0.9,
        blas: true,
        setup: 'a = np.random.rand(1000, 1000); b = a[0]',
        run: 'np.linalg.solve(a, b)',
      }),
    ],
  },
];
