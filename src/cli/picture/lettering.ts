// The few characters that label a picture, as pen strokes, since Node has no fonts.
export type Point = [x: number, y: number];

/** A stroke lists points as two digits, x from 0 to 4 and y from 0 (the baseline) to 8. After ~ its corners are round. */
const GLYPHS: Record<string, string> = {
  0: '~20 40 48 08 00 20',
  1: '06 28 20',
  2: '~06 08 48 44 01 00,00 40',
  3: '~07 18 48 45 24 14,~14 44 40 10 01',
  4: '30 38 02 42',
  5: '48 08 04,~04 15 45 40 10 01',
  6: '~48 08 00 40 45 15 03',
  7: '08 48 10',
  8: '~24 05 08 48 45 24 03 00 40 43 24',
  9: '~00 40 48 08 03 33 45',
  '.': '20 20',
  '-': '04 44',
  '+': '04 44,22 26',
  '=': '03 43,05 45',
  e: '03 43,~43 46 06 00 30 41',
  i: '20 26,28 28',
  r: '10 16,~13 26 46',
  u: '~06 00 30 42,46 40',
  w: '06 10 25 30 46',
  x: '00 46,06 40',
  y: '06 22,~46 22 10 00',
  z: '06 46 00 40',
};

const SCALE = 1.45;
export const LETTER_WIDTH = 6.3 * SCALE;
export const LETTER_HEIGHT = 8 * SCALE;

/** Chaikin's corner cutting, which keeps both ends. */
function rounded(points: Point[]): Point[] {
  const mix = ([ax, ay]: Point, [bx, by]: Point, t: number): Point => [ax + t * (bx - ax), ay + t * (by - ay)];
  const cuts = points.slice(1).flatMap((next, n) => [mix(points[n], next, 0.25), mix(points[n], next, 0.75)]);
  return [points[0], ...cuts, points.at(-1)!];
}

/** In pixels, y downward, from the left end of the text's middle line. */
export const strokesOf = (text: string): Point[][] =>
  [...text].flatMap((character, place) =>
    (GLYPHS[character]?.split(',') ?? []).map((stroke) => {
      const points = stroke
        .match(/\d\d/g)!
        .map(([x, y]): Point => [place * LETTER_WIDTH + SCALE * +x, LETTER_HEIGHT / 2 - SCALE * +y]);
      return stroke[0] === '~' ? rounded(rounded(points)) : points;
    }),
  );
