//! How much each tagged place matters: its typed weight, or what the evidence says.
//!
//! With customer data, a place's size is the mean over the references r of CS(r, place), as in Lin
//! et al. (2022). Only those rows of the CS matrix are ever worked out.

use std::convert::Infallible;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::group_rules;
use super::snapping::Snapped;
use crate::answer::{Caveat, TaggedPlace, TaggedPlaces};
use crate::base::ids::join_key;
use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::Weight;
use crate::base::stage::{Replaced, Same, StageInputs};
use crate::engine::customers::{
    Analysis, Clustering, Customers, SimilarityMatrix, VenueIndex, customer_similarity,
};
use crate::engine::network::Ticks;
use crate::engine::search::Map;
use crate::solver::grouping::Grouping;
use crate::study::{Evidence, Groups, Place, PlaceKey, Places, Study, Tags};

/// What the customers' groups depend on. Each place's groups are found when they are first needed.
#[derive(PartialEq)]
pub struct AnalysisInputs {
    customers: Same<Customers>,
    clustering: Clustering,
}

impl AnalysisInputs {
    pub fn of(study: &Study) -> Option<Self> {
        Some(Self {
            customers: Same::of(study.data.customers()?),
            clustering: study.question.clustering,
        })
    }
}

impl StageInputs for AnalysisInputs {
    type Output = Analysis;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Analysis, Infallible> {
        Ok(Analysis::new(self.customers.0.clone(), self.clustering))
    }
}

/// Finds the groups of one place's customers, so that the window can show them.
pub fn prepare_groups(
    analysis: &Analysis,
    place: &Place,
    progress: &Progress,
) -> Result<(), Cancelled> {
    analysis.prepare(analysis.customers.venue(&place.info.id), progress)
}

/// Where the size of a place with no typed weight comes from.
#[derive(PartialEq)]
pub enum Sizing {
    Ones,
    Matrix(Same<SimilarityMatrix>),
    Customers(Same<Analysis>),
}

impl Sizing {
    pub fn of(study: &Study, analysis: Option<&Arc<Analysis>>) -> Self {
        match (&study.data.evidence, analysis) {
            (Evidence::Matrix(matrix), _) => Self::Matrix(Same::of(matrix)),
            (_, Some(analysis)) => Self::Customers(Same::of(analysis)),
            _ => Self::Ones,
        }
    }
}

/// What the influences depend on.
#[derive(PartialEq)]
pub struct InfluenceInputs {
    /// The places that count.
    pub snapped: Same<Snapped>,
    /// For their ids and names.
    pub places: Places,
    /// For their typed weights.
    pub tags: Tags,
    /// For the others' sizes.
    pub basis: Sizing,
    /// The groups' weights and reaches.
    pub groups: Groups,
    /// Their members.
    pub grouping: Same<Grouping>,
    /// The roads.
    pub map: Same<Map>,
    /// The most that a distance counts as, where no group says otherwise.
    pub reach: Option<Ticks>,
}

/// The cells of the CS matrix that have been needed, by reference and place.
type Similarities = FxHashMap<(usize, usize), f64>;
/// For each place its size, and for each reference whether the evidence knows it.
type Sizes = (Vec<Option<f64>>, Vec<bool>);

/// The tagged places with their influences.
pub struct Influences {
    /// By rising key.
    pub tagged: Arc<TaggedPlaces>,
    /// Of what the evidence does not know.
    pub caveats: Vec<Caveat>,
    similarities: Similarities,
}

impl StageInputs for InfluenceInputs {
    type Output = Influences;
    type Error = Cancelled;

    fn work_out(
        &self,
        replaced: Replaced<Self>,
        progress: &Progress,
    ) -> Result<Influences, Cancelled> {
        let earlier = replaced
            .filter(|(inputs, _)| inputs.basis == self.basis)
            .and_then(|(_, output)| Arc::into_inner(output));
        let mut similarities = earlier
            .map(|earlier| earlier.similarities)
            .unwrap_or_default();
        let mut tagged = self.snapped.places.clone();
        let known_references = self.weigh(&mut tagged, &mut similarities, progress)?;
        let mut caveats = self.caveats(&tagged, &known_references);
        group_rules::apply(
            &mut tagged,
            &self.groups,
            &self.grouping,
            self.reach,
            &self.map.network,
        );
        caveats.extend(group_rules::unused(&self.groups, &self.grouping, |key| {
            tagged.binary_search_by_key(key, |place| place.key).is_ok()
        }));
        Ok(Influences {
            tagged: Arc::new(TaggedPlaces::new(tagged)),
            caveats,
            similarities,
        })
    }
}

