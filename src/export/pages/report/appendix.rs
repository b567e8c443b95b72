//! The working, at the back: the evidence, and then the assumptions.

use super::super::flow::Flow;
use super::material::Material;
use super::page::{Inset, Page};
use crate::answer::{Basis, Fair, Testing};
use crate::draw::charts::chart;
use crate::draw::{Camera, Look, Margins};
use crate::study::WarningKind;
use crate::words;

/// How the files were read is for the analyst, in the window.
const FOR_THE_WINDOW: [WarningKind; 8] = [
    WarningKind::Read,
    WarningKind::GuessedColumns,
    WarningKind::GuessedEncoding,
    WarningKind::JoinedEnds,
    WarningKind::DuplicateRoads,
    WarningKind::RoadsLeftOut,
    WarningKind::MissingNodes,
    WarningKind::Islands,
];

impl Material<'_> {
    /// On pages that are filled as evenly as can be, since shorter ones move more onto the last.
    pub fn appendix(&self) -> Vec<Page> {
        let layouts = [0.0, 50.0, 100.0, 160.0, 230.0, 300.0, 380.0]
            .map(|shortening| self.lay_out(shortening));
        let fewest = layouts[0].0.pages.len();
        let short = layouts
            .into_iter()
            .filter(|(flow, _)| flow.pages.len() == fewest);
        let best = short.reduce(|best, next| {
            if next.0.emptiest_page() > best.0.emptiest_page() {
                next
            } else {
                best
            }
        });
        best.map(|(flow, map)| self.paper.pages(flow, Vec::from_iter(map)))
            .unwrap_or_default()
    }

    fn lay_out(&self, shortening: f32) -> (Flow<'static>, Option<(usize, Inset)>) {
        let mut flow = self.paper.flow(shortening);
        flow.title("Appendix", 21.0);
        for other in &self.answer.others {
            flow.comparison([self.answer, other]);
        }
        let map = self.evidence(&mut flow);
        self.findings(&mut flow);
        self.assumptions(&mut flow);
        (flow, map)
    }

    /// The fair tests, with a map of the stores that the goal found and missed. The figure against homes comes last.
    fn evidence(&self, flow: &mut Flow) -> Option<(usize, Inset)> {
        let answer = self.answer;
        let Testing {
            fair,
            fair_of_model,
            record,
            ..
        } = &answer.evidence;
        if (fair.is_none() && record.is_none()) || answer.study.question.adds_no_store() {
            return None;
        }
        flow.heading("Evidence", 160.0);
        let told = fair.as_ref().and_then(Fair::told);
        if let Some(test) = told {
            flow.paragraph(&words::fair_key(answer, test));
        }
        // Where one cannot be told, neither can the other.
        let of_model = fair_of_model.as_ref().filter(|fair| fair.told().is_some());
        for fair in fair.iter().chain(of_model) {
            if let Some(test) = fair.told()
                && of_model.is_some()
            {
                flow.title(test.goal.label(), 12.5);
            }
            flow.fair_test(answer, fair);
        }
        if of_model.is_some() {
            flow.paragraph(words::TWO_QUESTIONS);
        }
        flow.paragraph(words::LIMITS);
        let mut map = None;
        if let Some(Fair::Told(test)) = fair {
            let frame = flow.take(330.0);
            flow.skip(8.0);
            let space = answer.map.network.space;
            let camera = Camera::fitting(
                space,
                frame,
                space.bounds_of(test.stores.iter().map(|store| store.position)),
                30.0,
            );
            let look = Look {
                fair_test: Some(test.clone()),
                has_heat: false,
                ..self.options.look(answer).without_sites()
            };
            map = Some((
                flow.pages.len() - 1,
                Inset {
                    camera,
                    look,
                    margins: Margins::Full,
                },
            ));
        }
        if let Some(record) = record {
            flow.paragraph(&format!(
                "{} {}",
                words::track_record(answer, record),
                words::RECORD_KEY
            ));
        }
        map
    }

    fn findings(&self, flow: &mut Flow) {
        let answer = self.answer;
        if let Basis::Likeness(_) = answer.basis()
            && !answer.found.sites.is_empty()
        {
            flow.heading("What it learnt", 40.0);
            flow.statement(&words::habits(answer).join(" "), 12.5);
        }
        if let Some(plan) = answer.found.plan()
            && answer.store_to_move().is_none()
        {
            flow.plan_curve(answer, plan, 170.0);
            let sentences = [words::plan_key(answer), words::plan_bound(answer, plan)]
                .into_iter()
                .chain(words::why_passed_over(answer));
            flow.paragraph(sentences.collect::<Vec<_>>().join(" ").trim());
        }
        if let [first, second] = &answer.why.reasons[..] {
            let [own, other] = [first, second].map(|reasons| answer.site_name(reasons.site));
            flow.heading(&format!("{own} against {other}"), 180.0);
            flow.why(answer, first, Some(second), 5);
        }
        let thresholds = self.options.thresholds();
        if !thresholds.is_empty() {
            flow.heading("Thresholds", 280.0);
            flow.paragraph("A store's threshold is the influence that it needs, once masked, to become the best site itself.");
            flow.threshold_chart(answer, thresholds, 240.0);
            flow.paragraph(&words::threshold_finding(answer, thresholds));
            flow.thresholds(answer, thresholds);
        }
        if let Some(tuning) = self
            .options
            .tuning
            .as_ref()
            .or(answer.evidence.tuning.as_ref())
        {
            flow.heading("Tuning", 100.0);
            flow.tuning(answer, tuning);
        }
        if let Some(sales) = &self.sites.comparison.sales {
            flow.heading("Sales beside the estimates", 260.0);
            flow.statement(&words::against_sales(sales), 12.5);
            let rect = flow.take(220.0);
            flow.add(chart::sales(flow.palette, rect, sales).shapes);
        }
        if let Some(stability) = answer.found.stability() {
            flow.heading("How sure", 40.0);
            flow.paragraph(&format!(
                "{} The coloured roads are nearly as good as the best site.",
                words::how_sure(answer, stability)
            ));
        }
    }

    fn assumptions(&self, flow: &mut Flow) {
        flow.heading("Assumptions", 160.0);
        let mut last_topic = "";
        // How a file's columns were read is for the analyst, in the window.
        let assumptions = words::assumptions(self.answer).into_iter();
        for (topic, line) in assumptions.filter(|&(topic, _)| topic != "Columns") {
            flow.topic(if topic == last_topic { "" } else { topic }, &line);
            last_topic = topic;
        }
        let mut notes = words::warnings(self.answer);
        notes.retain(|note| !FOR_THE_WINDOW.contains(&note.kind));
        if !notes.is_empty() {
            flow.heading("Notes on the data", 40.0);
            for note in notes {
                flow.paragraph(&note.message);
            }
        }
    }
}
