//! Polygons that a site must lie in, or outside.

use serde::{Deserialize, Serialize};

use crate::engine::search::Outline;

/// Whether an area is to be searched in or avoided.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum AreaRole {
    Within,
    Avoid,
}

/// A zone, drawn or imported.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Area {
    /// What lists and warnings call it.
    pub name: String,
    /// What it means for a site.
    pub role: AreaRole,
    /// Its polygons.
    pub outlines: Vec<Outline>,
    /// The rent in it. Its best point is then rated beside the candidates.
    pub cost: Option<f64>,
}
