//! A file, from its path to its content.

use std::path::{Path, PathBuf};

use super::source::{short_name, with_companions};
use super::{Content, Fault, ImportError, Layer, Source, error, formats};
use crate::progress::Progress;
use crate::study::Warning;

/// A file, parsed but not yet interpreted.
#[derive(Debug)]
pub struct Dataset {
    /// As the user gave it.
    pub file: String,
    /// What parsing found. A [`Plan`](super::Plan) says what to make of it.
    pub content: Content,
    /// The files on the disk that it was read from.
    pub paths: Vec<PathBuf>,
    /// What parsing has to tell the user.
    pub(super) notes: Vec<Warning>,
    /// It is OpenStreetMap data, or was made from some.
    pub(super) from_osm: bool,
}

impl Dataset {
    pub fn read(path: &Path, progress: &Progress) -> Result<Self, ImportError> {
        let source = Source::open(path).map_err(|fault| fault.in_file(path.display()))?;
        log::info!("reading {}", path.display());
        Ok(Self {
            paths: with_companions(path),
            ..Self::parse(source, progress)?
        })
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
            paths: Vec::new(),
            notes,
            from_osm,
        })
    }

    pub fn name(&self) -> &str {
        short_name(&self.file)
    }

    /// Its tables or GIS layers. A study, a graph and OpenStreetMap data have none.
    pub fn layers(&self) -> &[Layer] {
        match &self.content {
            Content::Layers(layers) => layers,
            _ => &[],
        }
    }
}
