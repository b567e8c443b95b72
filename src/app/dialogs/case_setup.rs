//! Choosing the two chains for a case study on the open map.

use std::collections::BTreeMap;

use super::modal::{DialogChoice, modal};
use crate::app::screen::{Change, Tool};
use crate::app::{Commands, View, widgets};
use crate::demo::san_diego::PAPER_BOX;
use crate::session::Edit;
use crate::study::{Filter, Place, Study};

const MOST_CHAINS: usize = 200;

pub struct CaseSetup {
    /// Each column that could name chains, with its commonest values and their counts.
    columns: Vec<(String, Vec<(String, usize)>)>,
    column: usize,
    own: usize,
    rival: Option<usize>,
    /// Whether to crop to the paper's San Diego box. `None` where that is not offered.
    crops: Option<bool>,
}

impl CaseSetup {
    pub fn new(study: &Study) -> Self {
        let chains = |column: &str| {
            let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
            for (_, place) in study.data.places.iter() {
                if let Some(value) = place.info.field(column) {
                    *counts.entry(value).or_default() += 1;
                }
            }
            let mut values: Vec<(String, usize)> = counts
                .into_iter()
                .map(|(value, count)| (value.to_owned(), count))
                .collect();
            // The sort is stable, so chains of equal size stay in the map's alphabetical order.
            values.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            values.truncate(MOST_CHAINS);
            (!values.is_empty()).then(|| (column.to_owned(), values))
        };
        let mut columns: Vec<_> = ["brand", "chain", "name", "operator", "category", "id"]
            .into_iter()
            .filter_map(chains)
            .collect();
        // A column of chains repeats its values.
        columns.sort_by_key(|(_, values)| values[0].1 < 3);
        let is_san_diego = study.data.roads.space.is_globe()
            && study
                .data
                .places
                .iter()
                .all(|(_, place)| PAPER_BOX.contains(place.position));
        // A closure, so that the roads are scanned only if the places are in San Diego.
        let has_more_road = || {
            !study
                .data
                .roads
                .points
                .iter()
                .all(|&point| PAPER_BOX.contains(point))
        };
        let mut setup = Self {
            columns,
            column: 0,
            own: 0,
            rival: None,
            crops: (is_san_diego && has_more_road()).then_some(true),
        };
        setup.guess_chains();
        setup
    }

    fn begin(&self, out: &mut Commands, study: &Study) {
        let Some((column, values)) = self.columns.get(self.column) else {
            return;
        };
        let chain = |index: usize| Filter::new(column, &values[index].0);
        let own = chain(self.own);
        let rival = self.rival.map(chain);
        // With no rival chosen, every other place is one.
        let is_store = |place: &&Place| {
            own.matches(&place.info)
                || rival
                    .as_ref()
                    .is_none_or(|rival| rival.matches(&place.info))
        };
        let stores = study
            .data
            .places
            .iter()
            .map(|(_, place)| place)
            .filter(is_store);
        out.send(Change::Fit(
            stores
                .map(|place| study.data.roads.space.flatten(place.position))
                .collect(),
        ));
        out.send(Change::Pick(Tool::Inspect));
        out.send(Change::Notes(None));
        out.select(None);
        out.send(Edit::BeginCaseStudy {
            own,
            rival,
            crop: (self.crops == Some(true)).then_some(PAPER_BOX),
        });
    }

    fn guess_chains(&mut self) {
        let values = self
            .columns
            .get(self.column)
            .map_or(&[][..], |(_, values)| values);
        let find = |names: &[&str]| {
            values
                .iter()
                .position(|(value, _)| names.contains(&value.as_str()))
        };
        self.own = find(&["KFC", "Hesburger"]).unwrap_or(0);
        self.rival = find(&["McDonald's"]).filter(|&rival| rival != self.own);
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, view: &View, out: &mut Commands) -> bool {
        let outcome = modal(
            ctx,
            "Case study on this map",
            420.0,
            &["Start the tour", "Cancel"],
            |ui| {
                widgets::hint(
                    ui,
                    "Your chain is tagged negative and its rivals positive, in place of the \
                     present tags. Undo brings those back.",
                );
                if widgets::field(ui, "Chains are named in", |ui| {
                    widgets::choice(
                        ui,
                        "Column",
                        230.0,
                        &mut self.column,
                        self.columns
                            .iter()
                            .map(|(name, _)| name.clone())
                            .enumerate(),
                    )
                }) {
                    self.guess_chains();
                }
                let Some((_, values)) = self.columns.get(self.column) else {
                    return false;
                };
                let chains = || {
                    values
                        .iter()
                        .map(|(value, count)| format!("{value} ({count})"))
                        .enumerate()
                };
                widgets::field(ui, "Own chain", |ui| {
                    widgets::choice(ui, "Own chain", 230.0, &mut self.own, chains())
                });
                let rivals = [(None, "Every other place".to_owned())]
                    .into_iter()
                    .chain(chains().map(|(index, name)| (Some(index), name)));
                widgets::field(ui, "Rival", |ui| {
                    widgets::choice(ui, "Rival", 230.0, &mut self.rival, rivals)
                });
                if let Some(crops) = &mut self.crops {
                    ui.checkbox(crops, "Crop the roads to the paper's San Diego box");
                }
                self.rival != Some(self.own)
            },
        );
        if let (DialogChoice::Chose(_), Some(study)) = (outcome, view.study()) {
            self.begin(out, study);
        }
        outcome == DialogChoice::Open
    }
}
