/** The weights of the values at a few `nodes` in their interpolating polynomial's value at x. */
export const lagrangeWeights = (nodes: readonly number[], x: number): number[] =>
  nodes.map((own, i) =>
    nodes.reduce((weight, other, j) => (i === j ? weight : (weight * (x - other)) / (own - other)), 1),
  );
