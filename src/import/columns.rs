//! Which of a table's columns holds what.

use rayon::prelude::*;

use super::error::Fault;
use super::geometry::nesting;
use super::guess;
use super::layer::{Layer, RowShape};
use super::limits;
use super::table::grid_cells;
use super::table::{RawTable, coordinate, coordinate_pair, names};
use crate::base::wording::has_word;
use crate::base::wording::some_of;
use crate::engine::network::Position;

/// Which of a table's columns holds what, by position. `None` where no column does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Columns {
    /// Longitude or easting. It is used only together with `y`.
    pub x: Option<usize>,
    /// Latitude or northing.
    pub y: Option<usize>,
    /// WKT, or both coordinates in one cell.
    pub position: Option<usize>,
    /// What check-ins and similarity matrices call a place by.
    pub id: Option<usize>,
    /// The label that is shown for the row.
    pub name: Option<usize>,
    /// What sort of place it is.
    pub category: Option<usize>,
    /// A candidate lot's price or rent.
    pub cost: Option<usize>,
    /// The user's id, in check-ins and in profiles.
    pub user: Option<usize>,
    /// In check-ins, the id of the place that was visited.
    pub place: Option<usize>,
    /// How many live in a home.
    pub people: Option<usize>,
    /// How much a place matters.
    pub weight: Option<usize>,
    /// Whether it is positive, negative or a reference.
    pub role: Option<usize>,
    /// Its street address, which places it where nothing else does.
    pub address: Option<usize>,
    /// A bit for each meaning whose column the user has named.
    chosen: u16,
}

/// What a column can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Meaning {
    X,
    Y,
    Position,
    Address,
    Id,
    Name,
    Category,
    Role,
    Weight,
    Cost,
    People,
    User,
    Place,
}

impl Meaning {
    /// As it follows "took this column for".
    pub fn noun(self) -> String {
        match self {
            Self::X => "x or longitude".to_owned(),
            Self::Y => "y or latitude".to_owned(),
            other => format!("the {}", <&str>::from(other)),
        }
    }

    pub fn label(self) -> String {
        match self {
            Self::X => "Longitude or x".to_owned(),
            Self::Y => "Latitude or y".to_owned(),
            Self::Position => "Or both in one".to_owned(),
            other => crate::base::wording::humanised(other.into()),
        }
    }
}

impl Columns {
    /// Gives a column a meaning. One coordinate may be named, and the other be known by its usual name.
    pub fn choose(&mut self, meaning: Meaning, column: usize) {
        *self.with(meaning) = Some(column);
        self.chosen |= 1 << meaning as u16;
        if meaning == Meaning::Position {
            // A pair of x and y would win over the column just chosen.
            self.x = None;
        }
    }

    pub fn is_chosen(&self, meaning: Meaning) -> bool {
        self.chosen & (1 << meaning as u16) != 0
    }

    pub fn of(mut self, meaning: Meaning) -> Option<usize> {
        *self.with(meaning)
    }

    /// The system of a layer's positions, if its file or its cells name one.
    pub(super) fn system(&self, layer: &Layer) -> Option<String> {
        let in_cells = || {
            if self.x.is_some() && self.y.is_some() {
                return None;
            }
            layer
                .table
                .cells_of(self.position?)
                .take(5)
                .find_map(grid_cells::system_of)
        };
        layer.crs.clone().or_else(in_cells)
    }

    /// The column with this meaning, to read or to choose.
    pub fn with(&mut self, meaning: Meaning) -> &mut Option<usize> {
        match meaning {
            Meaning::X => &mut self.x,
            Meaning::Y => &mut self.y,
            Meaning::Position => &mut self.position,
            Meaning::Address => &mut self.address,
            Meaning::Id => &mut self.id,
            Meaning::Name => &mut self.name,
            Meaning::Category => &mut self.category,
            Meaning::Role => &mut self.role,
            Meaning::Weight => &mut self.weight,
            Meaning::Cost => &mut self.cost,
            Meaning::People => &mut self.people,
            Meaning::User => &mut self.user,
            Meaning::Place => &mut self.place,
        }
    }

