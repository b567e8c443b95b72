//! OpenStreetMap's binary format. Its blocks are decoded on all threads.

use osmpbf::{Blob, BlobDecode, BlobReader, PrimitiveBlock, RelMemberType};
use rayon::prelude::*;

use super::{Data, Element, Kind, tags};
use crate::import::Fault;
use crate::import::error::guarded;
use crate::network::Position;
use crate::progress::Progress;

fn damaged(why: impl std::fmt::Display) -> Fault {
    Fault::damaged("PBF", why)
}

pub fn read(bytes: &[u8], progress: &Progress) -> Result<Data, Fault> {
    let blobs: Vec<Blob> = BlobReader::new(bytes)
        .collect::<Result<_, _>>()
        .map_err(damaged)?;
    if blobs.is_empty() {
        return Err(damaged("it has no blocks"));
    }
    progress.begin(progress.stage(), blobs.len())?;
    let decode = |(index, blob): (usize, &Blob)| {
        progress.advance(1)?;
        let decoded = guarded(|| match blob.decode().map_err(damaged)? {
            BlobDecode::OsmData(block) => Ok(collect(&block)),
            BlobDecode::OsmHeader(_) => Ok(Data::default()),
            BlobDecode::Unknown(_) => Err(damaged("a block is of no known kind")),
        });
        decoded.map_err(|fault| fault.at(format!("block {}", index + 1)))
    };
    let mut all = Data::default();
    for part in blobs
        .par_iter()
        .enumerate()
        .map(decode)
        .collect::<Result<Vec<Data>, Fault>>()?
    {
        all.nodes.extend(part.nodes);
        all.elements.extend(part.elements);
    }
    Ok(all)
}

fn collect(block: &PrimitiveBlock) -> Data {
    fn element<'a>(
        kind: Kind,
        id: i64,
        tags: impl Iterator<Item = (&'a str, &'a str)> + Clone,
    ) -> Element {
        let kept = tags
            .clone()
            .any(|(key, _)| tags::matters(key))
            .then_some(tags)
            .into_iter()
            .flatten();
        Element {
            tags: kept
                .map(|(key, value)| (key.to_owned(), value.to_owned()))
                .collect(),
            ..Element::new(kind, id)
        }
    }
    // Dividing gives the very number that the same position has in XML.
    let at = |lon: i64, lat: i64| Some(Position::new(lon as f64 / 1e9, lat as f64 / 1e9));
    let mut data = Data::default();
    block.for_each_element(|item| {
        data.add(match item {
            osmpbf::Element::Node(node) => Element {
                position: at(node.nano_lon(), node.nano_lat()),
                ..element(Kind::Node, node.id(), node.tags())
            },
            osmpbf::Element::DenseNode(node) => Element {
                position: at(node.nano_lon(), node.nano_lat()),
                ..element(Kind::Node, node.id(), node.tags())
            },
            osmpbf::Element::Way(way) => Element {
                members: way.refs().collect(),
                ..element(Kind::Way, way.id(), way.tags())
            },
            osmpbf::Element::Relation(relation) => {
                let ways = relation
                    .members()
                    .filter(|member| member.member_type == RelMemberType::Way);
                Element {
                    members: ways.map(|member| member.member_id).collect(),
                    ..element(Kind::Relation, relation.id(), relation.tags())
                }
            }
        });
    });
    data
}
