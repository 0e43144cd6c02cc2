import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { checkBoundary } from '../../discretisation/boundary.js';
import type { Grid } from '../../discretisation/discretisation.js';
import { dimensionsOf, resolveGrid } from '../../discretisation/grid.js';
import type { Boundary, GridOptions } from '../../discretisation/types.js';
import { checkMesh, type Mesh } from '../../triangulation/mesh.js';
import { listSides, quadraticNodes } from '../../triangulation/sides.js';
import { checkFields, fieldData, wrongLength, type Field, type VtkFields } from './fields.js';
import { dataArray, element, vtkFile } from './xml.js';

const TRIANGLE = 5;
const QUADRATIC_TRIANGLE = 22;

/**
 * The content of a .vti file for a grid, or of a .vtu file for a mesh, which ParaView opens. A cell grid's fields are cell
 * data. Give the whole problem in place of a node grid that has a periodic axis, since that changes its spacing.
 *
 * @example
 * const bytes = writeVtk({ size: [65, 65] }, { u: solution, gradient: await solver.gradient(solution) });
 */
export function writeVtk(
  gridOrMesh: GridOptions | Mesh | { grid: GridOptions; boundary?: Boundary } | { mesh: Mesh },
  fields: VtkFields,
): Uint8Array {
  if (typeof gridOrMesh !== 'object' || gridOrMesh === null) {
    throw invalidInput(`writeVtk takes a grid or a mesh first, but was given ${show(gridOrMesh)}.`);
  }
  if ('mesh' in gridOrMesh) return writeVtk(gridOrMesh.mesh, fields);
  if ('triangles' in gridOrMesh) return writeMesh(checkMesh(gridOrMesh), checkFields(fields));
  const { grid, boundary } = 'grid' in gridOrMesh ? gridOrMesh : { grid: gridOrMesh, boundary: undefined };
  const sides = checkBoundary(dimensionsOf(grid), boundary);
  const periodic = [0, 2, 4].map((side) => sides[side]?.type === 'periodic') as Grid['periodic'];
  return writeImage(resolveGrid(grid, periodic, [true, true, true]), checkFields(fields));
}

export function writeImage(
  { size, domain, spacing, centering, dimensions, points }: Grid,
  fields: Field[],
): Uint8Array {
  const misfit = fields.find(({ count }) => count !== points);
  if (misfit) throw wrongLength(misfit, `the grid of ${size.slice(0, dimensions).join(' × ')} has ${points} points`);
  const cells = centering === 'cell';
  const Extent = size.map((n, axis) => `0 ${cells && axis < dimensions ? n : n - 1}`).join(' ');
  const Origin = size.map((_, axis) => domain[axis]?.[0] ?? 0).join(' ');
  const piece = element('Piece', { Extent }, fieldData(cells ? 'CellData' : 'PointData', fields));
  return vtkFile('ImageData', { WholeExtent: Extent, Origin, Spacing: spacing.join(' ') }, piece);
}

/** A field's length tells whether it is by point, by node of the quadratic elements, or by triangle. */
function writeMesh(mesh: Mesh, fields: Field[]): Uint8Array {
  const sides = listSides(mesh);
  const [points, triangles] = [mesh.points.length / 2, mesh.triangles.length / 3];
  const allNodes = points + sides.ends.length / 2;
  const misfit = fields.find(({ count }) => ![points, allNodes, triangles].includes(count));
  if (misfit)
    throw wrongLength(misfit, `the mesh has ${points} points, ${allNodes} quadratic nodes and ${triangles} triangles`);
  const quadratic = fields.some(({ count }) => count === allNodes);
  const nodes = quadratic ? quadraticNodes(mesh, sides) : mesh.points;
  const width = quadratic ? 6 : 3;
  const connectivity = new Uint32Array(width * triangles).map((_, at) => {
    const corner = 3 * Math.floor(at / width) + (at % 3);
    return at % width < 3 ? mesh.triangles[corner] : points + sides.ofTriangles[corner];
  });
  const byNode = fields.filter(({ count }) => count === points || count === allNodes);
  const positions = new Float64Array(1.5 * nodes.length).map((_, at) =>
    at % 3 < 2 ? nodes[at - Math.floor(at / 3)] : 0,
  );
  const piece = element(
    'Piece',
    { NumberOfPoints: nodes.length / 2, NumberOfCells: triangles },
    fieldData(
      'PointData',
      byNode.map((field) => (quadratic && field.count === points ? withMiddles(field, sides.ends) : field)),
    ),
    fieldData(
      'CellData',
      fields.filter((field) => !byNode.includes(field)),
    ),
    element('Points', {}, dataArray('points', positions, 3)),
    element(
      'Cells',
      {},
      dataArray('connectivity', connectivity),
      dataArray(
        'offsets',
        new Uint32Array(triangles).map((_, n) => width * (n + 1)),
      ),
      dataArray('types', new Uint8Array(triangles).fill(quadratic ? QUADRATIC_TRIANGLE : TRIANGLE)),
    ),
  );
  return vtkFile('UnstructuredGrid', {}, piece);
}

/** A linear field on quadratic elements. */
function withMiddles(field: Field, ends: Uint32Array): Field {
  const { values, components } = field;
  const extended = new Float64Array(values.length + (components * ends.length) / 2).map((_, at) => {
    if (at < values.length) return values[at];
    const [side, part] = [Math.floor((at - values.length) / components), at % components];
    return (values[components * ends[2 * side] + part] + values[components * ends[2 * side + 1] + part]) / 2;
  });
  return { ...field, values: extended };
}
