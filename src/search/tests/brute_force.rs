//! A solver that shares nothing with the searches: Floyd–Warshall, then a close grid on every edge.
//! With whole lengths and offsets, every kink lies on a half.

/// An edge's number, and an offset along it.
pub type Point = (usize, f64);

pub struct BruteForce {
    pub edges: Vec<(usize, usize, f64)>,
    between: Vec<Vec<f64>>,
}

impl BruteForce {
    pub fn new(vertices: usize, edges: &[(usize, usize, f64)]) -> Self {
        let mut between = vec![vec![f64::INFINITY; vertices]; vertices];
        (0..vertices).for_each(|vertex| between[vertex][vertex] = 0.0);
        for &(a, b, length) in edges {
            between[a][b] = between[a][b].min(length);
            between[b][a] = between[a][b];
        }
        for via in 0..vertices {
            for a in 0..vertices {
                for b in 0..vertices {
                    between[a][b] = between[a][b].min(between[a][via] + between[via][b]);
                }
            }
        }
        Self {
            edges: edges.to_vec(),
            between,
        }
    }

    pub fn distance(&self, from: Point, to: Point) -> f64 {
        let exits = |(edge, offset): Point| {
            [
                (self.edges[edge].0, offset),
                (self.edges[edge].1, self.edges[edge].2 - offset),
            ]
        };
        let mut least = if from.0 == to.0 {
            (from.1 - to.1).abs()
        } else {
            f64::INFINITY
        };
        for (a, to_a) in exits(from) {
            for (b, to_b) in exits(to) {
                least = least.min(to_a + self.between[a][b] + to_b);
            }
        }
        least
    }

    pub fn score(&self, places: &[(Point, f64)], reach: Option<f64>, at: Point) -> f64 {
        places
            .iter()
            .map(|&(place, influence)| {
                influence * self.distance(place, at).min(reach.unwrap_or(f64::INFINITY))
            })
            .sum()
    }

    pub fn halves(&self) -> impl Iterator<Item = Point> {
        let along = |(edge, &(_, _, length)): (usize, &(usize, usize, f64))| {
            (0..=(length * 2.0) as u32).map(move |step| (edge, f64::from(step) / 2.0))
        };
        self.edges.iter().enumerate().flat_map(along)
    }
}
