// V8 inlines a callback while a solver has seen only one. A real program passes many, so some rows are timed again
// after the solver has been through others.

const CALLBACKS = 20;
const CALLS = 50;

/** Compiles f afresh, since closures of one function would count as one callback. f may use no outer variable. */
const copy = (f, k) => new Function(`return ${f}; // ${k}`)();

/**
 * The workload again, outside its group. First `solve(callbacks, k)` runs many times for each k from 0 to 19, each k
 * with its own copies of the named `callbacks`.
 */
export function afterManyCallbacks({ name, setup, peers }, callbacks, solve) {
  return {
    name: `${name}, after ${CALLBACKS} other callbacks`,
    setup() {
      for (let k = 0; k < CALLBACKS; k++) {
        const copies = Object.fromEntries(Object.entries(callbacks).map(([key, f]) => [key, copy(f, k)]));
        for (let call = 0; call < CALLS; call++) solve(copies, k);
      }
      return setup();
    },
    peers: peers.map((peer) => ({ ...peer, target: undefined })),
  };
}
