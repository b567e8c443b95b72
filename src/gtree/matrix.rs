//! Min-plus algebra on rows of distances: the one inner loop of the index and of every search.

use multiversion::multiversion;

use crate::network::{FAR, Ticks};

/// Rows are padded to a multiple of this, so that the loops below have no remainder.
pub const LANES: usize = 8;

#[derive(Debug, Clone, Default)]
pub struct Matrix {
    /// The length of a row, padding included.
    pub stride: usize,
    cells: Vec<Ticks>,
}

impl Matrix {
    /// A matrix in which nothing reaches anything.
    pub fn new(rows: usize, columns: usize) -> Self {
        let stride = columns.next_multiple_of(LANES);
        Self { stride, cells: vec![FAR; rows * stride] }
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Ticks] {
        &self.cells[row * self.stride..][..self.stride]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [Ticks] {
        &mut self.cells[row * self.stride..][..self.stride]
    }

    /// `out[c] = min over i of distances[i] + self[rows[i]][c]`, and at most [`FAR`]. `out` may
    /// be shorter than a row, by a multiple of [`LANES`].
    pub fn min_plus(&self, rows: &[u32], distances: &[Ticks], out: &mut [Ticks]) {
        #[cfg(test)]
        if tests::portable() {
            return min_plus_lanes(&self.cells, self.stride, rows, distances, out);
        }
        min_plus_dispatched(&self.cells, self.stride, rows, distances, out);
    }

    /// Floyd–Warshall on a symmetric matrix, through the `pivots` only.
    pub fn close_through(&mut self, pivots: &[u32]) {
        close_through(&mut self.cells, self.stride, pivots);
    }
}

#[multiversion(targets("x86_64+avx2", "x86_64+sse4.1", "aarch64+neon"))]
fn min_plus_dispatched(cells: &[Ticks], stride: usize, rows: &[u32], distances: &[Ticks], out: &mut [Ticks]) {
    min_plus_lanes(cells, stride, rows, distances, out);
}

#[inline(always)]
fn min_plus_lanes(cells: &[Ticks], stride: usize, rows: &[u32], distances: &[Ticks], out: &mut [Ticks]) {
    let (wide, rest) = out.as_chunks_mut::<{ 4 * LANES }>();
    for (block, out) in wide.iter_mut().enumerate() {
        *out = min_plus_block(&cells[(block * 4 * LANES).min(cells.len())..], stride, rows, distances);
    }
    let done = wide.len() * 4 * LANES;
    for (block, out) in rest.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        *out = min_plus_block(&cells[(done + block * LANES).min(cells.len())..], stride, rows, distances);
    }
}

/// `N` columns at once, held in registers while the rows go by.
#[inline(always)]
fn min_plus_block<const N: usize>(
    cells: &[Ticks],
    stride: usize,
    rows: &[u32],
    distances: &[Ticks],
) -> [Ticks; N] {
    let mut least = [FAR; N];
    for (&row, &distance) in rows.iter().zip(distances) {
        let cells = &cells[row as usize * stride..][..N];
        for lane in 0..N {
            least[lane] = least[lane].min(cells[lane].wrapping_add(distance));
        }
    }
    least
}

#[multiversion(targets("x86_64+avx2", "x86_64+sse4.1", "aarch64+neon"))]
fn close_through(cells: &mut [Ticks], stride: usize, pivots: &[u32]) {
    let mut from_pivot = vec![0; stride];
    for &pivot in pivots {
        from_pivot.copy_from_slice(&cells[pivot as usize * stride..][..stride]);
        for (row, &to_pivot) in cells.chunks_exact_mut(stride).zip(&from_pivot) {
            if to_pivot < FAR {
                for (cell, &onward) in row.iter_mut().zip(&from_pivot) {
                    *cell = (*cell).min(to_pivot.wrapping_add(onward));
                }
            }
        }
    }
}

#[cfg(test)]
pub mod tests {
    /// Threads with this name use only the instructions that every processor has.
    pub const PORTABLE_THREAD: &str = "portable";

    thread_local!(static PORTABLE: bool = std::thread::current().name() == Some(PORTABLE_THREAD));

    pub fn portable() -> bool {
        PORTABLE.with(|portable| *portable)
    }
}
