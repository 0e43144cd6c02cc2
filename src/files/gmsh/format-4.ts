// Format 4.1. Nodes and elements come in blocks, one for each entity of the geometry, and the entity names the physical groups.
import { checkRoom, type Contents, type Sections } from './contents.js';
import type { Cursor } from './cursor.js';
import { TRIANGLE } from './element-types.js';

export function sectionsOfFormat4(cursor: Cursor, contents: Contents): Sections {
  /** By dimension and entity. */
  const groupsOf = new Map<string, number[]>();
  /** In the file of one partition, these entities hold copies of its neighbours' triangles. */
  const ghosts = new Set<number>();

  function readTags(): number[] {
    const tags = [];
    for (let left = cursor.count('tags'); left > 0; left--) checkRoom(tags.push(cursor.int()), 'tags');
    return tags;
  }

  function readEntities(partitioned: boolean) {
    if (partitioned) {
      cursor.size(); // The number of partitions.
      for (let left = cursor.count('ghost entities'); left > 0; left--) {
        checkRoom(ghosts.add(cursor.int()).size, 'entities');
        cursor.int(); // The partition.
      }
    }
    const counts = [0, 1, 2, 3].map(() => cursor.count('entities'));
    counts.forEach((count, dimension) => {
      for (let n = 0; n < count; n++) {
        const entity = cursor.int();
        const parentDimension = partitioned ? cursor.int() : dimension;
        if (partitioned) {
          cursor.int(); // The parent.
          readTags(); // The partitions.
        }
        cursor.skip(dimension === 0 ? 3 : 6, 'double'); // A position, or a bounding box.
        const groups = readTags();
        if (dimension > 0) readTags(); // The boundary.
        checkRoom(groupsOf.size, 'entities');
        // The cut between two partitions is a curve that carries the groups of the surface that it cuts.
        groupsOf.set(`${dimension} ${entity}`, parentDimension === dimension ? groups : []);
      }
    });
  }

  function readBlocks(items: string, read: (dimension: number, entity: number, kind: number, count: number) => void) {
    const [blocks, announced] = [cursor.count('blocks'), cursor.count(items)];
    cursor.skip(2, 'size'); // The least and greatest numbers.
    let total = 0;
    for (let block = 0; block < blocks; block++) {
      const [dimension, entity, kind, count] = [cursor.int(), cursor.int(), cursor.int(), cursor.count(items)];
      read(dimension, entity, kind, count);
      total += count;
    }
    if (total !== announced) throw cursor.error(`it announces ${announced} ${items}, but has ${total}. Save it again.`);
  }

  return {
    $Entities: () => readEntities(false),
    $PartitionedEntities: () => readEntities(true),
    $Nodes: () =>
      readBlocks('nodes', (dimension, _entity, parametric, count) => {
        for (let n = 0; n < count; n++) contents.addNode(cursor, cursor.size());
        for (let n = 0; n < count; n++) {
          contents.readPosition(cursor);
          if (parametric) cursor.skip(dimension, 'double');
        }
      }),
    $Elements: () =>
      readBlocks('elements', (dimension, entity, type, count) => {
        const groups = groupsOf.get(`${dimension} ${entity}`) ?? [];
        for (let n = 0; n < count; n++) {
          cursor.size(); // The element's number.
          if (type === TRIANGLE && ghosts.has(entity)) cursor.skip(3, 'size');
          else contents.readElement(cursor, type, groups, 'size');
        }
      }),
  };
}
