//! The two research formats that list vertices and edges: `.cnode` with `.cedge`, and DIMACS.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::base::wording::{counted, shortened};
use crate::engine::network::{Position, Roads, Space, Topology};
use crate::import::table::decode;
use crate::import::{Fault, SourceFile, crs, limits};
use crate::study::{Warning, WarningKind};

/// About how many bytes of a file one thread reads at a time.
const STRETCH: usize = 1 << 16;

pub fn read_cnode(source: &SourceFile) -> Result<Roads, Fault> {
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
        links(edges, |[_, from, to, length]| [from, to, length])
    };
    let (vertices, edges) = rayon::join(read_vertices, read_edges);
    assemble(vertices?, edges?.iter().flatten(), "cedge")
}

pub fn read_dimacs(source: &SourceFile, notes: &mut Vec<Warning>) -> Result<Roads, Fault> {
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
        Ok::<_, Fault>((promised, links(arcs, |fields| fields)?))
    };
    let (vertices, arcs) = rayon::join(read_vertices, read_arcs);
    let vertices = vertices?;
    let (promised, arcs) = arcs?;
    let listed: usize = arcs.iter().map(Vec::len).sum();
    let mut roads = assemble(vertices, without_reverses(arcs.iter().flatten()), "gr")?;
    let reversed = listed - roads.ways.len();
    if let Some(promised) = promised.filter(|&promised| promised > listed) {
        return Err(Fault::new(format!(
            "it is cut short: its header promises {promised} arcs, and it has {listed}"
        )));
    }
    if reversed > 0 {
        notes.push(Warning::new(
            WarningKind::DuplicateRoads,
            format!(
                "Stored once for each direction, and counted once: {}.",
                counted(reversed, "road segment")
            ),
        ));
    }
    // The DIMACS road maps give positions in millionths of a degree.
    let in_degrees = |point: &Position| Position::new(point.x / 1e6, point.y / 1e6);
    // Small whole numbers are a drawing's own, not a few metres of sea off Africa.
    let is_large = roads
        .points
        .iter()
        .any(|point| point.x.abs().max(point.y.abs()) >= 1e5);
    if is_large && crs::look_like_degrees(roads.points.iter().map(in_degrees)) {
        for point in &mut roads.points {
            *point = in_degrees(point);
        }
    }
    Ok(roads)
}

/// A road is usually one arc and then its reverse. Any other repeats go when the roads are joined.
fn without_reverses<'a>(arcs: impl Iterator<Item = &'a Link>) -> impl Iterator<Item = &'a Link> {
    let mut kept: Option<&Link> = None;
    arcs.filter(move |&arc| {
        let is_reverse = kept.is_some_and(|kept| {
            arc.ends == [kept.ends[1], kept.ends[0]] && arc.length == kept.length
        });
        if !is_reverse {
            kept = Some(arc);
        }
        !is_reverse
    })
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

/// The numbers of each line that `data` finds data in. Other lines are headers or comments. They come
/// in stretches, which can be read side by side.
fn records<const N: usize>(
    text: &str,
    extension: &'static str,
    layout: &'static str,
    data: impl Fn(&str) -> Option<&str> + Copy + Send,
) -> Vec<impl Iterator<Item = Record<N>> + Send> {
    // Old Mac files end their lines with a carriage return alone.
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    let header_lines = text
        .split(ending)
        .take_while(|line| data(line.trim_ascii()).is_none())
        .count();
    let record = move |(line, number): (&str, usize)| {
        let line = line.trim_ascii();
        let at = Line(extension, number);
        let malformed = || {
            at.fault(format!(
                "expected “{layout}” in finite numbers, and found “{}”",
                shortened(line, 60)
            ))
        };
        let Some(fields) = data(line) else {
            // DIMACS has "c" for comments and "p" for its header. 0x1A is DOS's end of file.
            let is_remark = line.is_empty()
                || line.starts_with(['c', 'p', '#', '%', '\u{1A}'])
                || number <= header_lines;
            return (!is_remark).then(|| Err(malformed()));
        };
        Some(
            numbers(fields)
                .map(|values| (at, values))
                .ok_or_else(malformed),
        )
    };
    stretches(text, ending as u8)
        .into_iter()
        .map(|(first, lines)| lines.split(ending).zip(first..).filter_map(record))
        .collect()
}

