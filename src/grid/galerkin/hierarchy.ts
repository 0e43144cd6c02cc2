import { unsupported } from '../../errors.js';
import type { Hierarchy, MultigridSettings } from '../../methods/multigrid/hierarchy.js';
import type { Discretisation } from '../../problem/discretisation.js';
import type { GeneralOperator } from '../general/operator.js';

export const createGalerkinHierarchy: (
  operator: GeneralOperator,
  problem: Discretisation,
  settings: MultigridSettings,
) => Hierarchy | Promise<Hierarchy> = () => {
  throw unsupported('Multigrid takes only plain Dirichlet boxes yet.');
};
