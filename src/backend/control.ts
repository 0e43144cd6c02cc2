// The host's view of shaders/backend/gpu/control.wgsl: the first words of a lane's state, which every kernel may read.
import text from '../../shaders/backend/gpu/control.wgsl?text';
import { offsetsOf } from './gpu/reflect.js';

export const CONTROL = offsetsOf<'halted' | 'normScale'>(text);
