// The coarse matrix Pᵀ·A·P, again as conductances and leaks. Its diagonal, where the cancellation is, is never formed.
import type { Rows } from '../matrix/square-matrix.js';
import type { Interpolation } from './interpolation.js';
import { diagonalOf, RowBuilder, transposeRows, type Network } from './network.js';
import { RowSum } from './row-sum.js';

export function galerkinProduct(network: Network, interpolation: Interpolation): Network {
  const restriction = transposeRows(interpolation, interpolation.coarseSize);
  return {
    ...coarseLinks(restriction, network, interpolation),
    leak: coarseLeak(restriction, network, interpolation.deficiency),
  };
}

/** The entries of −R·A·P off its diagonal, a row at a time. */
function coarseLinks(r: Rows, a: Network, p: Interpolation): Rows {
  const diagonal = diagonalOf(a);
  const links = new RowBuilder(p.coarseSize, a.columns.length);
  const ra = new RowSum(diagonal.length);
  const rap = new RowSum(p.coarseSize);
  for (let row = 0; row < p.coarseSize; row++) {
    for (let at = r.offsets[row]; at < r.offsets[row + 1]; at++) {
      const point = r.columns[at];
      const weight = r.values[at];
      ra.add(point, -weight * diagonal[point]);
      ra.addRow(a, point, weight);
    }
    for (let n = 0; n < ra.count; n++) rap.addRow(p, ra.columns[n], ra.values[ra.columns[n]]);
    for (let n = 0; n < rap.count; n++) {
      const column = rap.columns[n];
      if (column !== row && rap.values[column] !== 0) links.push(column, rap.values[column]);
    }
    links.endRow(row);
    ra.clear();
    rap.clear();
  }
  return links.finish();
}

/** R·A·P·1 = R·A·(1 − deficiency). Every term is a multiple of a leak, so none is lost beside the links. */
function coarseLeak(r: Rows, { offsets, columns, values, leak }: Network, deficiency: Float64Array): Float64Array {
  const flow = new Float64Array(leak.length);
  for (let point = 0; point < leak.length; point++) {
    let sum = leak[point] * (1 - deficiency[point]);
    for (let at = offsets[point]; at < offsets[point + 1]; at++) {
      sum += values[at] * (deficiency[columns[at]] - deficiency[point]);
    }
    flow[point] = sum;
  }
  const coarse = new Float64Array(r.offsets.length - 1);
  for (let row = 0; row < coarse.length; row++) {
    for (let at = r.offsets[row]; at < r.offsets[row + 1]; at++) coarse[row] += r.values[at] * flow[r.columns[at]];
  }
  return coarse;
}

/** A bound on the products that R·A·P takes, and so on its entries. */
export function productWork({ offsets, columns }: Network, p: Rows): number {
  let work = 0;
  for (let point = 0; point + 1 < offsets.length; point++) {
    const own = p.offsets[point + 1] - p.offsets[point];
    let reached = own;
    for (let at = offsets[point]; at < offsets[point + 1]; at++) {
      reached += p.offsets[columns[at] + 1] - p.offsets[columns[at]];
    }
    work += own * reached;
  }
  return work;
}
