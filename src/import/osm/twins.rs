//! A shop that is mapped twice: as a point, and as the building round it.

use geo::Intersects;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ElementKind, OsmData, OsmElement};
use crate::base::ids::name_key;

/// Its trade, with each name that it goes by.
fn identities(element: &OsmElement) -> impl Iterator<Item = (&str, String)> {
    let trade = element.tag("shop").or(element.tag("amenity"));
    ["brand", "name"]
        .into_iter()
        .filter_map(move |key| Some((trade?, name_key(element.tag(key)?))))
}

impl OsmData {
    /// The ids of the ways that hold a point of the same trade and name.
    pub(super) fn buildings_round_their_own_shop(&self) -> FxHashSet<i64> {
        let mut points: FxHashMap<_, Vec<geo::Point>> = FxHashMap::default();
        for node in self
            .elements
            .iter()
            .filter(|element| element.kind == ElementKind::Node)
        {
            for identity in identities(node) {
                points
                    .entry(identity)
                    .or_default()
                    .extend(node.position.map(|at| geo::Point::new(at.x, at.y)));
            }
        }
        let holds_its_twin = |way: &&OsmElement| {
            identities(way)
                .filter_map(|identity| points.get(&identity))
                .any(|alike| {
                    let outline = geo::Polygon::new(
                        self.line(&way.members)
                            .iter()
                            .map(|at| (at.x, at.y))
                            .collect(),
                        Vec::new(),
                    );
                    alike.iter().any(|point| outline.intersects(point))
                })
        };
        let ways = self
            .elements
            .iter()
            .filter(|element| element.kind == ElementKind::Way);
        ways.filter(holds_its_twin).map(|way| way.id).collect()
    }
}
