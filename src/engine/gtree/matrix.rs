//! Min-plus algebra on rows of distances: the one inner loop of the index and of every search.
//!
//! If every route from a place to a target passes one of some borders, its distance is the least,
//! over those borders, of the distance to the border plus the distance onward. That is one
//! min-plus product, and a distance in a G-tree is a chain of them (Zhong et al., TKDE 2015). No
//! operand exceeds [`FAR`], so the wrapping additions never wrap. The padded layout is this
//! project's own.

use super::vectorised;
use crate::engine::network::{FAR, Ticks};

/// Rows are padded to a multiple of this, so that the loops below have no remainder.
pub const LANES: usize = 8;

/// How many sources go through a matrix together.
const BATCH: usize = 4;

/// The least distance in a padded row, or [`FAR`] in an empty one.
#[inline(always)]
pub fn least_of(row: &[Ticks]) -> Ticks {
    let blocks = row.as_chunks::<LANES>().0.iter();
    blocks
        .map(|block| block.iter().copied().fold(FAR, Ticks::min))
        .fold(FAR, Ticks::min)
}

/// Runs `work` [`vectorised`], on rows that are `stride` long. Most nodes have few borders, and for
/// those it is compiled with the stride as a constant.
#[inline(always)]
pub fn vectorised_for_rows(stride: usize, work: impl FnOnce(usize)) {
    vectorised(
        #[inline(always)]
        || match stride {
            LANES => work(LANES),
            _ if stride == 2 * LANES => work(2 * LANES),
            _ => work(stride),
        },
    );
}

/// Lowers `least` by the routes that take `distance` to a border and then `cells` from it.
#[inline(always)]
fn lower<const N: usize>(least: &mut [Ticks; N], cells: &[Ticks], distance: Ticks) {
    for lane in 0..N {
        least[lane] = least[lane].min(cells[lane].wrapping_add(distance));
    }
}

/// Distances, row by row. [`FAR`] stands for no route.
#[derive(Debug, Clone, Default)]
pub struct Matrix {
    /// The length of a row, padding included.
    pub stride: usize,
    cells: Vec<Ticks>,
}

impl Matrix {
    /// How many distances it holds, padding included.
    #[cfg(feature = "bench")]
    pub fn size(&self) -> usize {
        self.cells.len()
    }

