// Every kind of transform is the sum X[k] = Σ x[t]·exp(−2πi·(t + a)(k + b) / period) over one period of a sequence
// with some symmetry, where a and b are 0 or ½. Only the part that the symmetry leaves free is stored or computed.

export type TrigKind = Exclude<FftKind, 'complex' | 'real'>;
export type FftKind = 'complex' | 'real' | `d${'c' | 's'}t${1 | 2 | 3 | 4}`;

export interface Symmetry {
  /** Of the input: none, real, x[−t] = conj x[t], or x[−t − 2a] = ±x[t]. */
  form: 'complex' | 'real' | 'hermitian' | 'even' | 'odd';
  period: number;
  /** 2a and 2b. */
  shifts: [number, number];
  /** The first stored t and the end of them; likewise for k. */
  inputs: [number, number];
  outputs: [number, number];
}

export function symmetryOf(kind: FftKind, length: number, inverse = false): Symmetry {
  const whole: [number, number] = [0, length];
  const plain: Symmetry = { form: 'complex', period: length, shifts: [0, 0], inputs: whole, outputs: whole };
  if (kind === 'complex') return plain;
  if (kind === 'real') {
    const half: [number, number] = [0, Math.floor(length / 2) + 1];
    return inverse ? { ...plain, form: 'hermitian', inputs: half } : { ...plain, form: 'real', outputs: half };
  }
  const odd = kind[1] === 's';
  const type = Number(kind[3]) - 1;
  const shifts: [number, number] = inverse ? [type >> 1, type & 1] : [type & 1, type >> 1];
  // An odd sequence is 0 at its centre, which is not stored.
  const [inputs, outputs] = shifts.map((shift): [number, number] => (odd && !shift ? [1, length + 1] : whole));
  const period = 2 * (type ? length : length + (odd ? 1 : -1));
  return { form: odd ? 'odd' : 'even', period, shifts, inputs, outputs };
}

export const isTrig = ({ form }: Symmetry) => form === 'even' || form === 'odd';

/** exp(−2πi·numerator / denominator) */
export function unitRoot(numerator: number, denominator: number): [number, number] {
  const turns = (numerator % denominator) / denominator;
  const angle = -2 * Math.PI * (turns - Math.round(turns));
  return [Math.cos(angle), Math.sin(angle)];
}
