"""One MPI rank of `gridsolve solve --engine petsc`, run as `driver.py check` or `driver.py solve`.

The command puts this file into the scratch folder, beside the system. Rank 0 answers in lines of JSON on stdout.
run.ts writes job.json, and hears those answers.
"""

from __future__ import annotations

import json
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
from petsc4py import PETSc

FOLDER = Path(__file__).parent
WORLD = PETSc.COMM_WORLD
EPSILON = 2.0**-52
# What the first pass, and each later one, takes off its residual.
FIRST_PASS, LATER_PASS = 1e-12, 1e-4
# A correction this small beside the solution ends a solve that has no tolerance.
ACCURATE = 1e-11
# What assembling may have added to the sum of a row's terms, as a share of the diagonal one.
ROW_ROUNDING = 8 * EPSILON
# hypre's own defaults. PETSc's older ones need several times the memory in 3D.
BOOMERAMG = {"coarsen_type": "HMIS", "interp_type": "ext+i", "P_max": 4}


def tell(**message: Any) -> None:
    if WORLD.rank == 0:
        os.write(1, f"\ngridsolve: {json.dumps(message)}\n".encode())


def load(name: str, into: Any) -> Any:
    return into.load(PETSc.Viewer().createBinary(str(FOLDER / f"{name}.dat"), "r"))


def peak(v: PETSc.Vec) -> float:
    return v.norm(PETSc.NormType.INFINITY)


def norm(v: PETSc.Vec) -> float:
    """The 2-norm, whatever the units."""
    return peak(v) and peak(v) * (v / peak(v)).norm()


class NullSpace:
    """The constants on each singular region: one sparse column a region, where MatNullSpace takes a dense one."""

    def __init__(self, matrix: PETSc.Mat, count: int) -> None:
        labels = load("regions", matrix.createVecLeft()).array.copy()
        offsets = np.append(0, np.cumsum(labels != 0)).astype(PETSc.IntType)
        columns = (abs(labels[labels != 0]) - 1).astype(PETSc.IntType)
        self.basis = PETSc.Mat().createAIJ((matrix.getSizes()[0], count), csr=(offsets, columns, np.ones(len(columns))))
        self.volume = load("volume", matrix.createVecLeft())
        # Tying one point of a region to 0 changes the solution of a balanced system only by a constant, and
        # makes the matrix definite, which BoomerAMG needs on its coarse levels.
        diagonal = matrix.getDiagonal()
        diagonal.array[labels < 0] = np.where(diagonal.array == 0, 1, 2 * diagonal.array)[labels < 0]
        matrix.setDiagonal(diagonal)

    def density(self, amounts: PETSc.Vec) -> PETSc.Vec:
        """At each point, its region's sum over its region's volume; 0 outside the regions."""
        sums, volumes = self.basis.createVecRight(), self.basis.createVecRight()
        self.basis.multTranspose(amounts, sums)
        self.basis.multTranspose(self.volume, volumes)
        return self.basis * (sums / volumes)

    def balance(self, b: PETSc.Vec) -> PETSc.Vec:
        shift = self.density(b)
        b -= shift * self.volume
        return shift

    def shift(self, b: PETSc.Vec) -> float:
        """As `assemble` does: a second shift takes out the first one's rounding, and noise alone becomes 0."""
        shift = self.balance(b)
        self.balance(b)
        left = self.density(abs(b))
        b.array[(left.array <= 2 * EPSILON * abs(shift.array)) & (shift.array != 0)] = 0
        return max(shift.min()[1], shift.max()[1], key=abs)

    def centre(self, x: PETSc.Vec) -> None:
        x -= self.density(x * self.volume)


class Rows:
    """This rank's rows, for residuals in extended precision.

    Where their sums are given, a row is sum·xᵢ + Σ aᵢⱼ·(xⱼ − xᵢ), which the diagonal's rounding cannot spoil.
    """

    def __init__(self, matrix: PETSc.Mat, sums: PETSc.Vec | None) -> None:
        self.offsets, columns, self.values = matrix.getValuesCSR()
        first, end = matrix.getOwnershipRange()
        needed = np.union1d(np.arange(first, end), columns[(columns < first) | (columns >= end)]).astype(PETSc.IntType)
        self.columns = np.searchsorted(needed, columns).astype(PETSc.IntType)
        self.near = PETSc.Vec().createSeq(len(needed), comm=PETSc.COMM_SELF)
        wanted = PETSc.IS().createGeneral(needed, comm=PETSc.COMM_SELF)
        self.scatter = PETSc.Scatter().create(matrix.createVecRight(), wanted, self.near, None)
        self.sums = sums

    def residual(self, b: PETSc.Vec, x: PETSc.Vec) -> PETSc.Vec:
        self.scatter.scatter(x, self.near)
        r = b.copy()
        for first in range(0, len(self.offsets) - 1, 2**15):
            rows, offsets = slice(first, first + 2**15), self.offsets[first : first + 2**15 + 1]
            entries = slice(offsets[0], offsets[-1])
            own, others = x.array[rows].astype(np.longdouble), self.near.array[self.columns[entries]]
            terms = others.astype(np.longdouble) - (0 if self.sums is None else np.repeat(own, np.diff(offsets)))
            product = np.add.reduceat(self.values[entries] * terms, offsets[:-1] - offsets[0])
            r.array[rows] = b.array[rows] - product - (0 if self.sums is None else self.sums.array[rows] * own)
        return r


