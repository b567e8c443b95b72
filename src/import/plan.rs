//! What a file is for, and which of its layers and columns mean what.

use super::columns::Meaning;
use super::columns::{Columns, shape_in};
use super::layer::RowShape;
use super::roads::schemes::{RoadChoices, own_class_column};
use super::{Content, Crs, CrsChoice, Dataset, Fault, ImportError, Layer, limits};
use crate::base::wording::{same_letters, some_of};
use crate::study::Filter;

/// In the order that they are put into a study.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Study,
    Roads,
    Places,
    Profiles,
    CheckIns,
    Similarity,
    Within,
    Avoid,
    Candidates,
    /// Counts, to be joined to the shapes of the homes.
    PeopleTable,
    People,
}

impl Purpose {
    /// What a table or a GIS layer can be.
    pub const OF_LAYERS: [Self; 10] = [
        Self::Roads,
        Self::Places,
        Self::People,
        Self::PeopleTable,
        Self::CheckIns,
        Self::Profiles,
        Self::Similarity,
        Self::Within,
        Self::Avoid,
        Self::Candidates,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Study => "Study",
            Self::Roads => "Roads",
            Self::Places => "Places",
            Self::Profiles => "Profiles",
            Self::CheckIns => "Check-ins",
            Self::Similarity => "Similarity matrix",
            Self::Within => "Areas to search in",
            Self::Avoid => "Areas to avoid",
            Self::Candidates => "Candidates",
            Self::People => "People",
            Self::PeopleTable => "Counts of people",
        }
    }

    pub fn reading(self) -> super::source::Reading {
        let most_rows = match self {
            Self::Places | Self::Candidates => (limits::PLACES, "places"),
            Self::People => (limits::HOMES, "rows of people"),
            _ => (limits::ROAD_POINTS, "features"),
        };
        super::source::Reading {
            most_rows: Some(most_rows),
            ..Default::default()
        }
    }

    /// Whether its rows may be placed by their addresses.
    pub fn takes_addresses(self) -> bool {
        matches!(self, Self::Places | Self::Candidates | Self::People)
    }

    pub fn has_positions(self) -> bool {
        matches!(
            self,
            Self::Roads
                | Self::Places
                | Self::Within
                | Self::Avoid
                | Self::Candidates
                | Self::People
        )
    }
}

/// How to interpret a [`Dataset`].
#[derive(Debug, Clone, PartialEq)]
pub struct ImportPlan {
    /// The part of the study that the file becomes.
    pub purpose: Purpose,
    /// A position in [`Dataset::layers`]. It is 0 for a file that has none.
    pub layer: usize,
    /// What that layer's columns mean.
    pub columns: Columns,
    /// What to assume if the file names no coordinate system.
    pub crs: CrsChoice,
    /// The coordinate system, whatever the file says.
    pub corrected_crs: Option<Crs>,
    /// What the user says of a layer of roads.
    pub roads: RoadChoices,
    /// Of a layer of areas, the zones to use. With none, all are.
    pub zones: Vec<Filter>,
    /// A newer copy of a list updates its places, and does not add them again.
    pub updates: bool,
    /// How many of the open study's places it is a newer copy of, where that has been asked.
    pub known_places: usize,
    /// The user has picked the layer, so the others are not missed.
    pub is_layer_chosen: bool,
    /// Several rows of one place, such as one for each week, become one place.
    pub merges_repeats: bool,
    /// The further columns of a people file to keep. With `None`, those with usual names are.
    pub counts: Option<Vec<usize>>,
    /// Likewise those to average.
    pub means: Option<Vec<usize>>,
}

impl ImportPlan {
    /// The plan for one layer. With no purpose given, the layer's shapes and columns suggest one.
    pub fn for_layer(dataset: &Dataset, layer: usize, purpose: Option<Purpose>) -> Self {
        let (columns, natural) = match &dataset.content {
            Content::Study(_) => (Columns::default(), Purpose::Study),
            Content::Osm { roads, .. } if roads.ways.is_empty() => {
                (Columns::default(), Purpose::Places)
            }
            Content::Osm { .. } | Content::Graph(_) => (Columns::default(), Purpose::Roads),
            Content::Layers(layers) => {
                let columns = Columns::guess(&layers[layer].table);
                let natural = natural_purpose(&layers[layer], &columns).unwrap_or(Purpose::Places);
                let are_lots = natural == Purpose::Places && lists_lots(&layers[layer], &columns);
                (
                    columns,
                    if are_lots {
                        Purpose::Candidates
                    } else {
                        natural
                    },
                )
            }
        };
        Self {
            purpose: purpose.unwrap_or(natural),
            layer,
            columns,
            crs: CrsChoice::Guess,
            corrected_crs: None,
            roads: RoadChoices::default(),
            zones: Vec::new(),
            updates: false,
            known_places: 0,
            is_layer_chosen: false,
            merges_repeats: false,
            counts: None,
            means: None,
        }
    }

