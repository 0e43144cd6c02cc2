// After a change to the format: npm test -- test/cli/schema --update
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { root } from '../../scripts/vite/source.js';
import { problemSchema } from '../../src/cli/problem/format.js';
import { parseProblem } from '../../src/cli/problem/read.js';

const SAMPLES = join(root, 'examples/problems');
const schema = JSON.stringify(problemSchema());
const validate = new Ajv({ strict: true }).compile(JSON.parse(schema));
const parse = (text) => parseProblem({ name: 'p.json', path: join(SAMPLES, 'p.json') }, Buffer.from(text));

test("the shipped schema is the reader's own", async () => {
  const text = await format(schema, { parser: 'json', printWidth: 120 });
  await expect(text).toMatchFileSnapshot(join(root, 'schema/problem.schema.json'));
});

const samples = readdirSync(SAMPLES).filter((name) => name.endsWith('.json'));
test.each([
  ...samples.map((name) => [name, readFileSync(join(SAMPLES, name), 'utf8')]),
  ["the manual's example", /```json\n([^]*?)```/.exec(readFileSync(join(root, 'docs/command.md'), 'utf8'))[1]],
])('the schema and the reader take %s', (_, text) => {
  expect(validate(JSON.parse(text)) || validate.errors).toBe(true);
  expect(parse(text).problem).toBeDefined();
});

const grid = { size: [5, 5] };
test.each([
  {},
  { grid, version: 2 },
  { grid, coeficient: 1 },
  { grid: { size: [5, 5, 5, 5] } },
  { grid, rhs: [1] },
  { grid, boundary: { xMin: { type: 'floating' } } },
  { grid, options: { method: 'gmres' } },
  { grid, kind: 'plate', edges: 'free' },
  { grid, kind: 'mesh', mesh: 'heated-pipe.msh' },
  { kind: 'mesh', mesh: 'heated-pipe.msh', order: 3 },
])('both refuse %j', (problem) => {
  expect(validate(problem)).toBe(false);
  expect(() => parse(JSON.stringify(problem))).toThrow(/^p\.json, line 1: /);
});
