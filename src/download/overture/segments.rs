//! Overture's segments as a study's roads.

use parquet::record::Row;

use super::row_groups::{shape_of, values_of};
use crate::base::wording::counted;
use crate::download::{DownloadError, Region};
use crate::import::{Dataset, Item, Purpose, RowShape, apply};
use crate::study::{Study, Warning, WarningKind};

pub const COLUMNS: &[&str] = &[
    "geometry",
    "subtype",
    "class",
    "subclass",
    "subclass_rules",
    "names.primary",
    "connectors.at",
    "access_restrictions",
    "road_flags",
    "speed_limits",
];

/// Over this many km², paths and driveways are left out. They are most of a county's lines.
const LARGE_KM2: f64 = 3000.0;

/// A row that lies in the region.
pub enum Segment {
    /// Its values are JSON, kept as text since a county's would not fit in memory otherwise.
    Kept(RowShape, String),
    TooSmall,
}

impl Segment {
    pub fn of(row: &Row, region: &Region) -> Option<Self> {
        let shape =
            shape_of(row).filter(|shape| shape.positions().any(|point| region.contains(point)))?;
        let values = values_of(row);
        let is = |column: &str, list: &[&str]| {
            values[column]
                .as_str()
                .is_some_and(|value| list.contains(&value))
        };
        // A ferry would take the map far past the region.
        let sails_away =
            is("subtype", &["water"]) && !shape.positions().all(|point| region.contains(point));
        if sails_away || is("subtype", &["rail"]) {
            return None;
        }
        let is_small = is(
            "class",
            &["footway", "steps", "path", "cycleway", "bridleway", "track"],
        ) || is("subclass", &["driveway", "parking_aisle"]);
        if is_small && region.km2() > LARGE_KM2 {
            return Some(Self::TooSmall);
        }
        Some(Self::Kept(shape, values.to_string()))
    }
}

pub fn study_of(segments: Vec<Segment>, region: &Region) -> Result<Study, DownloadError> {
    let small = segments
        .iter()
        .filter(|segment| matches!(segment, Segment::TooSmall))
        .count();
    if small == segments.len() {
        return Err(DownloadError::NoRoads(region.name.clone()));
    }
    let features = segments.into_iter().filter_map(|segment| match segment {
        Segment::Kept(shape, values) => {
            Some((shape, serde_json::from_str(&values).unwrap_or_default()))
        }
        Segment::TooSmall => None,
    });
    let dataset = Dataset::of_features("Overture", features)?;
    let mut study = apply(None, &[Item::new(dataset, Some(Purpose::Roads))])?;
    if small > 0 {
        let message = format!(
            "Left out of so large a map: {} of paths, tracks and driveways.",
            counted(small, "line")
        );
        study
            .data
            .origin
            .notes
            .push(Warning::new(WarningKind::Read, message));
    }
    Ok(study)
}