class Solver:
    """A Krylov method with a preconditioner, inside iterative refinement."""

    def __init__(self, matrix: PETSc.Mat, route: dict[str, Any]) -> None:
        self.ksp = PETSc.KSP().create()
        self.ksp.setOperators(matrix)
        self.ksp.setType(route["method"])
        self.ksp.setNormType(PETSc.KSP.NormType.UNPRECONDITIONED)
        self.ksp.setMonitor(lambda _, n, size: n and tell(residual=size * self.scale))
        self.ksp.pc.setType(route["preconditioner"])
        if "package" in route:
            self.ksp.pc.setFactorSolverType(route["package"])
        self.ksp.pc.setFromOptions()
        self.ksp.setUp()
        self.left, self.scale = route["maxIterations"], 1.0

    def correction(self, r: PETSc.Vec, rtol: float) -> PETSc.Vec:
        self.scale, d = peak(r), r.duplicate()
        self.ksp.setTolerances(rtol=rtol, atol=0, divtol=1e30, max_it=max(self.left, 1))
        self.ksp.solve(r / self.scale, d)
        self.left -= self.ksp.its
        return d * self.scale

    def refine(
        self, rows: Rows, null: NullSpace | None, b: PETSc.Vec, x: PETSc.Vec, target: float | None
    ) -> tuple[str, float, float]:
        """Improves x. Gives a status, the last correction beside x, and the true residual's norm."""
        step = before = np.inf
        for passes in range(100):
            r = rows.residual(b, x)
            if null:
                null.balance(r)
            size = norm(r)
            if passes == 0:
                tell(start=size, target=target)
            if size == 0:
                return "converged", EPSILON, size
            if step <= ACCURATE if target is None else size <= target:
                return "converged", step if target is None else np.inf, size
            if self.left <= 0:
                return "max-iterations", np.inf, size
            if step > before / 2 or step <= EPSILON:
                break
            rtol = LATER_PASS if passes else FIRST_PASS
            d = self.correction(r, rtol if target is None else max(FIRST_PASS, min(0.5, target / size)))
            if self.ksp.reason < 0 and self.ksp.reason != PETSc.KSP.ConvergedReason.DIVERGED_MAX_IT:
                return "breakdown", np.inf, size
            if not np.isfinite(d.norm(PETSc.NormType.N1)):
                return "diverged", np.inf, size
            x += d
            if null:
                null.centre(d)
                null.centre(x)
            # An unfinished correction measures nothing.
            before, step = step, peak(d) / max(peak(x), sys.float_info.min) if self.ksp.reason > 0 else np.inf
        return "precision-limit", step, size


def solve(job: dict[str, Any]) -> None:
    matrix = load("matrix", PETSc.Mat().create())
    b, guess = load("rhs", matrix.createVecLeft()), matrix.createVecLeft()
    rows = Rows(matrix, load("sums", b.duplicate()) if job["sums"] else None)
    null = NullSpace(matrix, job["regions"]) if job["regions"] else None
    given = b.copy()
    shift = null.shift(b) if null else None
    if job["initial"] and peak(b) > 0:
        load("initial", guess)
    if null:
        null.centre(guess)
    target = max(job.get("rtol", 0) * norm(b), job.get("atol", 0)) if "rtol" in job or "atol" in job else None

    for route in job["routes"]:
        x, solver = guess.copy(), Solver(matrix, route)
        status, error, size = solver.refine(rows, null, b, x, target)
        if status == "converged" or (status == "max-iterations" and job["counted"]):
            break
    if target is None and status in ("converged", "precision-limit"):
        if job["roundedEntries"] and peak(x) > 0:
            noise = abs(matrix.getDiagonal() * x) * ROW_ROUNDING
            error += peak(solver.correction(noise, LATER_PASS)) / peak(x)
        status = "converged" if error <= job["limit"] else "precision-limit"
    if not job["mayShift"] and norm(given - b) > (1e-6 * norm(given) if target is None else target):
        status, error, size = "precision-limit", np.inf, norm(given - b)

    viewer = PETSc.Viewer().createBinary(str(FOLDER / "solution.dat"), "w")
    x.view(viewer)
    viewer.destroy()
    estimate = max(error, 2 * EPSILON) if np.isfinite(error) else None
    method = {"method": route["method"], "preconditioner": solver.ksp.pc.getType()}
    tell(status=status, errorEstimate=estimate, last=size, shift=shift, **method)


def check() -> None:
    tell(
        ranks=WORLD.size,
        version=".".join(map(str, PETSc.Sys.getVersion())),
        indexBytes=np.dtype(PETSc.IntType).itemsize,
        scalar=np.dtype(PETSc.ScalarType).name,
        packages=[name for name in ("hypre", "mumps", "superlu_dist") if PETSc.Sys.hasExternalPackage(name)],
    )


if __name__ == "__main__":
    try:
        for key, value in BOOMERAMG.items():
            if not PETSc.Options().hasName(f"pc_hypre_boomeramg_{key}"):
                PETSc.Options().setValue(f"pc_hypre_boomeramg_{key}", value)
        check() if sys.argv[1] == "check" else solve(json.loads((FOLDER / "job.json").read_text()))
    except Exception as error:
        # An orderly exit would wait for the other ranks, which wait for this one.
        print(f"rank {WORLD.rank}: {type(error).__name__}: {error}", file=sys.stderr, flush=True)
        os._exit(1)
