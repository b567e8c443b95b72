//! From the files that analysts have to a study.
//!
//! [`Dataset::read`] parses a file, [`Plan::guess`] says what it is for, and [`apply`] puts it into a study.

mod addresses;
mod apply;
mod areas;
mod columns;
mod content;
mod counts;
mod crs;
mod customers;
mod dataset;
mod error;
mod formats;
mod geometry;
mod homes;
mod item;
mod junctions;
mod layer;
pub mod limits;
mod lines;
mod locating;
mod matrix;
mod osm;
mod places;
mod plan;
mod positions;
mod road_kinds;
mod schemes;
mod source;
mod table;
#[cfg(test)]
pub mod tests;
mod updating;
mod wide_homes;

use error::Fault;

pub use apply::{apply, reproject};
pub use columns::Meaning;
pub use content::Content;
pub use crs::{Crs, CrsChoice};
pub use customers::join_customers;
pub use dataset::Dataset;
pub use error::ImportError;
pub use item::{Item, read_shapes_as_homes};
pub use layer::Layer;
pub use lines::ground_in;
pub use osm::road_and_place_selectors;
pub use osm::speed::SpeedUnit;
pub use plan::{Plan, Purpose};
pub use schemes::{RoadChoices, class_lengths, own_class_column};
pub use source::{Source, is_companion, with_companions};
pub use table::{TextEncoding, coordinate_pair, typed_number};
