//! What a file turns out to hold.

use std::sync::Arc;

use super::Layer;
use crate::engine::network::Roads;
use crate::study::{Address, Backdrop, Place, Study};

/// The result of parsing a file of any format.
#[derive(Debug)]
pub enum Content {
    Study(Box<Study>),
    /// Vertices and edges, in the file's own coordinates.
    Graph(Roads),
    Osm {
        roads: Arc<Roads>,
        places: Vec<Place>,
        backdrop: Arc<Backdrop>,
        addresses: Arc<Vec<Address>>,
    },
    /// Tables, sheets or GIS layers. There is at least one.
    Layers(Vec<Layer>),
}
