//! The two research formats that list vertices and edges: `.cnode` with `.cedge`, and DIMACS.

use rustc_hash::FxHashMap;

use crate::import::table::decode;
use crate::import::{Fault, Source, crs, limits};
use crate::network::{Position, Roads, Space, Topology};
use crate::wording::shortened;

pub fn read_cnode(source: &Source) -> Result<Roads, Fault> {
    let nodes = decode(source.required("cnode", "the vertices' positions")?);
    let edges = decode(source.required("cedge", "the edges")?);
    let is_data = |line: &str| line.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let vertices = records(&nodes, "cnode", "id x y", |line| {
        is_data(line).then_some(line)
    });
    let edges = records(&edges, "cedge", "id from to length", |line| {
        is_data(line).then_some(line)
    });
    assemble(
        vertices,
        edges.map(|edge| edge.map(|(at, [_, from, to, length])| (at, [from, to, length]))),
    )
}

pub fn read_dimacs(source: &Source) -> Result<Roads, Fault> {
    let coordinates = decode(source.required("co", "the vertices' positions")?);
    let arcs = decode(source.required("gr", "the arcs")?);
    let promised = arcs
        .lines()
        .find(|line| line.starts_with("p "))
        .and_then(|line| line.split_whitespace().nth(3)?.parse::<usize>().ok());
    let vertices = records(&coordinates, "co", "v id x y", |line| {
        line.strip_prefix('v')
    });
    let mut roads = assemble(
        vertices,
        records(&arcs, "gr", "a from to length", |line| {
            line.strip_prefix('a')
        }),
    )?;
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
        .map(str::trim)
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
            let mut numbers = fields
                .split([' ', '\t', ',', ';'])
                .filter(|field| !field.is_empty())
                .map(|field| field.parse::<f64>().ok().filter(|value| value.abs() < 1e15));
            let values: [Option<f64>; N] = std::array::from_fn(|_| numbers.next().flatten());
            let is_whole = values.iter().all(Option::is_some) && numbers.next().is_none();
            Some(if is_whole {
                Ok((at, values.map(Option::unwrap_or_default)))
            } else {
                Err(malformed())
            })
        })
}

fn assemble(
    vertices: impl Iterator<Item = Record<3>>,
    edges: impl Iterator<Item = Record<3>>,
) -> Result<Roads, Fault> {
    let mut roads = Roads::new(Space::Plane, Topology::Graph, Vec::new());
    let mut index_of = FxHashMap::default();
    for vertex in vertices {
        let (at, [id, x, y]) = vertex?;
        if index_of
            .insert(id as i64, roads.points.len() as u32)
            .is_some()
        {
            return Err(at.fault(format!("vertex {id} is listed twice")));
        }
        roads.points.push(Position::new(x, y));
        limits::check(roads.points.len(), limits::ROAD_POINTS, "vertices")?;
    }
    for edge in edges {
        let (at, [from, to, length]) = edge?;
        let end = |id: f64| {
            index_of
                .get(&(id as i64))
                .copied()
                .ok_or_else(|| at.fault(format!("vertex {id} has no position")))
        };
        if length < 0.0 {
            return Err(at.fault(format!("the length is {length}, and must not be negative")));
        }
        roads.add_way([end(from)?, end(to)?], 0, Some(length));
    }
    Ok(roads)
}