/// Cuts a text between its lines. Each stretch comes with the number of its first line.
fn stretches(mut text: &str, ending: u8) -> Vec<(usize, &str)> {
    let mut stretches = Vec::new();
    let mut first = 1;
    let next_cut = |text: &str| memchr::memchr(ending, text.as_bytes().get(STRETCH..)?);
    while let Some(past) = next_cut(text) {
        let (lines, rest) = text.split_at(STRETCH + past + 1);
        stretches.push((first, lines));
        first += memchr::memchr_iter(ending, lines.as_bytes()).count();
        text = rest;
    }
    stretches.push((first, text));
    stretches
}

/// Exactly `N` finite numbers. Most are whole, and those are read digit by digit, which is quicker.
fn numbers<const N: usize>(fields: &str) -> Option<[f64; N]> {
    let mut rest = fields.as_bytes();
    let mut values = [0.0; N];
    for value in &mut values {
        (*value, rest) = first_number(without_separators(rest))?;
    }
    without_separators(rest).is_empty().then_some(values)
}

fn is_separator(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b',' | b';')
}

fn without_separators(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| is_separator(byte)).count()..]
}

/// The number that a text begins with, and what follows it.
#[inline]
fn first_number(text: &[u8]) -> Option<(f64, &[u8])> {
    let (sign, digits) = text
        .strip_prefix(b"-")
        .map_or((1, text), |digits| (-1, digits));
    let mut whole = 0;
    let mut count = 0;
    // Any 15 digits are exact as an f64.
    for digit in digits
        .iter()
        .take(15)
        .take_while(|byte| byte.is_ascii_digit())
    {
        whole = whole * 10 + i64::from(digit - b'0');
        count += 1;
    }
    if count > 0 && digits.get(count).is_none_or(is_separator) {
        return Some(((sign * whole) as f64, &digits[count..]));
    }
    let (field, rest) = text.split_at(text.iter().position(is_separator).unwrap_or(text.len()));
    let value: f64 = str::from_utf8(field).ok()?.parse().ok()?;
    (value.abs() < 1e15).then_some((value, rest))
}

/// An edge as its line gives it.
struct Link {
    line: usize,
    ends: [i64; 2],
    length: f64,
}

/// The edges of each stretch. `pick` finds the two ends and the length among a line's numbers.
fn links<const N: usize>(
    stretches: Vec<impl Iterator<Item = Record<N>> + Send>,
    pick: impl Fn([f64; N]) -> [f64; 3] + Sync,
) -> Result<Vec<Vec<Link>>, Fault> {
    let link = |record: Record<N>| {
        let (at, fields) = record?;
        let [from, to, length] = pick(fields);
        if length < 0.0 {
            return Err(at.fault(format!("the length is {length}, and must not be negative")));
        }
        Ok(Link {
            line: at.1,
            ends: [from as i64, to as i64],
            length,
        })
    };
    let read: Vec<Result<Vec<Link>, Fault>> = stretches
        .into_par_iter()
        .map(|records| records.map(link).collect())
        .collect();
    // In order, so that the fault told is the file's first.
    read.into_iter().collect()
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

fn vertices(stretches: Vec<impl Iterator<Item = Record<3>>>) -> Result<Vertices, Fault> {
    let mut vertices = Vertices {
        points: Vec::new(),
        counted: 0..0,
        others: FxHashMap::default(),
    };
    for record in stretches.into_iter().flatten() {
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

/// `extension` is that of the edges' file.
fn assemble<'a>(
    mut vertices: Vertices,
    edges: impl Iterator<Item = &'a Link>,
    extension: &'static str,
) -> Result<Roads, Fault> {
    let mut roads = Roads::new(
        Space::Plane,
        Topology::Graph,
        std::mem::take(&mut vertices.points),
    );
    for &Link {
        line,
        ends: [from, to],
        length,
    } in edges
    {
        let end = |id: i64| {
            vertices
                .index_of(id)
                .ok_or_else(|| Line(extension, line).fault(format!("vertex {id} has no position")))
        };
        roads.add_way([end(from)?, end(to)?], 0, Some(length));
    }
    Ok(roads)
}
