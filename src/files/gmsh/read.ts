import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import type { Mesh } from '../../triangulation/mesh.js';
import { asAscii, readBytes } from '../bytes.js';
import { checkRoom, Contents, type Sections } from './contents.js';
import { Cursor } from './cursor.js';
import { checkTypes } from './element-types.js';
import { sectionsOfFormat2 } from './format-2.js';
import { sectionsOfFormat4 } from './format-4.js';
import { toMesh } from './to-mesh.js';

const READER = { name: 'readGmsh', extension: '.msh', holds: 'mesh', maxBytes: 2 ** 30 };

/**
 * Reads the content of a Gmsh file of triangles, in format 2.2 or 4.1, as text or binary. Physical curves become `edges` and
 * physical surfaces `regions`, under their names or else their numbers. Nodes that no triangle uses are left out.
 */
export async function readGmsh(input: string | Uint8Array | ArrayBuffer | Blob): Promise<Required<Mesh>> {
  const cursor = new Cursor(asAscii(await readBytes(input, READER)));
  const contents = new Contents();
  let sections: Sections | undefined;
  do {
    const name = cursor.hasMore() ? cursor.line() : '';
    if (!sections && name !== '$MeshFormat' && name !== '$Comments') throw notAMesh(name);
    if (!/^\$\w+$/.test(name)) throw cursor.error(`${show(name)} follows it, where a section should. Save it again.`);
    const end = `$End${name.slice(1)}`;
    cursor.section = name;
    if (name === '$MeshFormat') sections = readFormat(cursor, typeof input === 'string')(cursor, contents);
    else if (name === '$PhysicalNames') readNames(cursor, contents);
    else if (sections?.[name]) sections[name]();
    else cursor.skipTo(end);
    if (cursor.line() !== end) throw cursor.error(`${end} should stand here. The file is damaged: save it again.`);
  } while (cursor.hasMore());
  checkTypes(contents.types);
  return toMesh(contents);
}

const otherFormat = (version: string) =>
  invalidInput(
    `The file is in Gmsh's format ${show(version)}, but only 2.2 and 4.1 are read. ` +
      'Convert it: gmsh old.msh -save -format msh41 -o new.msh',
  );

function notAMesh(firstLine: string): Error {
  if (firstLine === '$NOD') return otherFormat('1');
  return invalidInput(
    `A Gmsh mesh starts with $MeshFormat, but this ${firstLine ? `starts with ${show(firstLine)}` : 'is empty'}. ` +
      'Give the content of a .msh file, not its name. gmsh -2 makes one from a .geo file.',
  );
}

/** Sets the cursor to the file's encoding. */
function readFormat(cursor: Cursor, isString: boolean) {
  const [version, encoding, width] = cursor.line().split(/\s+/);
  if (version !== '2.2' && version !== '4.1') throw otherFormat(version);
  if (encoding !== '0') {
    // The width is that of a double in format 2.2, and of a size_t in 4.1.
    if (encoding !== '1' || !(width === '8' || (width === '4' && version === '4.1'))) {
      throw cursor.error(`the version must be followed by 0 8 for text, or 1 8 for binary. Save it again.`);
    }
    if (isString)
      throw invalidInput('This Gmsh file is binary, which a string garbles. Give it as a Uint8Array or Blob.');
    cursor.binary = { littleEndian: true, sizeBytes: Number(width) };
    const one = cursor.int();
    if (one !== 1 && one !== 2 ** 24) throw cursor.error('the mark of the byte order is damaged. Save it again.');
    cursor.binary.littleEndian = one === 1;
  }
  return version === '2.2' ? sectionsOfFormat2 : sectionsOfFormat4;
}

function readNames(cursor: Cursor, { lines, triangles }: Contents): void {
  for (let left = cursor.countLine('names'); left > 0; left--) {
    const line = cursor.line();
    const [, dimension, group, name] = /^(\d)\s+-?(\d+)\s+"(.*)"$/s.exec(line) ?? [];
    if (!dimension) throw cursor.error(`${show(line)} should be a dimension, a number and a name in double quotes.`);
    if (dimension !== '1' && dimension !== '2') continue;
    const { names } = dimension === '1' ? lines : triangles;
    checkRoom(names.size, 'names');
    names.set(Number(group), name);
  }
}