    /// A matrix in which nothing reaches anything.
    pub fn new(rows: usize, columns: usize) -> Self {
        let stride = columns.next_multiple_of(LANES);
        Self {
            stride,
            cells: vec![FAR; rows * stride],
        }
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Ticks] {
        &self.cells[row * self.stride..][..self.stride]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [Ticks] {
        &mut self.cells[row * self.stride..][..self.stride]
    }

    /// The cells at `rows` and `columns`. The padding repeats the first column, so that it changes
    /// neither a row's least value nor which rows are equal.
    pub fn part(&self, rows: &[u32], columns: &[u32]) -> Self {
        let mut part = Self::new(rows.len(), columns.len());
        for (index, &from) in rows.iter().enumerate() {
            let padded = columns.iter().chain(columns.first().into_iter().cycle());
            for (cell, &to) in part.row_mut(index).iter_mut().zip(padded) {
                *cell = self.row(from as usize)[to as usize];
            }
        }
        part
    }

    /// `out[c] = min over i of distances[i] + self[i][c]`, and at most [`FAR`]. `out` may be shorter
    /// than a row, by a multiple of [`LANES`].
    pub fn min_plus(&self, distances: &[Ticks], out: &mut [Ticks]) {
        vectorised(
            #[inline(always)]
            || self.min_plus_inline(distances, out),
        );
    }

    /// [`Self::min_plus`], for a caller that is [`vectorised`] already. Read `out` in a later loop:
    /// if the same one does, the compiler may split the lanes, which halves the speed.
    #[inline(always)]
    pub fn min_plus_inline(&self, distances: &[Ticks], out: &mut [Ticks]) {
        let (wide, rest) = out.as_chunks_mut::<{ 4 * LANES }>();
        for (block, out) in wide.iter_mut().enumerate() {
            *out = self.min_plus_block(block * 4 * LANES, distances);
        }
        // What is left is one, two or three blocks, and each width gets code of its own.
        let done = wide.len() * 4 * LANES;
        if let Ok(out) = <&mut [Ticks; 3 * LANES]>::try_from(&mut *rest) {
            *out = self.min_plus_block(done, distances);
        } else if let Ok(out) = <&mut [Ticks; 2 * LANES]>::try_from(&mut *rest) {
            *out = self.min_plus_block(done, distances);
        } else if let Ok(out) = <&mut [Ticks; LANES]>::try_from(rest) {
            *out = self.min_plus_block(done, distances);
        }
    }

    /// [`Self::min_plus`] of each row of `sources`, which are `stride` long, into whole rows of `out`.
    ///
    /// A narrow matrix gives one source too little work for each turn of the loop, so several go
    /// through it together.
    pub fn min_plus_each(&self, sources: &[Ticks], stride: usize, out: &mut [Ticks]) {
        let rows = self.cells.len() / self.stride;
        let out = &mut out[..sources.len() / stride * self.stride];
        vectorised(
            #[inline(always)]
            || {
                let mut batches = sources.chunks_exact(BATCH * stride);
                let mut outs = out.chunks_exact_mut(BATCH * self.stride);
                for (batch, out) in (&mut batches).zip(&mut outs) {
                    let source = |index: usize| &batch[index * stride..][..rows];
                    let batch = [source(0), source(1), source(2), source(3)];
                    let mut first = 0;
                    while first + 2 * LANES <= self.stride {
                        self.min_plus_tile::<{ 2 * LANES }>(first, batch, out);
                        first += 2 * LANES;
                    }
                    if first < self.stride {
                        self.min_plus_tile::<LANES>(first, batch, out);
                    }
                }
                let rest = batches.remainder().chunks_exact(stride);
                for (source, out) in rest.zip(outs.into_remainder().chunks_exact_mut(self.stride)) {
                    self.min_plus_inline(source, out);
                }
            },
        );
    }

    /// `N` columns for a batch of sources. The compiler does not vectorise a loop over the batch,
    /// so it is written out.
    #[inline(always)]
    fn min_plus_tile<const N: usize>(
        &self,
        first: usize,
        [a, b, c, d]: [&[Ticks]; BATCH],
        out: &mut [Ticks],
    ) {
        let mut least = [[FAR; N]; BATCH];
        let mut start = first;
        for row in 0..a.len() {
            let cells = &self.cells[start..start + N];
            lower(&mut least[0], cells, a[row]);
            lower(&mut least[1], cells, b[row]);
            lower(&mut least[2], cells, c[row]);
            lower(&mut least[3], cells, d[row]);
            start += self.stride;
        }
        for (source, least) in least.iter().enumerate() {
            out[source * self.stride + first..][..N].copy_from_slice(least);
        }
    }

    /// `N` columns at once, held in registers while the rows go by.
    #[inline(always)]
    fn min_plus_block<const N: usize>(&self, first: usize, distances: &[Ticks]) -> [Ticks; N] {
        let mut least = [FAR; N];
        let mut start = first;
        let Some(last_start) = self.cells.len().checked_sub(N) else {
            return least;
        };
        for &distance in distances {
            // `distances` may be padded beyond the matrix's last row.
            if start > last_start {
                break;
            }
            lower(&mut least, &self.cells[start..start + N], distance);
            start += self.stride;
        }
        least
    }

    /// Floyd–Warshall on a square matrix, through the `pivots` only.
    pub fn close_through(&mut self, pivots: &[u32]) {
        let mut from_pivot = vec![0; self.stride];
        for &pivot in pivots {
            // Copied, since the loop below borrows every row to change it, this one included.
            from_pivot.copy_from_slice(self.row(pivot as usize));
            vectorised(
                #[inline(always)]
                || {
                    for row in self.cells.chunks_exact_mut(self.stride) {
                        let to_pivot = row[pivot as usize];
                        if to_pivot == FAR {
                            continue;
                        }
                        for (cell, &onward) in row.iter_mut().zip(&from_pivot) {
                            *cell = (*cell).min(to_pivot.wrapping_add(onward));
                        }
                    }
                },
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_gives_what_each_source_does_alone() {
        let scattered = |index: usize| match index * 7919 % 101 {
            0..10 => FAR,
            distance => distance as Ticks,
        };
        for (rows, columns) in [(1, 1), (5, 8), (9, 16), (20, 23), (3, 40)] {
            let mut matrix = Matrix::new(rows, columns);
            matrix.cells = (0..matrix.cells.len()).map(scattered).collect();
            let stride = rows.next_multiple_of(LANES);
            for count in 0..=2 * BATCH + 1 {
                let sources: Vec<Ticks> = (7..7 + count * stride).map(scattered).collect();
                // One row more than is needed, which must be left alone.
                let mut together = vec![0; (count + 1) * matrix.stride];
                let mut alone = together.clone();
                matrix.min_plus_each(&sources, stride, &mut together);
                for (source, out) in sources.chunks(stride).zip(alone.chunks_mut(matrix.stride)) {
                    matrix.min_plus(source, out);
                }
                assert_eq!(together, alone, "{count} through {rows} by {columns}");
            }
        }
    }
}
