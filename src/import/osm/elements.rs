//! OpenStreetMap's nodes, ways and relations, as every one of its encodings gives them.

use crate::import::Fault;
use crate::network::Position;

/// The three kinds of thing that OpenStreetMap has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    Node,
    Way,
    Relation,
}

/// One of them, with its tags.
#[derive(Debug)]
pub struct Element {
    /// Ids are unique only within one kind.
    pub kind: Kind,
    /// OpenStreetMap's own, by which other elements refer to it.
    pub id: i64,
    /// Keys with their values.
    pub tags: Vec<(String, String)>,
    /// A way's nodes, or a relation's ways.
    pub members: Vec<i64>,
    /// A node's position, or the centre that Overpass gives for the others.
    pub position: Option<Position>,
}

impl Element {
    pub fn new(kind: Kind, id: i64) -> Self {
        Self {
            kind,
            id,
            tags: Vec::new(),
            members: Vec::new(),
            position: None,
        }
    }

    pub fn tag(&self, key: &str) -> Option<&str> {
        self.tags
            .iter()
            .find(|(own, _)| own == key)
            .map(|(_, value)| value.as_str())
    }
}

/// All that a file holds, whatever its encoding.
#[derive(Debug, Default)]
pub struct Data {
    /// The id and position of each node. Looking one up needs them sorted by id.
    pub nodes: Vec<(i64, Position)>,
    /// The ways, the relations, and the nodes that have tags.
    pub elements: Vec<Element>,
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

impl Data {
    pub fn add(&mut self, element: Element) {
        if let (Kind::Node, Some(position)) = (element.kind, element.position) {
            self.nodes.push((element.id, position));
        }
        if element.kind != Kind::Node || !element.tags.is_empty() {
            self.elements.push(element);
        }
    }

    /// The node's index in [`Self::nodes`], if the file has it.
    pub fn node(&self, id: i64) -> Option<usize> {
        self.nodes.binary_search_by_key(&id, |node| node.0).ok()
    }

    pub fn way(&self, id: i64) -> Option<&Element> {
        self.elements
            .binary_search_by_key(&(Kind::Way, id), |element| (element.kind, element.id))
            .ok()
            .map(|index| &self.elements[index])
    }

    /// The positions of these nodes, skipping those that the file lacks.
    pub fn line(&self, nodes: &[i64]) -> Vec<Position> {
        nodes
            .iter()
            .filter_map(|&id| Some(self.nodes[self.node(id)?].1))
            .collect()
    }
}
