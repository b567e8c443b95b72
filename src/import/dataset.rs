//! A file, from its path to its content.

use super::source::Reading;
use std::path::{Path, PathBuf};

use super::source::{short_name, with_companions};
use super::table::TextEncoding;
use super::{Content, Fault, ImportError, Layer, SourceFile, error, formats};
use crate::base::progress::Progress;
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
