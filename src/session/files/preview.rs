//! The roads of a file that is being opened, shown while they are indexed.

use std::sync::{Arc, OnceLock};

use crate::draw::Ground;
use crate::engine::network::{Bounds, Roads, Space};

/// A smaller map is indexed before a preview could be looked at.
const LEAST_POINTS: usize = if cfg!(test) { 1 } else { 50_000 };

/// The bare roads.
pub struct Preview {
    /// What their positions mean.
    pub space: Space,
    /// The box around them.
    pub bounds: Bounds,
    /// Ready to draw.
    pub ground: Arc<Ground>,
    /// Whose they are.
    pub credits: String,
}

/// Filled by the job that opens the roads, and read by the window.
pub type PreviewSlot = Arc<OnceLock<Preview>>;

impl Preview {
    pub fn of(roads: &Roads, credits: &[String]) -> Option<Self> {
        (roads.points.len() >= LEAST_POINTS).then(|| {
            let bounds = roads.space.bounds_of(roads.points.iter().copied());
            Self {
                space: roads.space,
                bounds,
                ground: Arc::new(Ground::sketch(roads, bounds)),
                credits: credits.join(" · "),
            }
        })
    }
}
