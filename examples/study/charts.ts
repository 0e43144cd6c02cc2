import * as Plot from '@observablehq/plot';
import { chart, logAxis, markerStyle, seriesColour, type ChartOptions, type LegendEntry } from '../common/plots.js';
import { comparisons } from './comparison.js';
import type { Measurement } from './measure.js';
import type { Study } from './run-study.js';
import { cpuPrecisions, METHODS, type GpuPrecision, type MethodName } from './settings.js';
import { adapterName, backendName, BASIS_NAMES, PHASE_NAMES } from './wording.js';

type Design = Omit<ChartOptions, 'width'>;

type Style = Required<Pick<LegendEntry, 'dash' | 'marker'>>;

interface Series {
  method: MethodName;
  style: Style;
  points: { size: number; value: number; low: number; high: number }[];
}

const SOLID: Style = { dash: 'none', marker: 'disc' };
const DASHED: Style = { dash: '6 4', marker: 'square' };
const DOTTED: Style = { dash: '1.5 3.5', marker: 'triangle' };

const methodColour = (method: MethodName) => seriesColour(Object.keys(METHODS).indexOf(method));

/** Log-log lines against the grid's size, with a whisker for each spread. */
function againstSize(series: Series[], label: string, styles: LegendEntry[], reference: number[] = []) {
  const all = series.flatMap(({ points }) => points);
  const sizes = [...new Set(all.map(({ size }) => size))];
  const methods = new Set(series.filter(({ points }) => points.length > 0).map(({ method }) => method));
  const legend = [...methods].map((method) => ({ label: METHODS[method].label, colour: methodColour(method) }));
  const domain = [Math.min(...sizes) / 1.15, Math.max(...sizes) * 1.15];
  const marks: Plot.Markish[] = series.flatMap(({ method, style, points }) => {
    const stroke = methodColour(method);
    return [
      Plot.line(points, { x: 'size', y: 'value', stroke, strokeWidth: 2, strokeDasharray: style.dash }),
      Plot.ruleX(points, { x: 'size', y1: 'low', y2: 'high', stroke, marker: 'tick' }),
      Plot.dot(points, { x: 'size', y: 'value', ...markerStyle(style.marker, stroke) }),
    ];
  });
  const plot = {
    x: {
      type: 'log',
      domain,
      // At most six labels fit on a phone.
      ticks: sizes.filter((_, i) => (sizes.length - 1 - i) % Math.ceil(sizes.length / 6) === 0),
      tickFormat: (size) => `${size}²`,
      label: 'grid points',
      labelArrow: 'none',
    },
    y: logAxis(label, [...reference, ...all.flatMap(({ low, high }) => [low, high])]),
    marks: [Plot.ruleY(reference, { strokeOpacity: 0.7 }), ...marks],
  } satisfies Plot.PlotOptions;
  return { legend: [...legend, ...styles], plot };
}

function timesDesign({ adapter, settings }: Study, passed: Measurement[], precision: GpuPrecision): Design {
  const cpuSides = cpuPrecisions(precision).map((own, i) => ({
    backend: 'cpu' as const,
    own,
    style: [DASHED, DOTTED][i],
  }));
  const sides = [...(adapter ? [{ backend: 'webgpu' as const, own: precision, style: SOLID }] : []), ...cpuSides];
  const series = settings.methods.flatMap((method) =>
    sides.map(({ backend, own, style }) => {
      const points = passed
        .filter((one) => one.method === method && one.backend === backend && one.precision === own)
        .map(({ size, ms }) => ({ size, value: ms.solve!.median, low: ms.solve!.q1, high: ms.solve!.q3 }));
      return { method, style, points };
    }),
  );
  const styles = sides.map(({ backend, own, style }) => ({
    label: `${backendName(backend, adapter)}, ${own}`,
    ...style,
  }));
  const notes = [`Medians of ${settings.repeats}; whiskers span the quartiles.`];
  return { title: `Solve time, ${precision}`, notes, ...againstSize(series, 'ms', styles) };
}

