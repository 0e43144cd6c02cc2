import { forEachCellUnder } from '../common/brush.js';
import type { Mark } from './scene.js';

/**
 * 1 in each cell that the wind cannot pass through: walls, and the air they cut off from the outlet.
 * No pressure could make room for air blown into such a pocket.
 */
export function closedCells(marks: Mark[], [nx, ny]: number[]): Float32Array<ArrayBuffer> {
  const walls = new Uint8Array(nx * ny);
  for (const mark of marks) forEachCellUnder(mark, [nx, ny], (cell) => (walls[cell] = mark.erases ? 0 : 1));

  const closed = new Float32Array(nx * ny).fill(1);
  const reached = Array.from({ length: ny }, (_, j) => nx * j + nx - 1);
  while (reached.length) {
    const cell = reached.pop()!;
    if (walls[cell] || !closed[cell]) continue;
    closed[cell] = 0;
    if (cell % nx > 0) reached.push(cell - 1);
    if (cell % nx < nx - 1) reached.push(cell + 1);
    if (cell >= nx) reached.push(cell - nx);
    if (cell < nx * (ny - 1)) reached.push(cell + nx);
  }
  return closed;
}

/** Draws the marks as smooth shapes, on a canvas that lies over the flow. */
export function drawObstacles(canvas: HTMLCanvasElement, marks: Mark[]): void {
  const width = (canvas.width = canvas.clientWidth * devicePixelRatio);
  const height = (canvas.height = canvas.clientHeight * devicePixelRatio);
  const painter = canvas.getContext('2d')!;
  painter.strokeStyle = '#8f9db1';
  painter.lineCap = 'round';
  for (const { from, to, radius, erases } of marks) {
    painter.globalCompositeOperation = erases ? 'destination-out' : 'source-over';
    painter.lineWidth = 2 * radius * width;
    painter.beginPath();
    painter.moveTo(from[0] * width, (1 - from[1]) * height);
    // A line of no length would not be drawn.
    painter.lineTo(to[0] * width + 0.01, (1 - to[1]) * height);
    painter.stroke();
  }
}
