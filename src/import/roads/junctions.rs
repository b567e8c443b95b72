//! Which points of a layer's lines are one and the same.
//!
//! Lines that share a position meet there, unless the layer puts them at different levels. It may
//! give a level for each end of a line, or one for the whole. With one for the whole, a bridge must
//! still meet the road that it ends on, so levels are kept apart only where each runs right through.

use rustc_hash::FxHashMap;

use crate::engine::network::{Position, Roads};
use crate::import::layer::RowShape;
use crate::import::table::RawTable;

type Key = [u64; 2];
type Level = i16;

const AT_ENDS: [[&str; 2]; 7] = [
    ["fzlev", "tzlev"],
    ["felev", "telev"],
    ["fromlevel", "tolevel"],
    ["flevel", "tlevel"],
    ["fromelev", "toelev"],
    ["refzlevel", "nrefzlevel"],
    ["frmlvlco", "tolvlco"],
];
const OF_WHOLE: [&str; 4] = ["layer", "level", "zlevel", "zlev"];

/// Numbers the points as the lines are read.
pub struct Junctions<'a> {
    table: &'a RawTable,
    at_ends: Option<[usize; 2]>,
    of_whole: Option<usize>,
    /// Longitudes of 180° and −180° are the same.
    is_in_degrees: bool,
    /// For the positions at which lines of several levels pass each other, how many arms each level has.
    stacked: FxHashMap<Key, Vec<(Level, u32)>>,
    points: FxHashMap<(Key, Level), u32>,
}

impl<'a> Junctions<'a> {
    pub fn new(table: &'a RawTable, shapes: &[RowShape], is_in_degrees: bool) -> Self {
        let at_ends = AT_ENDS
            .iter()
            .find_map(|[from, to]| Some([table.column(&[from])?, table.column(&[to])?]));
        let mut junctions = Self {
            table,
            at_ends,
            of_whole: table.column(&OF_WHOLE),
            is_in_degrees,
            stacked: FxHashMap::default(),
            points: FxHashMap::default(),
        };
        if at_ends.is_some() || junctions.of_whole.is_some() {
            junctions.find_stacked(shapes);
        }
        junctions
    }

    fn find_stacked(&mut self, shapes: &[RowShape]) {
        for (row, line) in shapes
            .iter()
            .enumerate()
            .flat_map(|(row, shape)| shape.lines.iter().map(move |line| (row, line)))
        {
            for (index, &position) in line.iter().enumerate() {
                let level = self.level(row, index, line.len());
                // A line's end is one arm, and a line that runs through is two.
                let arms = u32::from(index > 0) + u32::from(index + 1 < line.len());
                let levels = self.stacked.entry(self.key(position)).or_default();
                match levels.iter_mut().find(|(own, _)| *own == level) {
                    Some((_, known)) => *known += arms,
                    None => levels.push((level, arms)),
                }
            }
        }
        let is_stated = self.at_ends.is_some();
        self.stacked.retain(|_, levels| {
            levels.len() > 1 && (is_stated || levels.iter().all(|&(_, arms)| arms >= 2))
        });
    }

    fn level(&self, row: usize, index: usize, points: usize) -> Level {
        let read = |column| {
            self.table
                .cell(row, column)
                .parse::<f64>()
                .map_or(0, |level| level as Level)
        };
        match self.at_ends.map(|columns| columns.map(Some).map(read)) {
            Some([first, _]) if index == 0 => first,
            Some([_, last]) if index + 1 == points => last,
            Some([first, last]) => first.min(last),
            None => read(self.of_whole),
        }
    }

    fn key(&self, Position { x, y }: Position) -> Key {
        // Adding zero makes −0 and 0 the same bits.
        [
            if self.is_in_degrees && x == -180.0 {
                180.0
            } else {
                x
            },
            y,
        ]
        .map(|value| (value + 0.0).to_bits())
    }

    /// The number of a line's `index`-th point, which is added to the roads if it is new.
    pub fn shared(
        &mut self,
        roads: &mut Roads,
        row: usize,
        line: &[Position],
        index: usize,
    ) -> u32 {
        let key = self.key(line[index]);
        let is_stacked = self.stacked.contains_key(&key);
        let level = if is_stacked {
            self.level(row, index, line.len())
        } else {
            0
        };
        *self.points.entry((key, level)).or_insert_with(|| {
            let point = own(roads, line[index]);
            if is_stacked {
                roads.overpasses.push(point);
            }
            point
        })
    }
}

/// A point that no other line shares.
pub fn own(roads: &mut Roads, position: Position) -> u32 {
    roads.points.push(position);
    roads.points.len() as u32 - 1
}