    pub fn guess(table: &RawTable) -> Self {
        // `store_lat` and `Longitude (deg)` are coordinates too.
        let with_word =
            |words: &[&str]| table.columns.iter().position(|name| has_word(name, words));

        // A "location" may hold anything, so the cells must read as shapes. One nested too deeply
        // counts too, so that `shapes` can refuse it with the reason.
        let position = names::POSITION
            .iter()
            .filter_map(|name| table.column(&[name]))
            .find(|&column| {
                table
                    .cells_of(column)
                    .take(100)
                    .any(|cell| shape_in(cell, false).is_some() || nesting(cell) > limits::NESTING)
            });
        let has_cell_ids = |&column: &usize| {
            table.len() > 0
                && table
                    .cells_of(column)
                    .take(5)
                    .all(|cell| grid_cells::centre(cell).is_some())
        };
        let position = position.or_else(|| (0..table.columns.len()).find(has_cell_ids));
        // Only the first names, such as "lon" and "lat", are safe as one word of a longer name.
        let x = table
            .column(names::X)
            .or_else(|| with_word(&names::X[..4]).filter(|&column| Some(column) != position));
        let y = table
            .column(names::Y)
            .or_else(|| with_word(&names::Y[..2]).filter(|&column| Some(column) != position));
        // A name such as "lat_lon" matches both, and one column cannot be both.
        let y = if x == y { None } else { y };
        Self {
            x,
            y,
            position: if x.and(y).is_some() { None } else { position },
            id: table.column(names::ID),
            name: table.column(names::NAME),
            category: table.column(names::CATEGORY),
            cost: guess::cost(table).map(|guess| guess.column),
            weight: guess::weight(table).map(|guess| guess.column),
            chosen: 0,
            role: table.column(&["role"]).or_else(|| with_word(&["role"])),
            address: table.column(names::ADDRESS),
            user: table.column(names::USER),
            place: table.column(names::PLACE),
            people: guess::people(table).map(|guess| guess.column),
        }
    }

    /// Whether the layer has shapes, or columns of coordinates.
    pub fn gives_positions(&self, layer: &Layer) -> bool {
        self.x.and(self.y).or(self.position).is_some() || layer.has_shapes()
    }

    /// Each row's shape: the layer's own, or what its position columns hold.
    pub(super) fn shapes<'a>(
        &self,
        layer: &'a Layer,
    ) -> Result<std::borrow::Cow<'a, [RowShape]>, Fault> {
        let table = &layer.table;
        Ok(match (self.x.zip(self.y), self.position) {
            _ if layer.has_shapes() || table.columns.is_empty() => layer.shapes.as_slice().into(),
            (None, None) if !layer.shapes.is_empty() => layer.shapes.as_slice().into(),
            (Some((x, y)), _) => {
                let notations = [x, y].map(|column| table.coordinate_notation(column));
                let point = |row| {
                    Some(Position::new(
                        coordinate(table.cell(row, x), notations[0])?,
                        coordinate(table.cell(row, y), notations[1])?,
                    ))
                };
                let shape = |row| point(row).map(RowShape::point).unwrap_or_default();
                let shapes: Vec<RowShape> = (0..table.len()).into_par_iter().map(shape).collect();
                shapes.into()
            }
            (None, Some(column)) => {
                let x_first = table.columns[column].to_lowercase().starts_with(['x'])
                    || ["lon", "lng"]
                        .iter()
                        .any(|start| table.columns[column].to_lowercase().starts_with(start));
                if let Some(row) = table
                    .cells_of(column)
                    .position(|cell| nesting(cell) > limits::NESTING)
                {
                    return Err(table.fault(
                        row,
                        format!(
                            "it has more than {} brackets nested inside one another, which is the \
                             limit",
                            limits::NESTING
                        ),
                    ));
                }
                table
                    .cells_of(column)
                    .map(|cell| shape_in(cell, x_first).unwrap_or_default())
                    .collect()
            }
            (None, None) => {
                let found = some_of(&table.columns);
                return Err(Fault::new(format!(
                    "no column gives a position. Its columns are {found}. Name two of them lon \
                     and lat, or x and y, or say which they are"
                ))
                .flag("--x-column COL --y-column COL"));
            }
        })
    }
}

pub(super) fn shape_in(cell: &str, x_first: bool) -> Option<RowShape> {
    coordinate_pair(cell, x_first)
        .map(RowShape::point)
        .or_else(|| grid_cells::centre(cell).map(RowShape::point))
        .or_else(|| RowShape::from_hex(cell))
        .or_else(|| RowShape::from_wkt(cell))
}
