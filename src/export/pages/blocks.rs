//! The parts of an answer, each set in a column: its reasons, its tables and its charts.

use super::flow::Flow;
use crate::answer::{Answer, Fair, Location, Reasons, Threshold, Tuning};
use crate::base::wording::counted;
use crate::draw::charts::bars::{self, BAR_ROW, BarRow};
use crate::draw::charts::chart;
use crate::engine::market::Side;
use crate::engine::planning::StorePlan;
use crate::tables::{Detail, SitesTable};
use crate::words;

impl Flow<'_> {
    fn bars(&mut self, rows: &[BarRow]) {
        let rect = self.take(rows.len() as f32 * BAR_ROW);
        self.add(bars::stacked(self.palette, rect.min, rect.size()[0], rows));
    }

    /// Up to `most` of the bars that set the site apart from `versus`, or from a typical site.
    pub fn why(
        &mut self,
        answer: &Answer,
        reasons: &Reasons,
        versus: Option<&Reasons>,
        most: usize,
    ) {
        // There is always room for the four bars of a goal that has no more.
        let most = most.max(4);
        let rows = BarRow::of_site(self.palette, answer, reasons, versus);
        self.paragraph(&words::why_key(answer, reasons, versus));
        self.bars(&rows[..rows.len().min(most)]);
        if rows.len() > most {
            self.paragraph(&format!(
                "And {} of less influence.",
                counted(rows.len() - most, "more group")
            ));
        }
    }

    /// The lowest first.
    pub fn thresholds(&mut self, answer: &Answer, stores: &[Threshold]) {
        let mut stores = stores.to_vec();
        stores.sort_by(|a, b| a.influence.total_cmp(&b.influence));
        self.table(
            [("Store", 0.0), ("Threshold", 66.0)],
            stores
                .iter()
                .map(|store| [answer.label(store.key), format!("{:.1}", store.influence.0)]),
        );
    }

    pub fn threshold_chart(&mut self, answer: &Answer, stores: &[Threshold], height: f32) {
        let rect = self.take(height);
        self.add(chart::thresholds(self.palette, rect, answer, stores, None).shapes);
    }

    /// The stores of each side that lose most to the site.
    pub fn losers(&mut self, answer: &Answer, site: &Location, most: usize) {
        let losers = site
            .figures
            .as_ref()
            .map(|figures| words::losers(answer, &figures.capture, most))
            .unwrap_or_default();
        if !losers.is_empty() {
            let whose = |side| if side == Side::Own { "yours" } else { "rival" }.to_owned();
            self.table(
                [("Stores that lose most", 0.0), ("", 40.0), ("Loses", 52.0)],
                losers
                    .into_iter()
                    .map(|loser| [loser.name, whose(loser.side), loser.people.to_string()]),
            );
        }
    }

    /// The first `most` sites. A narrow column has room for one figure alone.
    pub fn sites(&mut self, answer: &Answer, most: usize) {
        let detail = if self.width() < 400.0 {
            Detail::Glance
        } else {
            Detail::Page
        };
        let mut table = SitesTable::of_best(answer, detail).table;
        table.rows.truncate(most);
        self.draw_table(&table);
    }

    /// A fair test as a count, with how far it can be trusted.
    pub fn fair_test(&mut self, answer: &Answer, fair: &Fair) {
        self.statement(&words::fair_test(answer, fair), 12.5);
        if let Some(test) = fair.told() {
            self.paragraph(&format!(
                "{} {}",
                words::fair_verdict(test),
                words::beats_shops(test)
            ));
        }
    }

    pub fn plan_curve(&mut self, answer: &Answer, plan: &StorePlan, height: f32) {
        if plan.curve.len() > 1 {
            self.heading("What each further store adds", height);
            let rect = self.take(height);
            self.add(chart::plan_curve(self.palette, rect, answer, plan).shapes);
            if let Some(text) = words::one_more(answer, plan) {
                self.paragraph(&text);
            }
        }
    }

    pub fn tuning(&mut self, answer: &Answer, tuning: &Tuning) {
        self.statement(&words::tuning_result(answer, tuning), 13.0);
        self.table(
            [("Setting", 0.0), ("Before", 64.0), ("Tuned", 64.0)],
            words::tuning_changes(answer, tuning),
        );
    }

    /// Two scenarios side by side.
    pub fn comparison(&mut self, pair: [&Answer; 2]) {
        let names = pair.map(|answer| answer.study.scenarios.name.clone());
        self.heading(&format!("{} against {}", names[0], names[1]), 120.0);
        self.pair("", &names, true);
        for (topic, texts) in words::side_by_side(pair) {
            self.pair(topic, &texts, false);
        }
        self.skip(6.0);
    }
}
