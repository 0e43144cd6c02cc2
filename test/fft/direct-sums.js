// Each kind of transform as the sum that defines it in SciPy's documentation, in f64.

export const KINDS = ['complex', 'real', 'dct1', 'dct2', 'dct3', 'dct4', 'dst1', 'dst2', 'dst3', 'dst4'];
export const TOLERANCE = { f32: 2e-6, df64: 2e-13, f64: 2e-14 };

const cos = (numerator, denominator) => Math.cos((Math.PI * (numerator % (2 * denominator))) / denominator);
const sin = (numerator, denominator) => Math.sin((Math.PI * (numerator % (2 * denominator))) / denominator);

/** The weight of input t in output k. */
const WEIGHTS = {
  dct1: (t, k, n) => (t === 0 || t === n - 1 ? 1 : 2) * cos(t * k, n - 1),
  dct2: (t, k, n) => 2 * cos((2 * t + 1) * k, 2 * n),
  dct3: (t, k, n) => (t === 0 ? 1 : 2) * cos(t * (2 * k + 1), 2 * n),
  dct4: (t, k, n) => 2 * cos((2 * t + 1) * (2 * k + 1), 4 * n),
  dst1: (t, k, n) => 2 * sin((t + 1) * (k + 1), n + 1),
  dst2: (t, k, n) => 2 * sin((2 * t + 1) * (k + 1), 2 * n),
  dst3: (t, k, n) => (t === n - 1 ? 1 : 2) * sin((t + 1) * (2 * k + 1), 2 * n),
  dst4: (t, k, n) => 2 * sin((2 * t + 1) * (2 * k + 1), 4 * n),
};

/** Output k, as [re, im], of the n inputs that `valueAt` gives as [re, im]. */
export function directSum(kind, n, k, valueAt) {
  let [re, im] = [0, 0];
  for (let t = 0; t < n; t++) {
    const [a, b] = valueAt(t);
    const [c, s] = kind in WEIGHTS ? [WEIGHTS[kind](t, k, n), 0] : [cos(2 * t * k, n), -sin(2 * t * k, n)];
    re += a * c - b * s;
    im += a * s + b * c;
  }
  return [re, im];
}

export const signalLength = ({ kind = 'complex', size, batch = 1 }) =>
  size.reduce((a, b) => a * b, batch * (kind === 'complex' ? 2 : 1));

export function directTransform({ kind = 'complex', size }, data) {
  const parts = kind === 'complex' ? 2 : 1;
  let values = Array.from({ length: data.length / parts }, (_, i) => [
    data[parts * i],
    parts > 1 ? data[2 * i + 1] : 0,
  ]);
  let stride = 1;
  for (const n of size) {
    values = values.map((_, i, all) => {
      const k = Math.floor(i / stride) % n;
      return directSum(kind, n, k, (t) => all[i + (t - k) * stride]);
    });
    stride *= n;
  }
  if (kind === 'real') values = values.filter((_, i) => 2 * (i % size[0]) <= size[0]);
  return Float64Array.from(kind in WEIGHTS ? values.map(([re]) => re) : values.flat());
}
