//! From the files that analysts have to a study.
//!
//! [`Dataset::read`] parses a file, [`Plan::guess`] says what it is for, and [`apply`] puts it into a study.

mod apply;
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
mod wide_homes;

use error::Fault;

pub use apply::{apply, reproject};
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
pub use table::typed_number;
