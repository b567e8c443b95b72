//! OpenStreetMap's nodes, ways and relations, as every one of its encodings gives them.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::engine::network::Position;
use crate::import::Fault;

/// The three kinds of thing that OpenStreetMap has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum ElementKind {
    Node,
    Way,
    Relation,
}

/// One of them, with its tags.
#[derive(Debug)]
pub struct OsmElement {
    /// Ids are unique only within one kind.
    pub kind: ElementKind,
    /// OpenStreetMap's own, by which other elements refer to it.
    pub id: i64,
    /// Keys with their values.
    pub tags: Vec<(String, String)>,
    /// A way's nodes, or a relation's ways.
    pub members: Vec<i64>,
    /// A node's position, or the centre that Overpass gives for the others.
    pub position: Option<Position>,
    /// In a file with history, the highest is the newest. It is 0 where the file gives none.
    pub version: u32,
    /// This version ends the element.
    pub is_deleted: bool,
}

impl OsmElement {
    pub fn new(kind: ElementKind, id: i64) -> Self {
        Self {
            kind,
            id,
            tags: Vec::new(),
            members: Vec::new(),
            position: None,
            version: 0,
            is_deleted: false,
        }
    }

    pub fn tag(&self, key: &str) -> Option<&str> {
        self.tags
            .iter()
            .find(|(own, _)| own == key)
            .map(|(_, value)| value.as_str())
    }
}

/// Where one version of a node is.
#[derive(Debug, Clone, Copy)]
pub struct NodePosition {
    pub id: i64,
    pub position: Position,
    version: u32,
    is_deleted: bool,
}

impl NodePosition {
    /// As a way gives it.
    pub fn new(id: i64, position: Position) -> Self {
        Self {
            id,
            position,
            version: 0,
            is_deleted: false,
        }
    }
}

/// All that a file holds, whatever its encoding.
#[derive(Debug, Default)]
pub struct OsmData {
    /// The id and position of each node. Looking one up needs them sorted by id.
    pub nodes: Vec<NodePosition>,
    /// The ways, the relations, and the nodes that have tags.
    pub elements: Vec<OsmElement>,
}

/// Overpass reports a time-out or a lack of memory inside an otherwise normal reply.
pub fn check_remark(remark: &str) -> Result<(), Fault> {
    if remark.to_lowercase().contains("error") {
        Err(Fault::new(format!(
            "Overpass did not finish this reply: {remark}"
        )))
    } else {
        Ok(())
    }
}

impl OsmData {
    pub fn add(&mut self, element: OsmElement) {
        let OsmElement {
            id,
            version,
            is_deleted,
            ..
        } = element;
        if element.kind == ElementKind::Node && (is_deleted || element.position.is_some()) {
            self.nodes.push(NodePosition {
                id,
                position: element.position.unwrap_or_default(),
                version,
                is_deleted,
            });
        }
        if element.kind != ElementKind::Node || !element.tags.is_empty() {
            self.elements.push(element);
        }
    }

    /// Sorts by id, and keeps the newest version of each element unless that is a deletion.
    pub fn settle(&mut self) {
        self.nodes
            .par_sort_by_key(|node| (node.id, Reverse(node.version)));
        self.nodes.dedup_by_key(|node| node.id);
        let mut elements = std::mem::take(&mut self.elements);
        // Overpass may give an element twice, once without its tags. The tagged one sorts first,
        // and so is kept.
        elements.par_sort_by_key(|element| {
            (
                element.kind,
                element.id,
                Reverse(element.version),
                element.tags.is_empty(),
            )
        });
        elements.dedup_by_key(|element| (element.kind, element.id));
        // A node's newest version may have no tags, and then is no element.
        let is_outdated = |element: &OsmElement| {
            element.kind == ElementKind::Node
                && self
                    .node(element.id)
                    .is_some_and(|node| self.nodes[node].version > element.version)
        };
        elements.retain(|element| !element.is_deleted && !is_outdated(element));
        self.elements = elements;
        // Deleted nodes go last, since `is_outdated` needs their versions.
        self.nodes.retain(|node| !node.is_deleted);
    }

    /// The node's index in [`Self::nodes`], if the file has it.
    pub fn node(&self, id: i64) -> Option<usize> {
        self.nodes.binary_search_by_key(&id, |node| node.id).ok()
    }

    pub fn way(&self, id: i64) -> Option<&OsmElement> {
        self.elements
            .binary_search_by_key(&(ElementKind::Way, id), |element| {
                (element.kind, element.id)
            })
            .ok()
            .map(|index| &self.elements[index])
    }

    /// The positions of these nodes, skipping those that the file lacks.
    pub fn line(&self, nodes: &[i64]) -> Vec<Position> {
        nodes
            .iter()
            .filter_map(|&id| Some(self.nodes[self.node(id)?].position))
            .collect()
    }
}
