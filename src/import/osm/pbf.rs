//! OpenStreetMap's binary format. Its blocks are decoded on all threads.

use std::borrow::Cow;
use std::io::Read;

use prost::Message;
use rayon::prelude::*;

use super::pbf_messages::{Blob, BlobHeader, Block, DenseNodes, Info, PrimitiveGroup};
use super::{ElementKind, NodePosition, OsmData, OsmElement, tags};
use crate::base::progress::Progress;
use crate::engine::network::Position;
use crate::import::limits::Room;
use crate::import::{Fault, limits};

/// The format's own limit on a block.
const MOST_BLOCK_BYTES: usize = 32 << 20;
/// How a relation marks a member that is a way.
const WAY_MEMBER: i32 = 1;

fn damaged(why: impl std::fmt::Display) -> Fault {
    Fault::damaged("PBF", why)
}

pub fn read(bytes: &[u8], progress: &Progress) -> Result<OsmData, Fault> {
    let blobs = data_blobs(bytes)?;
    let unpacked = blobs.iter().map(|blob| blob.raw_size.max(0) as usize).sum();
    limits::check(
        unpacked,
        (50 * bytes.len()).max(limits::unpacked_bytes(bytes.len()) as usize),
        "bytes once unpacked",
    )?;
    progress.begin(progress.stage(), blobs.len())?;
    let room = Room::for_file(bytes.len());
    let decode = |(index, blob): (usize, Blob)| {
        progress.advance(1)?;
        let block = unpack(blob).and_then(|bytes| Block::decode(&bytes[..]).map_err(damaged));
        block
            .and_then(|block| collect(&block, &room))
            .map_err(|fault| fault.at(format!("block {}", index + 1)))
    };
    // The blocks are joined in the file's order, however the threads finished.
    let mut all = OsmData::default();
    for part in blobs
        .into_par_iter()
        .enumerate()
        .map(decode)
        .collect::<Result<Vec<OsmData>, Fault>>()?
    {
        all.nodes.extend(part.nodes);
        all.elements.extend(part.elements);
    }
    Ok(all)
}

fn data_blobs(mut rest: &[u8]) -> Result<Vec<Blob>, Fault> {
    let cut_short = || damaged("a block runs past its end");
    let mut blobs = Vec::new();
    while !rest.is_empty() {
        // Each block is the size of its header, the header, and a blob of the size given there.
        let (size, after) = rest.split_first_chunk().ok_or_else(cut_short)?;
        rest = after;
        let header = rest
            .split_off(..u32::from_be_bytes(*size) as usize)
            .ok_or_else(cut_short)?;
        let header = BlobHeader::decode(header).map_err(damaged)?;
        let blob = rest
            .split_off(..header.size as usize)
            .ok_or_else(cut_short)?;
        match header.kind.as_str() {
            "OSMData" => blobs.push(Blob::decode(blob).map_err(damaged)?),
            "OSMHeader" => {}
            _ => return Err(damaged("a block is of no known kind")),
        }
    }
    Ok(blobs)
}

fn unpack(blob: Blob) -> Result<Vec<u8>, Fault> {
    let size = usize::try_from(blob.raw_size)
        .ok()
        .filter(|&size| size <= MOST_BLOCK_BYTES)
        .ok_or_else(|| damaged("a block is too large"))?;
    match blob {
        Blob { raw: Some(raw), .. } => Ok(raw),
        Blob {
            zlib: Some(packed), ..
        } => {
            let mut raw = Vec::with_capacity(size);
            // The unpacked size is optional in the format, and reads as 0 when it is missing.
            let room = if size == 0 {
                MOST_BLOCK_BYTES
            } else {
                size + 1
            };
            flate2::read::ZlibDecoder::new(&packed[..])
                .take(room as u64)
                .read_to_end(&mut raw)
                .map_err(damaged)?;
            Ok(raw)
        }
        Blob {
            lz4: Some(packed), ..
        } => lz4_flex::block::decompress(&packed, size).map_err(damaged),
        Blob {
            zstd: Some(packed), ..
        } => zstd::bulk::decompress(&packed, size).map_err(damaged),
        _ => Err(damaged(
            "a block is packed in none of zlib, LZ4 and Zstandard",
        )),
    }
}

/// Lists of ids and positions hold each value's difference from the one before.
fn running(steps: &[i64]) -> impl Iterator<Item = i64> {
    steps.iter().scan(0_i64, |sum, &step| {
        *sum = sum.wrapping_add(step);
        Some(*sum)
    })
}

/// A block, with its strings as text.
struct Reader<'a> {
    block: &'a Block,
    strings: Vec<Cow<'a, str>>,
    /// For the tags of the whole file.
    room: &'a Room,
    data: OsmData,
}

