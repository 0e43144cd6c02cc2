// The scalars of CG, which never leave the device.
struct Scalars { alpha: Real, beta: Real, rho: Real, curvature: Real }
