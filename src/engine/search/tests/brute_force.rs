//! A solver that shares nothing with the searches: Floyd–Warshall, then a close grid on every edge.
//! With whole lengths and offsets, every kink lies on a half.

/// An edge's number, and an offset along it.
pub type Point = (usize, f64);

pub struct BruteForce {
    pub edges: Vec<(usize, usize, f64)>,
    between: Vec<Vec<f64>>,
    /// For each edge, whether it goes only from its first end.
    one_way: Vec<bool>,
    /// The same as `between`, with those obeyed.
    onward: Vec<Vec<f64>>,
}

/// The distances between all vertices.
pub fn floyd_warshall(
    vertices: usize,
    edges: &[(usize, usize, f64)],
    one_way: &[bool],
) -> Vec<Vec<f64>> {
    let mut between = vec![vec![f64::INFINITY; vertices]; vertices];
    for (vertex, row) in between.iter_mut().enumerate() {
        row[vertex] = 0.0;
    }
    for (index, &(a, b, length)) in edges.iter().enumerate() {
        between[a][b] = between[a][b].min(length);
        if one_way.get(index) != Some(&true) {
            between[b][a] = between[b][a].min(length);
        }
    }
    for via in 0..vertices {
        for a in 0..vertices {
            for b in 0..vertices {
                between[a][b] = between[a][b].min(between[a][via] + between[via][b]);
            }
        }
    }
    between
}

impl BruteForce {
    pub fn new(vertices: usize, edges: &[(usize, usize, f64)]) -> Self {
        Self::directed(vertices, edges, &[])
    }

    pub fn directed(vertices: usize, edges: &[(usize, usize, f64)], one_way: &[bool]) -> Self {
        Self {
            edges: edges.to_vec(),
            between: floyd_warshall(vertices, edges, &[]),
            one_way: one_way.to_vec(),
            onward: floyd_warshall(vertices, edges, one_way),
        }
    }

    /// With every road two-way.
    pub fn distance(&self, from: Point, to: Point) -> f64 {
        self.route(from, to, false)
    }

    /// With one-way streets obeyed.
    pub fn trip(&self, from: Point, to: Point) -> f64 {
        self.route(from, to, true)
    }

    fn route(&self, from: Point, to: Point, obeys: bool) -> f64 {
        let along = |edge: usize, from: f64, to: f64| {
            let is_barred = obeys && to < from && self.one_way.get(edge) == Some(&true);
            if is_barred {
                f64::INFINITY
            } else {
                (to - from).abs()
            }
        };
        let ends = |edge: usize| {
            [
                (self.edges[edge].0, 0.0),
                (self.edges[edge].1, self.edges[edge].2),
            ]
        };
        let between = if obeys { &self.onward } else { &self.between };
        let mut least = if from.0 == to.0 {
            along(from.0, from.1, to.1)
        } else {
            f64::INFINITY
        };
        for (a, exit) in ends(from.0) {
            for (b, entry) in ends(to.0) {
                least = least
                    .min(along(from.0, from.1, exit) + between[a][b] + along(to.0, entry, to.1));
            }
        }
        least
    }

    pub fn score(&self, places: &[(Point, f64)], reach: Option<f64>, at: Point) -> f64 {
        let term = |&(place, influence): &(Point, f64)| {
            influence
                * self
                    .route(place, at, influence > 0.0)
                    .min(reach.unwrap_or(f64::INFINITY))
        };
        places.iter().map(term).sum()
    }

    pub fn halves(&self) -> impl Iterator<Item = Point> {
        let along = |(edge, &(_, _, length)): (usize, &(usize, usize, f64))| {
            (0..=(length * 2.0) as u32).map(move |step| (edge, f64::from(step) / 2.0))
        };
        self.edges.iter().enumerate().flat_map(along)
    }
}