    /// The layers that suit the purpose, or with none given that suit any, the likeliest first.
    pub(super) fn suitable(dataset: &Dataset, purpose: Option<Purpose>) -> Vec<usize> {
        let natural = |layer: &Layer| natural_purpose(layer, &Columns::guess(&layer.table));
        // Nothing in a file tells an area to avoid from one to search in, or a lot from a place.
        let wanted = purpose.map(|purpose| match purpose {
            Purpose::Avoid => Purpose::Within,
            Purpose::Candidates => Purpose::Places,
            other => other,
        });
        let mut ranked: Vec<_> = dataset
            .layers()
            .iter()
            .enumerate()
            .filter_map(|(index, layer)| Some((natural(layer)?, index)))
            .collect();
        // Homes may lack a column of counts, and places or areas may happen to have one.
        let could_be_homes = |natural| {
            wanted == Some(Purpose::People) && matches!(natural, Purpose::Places | Purpose::Within)
        };
        let could_be_places = |natural| {
            natural == Purpose::People && matches!(wanted, Some(Purpose::Places | Purpose::Within))
        };
        ranked.retain(|&(natural, _)| {
            wanted.is_none_or(|wanted| wanted == natural)
                || could_be_homes(natural)
                || could_be_places(natural)
        });
        let is_named_for_roads = |index: usize| {
            ["road", "street", "edge", "highway"]
                .iter()
                .any(|word| dataset.layers()[index].name.to_lowercase().contains(word))
        };
        // False sorts first: exact matches lead, and so do roads that are named as such.
        ranked.sort_by_key(|&(natural, index)| {
            (
                Some(natural) != wanted,
                natural,
                natural == Purpose::Roads && !is_named_for_roads(index),
            )
        });
        ranked.into_iter().map(|(_, index)| index).collect()
    }

    pub fn guess(dataset: &Dataset, purpose: Option<Purpose>) -> Self {
        Self::for_layer(
            dataset,
            Self::suitable(dataset, purpose)
                .first()
                .copied()
                .unwrap_or(0),
            purpose,
        )
    }

    /// The plan for roads, from the named layer or from the only one that has lines.
    pub fn for_roads(dataset: &Dataset, layer: Option<&str>) -> Result<Self, ImportError> {
        let layers = dataset.layers();
        let suitable = Self::suitable(dataset, Some(Purpose::Roads));
        let index = match layer {
            Some(name) if !layers.is_empty() => layers
                .iter()
                .position(|layer| same_letters(&layer.name, name))
                .ok_or_else(|| {
                    format!(
                        "it has no layer “{name}”. Its layers are {}",
                        some_of(layers.iter().map(|layer| &layer.name))
                    )
                }),
            _ if suitable.len() > 1 => Err(format!(
                "it has several layers of lines: {}. Choose one",
                some_of(suitable.iter().map(|&index| &layers[index].name))
            )),
            _ => Ok(suitable.first().copied().unwrap_or(0)),
        };
        index
            .map(|index| Self::for_layer(dataset, index, Some(Purpose::Roads)))
            .map_err(|cause| {
                Fault::new(cause)
                    .flag("--layer NAME")
                    .in_file(&dataset.file)
            })
    }

    /// How many rows of a list of places are of a place that an earlier row has.
    pub fn repeated_rows(&self, layer: &Layer) -> usize {
        super::repeats::of_places(layer, &self.columns).len()
    }

    /// What the file's use needs of its columns.
    pub fn meanings(&self, layer: &Layer) -> Vec<Meaning> {
        let mut meanings = Vec::new();
        if self.purpose.has_positions() && !layer.has_shapes() {
            meanings.extend([Meaning::X, Meaning::Y, Meaning::Position]);
            if self.purpose.takes_addresses() && !self.columns.gives_positions(layer) {
                meanings.push(Meaning::Address);
            }
        }
        meanings.extend(match self.purpose {
            Purpose::Places => &[
                Meaning::Id,
                Meaning::Name,
                Meaning::Category,
                Meaning::Weight,
                Meaning::Role,
            ][..],
            Purpose::Within | Purpose::Avoid | Purpose::Candidates => {
                &[Meaning::Name, Meaning::Cost]
            }
            Purpose::People | Purpose::PeopleTable => &[Meaning::People],
            Purpose::CheckIns => &[Meaning::User, Meaning::Place],
            Purpose::Profiles => &[Meaning::User],
            Purpose::Study | Purpose::Roads | Purpose::Similarity => &[],
        });
        meanings
    }

