import { group, segmented, slider } from '../common/controls.js';
import type { Physics } from './physics.js';
import type { Paint } from './scene.js';

const STRENGTHS = {
  source: { name: 'source', min: -1000, max: 1000, step: 50 },
  electrode: { name: 'voltage', min: -1, max: 1, step: 0.1 },
  material: { name: 'conductivity', min: -3, max: 3, step: 0.5 },
};
type Graded = keyof typeof STRENGTHS;

/** The choice of paint, the one slider that this paint has, and the brush's size. */
export function createBrushControls() {
  const element = group('Brush');
  const settings: Record<Paint, number> = { source: 200, electrode: 1, material: 1, wall: 0, erase: 0 };
  let [chosen, width]: [Paint, number] = ['electrode', 5];
  const valueOf = (paint: Paint, setting: number) => (paint === 'material' ? 10 ** setting : setting);

  return {
    element,
    /** Lays the controls out in a study's words and units. */
    dress({ paints, sliders }: Physics) {
      const strengths = (Object.keys(STRENGTHS) as Graded[]).map((paint) => ({
        paint,
        ...slider({
          ...STRENGTHS[paint],
          label: sliders[paint].label,
          value: settings[paint],
          format: (setting) => sliders[paint].format(valueOf(paint, setting)),
          onChange: (setting) => (settings[paint] = setting),
        }),
      }));
      function choose(paint: Paint) {
        chosen = paint;
        for (const strength of strengths) strength.element.hidden = strength.paint !== paint;
      }
      choose(chosen);
      const parts = [
        segmented({ name: 'paint', label: 'Paint', choices: paints, value: chosen, onChange: choose }),
        ...strengths,
        slider({
          name: 'width',
          label: 'Width',
          min: 2,
          max: 24,
          step: 1,
          value: width,
          format: (centimetres) => `${centimetres} cm`,
          onChange: (centimetres) => (width = centimetres),
        }),
      ];
      element.replaceChildren(element.firstChild!, ...parts.map((part) => part.element));
    },
    /** As a share of the box, which is one metre wide. */
    radius: () => width / 200,
    paint: () => ({ paint: chosen, value: valueOf(chosen, settings[chosen]) }),
  };
}