function speedUpDesign(study: Study, precision: GpuPrecision): Design | undefined {
  const compared = comparisons(study).filter((one) => one.precision === precision && one.speedUps.length > 0);
  if (compared.length === 0) return undefined;
  const styleOf = { solve: SOLID, total: DASHED };
  const series = compared.map(({ method, basis, speedUps }) => {
    return { method, style: styleOf[basis], points: speedUps.map((one) => ({ ...one, value: one.ratio })) };
  });
  const styles = (['solve', 'total'] as const).map((basis) => ({ label: BASIS_NAMES[basis], ...styleOf[basis] }));
  const { legend, plot } = againstSize(series, 'CPU time ÷ WebGPU time', styles, [1]);
  const crossovers = compared.flatMap(({ method, speedUps, crossoverSize }) =>
    speedUps.filter(({ size }) => size === crossoverSize).map((one) => ({ ...one, colour: methodColour(method) })),
  );
  plot.marks.push(Plot.dot(crossovers, { x: 'size', y: 'ratio', stroke: 'colour', r: 9, strokeWidth: 2 }));
  const finding = crossovers.length > 0 ? 'A ring marks each crossover.' : 'There is no crossover at these sizes.';
  const title = `${backendName('webgpu', study.adapter)} against CPU, ${precision}`;
  return { title, notes: [`Above 1, the CPU is slower. ${finding}`], legend, plot };
}

/** The phases of each method at the largest size that it reached. */
function phasesDesign(
  { adapter, settings }: Study,
  passed: Measurement[],
  precision: GpuPrecision,
): Design | undefined {
  const onDevice = passed.filter((one) => one.backend === 'webgpu' && one.precision === precision);
  const largest = settings.methods.flatMap((method) => onDevice.findLast((one) => one.method === method) ?? []);
  if (largest.length === 0) return undefined;
  const phases = (['setup', 'upload', 'solve', 'device', 'readBack'] as const).map((phase) => ({
    phase,
    label: PHASE_NAMES[phase],
  }));
  const bars = largest.flatMap(({ method, size, ms }) =>
    phases
      .filter(({ phase }) => ms[phase] && ms[phase].q1 > 0)
      .map(({ phase, label }) => ({
        name: `${METHODS[method].label}\n${size}²`,
        label,
        colour: methodColour(method),
        ...ms[phase]!,
      })),
  );
  const x = logAxis(
    'ms',
    bars.flatMap(({ q1, q3 }) => [0.8 * q1, q3]),
  );
  const [floor] = x.domain as number[];
  const rows = phases.map(({ label }) => label).filter((label) => bars.some((bar) => bar.label === label));
  const plot = {
    height: 56 + largest.length * (16 * rows.length + 14),
    marginTop: 8,
    marginLeft: 96,
    marginRight: 96,
    x,
    y: { domain: rows, label: null, tickSize: 0 },
    fy: { domain: [...new Set(bars.map(({ name }) => name))], label: null, padding: 0.15 },
    marks: [
      Plot.ruleY(bars, { fy: 'name', y: 'label', x1: floor, x2: 'median', stroke: 'colour', strokeOpacity: 0.35 }),
      Plot.ruleY(bars, { fy: 'name', y: 'label', x1: 'q1', x2: 'q3', stroke: 'colour', marker: 'tick' }),
      Plot.dot(bars, { fy: 'name', y: 'label', x: 'median', fill: 'colour', r: 3.5 }),
    ],
  };
  const title = `Where the time goes: ${backendName('webgpu', adapter).replace('Soft', 'soft')}, ${precision}`;
  return { title, notes: ['Each method at the largest size that it reached.'], legend: [], plot };
}

/** The study's charts by name. Each one names the adapter, and shows checked answers only. */
export function studyCharts(study: Study, width: number): Map<string, SVGSVGElement> {
  const passed = study.measurements.filter(({ status }) => status === 'ok');
  const precisions = study.settings.precisions.filter((precision) =>
    passed.some((one) => cpuPrecisions(precision).includes(one.precision)),
  );
  const designs = [
    ...precisions.flatMap((precision) => [
      [`times-${precision}`, timesDesign(study, passed, precision)] as const,
      [`speed-up-${precision}`, speedUpDesign(study, precision)] as const,
    ]),
    ...precisions.map((precision) => [`phases-${precision}`, phasesDesign(study, passed, precision)] as const),
  ];
  const source = `Adapter: ${adapterName(study.adapter)}.`;
  const charts = new Map<string, SVGSVGElement>();
  for (const [name, design] of designs) {
    if (design) charts.set(name, chart({ ...design, notes: [source, ...(design.notes ?? [])], width }));
  }
  return charts;
}
