//! How closely two figures go together.

/// Pearson's r, or `None` where either figure has no spread.
pub fn pearson(points: &[[f64; 2]]) -> Option<f64> {
    let mean =
        |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64;
    let [mean_x, mean_y] = [mean(0), mean(1)];
    let sum = |term: fn(f64, f64) -> f64| {
        points
            .iter()
            .map(|[x, y]| term(x - mean_x, y - mean_y))
            .sum::<f64>()
    };
    let r = sum(|x, y| x * y) / (sum(|x, _| x * x) * sum(|_, y| y * y)).sqrt();
    r.is_finite().then_some(r)
}

/// Among so many unrelated pairs, r is smaller than this 19 times in 20.
pub fn by_chance(pairs: usize) -> f64 {
    1.96 / (pairs as f64 - 1.0).sqrt()
}
