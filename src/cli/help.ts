export const HELP = `Solves a Poisson problem, a plate or a sparse system, on a GPU where Node can reach one.

Usage
  gridsolve solve problem.json [flags]   a problem on a grid or a mesh, or a plate
  gridsolve solve A.mtx [flags]          A x = b, in Matrix Market format, plain or gzipped

Files
  --rhs FILE             b, as .mtx, .npy or .csv (default: the b for which x is all ones)
  -o, --out FILE         the solution, as .npy, .vti (grid), .vtu (mesh), .csv, .png or .mtx; may repeat
  --json                 print the report, or the error, as JSON

Solving: these overrule the file's "options"
  --backend NAME         auto (default), webgpu, cpu; a GPU needs "npm install webgpu"
  --precision NAME       f32 (default), df64, or f64, which runs on the CPU
  --method NAME          auto (default), cg, jacobi, gauss-seidel, sor, ssor
                         on a grid also multigrid, fft, buneman
                         for a mesh or a matrix also direct, bicg, bicgstab, gmres, minres, lsqr
  --preconditioner NAME  none, jacobi, ssor, chebyshev, amg
                         on a grid also multigrid, fft; otherwise also ic, mic, ilu, spai
  --ordering NAME        for direct: auto (default), natural, rcm, minimum-degree, nested-dissection
  --omega NUMBER         the relaxation weight
  --rtol NUMBER          stop at this relative residual (default: go on to the precision's limit)
  --tolerance NUMBER     the same as --rtol
  --atol NUMBER          stop at this residual
  --max-iterations N     stop after this many iterations
  --verify               measure the error against an f64 solve on the CPU

On a cluster
  --engine NAME          gridsolve (default), or petsc: PETSc with BoomerAMG under MPI
  --ranks N              the number of processes (default 1)
  --launcher COMMAND     what starts them, such as mpirun or srun
  --python PROGRAM       a Python that has petsc4py
  --scratch FOLDER       a folder that all ranks share

  -h, --help             show this text
  -v, --version          show the version

A problem file
  { "format": "gridsolve-problem", "version": 1, "kind": "poisson",
    "grid": { "size": [257, 257] }, "coefficient": { "file": "k.npy" }, "rhs": "sin(pi * x) * y" }

The package has the manual in docs/command.md, and samples in examples/problems.
The exit code is 0 if the solve converged, 1 if it did not, and 2 for bad input.
`;
