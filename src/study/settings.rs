//! The question that the analyst is asking of the map.

use serde::{Deserialize, Serialize};

use crate::customers::Clustering;
use crate::network::{ClassSet, Position, Rules};
use crate::search::{Algorithm, Outline};

pub const MOST_SITES: usize = 1000;

/// A site of the shortlist or one of the analyst's candidates, by its position in that list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SiteRef {
    Shortlist(usize),
    Candidate(usize),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub rules: Rules,
    pub algorithm: Algorithm,
    pub clustering: Clustering,
    /// How many sites the shortlist has.
    pub top: usize,
    /// The least road distance between them. `None` is a twentieth of the map's width.
    pub spacing: Option<f64>,
    pub reach: Option<f64>,
    /// The classes of road that may hold a site.
    pub classes: ClassSet,
    /// The site that "Why here" explains, and the one it is compared with.
    pub focus: SiteRef,
    pub versus: Option<SiteRef>,
    pub routes: bool,
    pub how_sure: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            rules: Rules::default(),
            algorithm: Algorithm::default(),
            clustering: Clustering::default(),
            top: 1,
            spacing: None,
            reach: None,
            classes: ClassSet::ALL,
            focus: SiteRef::Shortlist(0),
            versus: None,
            routes: false,
            how_sure: false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum AreaRole {
    Within,
    Avoid,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Area {
    pub name: String,
    pub role: AreaRole,
    pub outlines: Vec<Outline>,
    pub cost: Option<f64>,
}

/// A lot that the analyst could take.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub name: String,
    pub position: Position,
    pub cost: Option<f64>,
}

/// The part of the map in the window.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub centre: Position,
    /// Screen points per unit of the drawing plane.
    pub scale: f64,
}
