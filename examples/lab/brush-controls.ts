import { group, segmented, slider, type Control } from '../common/controls.js';
import { formatNumber } from '../common/format.js';
import type { Paint } from './scene.js';

const PAINTS: Record<Paint, string> = {
  source: 'Source',
  electrode: 'Electrode',
  wall: 'Wall',
  material: 'Material',
  erase: 'Erase',
};

const withUnit = (unit: string) => (value: number) => `${String(value).replace('-', '−')} ${unit}`;

/** The choice of paint, the one slider that this paint has, and the brush's size. */
export function createBrushControls() {
  const strengths: Partial<Record<Paint, Control<number>>> = {
    source: slider({
      name: 'source',
      label: 'Source f',
      min: -1000,
      max: 1000,
      step: 50,
      value: 200,
      format: withUnit('V/m²'),
    }),
    electrode: slider({
      name: 'voltage',
      label: 'Held at',
      min: -1,
      max: 1,
      step: 0.1,
      value: 1,
      format: withUnit('V'),
    }),
    material: slider({
      name: 'conductivity',
      label: 'Conductivity k',
      min: -3,
      max: 3,
      step: 0.5,
      value: 1,
      format: (exponent) => formatNumber(10 ** exponent, 2),
    }),
  };
  function showStrength(chosen: Paint) {
    for (const [paint, strength] of Object.entries(strengths)) strength.element.hidden = paint !== chosen;
  }
  const paint = segmented({
    name: 'paint',
    label: 'Paint',
    choices: PAINTS,
    value: 'electrode',
    onChange: showStrength,
  });
  const width = slider({ name: 'width', label: 'Width', min: 2, max: 24, step: 1, value: 5, format: withUnit('cm') });
  showStrength(paint.value);
  return {
    element: group('Brush', paint, ...Object.values(strengths), width),
    /** As a share of the box, which is one metre wide. */
    radius: () => width.value / 200,
    paint() {
      const setting = strengths[paint.value]?.value ?? 0;
      return { paint: paint.value, value: paint.value === 'material' ? 10 ** setting : setting };
    },
  };
}
