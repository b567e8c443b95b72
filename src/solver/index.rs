//! The first stage: from the roads to a network with its index.

use crate::base::progress::Progress;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::gtree::IndexError;
use crate::engine::network::{Roads, Rules};
use crate::engine::search::Map;
use crate::engine::towns;
use crate::study::Study;

/// What the index depends on.
#[derive(PartialEq)]
pub struct IndexInputs {
    roads: Same<Roads>,
    rules: Rules,
}

impl IndexInputs {
    pub fn of(study: &Study) -> Self {
        Self {
            roads: Same::of(&study.data.roads),
            rules: study.question.rules,
        }
    }
}

impl StageInputs for IndexInputs {
    type Output = Map;
    type Error = IndexError;
    /// So that going back to another mode of travel takes no wait.
    const KEPT: usize = 4;

    fn work_out(&self, replaced: Replaced<Self>, progress: &Progress) -> Result<Map, IndexError> {
        // Its memory is needed for the new one.
        drop(replaced);
        if self.roads.space.is_globe() {
            // Naming a site will need them, and a thread is idle while the roads are joined.
            rayon::spawn(towns::unpack);
        }
        Map::new(&self.roads, &self.rules, progress)
    }
}
