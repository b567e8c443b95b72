//! The addresses that a map knows, and the places whose address it does not.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::places::PlaceInfo;
use crate::engine::network::Position;
use crate::study::question::tags::Tag;

/// One front door of the map.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Address {
    /// The house's number.
    pub number: String,
    /// Its street, or where houses are numbered by village, that.
    pub street: String,
    /// Its town and its postcode, as far as they are known.
    pub town: String,
    /// Where it is.
    pub position: Position,
}

/// A row of a list that waits for the analyst to click where it is.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Unplaced {
    /// As the list has it.
    pub address: String,
    /// What the place will be.
    pub info: Arc<PlaceInfo>,
    /// How the list tags it.
    pub tag: Tag,
}
