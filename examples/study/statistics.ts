/** Milliseconds: the median, the quartiles on either side of it, and the samples in the order taken. */
export interface Spread {
  median: number;
  q1: number;
  q3: number;
  samples: number[];
}

export function spreadOf(samples: number[]): Spread {
  const sorted = samples.toSorted((a, b) => a - b);
  function quantile(share: number) {
    const position = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    return below + (above - below) * (position % 1);
  }
  return { median: quantile(0.5), q1: quantile(0.25), q3: quantile(0.75), samples };
}
