// Charts as single SVG elements. Title, notes and legend are inside, so a saved chart says all that the page does.
import * as Plot from '@observablehq/plot';

/** Outlines round the origin. They tell series apart where a lone point has no line to dash. */
const MARKERS = {
  disc: 'M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0',
  square: 'M-4-4h8v8h-8z',
  triangle: 'M0-6L5.5 3.5h-11z',
};
export type Marker = keyof typeof MARKERS;

/** Options for `Plot.dot` that draw a marker as the legend does. */
export const markerStyle = (marker: Marker, colour: string): Plot.DotOptions => ({
  symbol: marker === 'disc' ? 'circle' : marker,
  r: marker === 'disc' ? 3 : 4.5,
  fill: marker === 'disc' ? colour : 'none',
  stroke: colour,
  strokeWidth: 1.5,
});

export interface LegendEntry {
  label: string;
  /** The colour of the text by default. */
  colour?: string;
  /** An SVG dash pattern. */
  dash?: string;
  marker?: Marker;
}

export interface ChartOptions {
  title: string;
  notes?: string[];
  legend: LegendEntry[];
  width: number;
  plot: Plot.PlotOptions;
}

const FONT = "Inter, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif";
const FONT_SIZE = 12;
const LINE_HEIGHT = 18;
const SWATCH_WIDTH = 22;
const MARKER_WIDTH = 16;
const GAP = 14;
/** Plot leaves too little room under the x axis's label for text of our size. */
const DESCENT = 4;

// Observable's categorical scheme, which reads on light and on dark, with a magenta in place of its second blue.
const COLOURS = '#4269d0 #efb118 #ff725c #6cc5b0 #a463f2 #3ca951 #ff8ab7 #9c6b4e #9498a0 #c2258f'.split(' ');

export const seriesColour = (index: number) => COLOURS[index % COLOURS.length];

/** Tells series apart once the colours have come round again. */
export const seriesDash = (index: number) => (index < COLOURS.length ? undefined : '6 3');

function svgElement<Tag extends keyof SVGElementTagNameMap>(tag: Tag, attributes: object, text = '') {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

let ruler: OffscreenCanvasRenderingContext2D | undefined;

function textWidth(text: string, font = `${FONT_SIZE}px ${FONT}`) {
  ruler ??= new OffscreenCanvas(1, 1).getContext('2d')!;
  ruler.font = font;
  return ruler.measureText(text).width;
}

function wrap(text: string, width: number, font?: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, font) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function heading({ title, notes = [], legend, width }: ChartOptions) {
  const group = svgElement('g', { fill: 'currentColor', 'font-size': FONT_SIZE });
  let y = 0;
  for (const line of wrap(title, width, `600 14px ${FONT}`)) {
    group.append(svgElement('text', { y: (y += LINE_HEIGHT), 'font-size': 14, 'font-weight': 600 }, line));
  }
  for (const line of notes.flatMap((note) => wrap(note, width))) {
    group.append(svgElement('text', { y: (y += LINE_HEIGHT), opacity: 0.75 }, line));
  }
  y += 4;
  let x = Infinity;
  for (const { label, colour = 'currentColor', dash = 'none', marker } of legend) {
    const indent = SWATCH_WIDTH + (marker ? MARKER_WIDTH : 0) + 5;
    const extent = indent + textWidth(label);
    if (x + extent > width) [x, y] = [0, y + LINE_HEIGHT];
    const stroke = { stroke: colour, 'stroke-width': 2.5, 'stroke-dasharray': dash };
    group.append(
      svgElement('path', { d: `M${x} ${y - 4}h${SWATCH_WIDTH}`, ...stroke }),
      svgElement('text', { x: x + indent, y }, label),
    );
    if (marker) {
      const { fill, strokeWidth } = markerStyle(marker, colour);
      const transform = `translate(${x + SWATCH_WIDTH + MARKER_WIDTH / 2} ${y - 4})`;
      group.append(
        svgElement('path', { d: MARKERS[marker], transform, fill, stroke: colour, 'stroke-width': strokeWidth }),
      );
    }
    x += extent + GAP;
  }
  return { group, height: y + 10 };
}

export function chart(options: ChartOptions): SVGSVGElement {
  const { width, title } = options;
  const top = heading(options);
  const plotHeight = options.plot.height ?? Math.round(Math.min(380, Math.max(260, 0.62 * width)));
  const plot = Plot.plot({
    width,
    height: plotHeight,
    marginTop: 26,
    marginLeft: 48,
    marginBottom: 40,
    color: { type: 'identity' },
    ...options.plot,
  });
  plot.setAttribute('y', String(top.height));
  plot.setAttribute('font-size', String(FONT_SIZE));
  plot.setAttribute('overflow', 'visible');
  plot.removeAttribute('font-family');
  plot.querySelector('style')?.remove();
  const height = top.height + plotHeight + DESCENT;
  const svg = svgElement('svg', { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': FONT, role: 'img' });
  svg.setAttribute('aria-label', title);
  svg.append(top.group, plot);
  return svg;
}

/** The text of an .svg file: the chart in dark ink on white, with a margin. */
export function chartFile(svg: SVGSVGElement): string {
  const margin = 16;
  const [width, height] = [svg.width, svg.height].map((length) => length.baseVal.value + 2 * margin);
  const sheet = svgElement('svg', { width, height, viewBox: `${-margin} ${-margin} ${width} ${height}` });
  sheet.setAttribute('color', '#1b1e23');
  sheet.append(svgElement('rect', { x: -margin, y: -margin, width, height, fill: 'white' }), svg.cloneNode(true));
  return `${new XMLSerializer().serializeToString(sheet)}\n`;
}

// Exact, which 10 ** -5 is not.
const powerOfTen = (exponent: number) => Number(`1e${exponent}`);

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function tickLabel(value: number) {
  const exponent = Math.round(Math.log10(value));
  if (value >= 0.01 && value < 10_000) return String(value);
  return `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

/** A logarithmic scale over the whole decades that hold these values, all positive. */
export function logAxis(label: string, values: number[]): Plot.ScaleOptions {
  const exponents = (values.length > 0 ? values : [1, 1000]).map(Math.log10);
  const first = Math.floor(Math.min(...exponents));
  const last = Math.max(first + 1, Math.ceil(Math.max(...exponents)));
  const stride = Math.ceil((last - first) / 7);
  const decades = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const ticks = decades.filter((exponent) => exponent % stride === 0).map(powerOfTen);
  const domain = [first, last].map(powerOfTen);
  return { type: 'log', label, labelArrow: 'none', domain, ticks, tickFormat: tickLabel, grid: true };
}

/** Keeps `container` filled with charts of its own width. Returns the function that draws them anew. */
export function liveCharts(
  container: HTMLElement,
  draw: (width: number) => SVGSVGElement[],
  mostColumns = () => 2,
): () => void {
  let drawnWidth = 0;
  const redraw = () => {
    drawnWidth = container.clientWidth;
    const columns = drawnWidth >= 760 ? mostColumns() : 1;
    const width = Math.floor((drawnWidth - 24 * (columns - 1)) / columns);
    container.replaceChildren(...draw(Math.max(width, 240)));
  };
  // Drawing changes the height, which must not happen inside the observer's own callback.
  const onResize = () => container.clientWidth !== drawnWidth && requestAnimationFrame(redraw);
  new ResizeObserver(onResize).observe(container);
  return redraw;
}
