//! What an input may be at most. Each is well above real use, and is checked before the work begins.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Fault;
use crate::base::wording::grouped;

pub const FILE_BYTES: u64 = 2_000_000_000;
/// Elements or brackets inside one another.
pub const NESTING: usize = 64;
pub const ROAD_POINTS: usize = 30_000_000;
pub const PLACES: usize = 2_000_000;
pub const HOMES: usize = 5_000_000;
pub const GRID_CELLS: usize = 2_000_000_000;
pub const COLUMNS: usize = 20_000;
pub const SHEETS: usize = 1000;

/// What a compressed file may unpack to. Real maps and tables shrink less than 200 times.
pub fn unpacked_bytes(packed: usize) -> u64 {
    (packed as u64 * 200).clamp(64_000_000, FILE_BYTES)
}

/// The memory that a file's cells and tags may take. A format that stores a text once and refers
/// to it many times can hold gigabytes in a few bytes, however little it unpacks to.
pub(super) struct Room {
    most: usize,
    taken: AtomicUsize,
}

impl Room {
    pub fn for_file(bytes: usize) -> Self {
        Self {
            // The upper end is what a table can hold.
            most: bytes.saturating_mul(200).clamp(256_000_000, 4_000_000_000),
            taken: AtomicUsize::new(0),
        }
    }

    /// Whether so many more bytes would fit.
    pub fn check(&self, bytes: usize) -> Result<(), Fault> {
        let all = self.taken.load(Relaxed).saturating_add(bytes);
        check(all, self.most, "bytes once its repeats are written out")
    }

    pub fn take(&self, bytes: usize) -> Result<(), Fault> {
        self.taken.fetch_add(bytes, Relaxed);
        self.check(0)
    }
}

pub(super) fn check(count: usize, limit: usize, things: &str) -> Result<(), Fault> {
    if count > limit {
        Err(Fault::new(format!(
            "it has more than {} {things}, which is the limit",
            grouped(limit)
        )))
    } else {
        Ok(())
    }
}
