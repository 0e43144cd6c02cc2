import { button, checkbox, group, row, segmented, select, slider, tie } from '../common/controls.js';
import { find } from '../common/dom.js';
import { BODY_NAMES, SHAPES } from './bodies.js';
import { JACOBI_SWEEPS, LENGTH, obstaclesOf, PRESETS, type Scene } from './scene.js';

export interface PanelEvents {
  onChange(): void;
  onObstacles(): void;
  onStep(): void;
}

export function createPanel(scene: Scene, resolution: HTMLElement, { onChange, onObstacles, onStep }: PanelEvents) {
  const tool = segmented({ ...tie(scene, 'tool'), label: 'Brush', choices: { draw: 'Draw', erase: 'Erase' } });
  const brush = slider({
    ...tie(scene, 'brushRadius'),
    label: 'Brush width',
    min: 0.005,
    max: 0.06,
    step: 0.005,
    format: (radius) => `${Math.round(200 * LENGTH * radius)} cm`,
  });
  const switches = BODY_NAMES.map((name) =>
    checkbox({
      name: `has-${name}`,
      label: SHAPES[name].label,
      value: scene.bodies[name].present,
      onChange(present) {
        scene.bodies[name].present = present;
        onObstacles();
      },
    }),
  );
  const spin = slider({
    name: 'spin',
    label: 'The paddle’s turns a second',
    value: scene.bodies.paddle.turnsPerSecond,
    onChange: (turns) => (scene.bodies.paddle.turnsPerSecond = turns),
    min: -1.5,
    max: 1.5,
    step: 0.1,
    format: (turns) => turns.toFixed(1).replace('-', '−'),
  });
  const presets = Object.entries(PRESETS).map(([name, preset]) =>
    button({
      name,
      label: preset.label,
      onClick() {
        Object.assign(scene, obstaclesOf(preset));
        BODY_NAMES.forEach((body, i) => (switches[i].value = scene.bodies[body].present));
        spin.value = scene.bodies.paddle.turnsPerSecond;
        onObstacles();
      },
    }),
  );

  const view = select({
    ...tie(scene, 'view', onChange),
    label: 'Show',
    choices: { smoke: 'Smoke', speed: 'Speed', vorticity: 'Vorticity', pressure: 'Pressure' },
  });
  const wind = slider({
    ...tie(scene, 'wind', onChange),
    label: 'Wind',
    min: 0.2,
    max: 1.5,
    step: 0.1,
    format: (speed) => `${speed.toFixed(1)} m/s`,
  });
  const step = button({ name: 'step', label: 'One step', onClick: onStep });
  const run = button({ name: 'run', label: '', primary: true, onClick: () => setRunning(!scene.running) });

  function setRunning(running: boolean) {
    scene.running = step.disabled = running;
    run.textContent = running ? 'Pause' : 'Run';
    onChange();
  }

  const driver = segmented({
    ...tie(scene, 'driver', onChange),
    label: 'The flow goes on with',
    choices: { multigrid: 'Multigrid CG', jacobi: `${JACOBI_SWEEPS} Jacobi` },
  });
  const iterations = slider({ ...tie(scene, 'iterations'), label: 'CG iterations a frame', min: 1, max: 8, step: 1 });

  find('#controls').append(
    group('Flow', row(run, step), row(view, resolution), wind),
    group('Obstacles', row(...presets.slice(0, 2)), row(...presets.slice(2)), row(...switches), spin, tool, brush),
    group('Pressure solve', driver, iterations),
  );
  setRunning(scene.running);
}
