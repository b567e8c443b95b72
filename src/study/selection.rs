//! What is merely being looked at. It is saved with a study, but is no step to undo and no work to lose.

use serde::{Deserialize, Serialize};

use super::CandidateId;
use crate::engine::network::Position;

/// A site of the shortlist, or one of the analyst's candidates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SiteRef {
    /// By its place in the shortlist, from 0.
    Shortlist(usize),
    Candidate(CandidateId),
}

impl SiteRef {
    pub const BEST: Self = Self::Shortlist(0);
}

/// The part of the map in the window.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Viewport {
    /// What is in the middle.
    pub centre: Position,
    /// Screen points per unit of the drawing plane.
    pub scale: f64,
}

/// Which sites are explained, and from where the map is seen.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Selection {
    /// The site that "Why here" explains.
    pub focus: SiteRef,
    /// The site that it is compared with.
    pub versus: Option<SiteRef>,
    /// Whether the routes to the site in focus are drawn.
    pub routes: bool,
    /// Whether the layer of people is hidden.
    pub hides_people: bool,
    /// The column of the people file that shades that layer, by its place among [`Homes::columns`](crate::engine::market::Homes::columns).
    pub shading: Option<usize>,
    /// Whether benches, car parks and the like are on the map even if they are not tagged.
    pub shows_fixtures: bool,
    /// Whether the map marks the own stores that the fair test found, and those that it missed.
    pub shows_fair_test: bool,
    /// Whether the roads are coloured by the own store that serves them, even with no plan.
    pub shows_territories: bool,
    /// The scenario that is set beside the current one.
    pub compared: Option<usize>,
    /// Where the map was when the study was saved.
    pub viewport: Option<Viewport>,
}

impl Default for Selection {
    fn default() -> Self {
        Self {
            focus: SiteRef::BEST,
            versus: None,
            routes: false,
            hides_people: false,
            shading: None,
            shows_fixtures: false,
            shows_fair_test: false,
            shows_territories: false,
            compared: None,
            viewport: None,
        }
    }
}
