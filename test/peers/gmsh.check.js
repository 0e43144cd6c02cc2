import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readGmsh } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { run } from '../../scripts/system/processes.js';
import { fileFromGmsh, meshWithGmsh } from './gmsh.js';
import { scratch } from './scratch.js';

// Two unit squares side by side in the plane z = 3, and a point and a line that are in neither.
const SQUARES = `
Point(1) = {0, 0, 3, 0.3}; Point(2) = {1, 0, 3, 0.3}; Point(3) = {2, 0, 3, 0.3};
Point(4) = {2, 1, 3, 0.3}; Point(5) = {1, 1, 3, 0.3}; Point(6) = {0, 1, 3, 0.3}; Point(7) = {5, 5, 9, 0.3};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {1, 6};
Line(7) = {2, 5}; Line(8) = {4, 7};
Curve Loop(1) = {1, 7, 5, -6}; Plane Surface(1) = {1}; Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Periodic Curve{3} = {6} Translate{2, 0, 0};`;
const GROUPS = `
Physical Point("corner", 5) = {1}; Physical Curve("linke Wand ä 左", 1) = {-6}; Physical Curve("__proto__", 2) = {1, 2, 6};
Physical Curve(7) = {7}; Physical Curve("stray", 8) = {8};
Physical Surface("both", 1) = {1, 2}; Physical Surface("right", 2) = {-2};`;

/** The whole area, the area of each region and the length of each edge. */
function measure({ points, triangles, edges, regions }) {
  const from = (a, b) => [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1]];
  const area = (t) => {
    const [u, v] = [1, 2].map((k) => from(triangles[3 * t], triangles[3 * t + k]));
    return Math.abs(u[0] * v[1] - u[1] * v[0]) / 2;
  };
  const sum = (length, term) =>
    Number(
      Array.from({ length }, (_, n) => term(n))
        .reduce((a, b) => a + b)
        .toFixed(9),
    );
  expect(new Set(triangles).size).toBe(points.length / 2);
  return {
    area: sum(triangles.length / 3, area),
    regions: Object.entries(regions)
      .map(([name, list]) => [name, sum(list.length, (n) => area(list[n]))])
      .sort(),
    edges: Object.entries(edges)
      .map(([name, ends]) => [name, sum(ends.length / 2, (n) => Math.hypot(...from(ends[2 * n], ends[2 * n + 1])))])
      .sort(),
  };
}
const NAMED = {
  area: 2,
  regions: [
    ['both', 2],
    ['right', 1],
  ],
  edges: [
    ['7', 1],
    ['__proto__', 3],
    ['linke Wand ä 左', 1],
  ],
};
const UNNAMED = { area: 2, regions: [], edges: [] };

describe.each(['msh22', 'msh22 -bin', 'msh41', 'msh41 -bin'])('%s', (format) => {
  const mesh = (geometry, ...options) => meshWithGmsh(geometry, '-format', ...format.split(' '), ...options);

  test.each([
    ['as it comes', '', []],
    ['with parametric nodes', '', ['-save_parametric']],
    ['in partitions', '', ['-part', '3', '-part_ghosts']],
    ['with large numbers', 'Mesh.FirstNodeTag = 2000000; Mesh.FirstElementTag = 3000000;', []],
  ])('%s', async (_, settings, options) => {
    expect(measure(await mesh(SQUARES + GROUPS + settings, ...options))).toEqual(NAMED);
  });

  test('with no groups, and with -save_all, under which format 2.2 forgets them', async () => {
    expect(measure(await mesh(SQUARES))).toEqual(UNNAMED);
    expect(measure(await mesh(SQUARES + GROUPS, '-save_all'))).toEqual(format.includes('22') ? UNNAMED : NAMED);
  });

  test.each([
    [/quadrangles.*Recombine/, `${SQUARES} Recombine Surface{2};`, []],
    [/second-order triangles.*-order 1/, SQUARES, ['-order', '2']],
    [/tetrahedra.*gmsh -2/, `${SQUARES} Extrude {0, 0, 1} { Surface{1}; }`, ['-3']],
    [/plane z = constant/, `${SQUARES} Extrude {0, 0, 1} { Curve{1}; }`, []],
    [/no triangles.*Physical Surface/, `${SQUARES} Physical Curve(1) = {1};`, []],
  ])('refuses with %s', async (message, geometry, options) => {
    await expect(mesh(geometry, ...options)).rejects.toThrow(message);
  });
});

test.each(['msh1', 'msh3', 'msh40'])('%s is refused with the remedy', async (format) => {
  await expect(readGmsh(await fileFromGmsh(SQUARES, '-format', format))).rejects.toThrow('-format msh41');
});

test("the file of one partition gives its own triangles, without its neighbours'", async () => {
  const cwd = await scratch();
  await writeFile(join(cwd, 'p.geo'), `${SQUARES}\n`);
  await run('gmsh', ['p.geo', '-2', '-part', '2', '-part_split', '-part_ghosts'], { cwd });
  const areaOf = async (name) => measure(await readGmsh(await readFile(join(cwd, name)))).area;
  expect((await areaOf('p_1.msh')) + (await areaOf('p_2.msh'))).toBeCloseTo(2, 8);
});