    /// Whether something was guessed that the analyst should see before it is used.
    pub fn needs_review(&self, dataset: &Dataset) -> bool {
        let Some(layer) = dataset.layers().get(self.layer) else {
            return false;
        };
        let is_placed = layer.system().is_some();
        let is_exact = |column: Option<usize>, usual: &[&str]| {
            column.is_some() && column == layer.table.column(usual)
        };

        let rivals = Self::suitable(dataset, Some(self.purpose)).len();
        rivals != 1
            || self.known_places > 0
            || dataset.has_doubtful_text()
            || match self.purpose {
                Purpose::Within
                | Purpose::Avoid
                | Purpose::Candidates
                | Purpose::Similarity
                | Purpose::People
                | Purpose::PeopleTable => true,
                Purpose::Places if self.repeated_rows(layer) > 0 => true,
                Purpose::Roads if own_class_column(&layer.table).is_some() => true,
                Purpose::Roads | Purpose::Places if layer.has_shapes() => !is_placed,
                Purpose::Roads | Purpose::Places => {
                    dataset.layers().len() > 1
                        || !is_exact(self.columns.x, &["lon", "x"])
                        || !is_exact(self.columns.y, &["lat", "y"])
                }
                Purpose::Study | Purpose::Profiles | Purpose::CheckIns => {
                    dataset.layers().len() > 1
                }
            }
    }
}

fn natural_purpose(layer: &Layer, columns: &Columns) -> Option<Purpose> {
    let table = &layer.table;
    // A sample is enough to tell what sort of shapes a column holds.
    let in_cells: Vec<RowShape> = columns
        .position
        .into_iter()
        .flat_map(|column| table.cells_of(column).take(200))
        .filter_map(|cell| shape_in(cell, false))
        .collect();
    let shapes = if layer.shapes.is_empty() {
        &in_cells
    } else {
        &layer.shapes
    };
    let count = |has: fn(&RowShape) -> bool| shapes.iter().filter(|shape| has(shape)).count();
    let [points, lines, polygons] = [
        count(|shape| !shape.points.is_empty()),
        count(|shape| !shape.lines.is_empty()),
        count(|shape| !shape.polygons.is_empty()),
    ];
    // A list of stores may have a column of customers, and a map's towns have their populations.
    let counts_people = columns.people.is_some()
        && columns.people != table.column(&["count", "customers"])
        && table
            .column(&["role", "brand", "amenity", "shop", "category"])
            .is_none();
    // A matrix repeats the ids of its first column along its header.
    let is_square = table.len() > 0
        && table.cells_of(0).take(50).all(|id| {
            table.columns[1.min(table.columns.len())..]
                .iter()
                .any(|column| column == id)
        });
    Some(match () {
        // An export of roads may bring points and polygons along, so a quarter of lines is enough.
        () if lines > 0 && lines * 3 >= points + polygons => Purpose::Roads,
        () if counts_people
            && (!layer.shapes.is_empty()
                || columns.x.and(columns.y).is_some()
                || columns.position.is_some()) =>
        {
            Purpose::People
        }
        // Polygons with these columns are shops drawn as buildings, and no areas.
        () if polygons > 0
            && points == 0
            && table
                .column(&["amenity", "shop", "building", "role"])
                .is_none() =>
        {
            Purpose::Within
        }
        () if !layer.shapes.is_empty() => Purpose::Places,
        // Check-ins and profiles may have coordinates too, so they are tried before places.
        () if columns.user.is_some() && columns.place.is_some() => Purpose::CheckIns,
        () if columns.place.is_some()
            && table.columns.len() == 2
            && table.column(&["date"]).is_some() =>
        {
            Purpose::CheckIns
        }
        () if columns.user.is_some() => Purpose::Profiles,
        () if columns.x.and(columns.y).is_some() || columns.position.is_some() => Purpose::Places,
        () if columns.address.is_some() => Purpose::Places,
        () if is_square => Purpose::Similarity,
        () if counts_people => Purpose::PeopleTable,
        () => return None,
    })
}

/// Lots on offer have a rent, and no chain or role. A restaurant's "price" is a word or a grade.
fn lists_lots(layer: &Layer, columns: &Columns) -> bool {
    const LEAST_RENT: f64 = 10.0;
    let table = &layer.table;
    let Some(cost) = columns.cost else {
        return false;
    };
    let notation = table.notation(Some(cost));
    let mut amounts = table
        .cells_of(cost)
        .take(50)
        .filter_map(|cell| notation.amount(cell));
    amounts.any(|amount| amount > LEAST_RENT)
        && table
            .column(&["role", "brand", "chain", "amenity", "shop", "cuisine"])
            .is_none()
}
