// What GMRES knows of one basis vector: the rotation of its column, its entry of the rotated right-hand side, and how
// much of it has been added to x.
struct Entry { cos: Real, sin: Real, rhs: Real, applied: Real }
