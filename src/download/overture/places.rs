//! Overture's places as a study's.

use std::sync::Arc;

use parquet::record::Row;

use super::row_groups::{shape_of, values_of};
use crate::base::wording::counted;
use crate::download::Region;
use crate::study::{Place, PlaceInfo, Study, Warning, WarningKind};

pub const COLUMNS: &[&str] = &[
    "id",
    "geometry",
    "names.primary",
    "brand.primary",
    "brand.wikidata",
    "addresses.freeform",
    "addresses.locality",
    "addresses.country",
    "basic_category",
    "taxonomy",
    "categories.primary",
    "confidence",
    "operating_status",
];

/// Each of a place's fields, and where Overture has it.
const FIELDS: [(&str, &str); 7] = [
    ("brand", "/brand/names/primary"),
    ("brand:wikidata", "/brand/wikidata"),
    ("address", "/addresses/0/freeform"),
    ("city", "/addresses/0/locality"),
    ("country", "/addresses/0/country"),
    ("taxonomy", "/taxonomy/primary"),
    (PlaceInfo::SECTOR, "/taxonomy/hierarchy/0"),
];

/// Below this, Overture's places are mostly junk and repeats. The figure is our choice.
const LEAST_CONFIDENCE: f64 = 0.5;

/// A row that lies in the region.
pub enum Listed {
    Open(Place),
    Closed,
    Doubtful,
}

impl Listed {
    pub fn of(row: &Row, region: &Region) -> Option<Self> {
        let position = shape_of(row)?
            .centre()
            .filter(|&position| region.contains(position))?;
        let values = values_of(row);
        let text = |path: &str| values.pointer(path)?.as_str().map(str::to_owned);
        if values["confidence"]
            .as_f64()
            .is_some_and(|confidence| confidence < LEAST_CONFIDENCE)
        {
            return Some(Self::Doubtful);
        }
        if matches!(
            values["operating_status"].as_str(),
            Some("permanently_closed" | "closed")
        ) {
            return Some(Self::Closed);
        }
        let category = [
            "/basic_category",
            "/taxonomy/primary",
            "/categories/primary",
        ]
        .into_iter()
        .find_map(text);
        let fields = FIELDS
            .iter()
            .filter_map(|&(name, path)| Some((name.into(), text(path)?)))
            .collect();
        let info = PlaceInfo {
            id: text("/id").unwrap_or_else(|| format!("{:.7},{:.7}", position.x, position.y)),
            name: text("/names/primary").unwrap_or_default(),
            category: category.unwrap_or_default(),
            fields,
            ..PlaceInfo::default()
        };
        Some(Self::Open(Place {
            position,
            info: Arc::new(info),
        }))
    }
}

pub fn add(study: &mut Study, rows: Vec<Listed>) {
    let [mut closed, mut doubtful] = [0, 0];
    for row in rows {
        match row {
            Listed::Open(place) => _ = study.data.places.add(place),
            Listed::Closed => closed += 1,
            Listed::Doubtful => doubtful += 1,
        }
    }
    let mut note = |message: String| {
        study.data.origin.notes.push(Warning::new(
            WarningKind::Read,
            format!("Overture: {message}"),
        ));
    };
    note(format!(
        "Read {}.",
        counted(study.data.places.len(), "place")
    ));
    if doubtful > 0 {
        note(format!(
            "Left out for a confidence under {LEAST_CONFIDENCE}: {}.",
            counted(doubtful, "place")
        ));
    }
    if closed > 0 {
        note(format!("Left out as closed: {}.", counted(closed, "place")));
    }
}