impl InfluenceInputs {
    /// Sets each influence, and returns for each reference whether the evidence knows it.
    fn weigh(
        &self,
        tagged: &mut [TaggedPlace],
        similarities: &mut Similarities,
        progress: &Progress,
    ) -> Result<Vec<bool>, Cancelled> {
        let id = |key: PlaceKey| self.places.get(key).map_or("", |place| &place.info.id);
        let typed = |place: &TaggedPlace| self.tags.get(place.key).weight;
        let untyped: Vec<&str> = tagged
            .iter()
            .filter(|place| typed(place).is_none())
            .map(|place| id(place.key))
            .collect();
        let references: Vec<&str> = self.snapped.references.iter().map(|&key| id(key)).collect();
        let (sizes, known) = match &self.basis {
            Sizing::Customers(analysis) => {
                by_customers(analysis, &untyped, &references, similarities, progress)?
            }
            Sizing::Matrix(matrix) => by_matrix(matrix, &untyped, &references),
            Sizing::Ones => (vec![Some(1.0); untyped.len()], Vec::new()),
        };
        let mut sizes = sizes.into_iter();
        for place in tagged {
            let size = typed(place).or_else(|| sizes.next().flatten().map(Weight));
            place.influence = size.unwrap_or_default() * place.role.sign();
            place.unknown = size.is_none();
        }
        Ok(known)
    }

    fn caveats(&self, tagged: &[TaggedPlace], known_references: &[bool]) -> Vec<Caveat> {
        let references = &self.snapped.references;
        let mut caveats = Vec::new();
        let unknown: Vec<PlaceKey> = tagged
            .iter()
            .filter(|place| place.unknown)
            .map(|place| place.key)
            .collect();
        if !unknown.is_empty() {
            caveats.push(Caveat::UnknownPlaces(unknown));
        }
        let unknown: Vec<PlaceKey> = references
            .iter()
            .zip(known_references)
            .filter(|(_, known)| !**known)
            .map(|(&key, _)| key)
            .collect();
        if !unknown.is_empty() {
            caveats.push(Caveat::UnknownReferences(unknown));
        }
        // A typed weight replaces what the references would say.
        let is_first_click = tagged.is_empty() && self.basis == Sizing::Ones;
        if is_first_click
            || tagged
                .iter()
                .any(|place| self.tags.get(place.key).weight.is_none())
        {
            if self.basis == Sizing::Ones && !references.is_empty() {
                caveats.push(Caveat::ReferencesWithoutCustomers);
            } else if self.basis != Sizing::Ones && !known_references.contains(&true) {
                caveats.push(Caveat::CustomersWithoutReference);
            }
        }
        caveats
    }
}

fn by_customers(
    analysis: &Analysis,
    places: &[&str],
    references: &[&str],
    similarities: &mut Similarities,
    progress: &Progress,
) -> Result<Sizes, Cancelled> {
    let venues = |ids: &[&str]| -> Vec<Option<VenueIndex>> {
        ids.par_iter()
            .with_min_len(64)
            .map(|id| analysis.customers.venue(id))
            .collect()
    };
    let places = venues(places);
    let references = venues(references);
    let rows: Vec<VenueIndex> = references.iter().flatten().copied().collect();
    // With no reference to compare them with, the places need no grouping.
    let needed = if rows.is_empty() { &[] } else { &places[..] };
    let has_profiles = !analysis.customers.columns.is_empty();
    analysis.prepare(needed.iter().flatten().chain(&rows).copied(), progress)?;

    let cells = rows
        .iter()
        .flat_map(|row| places.iter().flatten().map(|place| (row.0, place.0)));
    let missing: Vec<_> = cells
        .filter(|cell| !similarities.contains_key(cell))
        .collect();
    let groups = |venue| &analysis.grouping(VenueIndex(venue)).groups;
    let venues = &analysis.customers.venues;
    let similarity = |(a, b): (usize, usize)| {
        if has_profiles {
            customer_similarity(groups(a), groups(b))
        } else {
            venues[b]
                .customers
                .iter()
                .filter(|user| venues[a].customers.binary_search(user).is_ok())
                .count() as f64
        }
    };
    similarities.par_extend(missing.into_par_iter().map(|cell| (cell, similarity(cell))));
    let size = |place: VenueIndex| {
        mean(rows.iter().map(|row| similarities[&(row.0, place.0)]))
            .unwrap_or(analysis.customers.venues[place.0].customers.len() as f64)
    };
    Ok((
        places.iter().map(|place| place.map(size)).collect(),
        references.iter().map(Option::is_some).collect(),
    ))
}

fn by_matrix(matrix: &SimilarityMatrix, places: &[&str], references: &[&str]) -> Sizes {
    let [rows, columns] = [&matrix.rows, &matrix.columns].map(|ids| {
        ids.iter()
            .map(|id| join_key(id))
            .zip(0_usize..)
            .collect::<FxHashMap<_, _>>()
    });
    let row = |id: &str| rows.get(&*join_key(id)).copied();
    let reference_rows: Vec<usize> = references.iter().filter_map(|id| row(id)).collect();
    let size = |id: &&str| {
        let column = columns.get(&*join_key(id))?;
        let cell = |row: usize| matrix.cells[row * matrix.columns.len() + column];
        // CS(p, p) is p's number of customers.
        mean(reference_rows.iter().map(|&row| cell(row))).or_else(|| row(id).map(cell))
    };
    (
        places.iter().map(size).collect(),
        references.iter().map(|id| row(id).is_some()).collect(),
    )
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let count = values.len();
    (count > 0).then(|| values.sum::<f64>() / count as f64)
}
