//! Which edges meet at each vertex, as compressed sparse rows.

/// For each vertex, its `(edge, other end)` pairs, in one flat array.
#[derive(Clone, Debug, Default)]
pub struct Adjacency {
    starts: Vec<u32>,
    arcs: Vec<(u32, u32)>,
}

impl Adjacency {
    pub fn new(vertices: usize, edges: impl Iterator<Item = [u32; 2]> + Clone) -> Self {
        // Counts go two places up. After the running sum, `starts[v + 1]` is where v's arcs begin,
        // and filling them in moves it on to where those of v + 1 begin. So no second array is
        // needed.
        let mut starts = vec![0; vertices + 2];
        for ends in edges.clone() {
            for end in ends {
                starts[end as usize + 2] += 1;
            }
        }
        for index in 2..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut arcs = vec![(0, 0); starts[vertices + 1] as usize];
        for (edge, [a, b]) in edges.enumerate() {
            for (from, to) in [(a, b), (b, a)] {
                let next = &mut starts[from as usize + 1];
                arcs[*next as usize] = (edge as u32, to);
                *next += 1;
            }
        }
        Self { starts, arcs }
    }

    #[inline]
    pub fn of(&self, vertex: usize) -> &[(u32, u32)] {
        &self.arcs[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }
}
