//! The way that the pin goes while a masked store's influence rises.

use crate::answer::{TaggedPlace, Threshold};
use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::Weight;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::network::Position;
use crate::engine::search::{Algorithm, Field, Limits, Map, Request, Term};

/// The influence is tried at this many even steps. The pin jumps, so more would add few stops.
const STEPS: u8 = 32;

/// Where the pin is from some influence of the masked store on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TrailStop {
    pub influence: Weight,
    pub position: Position,
}

/// What the trail depends on.
#[derive(PartialEq)]
pub struct TrailInputs {
    pub map: Same<Map>,
    /// The rivals at +1 and the own stores at −1.
    pub stores: Vec<TaggedPlace>,
    pub masked: Threshold,
}

impl StageInputs for TrailInputs {
    type Output = Vec<TrailStop>;
    type Error = Cancelled;

    fn work_out(
        &self,
        _: Replaced<Self>,
        progress: &Progress,
    ) -> Result<Vec<TrailStop>, Cancelled> {
        let mut trail: Vec<TrailStop> = Vec::new();
        for step in 0..=STEPS {
            progress.check()?;
            let influence = Weight(self.masked.landing().0 * f64::from(step) / f64::from(STEPS));
            let term = |store: &TaggedPlace| {
                if store.key == self.masked.key {
                    Term::new(store.snap.spot, influence)
                } else {
                    store.term()
                }
            };
            let terms: Vec<Term> = self.stores.iter().map(term).collect();
            let (sites, _) = Field::new(&self.map, &terms)
                .search(Request::best(Algorithm::Aep, &Limits::default()));
            let Some(site) = sites.first() else { break };
            let position = self.map.network.position(site.spot);
            if trail.last().is_none_or(|last| last.position != position) {
                trail.push(TrailStop {
                    influence,
                    position,
                });
            }
        }
        Ok(trail)
    }
}
