// Eight values along x, in registers.
alias Row = mat2x4f;

fn times(a: Row, b: Row) -> Row { return Row(a[0] * b[0], a[1] * b[1]); }

// Each value's neighbour before it, and after it.
fn westOf(a: Row, first: f32) -> Row { return Row(vec4f(first, a[0].xyz), vec4f(a[0].w, a[1].xyz)); }
fn eastOf(a: Row, last: f32) -> Row { return Row(vec4f(a[0].yzw, a[1].x), vec4f(a[1].yzw, last)); }
