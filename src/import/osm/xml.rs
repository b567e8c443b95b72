//! OpenStreetMap XML, from the API, an editor or Overpass.

use super::{ElementKind, NodePosition, OsmData, OsmElement, check_remark};
use crate::base::progress::Progress;
use crate::engine::network::Position;
use crate::import::Fault;
use crate::import::formats::xml::{self, XmlEvent};

pub fn read(text: &str, progress: &Progress) -> Result<OsmData, Fault> {
    let mut data = OsmData::default();
    let mut open = None::<OsmElement>;
    let position =
        |tag: &xml::StartTag| Ok::<_, Fault>(Position::new(tag.number("lon")?, tag.number("lat")?));
    xml::walk(text, |step| {
        match (step, &mut open) {
            (XmlEvent::Text(_), _) => {}
            (XmlEvent::Close("remark", remark), _) => check_remark(remark)?,
            (XmlEvent::Close("node" | "way" | "relation", _), _) => {
                if let Some(element) = open.take() {
                    data.add(element);
                }
            }
            (XmlEvent::Close(..), _) => {}
            (XmlEvent::Open(tag), None) => {
                let kind = [
                    ("node", ElementKind::Node),
                    ("way", ElementKind::Way),
                    ("relation", ElementKind::Relation),
                ]
                .into_iter()
                .find(|(name, _)| *name == tag.name());
                // JOSM marks a deletion with `action`, and files with history with `visible`.
                let is_gone = || {
                    tag.attribute("action")
                        .is_some_and(|action| action == "delete")
                        || tag
                            .attribute("visible")
                            .is_some_and(|shown| shown == "false")
                };
                if let Some((_, kind)) = kind {
                    progress.check()?;
                    let position = (kind == ElementKind::Node && !is_gone())
                        .then(|| position(&tag))
                        .transpose()?;
                    open = Some(OsmElement {
                        position,
                        version: tag.number("version").unwrap_or(0),
                        is_deleted: is_gone(),
                        ..OsmElement::new(kind, tag.number("id")?)
                    });
                }
            }
            (XmlEvent::Open(tag), Some(element)) => match tag.name() {
                "tag" => element.tags.push((tag.text("k"), tag.text("v"))),
                "center" => element.position = Some(position(&tag)?),
                "member" if tag.text("type") == "way" => element.members.push(tag.number("ref")?),
                "nd" if element.kind == ElementKind::Way => {
                    let id = tag.number("ref")?;
                    element.members.push(id);
                    // Overpass's `out geom` puts the positions on the way itself.
                    if tag.attribute("lat").is_some() {
                        data.nodes.push(NodePosition::new(id, position(&tag)?));
                    }
                }
                _ => {}
            },
        }
        Ok(())
    })?;
    Ok(data)
}
