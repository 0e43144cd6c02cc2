// The names of regions and edges in a problem file, as its mesh spells them.
import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import type { Mesh } from '../../index.js';
import { isFieldFile, type ConditionSpec, type MeshFieldSpec, type MeshSpec } from '../problem/types.js';
import { fold, suggest } from '../text/suggest.js';

type Condition = ConditionSpec<MeshFieldSpec>;

/** Another letter case will do, where that leaves no doubt. */
function respell<T>(key: string, byName: Record<string, T>, kind: string, named: object = {}): Record<string, T> {
  const known = [...new Set([...Object.keys(named), 'default'])];
  const entries = new Map<string, T>();
  for (const [given, value] of Object.entries(byName)) {
    const [name, rival] = known.includes(given) ? [given] : known.filter((other) => fold(other) === fold(given));
    if (name === undefined || rival) {
      throw invalidInput(`${key} names ${show(given)}, but the mesh has no such ${kind}. ${suggest(given, known)}`);
    }
    if (entries.has(name)) throw invalidInput(`${key} names ${show(name)} twice, in two spellings. Keep one.`);
    entries.set(name, value);
  }
  return Object.fromEntries(entries);
}

export function withMeshNames(mesh: Mesh, spec: MeshSpec, rhs: MeshFieldSpec) {
  const field = (key: string, given?: MeshFieldSpec) =>
    typeof given === 'object' && !isFieldFile(given) ? respell(key, given, 'region', mesh.regions) : given;
  const fieldsOf = <T extends object>(prefix: string, owner: T, keys: string[]) =>
    Object.fromEntries(
      Object.entries(owner).map(([key, value]) => [key, keys.includes(key) ? field(prefix + key, value) : value]),
    ) as T;
  const condition = (key: string, given: Condition) => fieldsOf(`${key}.`, given, ['value', 'alpha']);
  const byEdge = (given: Record<string, Condition>) =>
    Object.fromEntries(
      Object.entries(respell('boundary', given, 'edge', mesh.edges)).map(([name, on]) => [
        name,
        condition(`boundary.${name}`, on),
      ]),
    );
  const { boundary = {} } = spec;
  const isShared = typeof boundary.type === 'string';
  return {
    problem: {
      ...fieldsOf('', spec, ['coefficient', 'reaction']),
      boundary: isShared ? condition('boundary', boundary as Condition) : byEdge(boundary as Record<string, Condition>),
    },
    rhs: field('rhs', rhs),
  };
}
