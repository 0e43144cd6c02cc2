// An answer against its rows and, where the solution is known, its distance from that.
import * as Plot from '@observablehq/plot';
import { formatNumber } from '../common/format.js';
import { chart, logAxis } from '../common/plots.js';
import { thin } from './thin.js';

export interface Answer {
  name: string;
  colour: string;
  solution: Float32Array | Float64Array;
  exact?: Float64Array;
}

/** Up to this many rows, each gets a dot. */
const FEW_ROWS = 60;
/** A logarithmic axis has no 0. The known solutions are about 1 in size. */
const LEAST_ERROR = 1e-16;
const XY = { x: 'row', y: 'value' };

export function solutionCharts({ name, colour, solution, exact }: Answer, width: number): SVGSVGElement[] {
  const rows = solution.length;
  const bins = Math.floor(width / 2);
  const notes =
    rows > 2 * bins ? [`The least and the greatest of every ${Math.ceil(rows / bins).toLocaleString('en')} rows.`] : [];
  const x: Plot.ScaleOptions = {
    label: 'Row of x',
    labelArrow: 'none',
    domain: [1, Math.max(rows, 2)],
    ticks: Math.min(Math.max(rows - 1, 1), width / 90),
    tickFormat: (row: number) => row.toLocaleString('en'),
  };
  const curve = (points: Plot.Data) => [
    Plot.line(points, { ...XY, stroke: colour, strokeWidth: 1.5 }),
    rows <= FEW_ROWS ? Plot.dot(points, { ...XY, fill: colour, r: 2.5 }) : null,
  ];
  const entry = { label: name, colour };
  const values = chart({
    title: 'Solution against row',
    notes,
    legend: exact ? [entry, { label: 'Known solution', dash: '2 6' }] : [entry],
    width,
    plot: {
      marginLeft: 58,
      x,
      // With 0 in view, rounding errors in a constant solution do not fill the chart.
      y: {
        label: 'x',
        labelArrow: 'none',
        zero: true,
        nice: true,
        grid: true,
        ticks: 6,
        tickFormat: (value: number) => formatNumber(value, 2),
      },
      marks: [
        curve(thin(solution, bins)),
        exact && Plot.line(thin(exact, bins), { ...XY, strokeDasharray: '1 7', strokeWidth: 3 }),
      ],
    },
  });
  if (!exact) return [values];
  const errors = thin(
    exact.map((value, i) => Math.max(Math.abs(solution[i] - value), LEAST_ERROR)),
    bins,
  );
  const y = logAxis(
    '|x − known|',
    errors.map(({ value }) => value),
  );
  return [
    values,
    chart({ title: 'Error against row', notes, legend: [entry], width, plot: { x, y, marks: curve(errors) } }),
  ];
}
