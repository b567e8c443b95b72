//! The size of each member's influence: its typed weight, or what the evidence says.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::customers::{Analysis, SimilarityMatrix, VenueIndex, customer_similarity};
use crate::progress::{Cancelled, Progress};
use crate::study::{Evidence, Member, PlaceKey, Study, Warning, WarningKind};
use crate::texts::join_key;
use crate::wording::{counted, some_of};

#[derive(Default)]
pub struct Influences {
    analysis: Option<Arc<Analysis>>,
    /// The cells of the CS matrix that have been needed, by reference and place.
    similarities: FxHashMap<(usize, usize), f64>,
}

/// For each member its size, and for each reference whether the evidence knows it.
type Sizes = (Vec<Option<f64>>, Vec<bool>);

impl Influences {
    pub fn analysis(&mut self, study: &Study) -> Option<Arc<Analysis>> {
        let customers = study.customers()?;
        let settings = study.settings.clustering;
        if !self.analysis.as_ref().is_some_and(|known| {
            Arc::ptr_eq(&known.customers, customers) && known.settings == settings
        }) {
            *self = Self {
                analysis: Some(Arc::new(Analysis::new(customers.clone(), settings))),
                ..Self::default()
            };
        }
        self.analysis.clone()
    }

    pub fn weigh(
        &mut self,
        study: &Study,
        members: &mut [Member],
        references: &[PlaceKey],
        shown: Option<PlaceKey>,
        warnings: &mut Vec<Warning>,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let id = |key: PlaceKey| study.places.get(key).map_or("", |place| &place.info.id);
        let typed = |member: &Member| {
            study
                .places
                .get(member.key)
                .and_then(|place| place.tag.weight)
        };
        let open: Vec<&str> = members
            .iter()
            .filter(|member| typed(member).is_none())
            .map(|member| id(member.key))
            .collect();
        let reference_ids: Vec<&str> = references.iter().map(|&key| id(key)).collect();
        let (sizes, known) = match (&study.evidence, self.analysis(study)) {
            (_, Some(analysis)) => {
                self.by_customers(&analysis, &open, &reference_ids, shown.map(id), progress)?
            }
            (Evidence::Matrix(matrix), _) => by_matrix(matrix, &open, &reference_ids),
            _ => (vec![Some(1.0); open.len()], Vec::new()),
        };
        let mut sizes = sizes.into_iter();
        for member in members.iter_mut() {
            let size = typed(member).or_else(|| sizes.next().flatten());
            member.influence = member.role.sign() * size.unwrap_or(0.0);
            member.unknown = size.is_none();
        }

        let mut flag = |keys: Vec<PlaceKey>, noun: &str, outcome: &str| {
            let places: Vec<_> = keys
                .iter()
                .filter_map(|&key| study.places.get(key))
                .collect();
            if let Some(first) = places.first() {
                let names = some_of(places.iter().map(|place| place.info.label()));
                let message = format!(
                    "No customers are known for {}: {names}. {outcome}",
                    counted(places.len(), noun)
                );
                warnings.push(Warning::new(WarningKind::NoCustomers, message).at(first.position));
            }
        };
        flag(
            members
                .iter()
                .filter(|member| member.unknown)
                .map(|member| member.key)
                .collect(),
            "tagged place",
            "Without a typed weight, such a place has no influence.",
        );
        flag(
            references
                .iter()
                .zip(&known)
                .filter(|(_, known)| !**known)
                .map(|(&key, _)| key)
                .collect(),
            "reference",
            "Such a reference is left out.",
        );
        let message = match study.evidence {
            _ if open.is_empty() => None,
            Evidence::None => (!references.is_empty())
                .then_some("References have no effect until there are check-ins and profiles."),
            _ => (!known.contains(&true)).then_some(
                "There is no reference place, so each place counts by its number of customers.",
            ),
        };
        warnings.extend(message.map(|message| Warning::new(WarningKind::NoReference, message)));
        Ok(())
    }

    fn by_customers(
        &mut self,
        analysis: &Analysis,
        places: &[&str],
        references: &[&str],
        shown: Option<&str>,
        progress: &Progress,
    ) -> Result<Sizes, Cancelled> {
        let venues = |ids: &[&str]| -> Vec<Option<VenueIndex>> {
            ids.iter().map(|id| analysis.customers.venue(id)).collect()
        };
        let places = venues(places);
        let references = venues(references);
        let rows: Vec<VenueIndex> = references.iter().flatten().copied().collect();
        let compared = places
            .iter()
            .flatten()
            .filter(|_| !rows.is_empty())
            .chain(&rows)
            .copied();
        analysis.prepare(
            compared.chain(shown.and_then(|id| analysis.customers.venue(id))),
            progress,
        )?;
        let cells = rows
            .iter()
            .flat_map(|row| places.iter().flatten().map(|place| (row.0, place.0)));
        let missing: Vec<_> = cells
            .filter(|cell| !self.similarities.contains_key(cell))
            .collect();
        let groups = |venue| &analysis.grouping(VenueIndex(venue)).groups;
        self.similarities.par_extend(
            missing
                .into_par_iter()
                .map(|cell| (cell, customer_similarity(groups(cell.0), groups(cell.1)))),
        );
        let size = |place: VenueIndex| {
            mean(rows.iter().map(|row| self.similarities[&(row.0, place.0)]))
                .unwrap_or(analysis.customers.venues[place.0].customers.len() as f64)
        };
        Ok((
            places.iter().map(|place| place.map(size)).collect(),
            references.iter().map(Option::is_some).collect(),
        ))
    }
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
