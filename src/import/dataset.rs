//! A file, from its path to its content.

use super::source::Reading;
use std::path::{Path, PathBuf};

use super::RowShape;
use super::source::{short_name, with_companions};
use super::table::TextEncoding;
use super::{Content, Fault, ImportError, Layer, SourceFile, error, formats};
use crate::base::progress::Progress;
use crate::engine::network::Extent;
use crate::study::Warning;

/// A file, parsed but not yet interpreted.
#[derive(Debug)]
pub struct Dataset {
    /// As the user gave it.
    pub file: String,
    /// What parsing found. A [`Plan`](super::ImportPlan) says what to make of it.
    pub content: Content,
    /// The files on the disk that it was read from.
    pub paths: Vec<PathBuf>,
    /// The encoding that the user has chosen for it.
    pub encoding: Option<TextEncoding>,
    /// What parsing has to tell the user.
    pub(super) notes: Vec<Warning>,
    /// It is OpenStreetMap data, or was made from some.
    pub(super) from_osm: bool,
}

impl Dataset {
    pub fn read(path: &Path, progress: &Progress) -> Result<Self, ImportError> {
        Self::read_as(path, Reading::default(), progress)
    }

    /// If the guessed encoding garbles a column that the user has `named`, it takes one in which that column is there.
    pub fn read_with_columns(
        path: &Path,
        reading: Reading,
        named: &[&str],
        progress: &Progress,
    ) -> Result<Self, ImportError> {
        let found = |dataset: &Self| {
            named
                .iter()
                .filter(|name| {
                    dataset
                        .layers()
                        .iter()
                        .any(|layer| layer.table.column(&[name]).is_some())
                })
                .count()
        };
        let guessed = Self::read_as(path, reading, progress)?;
        if reading.encoding.is_some()
            || guessed.encoding_note().is_none()
            || found(&guessed) == named.len()
        {
            return Ok(guessed);
        }
        for (name, _) in TextEncoding::USUAL {
            if let Ok(mut other) = Self::read_as(
                path,
                Reading {
                    encoding: name.parse().ok(),
                    ..reading
                },
                progress,
            ) && found(&other) > found(&guessed)
            {
                other.notes.push(Warning::new(
                    crate::study::WarningKind::GuessedEncoding,
                    format!(
                        "Its text was read as {name}, in which it has the columns that were named."
                    ),
                ));
                return Ok(other);
            }
        }
        Ok(guessed)
    }

    pub fn read_as(
        path: &Path,
        reading: Reading,
        progress: &Progress,
    ) -> Result<Self, ImportError> {
        let mut source = SourceFile::open(path).map_err(|fault| fault.in_file(path.display()))?;
        source.reading = reading;
        log::info!("reading {}", path.display());
        Ok(Self {
            paths: with_companions(path),
            ..Self::parse(source, progress)?
        })
    }

    pub fn parse(source: SourceFile, progress: &Progress) -> Result<Self, ImportError> {
        let file = source.shown.clone();
        let encoding = source.reading.encoding;
        let mut notes = Vec::new();
        let parsed = progress
            .begin(format!("Reading {}", short_name(&file)), 0)
            .map_err(Fault::from);
        let content = parsed
            .and_then(|()| error::guarded(|| formats::parse(source, &mut notes, progress)))
            .map_err(|fault| fault.in_file(&file))?;
        // A layer made from OpenStreetMap keeps these columns, as Overture's roads keep theirs, and needs its credit too.
        let from_osm = match &content {
            Content::Osm { .. } => true,
            Content::Layers(layers) => layers.iter().any(|layer| {
                layer
                    .table
                    .column(&["osmid", "osm_id", "highway", "@id"])
                    .is_some()
                    || super::roads::schemes::Overture::of(&layer.table).is_some()
            }),
            Content::Study(_) | Content::Graph(_) => false,
        };
        Ok(Self {
            file,
            content,
            paths: Vec::new(),
            notes,
            from_osm,
            encoding,
        })
    }

    /// One layer of OpenStreetMap's making, from shapes in degrees that each have an object of values.
    pub fn of_features(
        name: &str,
        features: impl Iterator<Item = (RowShape, serde_json::Value)>,
    ) -> Result<Self, ImportError> {
        let mut layer = Layer {
            name: name.to_owned(),
            crs: Some(super::Crs::degrees().definition),
            ..Layer::default()
        };
        for (number, (shape, values)) in (1..).zip(features) {
            layer.table.begin_row(number);
            for (column, value) in values.as_object().into_iter().flatten() {
                formats::properties::set(&mut layer.table, column, value)
                    .map_err(|fault| fault.in_file(name))?;
            }
            layer.shapes.push(shape);
        }
        Ok(Self {
            file: name.to_owned(),
            content: Content::Layers(vec![layer]),
            paths: Vec::new(),
            encoding: None,
            notes: Vec::new(),
            from_osm: true,
        })
    }

    /// If `layer` is a grid whose cells were merged, only its part in the box, where they need not be.
    pub(super) fn clipped(&self, layer: &Layer, extent: Extent) -> Option<Self> {
        let mut notes = vec![Warning::new(
            crate::study::WarningKind::Read,
            "Of so large a grid, only the part round the map was read.",
        )];
        let grid = layer.merged_grid.as_ref()?;
        let part = error::guarded(|| {
            formats::geotiff::read(
                grid,
                &layer.name,
                Some(extent),
                &mut notes,
                &Progress::default(),
            )
        });
        let part = part.ok().filter(Layer::has_shapes)?;
        Some(Self {
            file: self.file.clone(),
            content: Content::Layers(vec![part]),
            paths: self.paths.clone(),
            encoding: None,
            notes,
            from_osm: false,
        })
    }

    /// Whether its encoding is open to doubt.
    pub fn has_doubtful_text(&self) -> bool {
        self.encoding.is_some() || self.encoding_note().is_some()
    }

    /// What was guessed of its encoding, or did not fit.
    pub fn encoding_note(&self) -> Option<&str> {
        let note = self
            .notes
            .iter()
            .find(|note| note.kind == crate::study::WarningKind::GuessedEncoding)?;
        Some(&note.message)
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
