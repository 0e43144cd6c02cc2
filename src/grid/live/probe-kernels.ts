import certifyShader from '../../../shaders/grid/live/certify.wgsl';
import judgeShader from '../../../shaders/grid/live/judge.wgsl';
import noiseShader from '../../../shaders/grid/live/noise.wgsl';
import { defineKernel } from '../../backend/kernel.js';

export const noiseKernel = defineKernel<'rowScale' | 'values'>({
  shader: noiseShader,
});

type JudgeParams = { opens: boolean; most: number; vanished: number; slowest: number };

export const judgeKernel = defineKernel<'facts' | 'progress' | 'peaks', JudgeParams>({
  shader: judgeShader,
});

export type CertifyParams = Record<'boxReach' | 'spacingExponent' | 'evenReach' | 'root', number>;

export const certifyKernel = defineKernel<'facts' | 'known', CertifyParams>({
  shader: certifyShader,
});