fn collect(block: &Block, room: &Room) -> Result<OsmData, Fault> {
    let strings = block
        .strings
        .all
        .iter()
        .map(|bytes| String::from_utf8_lossy(bytes))
        .collect();
    let mut reader = Reader {
        block,
        strings,
        room,
        data: OsmData::default(),
    };
    for group in &block.groups {
        reader.add_group(group)?;
    }
    Ok(reader.data)
}

impl Reader<'_> {
    fn position(&self, lon: i64, lat: i64) -> Position {
        // Positions count steps of so many nanodegrees, 100 unless the block says otherwise.
        let step = f64::from(self.block.granularity.unwrap_or(100));
        // Dividing gives the very number that the same position has in XML.
        let degrees = |offset: i64, steps: i64| (offset as f64 + step * steps as f64) / 1e9;
        Position::new(
            degrees(self.block.lon_offset, lon),
            degrees(self.block.lat_offset, lat),
        )
    }

    /// Its tags are kept only if one of them matters.
    fn element<'t>(
        &self,
        kind: ElementKind,
        id: i64,
        info: &Info,
        pairs: impl Iterator<Item = (&'t u32, &'t u32)> + Clone,
    ) -> Result<OsmElement, Fault> {
        let text = |index: &u32| {
            self.strings
                .get(*index as usize)
                .ok_or_else(|| damaged("a tag is not in its block's strings"))
        };
        let mut element = OsmElement {
            version: info.version.max(0) as u32,
            is_deleted: info.visible == Some(false),
            ..OsmElement::new(kind, id)
        };
        // A key that cannot be found counts as mattering, so that the loop reports it.
        if pairs
            .clone()
            .any(|(key, _)| text(key).ok().is_none_or(|key| tags::matters(key)))
        {
            let mut bytes = 0;
            for (key, value) in pairs.clone() {
                bytes += text(key)?.len() + text(value)?.len();
            }
            self.room.take(bytes)?;
            for (key, value) in pairs {
                element
                    .tags
                    .push((text(key)?.to_string(), text(value)?.to_string()));
            }
        }
        Ok(element)
    }

    fn add_group(&mut self, group: &PrimitiveGroup) -> Result<(), Fault> {
        if let Some(dense) = &group.dense {
            self.add_dense(dense)?;
        }
        for node in &group.nodes {
            let element = self.element(
                ElementKind::Node,
                node.id,
                &node.info,
                node.keys.iter().zip(&node.values),
            )?;
            self.data.add(OsmElement {
                position: Some(self.position(node.lon, node.lat)),
                ..element
            });
        }
        for way in &group.ways {
            // Only a file written with locations on its ways has these.
            for ((id, lon), lat) in running(&way.nodes)
                .zip(running(&way.lons))
                .zip(running(&way.lats))
            {
                // A node that the extract lacks is written as a position off the globe.
                let position = self.position(lon, lat);
                if position.fits_degrees() {
                    self.data.nodes.push(NodePosition::new(id, position));
                }
            }
            let element = self.element(
                ElementKind::Way,
                way.id,
                &way.info,
                way.keys.iter().zip(&way.values),
            )?;
            self.data.add(OsmElement {
                members: running(&way.nodes).collect(),
                ..element
            });
        }
        for relation in &group.relations {
            let ways = running(&relation.members)
                .zip(&relation.member_kinds)
                .filter(|(_, kind)| **kind == WAY_MEMBER);
            let element = self.element(
                ElementKind::Relation,
                relation.id,
                &relation.info,
                relation.keys.iter().zip(&relation.values),
            )?;
            self.data.add(OsmElement {
                members: ways.map(|(id, _)| id).collect(),
                ..element
            });
        }
        Ok(())
    }

    fn add_dense(&mut self, dense: &DenseNodes) -> Result<(), Fault> {
        if dense.lons.len() != dense.ids.len() || dense.lats.len() != dense.ids.len() {
            return Err(damaged("its nodes and their positions differ in number"));
        }
        // Each node's keys and values alternate, and end at a key of 0.
        let mut rest = dense.tags.as_slice();
        for (index, ((id, lon), lat)) in running(&dense.ids)
            .zip(running(&dense.lons))
            .zip(running(&dense.lats))
            .enumerate()
        {
            let own = rest.chunks_exact(2).take_while(|pair| pair[0] != 0);
            rest = rest.get(2 * own.clone().count() + 1..).unwrap_or_default();
            let info = Info {
                version: dense.info.versions.get(index).copied().unwrap_or(0),
                visible: dense.info.visible.get(index).copied(),
            };
            let element = self.element(
                ElementKind::Node,
                id,
                &info,
                own.map(|pair| (&pair[0], &pair[1])),
            )?;
            self.data.add(OsmElement {
                position: Some(self.position(lon, lat)),
                ..element
            });
        }
        Ok(())
    }
}
