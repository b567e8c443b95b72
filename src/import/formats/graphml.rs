//! GraphML as OSMnx writes it: nodes with `x` and `y`, and edges that may have a WKT `geometry`.

use rustc_hash::FxHashMap;

use super::xml::{XmlEvent, walk};
use crate::base::wording::{counted, grouped};
use crate::engine::network::Position;
use crate::import::layer::RowShape;
use crate::import::{Fault, Layer};

pub fn read(text: &str) -> Result<Layer, Fault> {
    let mut layer = Layer::default();
    let mut names: FxHashMap<String, String> = FxHashMap::default();
    let mut nodes: FxHashMap<String, [Option<f64>; 2]> = FxHashMap::default();
    let mut ends: Vec<[String; 2]> = Vec::new();
    let mut key = String::new();
    let mut node = None;
    let mut in_edge = false;
    let mut is_directed = false;
    walk(text, |step| {
        match step {
            XmlEvent::Text(_) => {}
            XmlEvent::Open(element) => match element.name() {
                // A <data> names its attribute by the id of a <key> at the top of the file.
                "key" => drop(names.insert(element.text("id"), element.text("attr.name"))),
                "graph" => is_directed = element.text("edgedefault") == "directed",
                "data" => key = element.text("key"),
                "node" => node = Some((element.text("id"), [None; 2])),
                "edge" => {
                    in_edge = true;
                    ends.push([element.text("source"), element.text("target")]);
                    layer.table.begin_row(ends.len());
                    layer.shapes.push(RowShape::default());
                }
                _ => {}
            },
            XmlEvent::Close("node", _) => nodes.extend(node.take()),
            XmlEvent::Close("edge", _) => {
                in_edge = false;
                // An edge and its opposite are merged into one two-way road.
                if is_directed && !names.values().any(|name| name == "oneway") {
                    layer.table.set("oneway", "yes")?;
                }
            }
            XmlEvent::Close("data", value) => {
                match (
                    names.get(&key).unwrap_or(&key).as_str(),
                    &mut node,
                    layer.shapes.last_mut(),
                ) {
                    ("x", Some((_, position)), _) => position[0] = value.parse().ok(),
                    ("y", Some((_, position)), _) => position[1] = value.parse().ok(),
                    ("geometry", _, Some(shape)) if in_edge => {
                        *shape = RowShape::from_wkt(value)
                            .ok_or_else(|| Fault::new("an edge's geometry is not valid WKT"))?
                    }
                    (name, ..) if in_edge => layer.table.set(name, value)?,
                    ("crs", None, _) => layer.crs = Some(value.to_owned()),
                    _ => {}
                }
            }
            XmlEvent::Close(..) => {}
        }
        Ok(())
    })?;

    let position = |id: &String| {
        nodes
            .get(id)
            .and_then(|&[x, y]| Some(Position::new(x?, y?)))
    };
    let unplaced: std::collections::BTreeSet<&String> = ends
        .iter()
        .flatten()
        .filter(|id| position(id).is_none())
        .collect();
    if let Some(first) = unplaced.first() {
        return Err(Fault::new(format!(
            "there is no position (x and y) for {} of {}, such as node {first}. Save the graph \
             again with its nodes' coordinates",
            grouped(unplaced.len()),
            counted(nodes.len().max(unplaced.len()), "vertex")
        )));
    }
    // OSMnx gives a straight edge no geometry.
    for (shape, ends) in layer
        .shapes
        .iter_mut()
        .zip(&ends)
        .filter(|(shape, _)| shape.lines.is_empty())
    {
        shape.lines.push(ends.iter().filter_map(position).collect());
    }
    Ok(layer)
}
