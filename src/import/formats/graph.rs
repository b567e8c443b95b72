//! The two research formats that list vertices and edges: `.cnode` with `.cedge`, and DIMACS.

use rustc_hash::FxHashMap;
use std::ops::Range;

use crate::import::table::decode;
use crate::import::{Fault, Source, crs, limits};
use crate::network::{Position, Roads, Space, Topology};
use crate::wording::shortened;

pub fn read_cnode(source: &Source) -> Result<Roads, Fault> {
    let is_data = |line: &str| line.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let read_vertices = || {
        vertices(records(
            &decode(source.required("cnode", "the vertices' positions")?),
            "cnode",
            "id x y",
            |line| is_data(line).then_some(line),
        ))
    };
    let read_edges = || {
        let text = decode(source.required("cedge", "the edges")?);
        let edges = records(&text, "cedge", "id from to length", |line| {
            is_data(line).then_some(line)
        });
        edges
            .map(|edge| edge.map(|(at, [_, from, to, length])| (at, [from, to, length])))
            .collect::<Result<Vec<_>, _>>()
    };
    let (vertices, edges) = rayon::join(read_vertices, read_edges);
    assemble(vertices?, edges?)
}

pub fn read_dimacs(source: &Source) -> Result<Roads, Fault> {
    let read_vertices = || {
        vertices(records(
            &decode(source.required("co", "the vertices' positions")?),
            "co",
            "v id x y",
            |line| line.strip_prefix('v'),
        ))
    };
    let read_arcs = || {
        let text = decode(source.required("gr", "the arcs")?);
        let promised = text
            .lines()
            .find(|line| line.starts_with("p "))
            .and_then(|line| line.split_whitespace().nth(3)?.parse::<usize>().ok());
        let arcs = records(&text, "gr", "a from to length", |line| {
            line.strip_prefix('a')
        });
        Ok::<_, Fault>((promised, arcs.collect::<Result<Vec<_>, _>>()?))
    };
    let (vertices, arcs) = rayon::join(read_vertices, read_arcs);
    let vertices = vertices?;
    let (promised, arcs) = arcs?;
    let mut roads = assemble(vertices, arcs)?;
    if let Some(promised) = promised.filter(|&promised| promised > roads.ways.len()) {
        return Err(Fault::new(format!(
            "it is cut short: its header promises {promised} arcs, and it has {}",
            roads.ways.len()
        )));
    }
    let in_degrees = |point: &Position| Position::new(point.x / 1e6, point.y / 1e6);
    // Small whole numbers are a drawing's own, not a few metres of sea off Africa.
    let is_large = roads
        .points
        .iter()
        .any(|point| point.x.abs().max(point.y.abs()) >= 1e5);
    if is_large && crs::look_like_degrees(roads.points.iter().map(in_degrees)) {
        roads.points = roads.points.iter().map(in_degrees).collect();
    }
    Ok(roads)
}

/// A file's extension and a line's number in it.
#[derive(Clone, Copy)]
struct Line(&'static str, usize);

impl Line {
    fn fault(self, cause: String) -> Fault {
        Fault::new(cause).at(format!("line {} of the .{} file", self.1, self.0))
    }
}

type Record<const N: usize> = Result<(Line, [f64; N]), Fault>;

/// The numbers of each line that `data` finds data in. Other lines are headers or comments.
fn records<const N: usize>(
    text: &str,
    extension: &'static str,
    layout: &'static str,
    data: impl Fn(&str) -> Option<&str>,
) -> impl Iterator<Item = Record<N>> {
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    let mut has_begun = false;
    text.split(ending)
        .map(|line| line.trim_ascii())
        .zip(1..)
        .filter_map(move |(line, number)| {
            let at = Line(extension, number);
            let malformed = || {
                at.fault(format!(
                    "expected “{layout}” in finite numbers, and found “{}”",
                    shortened(line, 60)
                ))
            };
            let Some(fields) = data(line) else {
                let is_remark = line.is_empty()
                    || line.starts_with(['c', 'p', '#', '%', '\u{1A}'])
                    || !has_begun;
                return (!is_remark).then(|| Err(malformed()));
            };
            has_begun = true;
            Some(
                numbers(fields)
                    .map(|values| (at, values))
                    .ok_or_else(malformed),
            )
        })
}

/// Exactly `N` finite numbers. Most are whole, and those are read digit by digit, which is quicker.
fn numbers<const N: usize>(fields: &str) -> Option<[f64; N]> {
    let mut fields = fields
        .as_bytes()
        .split(|byte| matches!(byte, b' ' | b'\t' | b',' | b';'))
        .filter(|field| !field.is_empty());
    let mut values = [0.0; N];
    for value in &mut values {
        let field = fields.next()?;
        let (sign, digits) = field
            .strip_prefix(b"-")
            .map_or((1.0, field), |digits| (-1.0, digits));
        let digit = |whole: u64, byte: &u8| {
            byte.is_ascii_digit()
                .then(|| whole * 10 + u64::from(byte - b'0'))
        };
        *value = match (1..=15)
            .contains(&digits.len())
            .then(|| digits.iter().try_fold(0, digit))
            .flatten()
        {
            Some(whole) => sign * whole as f64,
            None => str::from_utf8(field)
                .ok()?
                .parse()
                .ok()
                .filter(|value: &f64| value.abs() < 1e15)?,
        };
    }
    fields.next().is_none().then_some(values)
}

/// The vertices' positions, and where each id is among them.
struct Vertices {
    points: Vec<Position>,
    /// The first ids, as far as they count up one by one, as they do in most files.
    counted: Range<i64>,
    others: FxHashMap<i64, u32>,
}

impl Vertices {
    fn index_of(&self, id: i64) -> Option<u32> {
        if self.counted.contains(&id) {
            Some((id - self.counted.start) as u32)
        } else {
            self.others.get(&id).copied()
        }
    }
}

fn vertices(records: impl Iterator<Item = Record<3>>) -> Result<Vertices, Fault> {
    let mut vertices = Vertices {
        points: Vec::new(),
        counted: 0..0,
        others: FxHashMap::default(),
    };
    for record in records {
        let (at, [id, x, y]) = record?;
        let id = id as i64;
        if vertices.index_of(id).is_some() {
            return Err(at.fault(format!("vertex {id} is listed twice")));
        } else if vertices.points.is_empty() {
            vertices.counted = id..id + 1;
        } else if vertices.others.is_empty() && id == vertices.counted.end {
            vertices.counted.end += 1;
        } else {
            vertices.others.insert(id, vertices.points.len() as u32);
        }
        vertices.points.push(Position::new(x, y));
        limits::check(vertices.points.len(), limits::ROAD_POINTS, "vertices")?;
    }
    Ok(vertices)
}

fn assemble(mut vertices: Vertices, edges: Vec<(Line, [f64; 3])>) -> Result<Roads, Fault> {
    let mut roads = Roads::new(
        Space::Plane,
        Topology::Graph,
        std::mem::take(&mut vertices.points),
    );
    roads.ways.reserve(edges.len());
    roads.stops.reserve(2 * edges.len());
    for (at, [from, to, length]) in edges {
        let end = |id: f64| {
            vertices
                .index_of(id as i64)
                .ok_or_else(|| at.fault(format!("vertex {id} has no position")))
        };
        if length < 0.0 {
            return Err(at.fault(format!("the length is {length}, and must not be negative")));
        }
        roads.add_way([end(from)?, end(to)?], 0, Some(length));
    }
    Ok(roads)
}
