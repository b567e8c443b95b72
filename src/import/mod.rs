//! From the files that analysts have to a study.
//!
//! [`Dataset::read`] parses a file, [`Plan::guess`] says what it is for, and [`apply`] puts it into a study.

mod apply;
mod crs;
mod customers;
mod error;
mod formats;
mod layer;
pub mod limits;
mod lines;
mod osm;
mod places;
mod plan;
mod positions;
mod source;
mod table;
#[cfg(test)]
pub mod tests;

use std::path::Path;
use std::sync::Arc;

pub use apply::{Item, apply, reproject};
pub use crs::{Crs, CrsChoice};
pub use customers::join_customers;
pub use error::ImportError;
pub use layer::Layer;
pub use osm::road_and_place_selectors;
pub use plan::{Plan, Purpose};
pub use source::{Source, is_companion};
pub use table::typed_number;

use crate::network::Roads;
use crate::progress::Progress;
use crate::study::{Backdrop, Place, Study, Warning};
use error::Fault;

/// A file, parsed but not yet interpreted.
#[derive(Debug)]
pub struct Dataset {
    /// As the user gave it.
    pub file: String,
    pub content: Content,
    notes: Vec<Warning>,
    /// It is OpenStreetMap data, or was made from some.
    from_osm: bool,
}

#[derive(Debug)]
pub enum Content {
    Study(Box<Study>),
    /// Vertices and edges, in the file's own coordinates.
    Graph(Roads),
    Osm {
        roads: Arc<Roads>,
        places: Vec<Place>,
        backdrop: Arc<Backdrop>,
    },
    /// Tables, sheets or GIS layers. There is at least one.
    Layers(Vec<Layer>),
}

impl Dataset {
    pub fn read(path: &Path, progress: &Progress) -> Result<Self, ImportError> {
        let source = Source::open(path).map_err(|fault| fault.in_file(path.display()))?;
        Self::parse(source, progress)
    }

    pub fn parse(source: Source, progress: &Progress) -> Result<Self, ImportError> {
        let file = source.shown.clone();
        let mut notes = Vec::new();
        let parsed = progress
            .begin(format!("Reading {}", short_name(&file)), 0)
            .map_err(Fault::from);
        let content = parsed
            .and_then(|()| error::guarded(|| formats::parse(source, &mut notes, progress)))
            .map_err(|fault| fault.in_file(&file))?;
        let from_osm = match &content {
            Content::Osm { .. } => true,
            Content::Layers(layers) => layers.iter().any(|layer| {
                layer
                    .table
                    .column(&["osmid", "osm_id", "highway", "@id"])
                    .is_some()
            }),
            Content::Study(_) | Content::Graph(_) => false,
        };
        Ok(Self {
            file,
            content,
            notes,
            from_osm,
        })
    }

    pub fn name(&self) -> &str {
        short_name(&self.file)
    }

    pub fn layers(&self) -> &[Layer] {
        match &self.content {
            Content::Layers(layers) => layers,
            _ => &[],
        }
    }
}

fn short_name(file: &str) -> &str {
    file.rsplit(['/', '\\']).next().unwrap_or(file)
}
