//! Where a study's data came from.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::base::disk::Inputs;
use crate::study::Warning;

pub const OSM_CREDIT: &str = "© OpenStreetMap contributors";
pub const OSM_COPYRIGHT_URL: &str = "https://www.openstreetmap.org/copyright";

/// The data's source and credits, and what reading it turned up.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Origin {
    /// In a few words, for the window and every export.
    pub source: String,
    /// What every picture and table of the data must carry.
    pub credits: Vec<String>,
    /// The roads and places were generated.
    pub synthetic: bool,
    /// The lesser streets are there only for the shops on them, and are no whole network.
    pub has_streets_for_shops: bool,
    /// The coordinate system that the roads were reprojected from.
    pub crs: Option<String>,
    /// Rows of places with no usable position.
    pub skipped_places: usize,
    /// For each list of places that was opened, the stretches of keys that its rows got.
    pub lists: Vec<Vec<Range<u32>>>,
    /// What the imports read, repaired and left out.
    pub notes: Vec<Warning>,
    /// The files that were read in this run of the program.
    #[serde(skip)]
    pub inputs: Inputs,
}

impl Origin {
    /// How the source of each demo begins.
    pub const BUILT_IN: &str = "Built-in";

    /// The source in the window's words. Scripts are given it as it was released.
    pub fn shown(&self) -> String {
        self.source.replace("stand-in", "synthetic county")
    }

    /// The source for an audience, to whom a file's name says nothing.
    pub fn in_words(&self) -> &str {
        let is_a_file = self
            .source
            .rsplit_once('.')
            .is_some_and(|(_, end)| end.starts_with(char::is_alphabetic) && !end.contains(' '));
        if self.synthetic {
            "A synthetic map"
        } else if !is_a_file {
            &self.source
        } else if self
            .credits
            .iter()
            .any(|credit| credit.contains("OpenStreetMap"))
        {
            "Roads from OpenStreetMap"
        } else {
            "Roads and stores from our own files"
        }
    }

    /// Whether the data came with the program.
    pub fn is_built_in(&self) -> bool {
        self.source.starts_with(Self::BUILT_IN)
    }

    pub fn credit(&mut self, credit: &str) {
        if !self.credits.iter().any(|known| known == credit) {
            self.credits.push(credit.to_owned());
        }
    }
}
