//! 3 × 3 matrices in `f64`, as rows.

use crate::scalar::each;

pub(super) type Matrix = [[f64; 3]; 3];

const fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

const fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [
        a[1] * b[2] - a[2] * b[1],
        a[2] * b[0] - a[0] * b[2],
        a[0] * b[1] - a[1] * b[0],
    ]
}

pub(super) const fn transposed([[a, b, c], [d, e, f], [g, h, i]]: Matrix) -> Matrix {
    [[a, d, g], [b, e, h], [c, f, i]]
}

pub(super) const fn times_vector([a, b, c]: Matrix, vector: [f64; 3]) -> [f64; 3] {
    [dot(a, vector), dot(b, vector), dot(c, vector)]
}

pub(super) const fn product(mut left: Matrix, right: Matrix) -> Matrix {
    each!(row in 0..3 => { left[row] = times_vector(transposed(right), left[row]) });
    left
}

pub(super) const fn diagonal([a, b, c]: [f64; 3]) -> Matrix {
    [[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]]
}

pub(super) const fn determinant([a, b, c]: Matrix) -> f64 {
    dot(a, cross(b, c))
}

pub(super) const fn inverse(matrix @ [a, b, c]: Matrix) -> Matrix {
    let adjugate = transposed([cross(b, c), cross(c, a), cross(a, b)]);
    product(adjugate, diagonal([1.0 / determinant(matrix); 3]))
}
