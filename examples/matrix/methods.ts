// The methods on offer, and which of them suit a matrix.
import type { SparseOptions } from 'gridsolve';
import type { Facts } from './inspect.js';

export const METHODS: Record<string, SparseOptions> = {
  Auto: {},
  Direct: { method: 'direct' },
  CG: { method: 'cg', preconditioner: 'none' },
  'CG + Jacobi': { method: 'cg', preconditioner: 'jacobi' },
  'CG + IC': { method: 'cg', preconditioner: 'ic' },
  'CG + SPAI': { method: 'cg', preconditioner: 'spai' },
  'CG + AMG': { method: 'cg', preconditioner: 'amg' },
  MINRES: { method: 'minres', preconditioner: 'none' },
  'MINRES + SPAI': { method: 'minres', preconditioner: 'spai' },
  GMRES: { method: 'gmres', preconditioner: 'none' },
  'GMRES + ILU': { method: 'gmres', preconditioner: 'ilu' },
  'GMRES + SPAI': { method: 'gmres', preconditioner: 'spai' },
  'GMRES + AMG': { method: 'gmres', preconditioner: 'amg' },
  BiCG: { method: 'bicg', preconditioner: 'none' },
  BiCGSTAB: { method: 'bicgstab', preconditioner: 'none' },
  LSQR: { method: 'lsqr' },
  'Gauss-Seidel': { method: 'gauss-seidel' },
  Jacobi: { method: 'jacobi' },
};

const DIVIDE_BY_DIAGONAL = ['jacobi', 'gauss-seidel', 'ic', 'ilu', 'amg'];

/** Why a method does not suit the matrix, if that can be seen without running it. */
export function obstacleTo(name: string, facts: Facts): string | undefined {
  const { method = 'auto', preconditioner = 'none' } = METHODS[name];
  if (method === 'auto' || method === 'lsqr') return undefined;
  if (!facts.square) return 'Only LSQR takes a matrix that is not square. It finds the least-squares solution.';
  if ((method === 'cg' || method === 'minres') && !facts.symmetric)
    return 'CG and MINRES need a symmetric matrix, and this one is not.';
  if (method === 'cg' && !facts.mayBeDefinite) return 'CG needs a definite matrix, and this one is not.';
  if (facts.zerosOnDiagonal > 0 && [method, preconditioner].some((part) => DIVIDE_BY_DIAGONAL.includes(part)))
    return 'Jacobi, Gauss-Seidel, ILU and AMG divide by the diagonal, which has a zero here.';
  return undefined;
}

/** A field worth watching. It may name methods that `obstacleTo` rules out. */
export function suggestedMethods({ square, symmetric, mayBeDefinite }: Facts): string[] {
  if (!square) return ['Auto', 'LSQR'];
  if (!symmetric) return ['Auto', 'Direct', 'GMRES', 'GMRES + ILU', 'GMRES + SPAI', 'GMRES + AMG', 'BiCGSTAB'];
  if (!mayBeDefinite) return ['Auto', 'Direct', 'MINRES', 'MINRES + SPAI', 'GMRES'];
  return ['Auto', 'Direct', 'CG', 'CG + IC', 'CG + SPAI', 'CG + AMG'];
}
