import { ComplexVector, Matrix } from 'householder';
import { convolve, dct, fft, rfft } from 'householder/fft';
import { python } from '../peers.mjs';

const random = (length) => Float64Array.from({ length }, () => Math.random() - 0.5);

/** A workload that applies `ours` to `input()`, beside SciPy's `run` on the `x` of `data`. */
const workload = ({ name, input, ours, data, run, group, target }) => ({
  name,
  group,
  setup() {
    const x = input();
    return () => ours(x);
  },
  peers: [python({ target, setup: `import scipy.fft, scipy.signal; x = ${data}`, run })],
});

export default [
  ...[1024, 10007, 2 ** 20].map((n) =>
    workload({
      name: `complex ${n}`,
      group: 'Arrays',
      target: 1,
      input: () => new ComplexVector(n, random(2 * n)),
      ours: fft,
      data: `np.random.rand(${n}) + 1j * np.random.rand(${n})`,
      run: 'scipy.fft.fft(x)',
    }),
  ),
  ...[100_000, 59_049].map((n) =>
    workload({
      name: `real ${n}`,
      ...(n === 100_000 && { group: 'Arrays', target: 1 }),
      input: () => random(n),
      ours: rfft,
      data: `np.random.rand(${n})`,
      run: 'scipy.fft.rfft(x)',
    }),
  ),
  workload({
    name: 'complex 512×512',
    input: () => fft(new Matrix(512, 512, random(512 * 512))),
    ours: fft,
    data: 'scipy.fft.fft2(np.random.rand(512, 512))',
    run: 'scipy.fft.fft2(x)',
  }),
  workload({
    name: 'cosine 512×512',
    input: () => new Matrix(512, 512, random(512 * 512)),
    ours: dct,
    data: 'np.random.rand(512, 512)',
    run: 'scipy.fft.dctn(x)',
  }),
  workload({
    name: 'convolve 100000 with itself',
    input: () => random(100_000),
    ours: (x) => convolve(x, x),
    data: 'np.random.rand(100000)',
    run: 'scipy.signal.fftconvolve(x, x)',
  }),
];
