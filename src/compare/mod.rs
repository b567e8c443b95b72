//! The best sites, the candidates and the own stores, all with the same figures.
//!
//! None of it moves a site, so it is worked out from a finished answer, and only where it is shown.

mod ranking;
mod rings;
mod sales;

pub use ranking::{RANKS, Ranking};
pub use rings::{Neighbours, Ring};
pub use sales::{Sales, at_risk, sales_columns};

use crate::answer::{Answer, Location, RatedCandidate};
use crate::engine::market::{Choices, Patronage, Side};
use crate::engine::network::{Position, Spot};
use crate::study::{PlaceKey, SiteRef};

/// What a row is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// A best site or a planned store, by its place among the answer's sites.
    Site(usize),
    /// By its place among the answer's candidates.
    Candidate(usize),
    Store(PlaceKey),
}

/// One site with its figures.
#[derive(Debug, Clone, PartialEq)]
pub struct Compared {
    pub subject: Subject,
    /// Where it meets the road.
    pub spot: Spot,
    /// Where the map shows it.
    pub position: Position,
    /// What lies around it.
    pub neighbours: Neighbours,
    /// For an own store with people around it, its patronage while every store is open.
    pub patronage: Option<Patronage>,
}

impl Compared {
    pub fn candidate<'a>(&self, answer: &'a Answer) -> Option<&'a RatedCandidate> {
        match self.subject {
            Subject::Candidate(index) => answer.found.candidates.get(index),
            Subject::Site(_) | Subject::Store(_) => None,
        }
    }

    /// What a new store there would come to. One that exists has none.
    pub fn location<'a>(&self, answer: &'a Answer) -> Option<&'a Location> {
        match self.subject {
            Subject::Site(index) => answer.found.sites.get(index),
            _ => self.candidate(answer).map(|lot| &lot.location),
        }
    }

    pub fn store(&self) -> Option<PlaceKey> {
        match self.subject {
            Subject::Store(key) => Some(key),
            Subject::Site(_) | Subject::Candidate(_) => None,
        }
    }

    /// What puts it in focus, if it is a site or a lot.
    pub fn site_ref(&self, answer: &Answer) -> Option<SiteRef> {
        match self.subject {
            Subject::Site(index) => Some(SiteRef::Shortlist(index)),
            _ => self.candidate(answer)?.id.map(SiteRef::Candidate),
        }
    }
}

/// All the rows of an answer: its sites, its candidates by rank, and then the own stores.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Comparison {
    pub rows: Vec<Compared>,
    /// The names of what [`Ring::counts`] holds.
    pub nouns: Vec<String>,
    /// Those of what [`Ring::mean`] gives.
    pub means: Vec<String>,
    /// The names of what [`Ring::tagged`] holds.
    pub tagged_groups: Vec<String>,
    /// The own stores' sales beside their estimates, if they have any.
    pub sales: Option<Sales>,
}

impl Compared {
    fn new(subject: Subject, spot: Spot, position: Position) -> Self {
        Self {
            subject,
            spot,
            position,
            neighbours: Neighbours::default(),
            patronage: None,
        }
    }
}

impl Comparison {
    /// The best sites alone, with only what the answer knows of them already. It takes no time.
    pub fn of_best(answer: &Answer) -> Self {
        let mut rows = Vec::new();
        for (index, site) in answer.found.sites.iter().enumerate() {
            let mut row = Compared::new(Subject::Site(index), site.spot, site.position);
            row.neighbours.nearest_own = site
                .figures
                .as_ref()
                .and_then(|figures| figures.nearest_own);
            // A chosen candidate is measured from its door, as it is in the whole table.
            if let Some(lot) = answer.planned_lot_at(site.spot)
                && let Some((_, way)) = &mut row.neighbours.nearest_own
            {
                let network = &answer.map.network;
                *way = network.length(network.ticks(*way) + network.walk(lot.to_road));
            }
            rows.push(row);
        }
        Self {
            rows,
            ..Self::default()
        }
    }

    pub fn of(answer: &Answer) -> Self {
        let mut rows = Self::of_best(answer).rows;
        let mut gaps = vec![answer.map.network.space.length(0.0); rows.len()];
        // A chosen candidate has the same door as a store of the plan and as a candidate.
        for (row, gap) in rows.iter_mut().zip(&mut gaps) {
            if let Some(rated) = answer.planned_lot_at(row.spot)
                && let Some(given) = rated.id.and_then(|id| answer.study.data.candidates.get(id))
            {
                (row.position, *gap) = (given.position, rated.to_road);
            }
        }
        for (index, rated) in answer.found.candidates.iter().enumerate() {
            let given = rated.id.and_then(|id| answer.study.data.candidates.get(id));
            let position = given.map_or(rated.location.position, |given| given.position);
            rows.push(Compared::new(
                Subject::Candidate(index),
                rated.location.spot,
                position,
            ));
            gaps.push(rated.to_road);
        }
        let (stores, population) = answer.as_it_is();
        for own in stores.of(Side::Own) {
            let moved = answer
                .stores_of(Side::Own)
                .find(|now| now.key == own.key && answer.is_moved(own.key));
            let own = moved.unwrap_or(own);
            rows.push(Compared::new(
                Subject::Store(own.key),
                own.store.spot,
                own.position,
            ));
            gaps.push(own.gap);
        }

        let doors: Vec<rings::Door> = rows
            .iter()
            .zip(gaps)
            .map(|(row, gap)| rings::Door {
                spot: row.spot,
                gap,
                store: row.store(),
            })
            .collect();
        let (neighbours, tagged_groups) = rings::around(answer, &doors);
        for (row, neighbours) in rows.iter_mut().zip(neighbours) {
            row.neighbours = neighbours;
        }

        let mut nouns = Vec::new();
        let mut means = Vec::new();
        if let Some((population, homes)) = population.zip(answer.study.data.homes.as_ref()) {
            // Both lists have the own stores in the same order.
            let of_stores = rows.iter_mut().filter(|row| row.store().is_some());
            for (row, (_, patronage)) in
                of_stores.zip(Choices::new(&population.market).patronage_of_each())
            {
                row.patronage = Some(patronage);
            }
            nouns.extend(homes.nouns().into_iter().map(str::to_owned));
            means.extend(homes.means.iter().map(|mean| mean.name.clone()));
        }
        let customers = rows
            .iter()
            .filter_map(|row| Some((row.store()?, row.patronage.as_ref()?.customers)));
        // Sales were made where the stores are now, so they are set beside the figures from before any move.
        let sales = Sales::of(answer, customers);
        refigure_the_moved(answer, &mut rows);
        Self {
            sales,
            nouns,
            means,
            tagged_groups,
            rows,
        }
    }

    pub fn row(&self, subject: Subject) -> Option<&Compared> {
        self.rows.iter().find(|row| row.subject == subject)
    }
}

/// Gives each moved store the customers of its new site.
fn refigure_the_moved(answer: &Answer, rows: &mut [Compared]) {
    let has_moved = answer
        .closings
        .as_ref()
        .is_some_and(|closings| !closings.moved.is_empty());
    if !has_moved {
        return;
    }
    let Some(population) = &answer.population else {
        return;
    };
    for (number, patronage) in Choices::new(&population.market).patronage_of_each() {
        let key = answer.stores[number].key;
        if let Some(row) = rows
            .iter_mut()
            .find(|row| row.store() == Some(key) && answer.is_moved(key))
        {
            row.patronage = Some(patronage);
        }
    }
}
