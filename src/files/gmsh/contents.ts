// What either format says, still in the file's own numbers. It grows only by what has been read.
import { invalidInput } from '../../base/errors.js';
import type { Cursor } from './cursor.js';
import { LINE, nodesOfType, TRIANGLE } from './element-types.js';

/** Of anything that is listed: the most that a Map holds in V8. */
const MAX_ITEMS = 2 ** 24;

export function checkRoom(used: number, items: string): void {
  if (used >= MAX_ITEMS)
    throw invalidInput(`The file has more than the limit of ${MAX_ITEMS} ${items}. Use a smaller mesh.`);
}

export class Elements {
  /** The numbers of each element's nodes, in turn. */
  readonly nodes: number[] = [];
  /** An element and a physical group that it is in, in turn. */
  readonly memberships: number[] = [];
  /** By physical group. */
  readonly names = new Map<number, string>();
}

export class Contents {
  /** From a node's number to its place in the file. */
  readonly places = new Map<number, number>();
  /** x, y and z of each node. */
  readonly coordinates: number[] = [];
  readonly lines = new Elements();
  readonly triangles = new Elements();
  readonly types = new Set<number>();

  addNode(cursor: Cursor, tag: number): void {
    checkRoom(this.places.size, 'nodes');
    if (this.places.has(tag)) throw cursor.error(`node ${tag} is listed twice. Save the mesh again.`);
    this.places.set(tag, this.places.size);
  }

  readPosition(cursor: Cursor): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = cursor.double();
      if (!Number.isFinite(value)) throw cursor.error(`a coordinate is ${value}. It must be finite.`);
      this.coordinates.push(value);
    }
  }

  /** Reads the nodes of one element. The sign of a physical group only turns the element round. */
  readElement(cursor: Cursor, type: number, groups: number[], tags: 'int' | 'size'): void {
    const width = nodesOfType(type);
    this.types.add(type);
    if (type !== LINE && type !== TRIANGLE) return cursor.skip(width, tags);
    const { nodes, memberships } = type === LINE ? this.lines : this.triangles;
    const element = nodes.length / width;
    checkRoom(element, 'elements');
    for (let n = 0; n < width; n++) nodes.push(cursor[tags]());
    for (const group of groups) {
      checkRoom(memberships.length / 2, 'members of physical groups');
      memberships.push(element, Math.abs(group));
    }
  }
}

/** Reads a section, less its first and last lines. */
export type Sections = Record<string, () => void>;
