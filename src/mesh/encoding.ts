// What solve.ts does on the host, as maps on the device round the sparse solver's `encode`.
import type { Scope } from '../backend/backend.js';
import { exponentOf, innerPrecision, largestMagnitude } from '../base/precision.js';
import { encodedRequest, type Engine } from '../solver/engine.js';
import { buildRows, prepareAffineMap, type AffineMap } from './affine-map.js';
import { rightHandSide } from './equations.js';
import { massMatrix } from './galerkin.js';
import { rowsOf } from './sum-elements.js';
import type { MeshSystem } from './system.js';

/** Within 2^±this of 1, the boundary's share of a right-hand side fits f32 with its low word. */
const LIFT_RANGE = 40;
/** A pinned solution is at most twice as large as one with no mean, and taking its mean at most doubles its error. */
const MEAN_MARGIN = 4;

/** The engine as `encodeSolve` should see it: with a right-hand side and a solution over all nodes. */
export function prepareEncoding(scope: Scope, system: MeshSystem, engine: Engine): Engine {
  const { transfer, assessment, encoding, precision, working, points } = engine;
  if (!encoding) return engine;
  const { exponent, ...toLoad } = loadMap(system, points);
  const inward = { from: precision, to: working, working };
  const weigh = prepareAffineMap(scope, toLoad, inward);
  const restrict = prepareAffineMap(scope, guessMap(system, points), inward);
  const expand = prepareAffineMap(scope, solutionMap(system, points), { from: precision, to: precision, working });
  const [b, guess, x] = [working, working, precision].map((format) => scope.vector(format, points));
  const scaled = { ...transfer, unitExponent: transfer.unitExponent + exponent };
  const request = (settles: number) => scope.upload(innerPrecision(working), encodedRequest(scaled, working, settles));
  return {
    ...engine,
    encoding: { ...encoding, settling: request(1), counted: request(0) },
    transfer: {
      ...transfer,
      load(lane, inputs, watched) {
        weigh(inputs.rhs, b);
        restrict(inputs.guess!, guess);
        transfer.load(lane, { ...inputs, rhs: b, guess }, watched);
      },
      store(lane, output) {
        transfer.store(lane, x);
        expand(x, output);
      },
    },
    assessment: system.parts.length > 0 ? withMeanMargin(scope, assessment) : assessment,
  };
}

function withMeanMargin(scope: Scope, assessment: Engine['assessment']): Engine['assessment'] {
  const pinned = scope.vector('f32', 4);
  const rows = buildRows(4, (row, push) => push(row, row === 3 ? MEAN_MARGIN : 1));
  const widen = prepareAffineMap(scope, { inputs: 4, rows }, { from: 'f32', to: 'f32', working: 'f32' });
  return {
    ...assessment,
    run(lane, trialStep, report) {
      assessment.run(lane, trialStep, pinned);
      widen(pinned, report!);
    },
  };
}

/** For each node, its singular part or −1. */
function partsOfNodes({ space, parts }: MeshSystem): Int32Array {
  const partOf = new Int32Array(space.size).fill(-1);
  parts.forEach(({ nodes }, part) => nodes.forEach((node) => (partOf[node] = part)));
  return partOf;
}

/** A row for each part's mean, of a vector that has a node's value at `columnOf`, or leaves out a 0. */
function meanRows({ parts }: MeshSystem, columnOf: (node: number) => number) {
  if (parts.length === 0) return undefined;
  return buildRows(parts.length, (part, push) => {
    const { nodes, shares } = parts[part];
    nodes.forEach((node, n) => columnOf(node) >= 0 && push(columnOf(node), shares[n]));
  });
}

/** b / 2^exponent, with b = M·(f − its mean) + lift. */
function loadMap(system: MeshSystem, count: number): AffineMap & { exponent: number } {
  const { space, unknowns } = system;
  const { diagonal, offsets, columns, values } = massMatrix(space, 1);
  const lift = rightHandSide(system, new Float64Array(space.size), unknowns).b;
  const [massPeak, liftPeak] = [largestMagnitude(diagonal), largestMagnitude(lift)];
  const liftExponent = exponentOf(liftPeak || massPeak);
  const exponent = Math.max(liftExponent - LIFT_RANGE, Math.min(exponentOf(massPeak), liftExponent + LIFT_RANGE));
  const scale = 2 ** -exponent;
  const partOf = partsOfNodes(system);
  const rows = buildRows(count, (row, push) => {
    if (row >= unknowns.length) return;
    const node = unknowns[row];
    let volume = diagonal[node];
    push(node, scale * diagonal[node]);
    for (let at = offsets[node]; at < offsets[node + 1]; at++) {
      push(columns[at], scale * values[at]);
      volume += values[at];
    }
    if (partOf[node] >= 0) push(space.size + partOf[node], -scale * volume);
  });
  const constants = new Float64Array(count).map((_, row) => scale * (lift[row] ?? 0));
  return { inputs: space.size, rows, constants, sums: meanRows(system, (node) => node), exponent };
}

function guessMap(system: MeshSystem, count: number): AffineMap {
  const { space, unknowns, pins } = system;
  const partOf = partsOfNodes(system);
  const rows = buildRows(count, (row, push) => {
    if (row >= unknowns.length) return;
    push(unknowns[row], 1);
    if (partOf[unknowns[row]] >= 0) push(pins[partOf[unknowns[row]]], -1);
  });
  return { inputs: space.size, rows };
}

function solutionMap(system: MeshSystem, inputs: number): AffineMap {
  const { space, unknowns, boundary } = system;
  const [rowOf, partOf] = [rowsOf(unknowns, space.size), partsOfNodes(system)];
  const rows = buildRows(space.size, (node, push) => {
    if (rowOf[node] >= 0) push(rowOf[node], 1);
    if (partOf[node] >= 0) push(inputs + partOf[node], -1);
  });
  const constants = new Float64Array(space.size);
  for (const [node, value] of boundary.held) constants[node] = value;
  return { inputs, rows, constants, sums: meanRows(system, (node) => rowOf[node]) };
}
