//! A slide that has something of its own to tell, in place of the answer's usual title and side column.

use std::sync::Arc;

use crate::answer::Threshold;
use crate::draw::Look;
use crate::engine::network::Bounds;

/// The window and the exports both tell it from this.
#[derive(Debug, Clone, PartialEq)]
pub struct Story {
    pub title: String,
    pub subtitle: String,
    /// From the top down.
    pub blocks: Vec<Block>,
    /// The name of the run of slides that this is in, each one's name, and which of them this is.
    pub contents: (&'static str, Vec<&'static str>, usize),
    /// How its map is drawn.
    pub look: Look,
    /// What its map has to show.
    pub bounds: Bounds,
    /// The own stores' thresholds, for the chart, the report and the sheets.
    pub thresholds: Arc<Vec<Threshold>>,
}

/// One part of what a slide tells.
#[derive(Debug, Clone, PartialEq)]
pub enum Block {
    /// What the slide is about, for the back row.
    Lead(String),
    Finding(String),
    /// A line under its topic.
    Topic(&'static str, String),
    /// Large figures, each with what it is.
    Figures(Vec<(String, String)>),
    /// The best site's name and figures.
    BestSite,
    /// The sites' names.
    Sites,
    ThresholdChart,
}
