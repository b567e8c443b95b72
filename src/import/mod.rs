//! From the files that analysts have to a study.
//!
//! [`Dataset::read`] parses a file, [`ImportPlan::guess`] says what it is for, and [`apply`] puts it into a study.

mod apply;
mod areas;
mod columns;

mod crs;
mod customers;
mod dataset;
mod error;
mod formats;
mod geometry;
mod guess;
mod item;
mod layer;
pub mod limits;
mod osm;
mod people;
mod places;
mod plan;
mod positions;
mod repeats;
mod report;
mod roads;
mod source;
mod table;
#[cfg(test)]
pub mod tests;

use error::Fault;

pub use apply::{apply, reproject};
pub use columns::Meaning;

pub use crs::{Crs, CrsChoice};
pub use customers::check_ins::join_customers;
pub use dataset::Dataset;
pub use error::ImportError;
pub use formats::parquet::json as parquet_value;
pub use formats::xml::texts as xml_texts;
pub use item::{Item, read_shapes_as_homes};
pub use layer::{Content, Layer, RowShape};
pub use osm::road_and_place_selectors;
pub use osm::speed::SpeedUnit;
pub use plan::{ImportPlan, Purpose};
pub use report::doubts;
pub use roads::lines::ground_in;
pub use roads::schemes::{RoadChoices, class_lengths, own_class_column};
pub use source::{Reading, SourceFile, is_companion, with_companions};
pub use table::{TextEncoding, coordinate_pair, typed_number};
