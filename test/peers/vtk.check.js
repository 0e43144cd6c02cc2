import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeVtk } from 'gridsolve';
import { expect, test } from 'vitest';
import { run } from '../../scripts/system/processes.js';
import { pythonWith } from '../../scripts/system/python.js';
import { scratch } from './scratch.js';

const python = await pythonWith('vtkmodules.vtkIOXML', 'python3-vtk9');

const DESCRIBE = `
import json
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
reader = vtkXMLGenericDataObjectReader()
reader.SetFileName('file.xml')
reader.Update()
data = reader.GetOutput()
def arrays(part):
    found = [part.GetArray(n) for n in range(part.GetNumberOfArrays())]
    return {a.GetName(): [a.GetValue(i) for i in range(a.GetNumberOfValues())] for a in found}
seen = {'byPoint': arrays(data.GetPointData()), 'byCell': arrays(data.GetCellData())}
if data.IsA('vtkImageData'):
    seen.update(origin=data.GetOrigin(), spacing=data.GetSpacing(), dimensions=data.GetDimensions())
else:
    seen['points'] = [data.GetPoint(n) for n in range(data.GetNumberOfPoints())]
    ids = lambda cell: [cell.GetCellType()] + [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
    seen['cells'] = [ids(data.GetCell(n)) for n in range(data.GetNumberOfCells())]
print(json.dumps(seen))
`;

async function asVtkReads(...given) {
  const cwd = await scratch();
  await writeFile(join(cwd, 'file.xml'), writeVtk(...given));
  return JSON.parse(await run(python, ['-c', DESCRIBE], { cwd }));
}

const u = [0.1, -2, 3e-200, 4, 5, 6];
const domain = [
  [-1, 2],
  [0.5, 0.75],
];

test('a node grid, with a vector and a name that stays text', async () => {
  const name = `"/><φ & ψ'\n`;
  const x = Float32Array.of(1, 2, 3, 4, 5, 6);
  expect(await asVtkReads({ size: [3, 2], domain }, { [name]: u, v: { x, y: x.map((value) => -value) } })).toEqual({
    byPoint: { [name]: u, v: [...x].flatMap((value) => [value, -value, 0]) },
    byCell: {},
    origin: [-1, 0.5, 0],
    spacing: [1.5, 0.25, 1],
    dimensions: [3, 2, 1],
  });
});

test('a cell grid, and a periodic one', async () => {
  const mask = Uint8Array.of(1, 0, 0, 1, 1, 0);
  expect(await asVtkReads({ size: [3, 1, 2], spacing: [1, 2, 3], centering: 'cell' }, { u, mask })).toEqual({
    byPoint: {},
    byCell: { u, mask: [...mask] },
    origin: [0, 0, 0],
    spacing: [1, 2, 3],
    dimensions: [4, 2, 3],
  });
  const periodic = await asVtkReads({ grid: { size: [3, 2], domain }, boundary: { type: 'periodic' } }, { u });
  expect(periodic.spacing).toEqual([1, 0.125, 1]);
});

test('linear and quadratic triangles', async () => {
  const mesh = { points: Float64Array.of(0, 0, 2, 0, 2, 2, 0, 2), triangles: Uint32Array.of(0, 1, 2, 0, 2, 3) };
  const corners = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 2, 0],
    [0, 2, 0],
  ];
  expect(await asVtkReads(mesh, { u: [1, 2, 3, 4], k: [7, 8] })).toEqual({
    byPoint: { u: [1, 2, 3, 4] },
    byCell: { k: [7, 8] },
    points: corners,
    cells: [
      [5, 0, 1, 2],
      [5, 0, 2, 3],
    ],
  });
  const nine = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  expect(await asVtkReads(mesh, { u: nine, x: [0, 2, 2, 0] })).toEqual({
    byPoint: { u: nine, x: [0, 2, 2, 0, 1, 2, 1, 1, 0] },
    byCell: {},
    points: [...corners, [1, 0, 0], [2, 1, 0], [1, 1, 0], [1, 2, 0], [0, 1, 0]],
    cells: [
      [22, 0, 1, 2, 4, 5, 6],
      [22, 0, 2, 3, 6, 7, 8],
    ],
  });
});
