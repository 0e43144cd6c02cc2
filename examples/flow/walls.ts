import type { Mark } from './scene.js';

/** Draws the marks as smooth shapes, on a canvas that lies over the flow. */
export function drawWalls(canvas: HTMLCanvasElement, marks: Mark[]): void {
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
