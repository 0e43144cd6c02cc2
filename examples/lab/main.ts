import { createPoissonSolver, type PoissonOptions } from 'gridsolve';
import { attachBrush } from '../common/brush.js';
import { button, checkbox, group, row, segmented, select } from '../common/controls.js';
import { find } from '../common/dom.js';
import { createFrameLoop, type FrameLoop } from '../common/frame-loop.js';
import { createGovernor } from '../common/governor.js';
import { mountHeader } from '../common/header.js';
import { createRacePanel } from '../common/race-panel.js';
import { keepGpuSession, reportFailure, type Gpu } from '../common/session.js';
import { createSurface } from '../common/surface.js';
import { createBrushControls } from './brush-controls.js';
import { presetOf, PRESETS, presetScene, type PresetName } from './presets.js';
import { showRange, showSolve, showUnverified, showVerification } from './readouts.js';
import { createRenderer } from './renderer.js';
import { Fields, sameScene, type Scene } from './scene.js';
import { createSimulation, type Simulation } from './simulation.js';

const METHODS: Record<string, PoissonOptions> = {
  Multigrid: { method: 'multigrid' },
  'CG + multigrid': { method: 'cg', preconditioner: 'multigrid' },
  'CG + AMG': { method: 'cg', preconditioner: 'amg' },
  'CG + FFT': { method: 'cg', preconditioner: 'fft' },
  FFT: { method: 'fft' },
  'CG + SSOR': { method: 'cg', preconditioner: 'ssor' },
  CG: { method: 'cg' },
  SOR: { method: 'sor' },
  'Gauss-Seidel': { method: 'gauss-seidel' },
  Jacobi: { method: 'jacobi' },
};

mountHeader('lab');
const canvas = find<HTMLCanvasElement>('canvas');

let scene = presetScene('capacitor');
const earlierScenes: Scene[] = [];
let painting = false;
let solved = false;
let verifying: AbortController | undefined;
let session: { gpu: Gpu; frames: FrameLoop } | undefined;

const redraw = () => session?.frames.request();

/** Whatever was worked out for the scene as it was is dropped. */
function onSceneChange() {
  solved = false;
  preset.value = presetOf(scene) ?? '';
  frame.value = scene.frame;
  undo.disabled = earlierScenes.length === 0;
  verifying?.abort();
  showUnverified();
  race.reset();
  redraw();
}

const remember = () => earlierScenes.push({ ...scene, marks: [...scene.marks] });

function replaceScene(next: Scene) {
  if (sameScene(scene, next)) return;
  remember();
  scene = next;
  onSceneChange();
}

/** The scene as it is now, for work that goes on beside the drawing. */
function course() {
  if (!session) return undefined;
  const { context } = session.gpu;
  const { problem, source } = new Fields(governor.size, scene);
  return {
    context,
    rhs: source,
    createSolver: (options: PoissonOptions) => createPoissonSolver(context, problem, options),
  };
}

async function verify() {
  const system = course();
  if (!system) return;
  verifying?.abort();
  const { signal } = (verifying = new AbortController());
  showUnverified('solving on both…');
  try {
    const solver = await system.createSolver({});
    const report = await solver.solve(system.rhs, { verify: true, signal }).finally(() => solver.destroy());
    if (!signal.aborted) showVerification(report);
  } catch (error) {
    if (!signal.aborted) reportFailure(error);
  }
}

const brush = createBrushControls();
const preset = select({
  name: 'preset',
  label: 'Preset',
  choices: Object.fromEntries(Object.entries(PRESETS).map(([name, { label }]) => [name, label])),
  placeholder: 'Your own scene',
  value: 'capacitor',
  onChange: (name) => replaceScene(presetScene(name as PresetName)),
});
const frame = segmented({
  name: 'frame',
  label: 'Edge of the box',
  choices: { grounded: 'Grounded', insulated: 'Insulated' },
  value: scene.frame,
  onChange: (frame) => replaceScene({ ...scene, frame }),
});
const undo = button({
  name: 'undo',
  label: 'Undo',
  onClick() {
    scene = earlierScenes.pop() ?? scene;
    onSceneChange();
  },
});
const clear = button({ name: 'clear', label: 'Clear', onClick: () => replaceScene({ ...scene, marks: [] }) });
const contours = checkbox({ name: 'contours', label: 'Contours', value: true, onChange: redraw });
const fieldLines = checkbox({ name: 'field-lines', label: 'Field lines', value: true, onChange: redraw });
const governor = createGovernor({
  sizes: [64, 96, 128, 192, 256, 384, 512],
  start: { hardware: 256, software: 128 },
  budgetMs: 80,
  describe: (size) => `${size} × ${size}`,
  onChange: onSceneChange,
});
find('#controls').append(
  brush.element,
  group('Scene', preset, frame, row(undo, clear)),
  group('View', row(contours, fieldLines), governor),
  button({ name: 'verify', label: 'Verify against the CPU', primary: true, onClick: () => void verify() }),
);
const race = createRacePanel(find('#race'), { methods: METHODS, course });
race.suggest(['Multigrid', 'CG + multigrid', 'CG + FFT', 'CG', 'SOR', 'Jacobi']);

attachBrush(canvas, {
  radius: brush.radius,
  onStroke(stroke) {
    if (!painting) remember();
    painting = true;
    scene.marks.push({ ...stroke, ...brush.paint() });
    onSceneChange();
  },
  onEnd: () => (painting = false),
});

void keepGpuSession(async (gpu) => {
  const { context, device, signal } = gpu;
  signal.addEventListener('abort', () => {
    session = undefined;
    onSceneChange();
  });
  const drawPicture = await createRenderer(device, createSurface(gpu, canvas, redraw), canvas);
  let simulation: Simulation | undefined;

  const frames = createFrameLoop(gpu, canvas, {
    async prepare() {
      if (simulation?.fields.size === governor.size) return;
      const next = await createSimulation(gpu, governor.size, scene);
      simulation?.destroy();
      [simulation, solved] = [next, false];
    },
    async draw() {
      const { fields, potential, summary, solve } = simulation!;
      if (!solved) {
        solved = true;
        const start = performance.now();
        const report = await solve(scene);
        const ms = performance.now() - start;
        showSolve(report, ms, fields.size, context.adapter!.software);
        // A new preset may have to compile, which says nothing of the adapter's speed.
        if (painting) governor.record(ms);
      }
      const encoder = device.createCommandEncoder();
      summary.encode(encoder);
      drawPicture(encoder, {
        fields,
        potential,
        range: summary.buffer,
        contours: contours.value,
        fieldLines: fieldLines.value,
      });
      device.queue.submit([encoder.finish()]);
      showRange(await summary.read());
    },
  });
  session = { gpu, frames };
  governor.adaptTo(gpu);
  onSceneChange();
});
