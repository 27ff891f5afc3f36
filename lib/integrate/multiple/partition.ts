// The regions into which `cubature` has cut the unit cube, with their running totals.
import { sumError } from '../../core/error-free.js';
import { MaxHeap } from '../../core/heap.js';
import type { Box } from './box.js';
import { GenzMalik, Region } from './genz-malik.js';

/** Regions live on the JavaScript heap, whose exhaustion would end the process. */
export const MAX_REGIONS = 2 ** 21;
/** A neighbour is suspect if it is over this many times wider along the face, and its mean |f| this many times less. */
const WIDER = 2;
const FAINTER = 16;
const JUST_OUTSIDE = 1 + 2 ** -10;

/** A region with a fault comes first: a singular point moves onto a face after a halving or two, and NaN stays. */
const priorityOf = ({ faults, error }: Region): number =>
  faults > 0 ? Number.MAX_VALUE * (1 - 1 / (1 + faults)) : error;

export class Partition {
  value = 0;
  error = 0;
  magnitude = 0;
  heap = new MaxHeap<Region>();
  readonly #box: Box;
  readonly #rule: GenzMalik;
  /** The tree of halvings. A node is a region, or the index of its lower child, which the upper one follows. */
  readonly #tree: (Region | number)[] = [];
  readonly #cutAxes: number[] = [];

  constructor(box: Box) {
    this.#box = box;
    this.#rule = new GenzMalik(box);
    const whole = (): number[] => new Array<number>(box.dimension).fill(0.5);
    this.#add(this.#evaluate(new Region(whole(), whole()), 0));
  }

  #evaluate(region: Region, inherited: number): Region {
    const before = this.#box.faults;
    region.faults = inherited;
    this.#rule.apply(region);
    region.faults = this.#box.faults > before ? inherited + 1 : 0;
    return region;
  }

  #count(region: Region, sign: number): void {
    this.value += sign * region.value;
    this.error += sign * region.error;
    this.magnitude += sign * region.magnitude;
  }

  #add(region: Region): void {
    this.heap.push(region, priorityOf(region));
    this.#count(region, 1);
    region.node = this.#tree.push(region) - 1;
    this.#cutAxes.push(-1);
  }

  halve(parent: Region, axis = parent.axis): void {
    const half = parent.half.with(axis, parent.half[axis] / 2);
    const children = [-1, 1].map((side) => {
      const center = parent.center.with(axis, parent.center[axis] + side * half[axis]);
      return this.#evaluate(new Region(center, half), parent.faults);
    });
    // The change from the parent guards against a child whose two rules agree by chance (Berntsen, Espelid and Genz, 1991).
    const change = Math.abs(children[0].value + children[1].value - parent.value);
    this.#count(parent, -1);
    this.#tree[parent.node] = this.#tree.length;
    this.#cutAxes[parent.node] = axis;
    for (const child of children) {
      child.error += change / 2;
      this.#add(child);
    }
  }

  /** Halves every region along its widest axis. */
  halveAll(): void {
    const regions = this.heap.items;
    this.heap = new MaxHeap();
    for (const region of regions) this.halve(region, region.half.indexOf(Math.max(...region.half)));
  }

  /**
   * A peak that straddles a cut may have been found on one side only, and leave no trace in the wide region on the other.
   * So such regions are narrowed where they touch one that holds more than `tolerance`. True if none had to be.
   */
  followPeaks(tolerance: number): boolean {
    const before = this.#tree.length;
    for (const region of this.heap.items.filter(({ magnitude }) => magnitude > tolerance)) {
      for (let face = 0; face < 2 * region.half.length; face++)
        this.#narrowBeside(region, face >> 1, face & 1 ? 1 : -1);
    }
    if (this.#tree.length === before) return true;
    this.heap = new MaxHeap();
    for (const node of this.#tree) if (typeof node !== 'number') this.heap.push(node, priorityOf(node));
    return false;
  }

  #narrowBeside(region: Region, axis: number, side: number): void {
    const point = region.center.with(axis, region.center[axis] + side * JUST_OUTSIDE * region.half[axis]);
    if (!(point[axis] > 0 && point[axis] < 1)) return;
    while (this.heap.size < MAX_REGIONS && this.#box.remaining > 0) {
      const neighbor = this.#regionAt(point);
      let volumes = 1;
      let widest = -1;
      for (let j = 0, most = WIDER; j < point.length; j++) {
        const ratio = neighbor.half[j] / region.half[j];
        volumes *= ratio;
        if (j === axis || ratio <= most) continue;
        most = ratio;
        widest = j;
      }
      if (widest < 0 || FAINTER * neighbor.magnitude > volumes * region.magnitude) return;
      this.halve(neighbor, widest);
    }
  }

  #regionAt(point: readonly number[]): Region {
    // The point's place within the current node, which doubling keeps exact.
    const place = point.slice();
    for (let index = 0; ;) {
      const node = this.#tree[index];
      if (typeof node !== 'number') return node;
      const axis = this.#cutAxes[index];
      const side = place[axis] < 0.5 ? 0 : 1;
      place[axis] = 2 * place[axis] - side;
      index = node + side;
    }
  }

  /** Replaces the running sums, which gather rounding errors. */
  recount(): void {
    let lost = 0;
    this.value = this.error = this.magnitude = 0;
    for (const region of this.heap.items) {
      lost += sumError(this.value, region.value, this.value + region.value);
      this.#count(region, 1);
    }
    this.value += lost;
  }
}
