// Writes the `transform` function of shaders/fft/pass.wgsl. pass-kernels.ts is the same thing as a loop.
import type { StageMode } from './stages.js';
import { StraightLine, type Value } from './straight-line.js';

/** Lines in workgroup memory: how many, the complex values of each, and whether they are interleaved. */
export interface Residence {
  lines: number;
  size: number;
  interleaved: boolean;
}

export interface PassShape {
  modes: StageMode[];
  df64: boolean;
  inPlace: boolean;
  /** For a pass of several stages. */
  residence?: Residence;
}

const sources = new Map<string, string>();

export function passSource(shape: PassShape): string {
  const key = JSON.stringify(shape);
  if (!sources.has(key)) {
    // A plan asks for the same few again and again; older ones need not be kept.
    if (sources.size > 31) sources.clear();
    sources.set(key, writePass(shape));
  }
  return sources.get(key)!;
}

function writePass({ modes, df64, inPlace, residence }: PassShape): string {
  const text = new StraightLine(df64);
  const { lines = 1, size = 0, interleaved } = residence ?? {};
  const resident = (index: string) =>
    `resident[bank(${interleaved ? `${index}*${lines}u+own` : `own*${size}u+${index}`})]`;
  const partsOf = (complex: string): Value => {
    const name = text.bind(complex);
    return [`${name}.re`, `${name}.im`];
  };
  const signed = ([re, im]: Value, signs: string): Value => [
    text.scale(re, `${signs}.x`),
    text.scale(im, `${signs}.y`),
  ];

  /** A guarded index may be one that the line does not hold. */
  function read(index: string, guarded: boolean, real: boolean): Value {
    const held = guarded && text.bind(`holds(source,${index})`);
    const weight = guarded && text.bind(`endWeight(source,${index})`);
    const address = `source.start+${index}*source.step`;
    const at = text.bind(held ? `select(vec2u(),${address},${held})` : address);
    const part = (xy: string) => {
      const value = `${inPlace ? 'output' : 'input'}[${at}.${xy}]`;
      return weight ? text.scale(`choose(Real(),${value},${held}.${xy})`, weight) : text.bind(value);
    };
    return [part('x'), real ? '' : text.scale(part('y'), 'p.inputSign')];
  }

  function write(index: string, value: Value, guarded: boolean, real: boolean): void {
    const held = guarded && text.bind(`holds(sink,${index})`);
    const at = text.bind(`sink.start+${index}*sink.step`);
    (real ? ['x'] : ['x', 'y']).forEach((xy, part) => {
      const store = `output[${at}.${xy}]=${text.mul(value[part], `gain${part}`) || 'Real()'};`;
      text.code += held ? `if(${held}.${xy}){${store}}` : store;
    });
  }

  modes.forEach((mode, position) => {
    const { radix, mirrored, folded, premultiplied, postmultiplied } = mode;
    const opening = position === 0;
    const closing = position === modes.length - 1;
    const atEnd = (r: number) => r === 0 || r === radix >> 1;
    // In f32 a product costs less than a load, and one more rounding is all that it adds.
    const twiddles: Value[] = [];
    const twiddle = (power: number): Value =>
      (twiddles[power] ??=
        !df64 && power > 4 && power % 4
          ? text.times(twiddle(power % 4), twiddle(power - (power % 4)))
          : partsOf(`factors[s.twiddles+${power - 1}u*s.width+b.k]`));

    text.code += `{let s=stages[p.firstStage+${position}u];let b=butterflyOf(s,slot);`;
    const inputs = Array.from({ length: radix }, (_, r) => {
      const mirror = mirrored && 2 * r >= radix;
      const power = mirror ? radix - r : r;
      const index = text.bind(`b.${mirror ? 'mirrored' : 'direct'}+${power}u*b.stride`);
      let value = opening
        ? read(index, premultiplied || (mirrored && atEnd(r)), mode.realInput)
        : partsOf(resident(index));
      if (mirror) value = signed(value, 'p.mirrorSigns');
      if (premultiplied) {
        return text.times(value, partsOf(`factors[s.before+${opening ? `min(${index},source.end.x-1u)` : index}]`));
      }
      if (!mode.twiddled || r === 0) return value;
      const [cos, sin] = twiddle(power);
      return text.times(value, [cos, mirror ? text.neg(sin) : sin]);
    });
    if (!opening && !closing) text.code += 'workgroupBarrier();';
    text.code += 'if(line<p.lines&&slot<s.butterflies){';
    text.dft(inputs).forEach((value, q) => {
      if (mode.realInput && folded && 2 * q > radix) return;
      const fold = folded && 2 * q >= radix;
      const index = text.bind(fold ? `b.folded+${radix - q}u*s.span` : `b.result+${q}u*s.span`);
      if (postmultiplied) {
        const frequency = folded ? `b.k+${q}u*s.span` : `min(${index},sink.end.x-1u)`;
        value = text.times(value, partsOf(`factors[s.after+${frequency}]`));
      }
      if (fold) value = signed(value, 'p.foldSigns');
      if (closing) write(index, value, folded ? atEnd(q) : !!postmultiplied, mode.realOutput);
      else text.code += `${resident(index)}=Complex(${value.map((part) => part || 'Real()')});`;
    });
    // In place, the last stage overwrites what other threads read in the first, and only a storage barrier orders that.
    text.code += closing ? '}}' : `}${opening && inPlace ? 'storageBarrier();' : ''}workgroupBarrier();}`;
  });

  const memory = residence ? `var<workgroup> resident:array<Complex,${16 * Math.ceil((lines * size) / 16)}>;` : '';
  return `${memory}fn transform(line:u32,slot:u32,source:Line,sink:Line){let p=params;let own=line%${lines}u;
let gain0=fromWords(p.realGain);let gain1=fromWords(p.imaginaryGain);${text.code}}`;
}
