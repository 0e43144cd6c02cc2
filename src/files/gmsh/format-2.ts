// Format 2.2. An element names its own physical group, and is repeated for each further one.
import type { Contents, Sections } from './contents.js';
import type { Cursor } from './cursor.js';

export function sectionsOfFormat2(cursor: Cursor, contents: Contents): Sections {
  function readNodes(parametric: boolean) {
    for (let left = cursor.countLine('nodes'); left > 0; left--) {
      contents.addNode(cursor, cursor.int());
      contents.readPosition(cursor);
      if (!parametric) continue;
      const dimension = cursor.int();
      cursor.int(); // The entity.
      cursor.skip(dimension < 3 ? dimension : 0, 'double');
    }
  }

  /** After the physical group, or 0, come the entity and the partitions. */
  function readElement(type: number, tags: number) {
    const group = tags > 0 ? cursor.int() : 0;
    cursor.skip(tags - 1, 'int');
    contents.readElement(cursor, type, group === 0 ? [] : [group], 'int');
  }

  function readElements() {
    for (let left = cursor.countLine('elements'); left > 0;) {
      if (cursor.binary) {
        const [type, run, tags] = [
          cursor.int(),
          cursor.count('elements', cursor.int()),
          cursor.count('tags', cursor.int()),
        ];
        for (let n = 0; n < run; n++, left--) {
          cursor.int(); // The element's number.
          readElement(type, tags);
        }
      } else {
        cursor.int();
        readElement(cursor.int(), cursor.count('tags'));
        left--;
      }
    }
  }

  return { $Nodes: () => readNodes(false), $ParametricNodes: () => readNodes(true), $Elements: readElements };
}
