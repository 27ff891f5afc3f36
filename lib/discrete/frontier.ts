// The vertices that a search has reached but not settled: a binary heap in typed arrays, whose keys can be lowered.

export class Frontier {
  size = 0;
  readonly #distances: Float64Array;
  readonly #vertices: Int32Array;
  /** The distance of each of `#vertices`, kept beside it so that sifting stays in the cache. */
  readonly #keys: Float64Array;
  /** One more than each vertex's place in the heap; 0 before it is reached. */
  readonly #places: Int32Array;

  constructor(distances: Float64Array) {
    this.#distances = distances;
    this.#vertices = new Int32Array(distances.length);
    this.#keys = new Float64Array(distances.length);
    this.#places = new Int32Array(distances.length);
  }

  /** Takes note that the distance of a vertex, which is not settled, has fallen. */
  lower(vertex: number): void {
    this.#raise(vertex, (this.#places[vertex] || ++this.size) - 1);
  }

  /** Removes the nearest vertex. There must be one. */
  pop(): number {
    const vertices = this.#vertices;
    const keys = this.#keys;
    const places = this.#places;
    const nearest = vertices[0];
    const last = --this.size;
    // The hole sinks all the way, which needs no branch that could be mispredicted, and the last vertex rises from there.
    let hole = 0;
    for (let child = 1; child < last; child = 2 * hole + 1) {
      child += +(keys[child + 1] < keys[child]);
      keys[hole] = keys[child];
      places[(vertices[hole] = vertices[child])] = hole + 1;
      hole = child;
    }
    if (hole < last) this.#raise(vertices[last], hole);
    return nearest;
  }

  #raise(vertex: number, hole: number): void {
    const vertices = this.#vertices;
    const keys = this.#keys;
    const places = this.#places;
    const key = this.#distances[vertex];
    for (let parent; hole > 0 && keys[(parent = (hole - 1) >> 1)] > key; hole = parent) {
      keys[hole] = keys[parent];
      places[(vertices[hole] = vertices[parent])] = hole + 1;
    }
    keys[hole] = key;
    vertices[hole] = vertex;
    places[vertex] = hole + 1;
  }
}
