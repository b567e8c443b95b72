//! A grid's cells, summed in squares.

use rustc_hash::FxHashMap;

/// The cells of one square.
pub struct Block {
    /// Its row and its column among the squares.
    square: [u32; 2],
    /// The sum of each band.
    pub bands: Box<[f64]>,
    /// The sums of the values times their columns, and times their rows.
    pub moments: [f64; 2],
}

/// The squares that have any people.
pub struct Blocks {
    /// In cells.
    side: u32,
    bands: usize,
    all: Vec<Block>,
    by_square: FxHashMap<[u32; 2], usize>,
    /// The one that the last cell was in, as the next mostly is.
    latest: usize,
}

impl Blocks {
    pub fn new(side: u32, bands: usize) -> Self {
        Self {
            side,
            bands,
            all: Vec::new(),
            by_square: FxHashMap::default(),
            latest: 0,
        }
    }

    pub fn add(&mut self, [row, column]: [u32; 2], band: usize, people: f64) {
        let is_in = |block: &Block| {
            let [top, left] = block.square.map(|index| index * self.side);
            row.wrapping_sub(top) < self.side && column.wrapping_sub(left) < self.side
        };
        if !self.all.get(self.latest).is_some_and(is_in) {
            self.go_to([row / self.side, column / self.side]);
        }
        let block = &mut self.all[self.latest];
        block.bands[band] += people;
        block.moments[0] += people * f64::from(column);
        block.moments[1] += people * f64::from(row);
    }

    fn go_to(&mut self, square: [u32; 2]) {
        self.latest = *self.by_square.entry(square).or_insert_with(|| {
            self.all.push(Block {
                square,
                bands: vec![0.0; self.bands].into(),
                moments: [0.0; 2],
            });
            self.all.len() - 1
        });
    }

    pub fn row_by_row(mut self) -> Vec<Block> {
        self.all.sort_unstable_by_key(|block| block.square);
        self.all
    }
}
