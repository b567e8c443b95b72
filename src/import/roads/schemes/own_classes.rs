//! The classes of a layer whose scheme is not known, for the user to say which are no roads.

use std::collections::BTreeMap;

use super::{Overture, osm_columns, tiger};
use crate::engine::network::Position;
use crate::import::Layer;
use crate::import::table::RawTable;

const NAMES: [&str; 19] = [
    "roadclass",
    "rdclass",
    "streetclass",
    "stclass",
    "segclass",
    "funcclass",
    "funclass",
    "functionalclass",
    "fclass",
    "class",
    "classification",
    "roadtype",
    "rdtype",
    "segtype",
    "featuretype",
    "sttype",
    "streettype",
    "type",
    "category",
];
/// A column with more values than this holds something else.
const MOST_CLASSES: usize = 60;

/// The column that seems to class the lines, if no scheme that we know does.
pub fn own_class_column(table: &RawTable) -> Option<usize> {
    let is_known = osm_columns::highway_column(table).is_some()
        || tiger::column(table).is_some()
        || Overture::of(table).is_some();
    if is_known {
        return None;
    }
    let has_classes = |&column: &usize| (2..=MOST_CLASSES).contains(&table.values_of(column).len());
    NAMES
        .iter()
        .filter_map(|name| table.column(&[name]))
        .find(has_classes)
}

/// Each value of the column with the length of its lines, the longest first. `ground` measures a straight piece.
pub fn class_lengths(
    layer: &Layer,
    column: usize,
    ground: impl Fn(Position, Position) -> f64,
) -> Vec<(String, f64)> {
    let mut lengths = BTreeMap::<&str, f64>::new();
    for (row, class) in layer
        .table
        .cells_of(column)
        .enumerate()
        .filter(|(_, class)| !class.is_empty())
    {
        let pieces = layer
            .shapes
            .get(row)
            .into_iter()
            .flat_map(|shape| &shape.lines)
            .flat_map(|line| line.windows(2));
        *lengths.entry(class).or_default() +=
            pieces.map(|pair| ground(pair[0], pair[1])).sum::<f64>();
    }
    let mut lengths: Vec<(String, f64)> = lengths
        .into_iter()
        .map(|(class, length)| (class.to_owned(), length))
        .collect();
    lengths.sort_by(|a, b| b.1.total_cmp(&a.1));
    lengths
}
