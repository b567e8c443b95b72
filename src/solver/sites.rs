//! The search for the best site, and for the rest of the shortlist.

use std::convert::Infallible;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use super::limits::allowed::Allowed;
use super::score::field::Gathered;
use crate::base::progress::Progress;
use crate::base::quantity::Score;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::network::Ticks;
use crate::engine::search::{Algorithm, Heat, Request, Site, Trace};

/// A heat that tightens the search's bounds. It is held weakly, so that the next can be made in its place.
pub struct Guide(Weak<Heat>);

impl Guide {
    pub fn new(heat: Option<&Arc<Heat>>) -> Self {
        Self(heat.map(Arc::downgrade).unwrap_or_default())
    }
}

impl PartialEq for Guide {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

/// What the sites depend on.
#[derive(PartialEq)]
pub struct SiteInputs {
    /// The score.
    pub field: Same<Gathered>,
    /// Where a site may stand.
    pub allowed: Same<Allowed>,
    /// Which search runs.
    pub algorithm: Algorithm,
    /// How many sites to find.
    pub count: usize,
    /// The least road distance between two of them.
    pub spacing: Ticks,
    /// A heat that speeds the search up without changing what it finds.
    pub guide: Guide,
}

/// What a search gave.
pub struct Shortlist {
    /// The best first.
    pub sites: Vec<Site>,
    /// A score that no allowed point is below.
    pub floor: Option<Score>,
    /// What it looked at.
    pub trace: Arc<Trace>,
    /// How long it took, after the upward pass.
    pub time: Duration,
}

impl StageInputs for SiteInputs {
    type Output = Shortlist;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Shortlist, Infallible> {
        let started = Instant::now();
        let heat = self.guide.0.upgrade();
        let (sites, trace) = self.field.surface.search(Request {
            algorithm: self.algorithm,
            limits: &self.allowed.limits,
            count: self.count,
            spacing: self.spacing,
            heat: heat.as_deref(),
        });
        let time = started.elapsed();

        Ok(Shortlist {
            trace: Arc::new(trace),
            floor: sites.first().map(|&best| self.field.surface.floor(best)),
            sites,
            time,
        })
    }
}
