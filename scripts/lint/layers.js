// @ts-check
// The layers of src/, lowest first, as docs/architecture.md draws them. shaders/ has the same folders.
export const LAYERS = [
  ['base'],
  ['backend'],
  ['vectors', 'dense'],
  ['stopping'],
  ['methods'],
  ['matrix', 'fft', 'discretisation', 'triangulation'],
  ['amg'],
  ['direct', 'numerics'],
  ['solver'],
  ['sparse', 'grid', 'files'],
  ['plate', 'mesh', 'tuning'],
  ['assembly', 'eigen', 'stepping', 'nonlinear'],
  ['index.ts'],
  ['cli'],
];

/** −1 for a folder that is in no layer. @param {string} folder */
export const layerOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

/** A folder may use itself and the layers below, but not its neighbours. @param {string} from @param {string} to */
export const mayUse = (from, to) => from === to || (layerOf(to) >= 0 && layerOf(to) < layerOf(from));
