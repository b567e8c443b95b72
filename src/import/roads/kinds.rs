//! What every reader of roads shares.

use rustc_hash::FxHashMap;

use crate::base::wording::counted;
use crate::engine::network::{RoadKind, Roads};
use crate::study::{Warning, WarningKind};

/// Numbers the distinct kinds of road as they are met.
#[derive(Default)]
pub struct KindTable(FxHashMap<RoadKind, u32>);

impl KindTable {
    /// The kind's position in [`Roads::kinds`], to which it is added if it is new.
    pub fn number(&mut self, kind: RoadKind, roads: &mut Roads) -> u32 {
        *self.0.entry(kind).or_insert_with_key(|kind| {
            roads.kinds.push(kind.clone());
            roads.kinds.len() as u32 - 1
        })
    }
}

pub fn not_roads_note(count: usize) -> Option<Warning> {
    (count > 0).then(|| {
        Warning::new(
            WarningKind::RoadsLeftOut,
            format!(
                "Left out as no road, as an area or as not built: {}.",
                counted(count, "line")
            ),
        )
    })
}
