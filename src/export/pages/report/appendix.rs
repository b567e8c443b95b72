//! The working, at the back: the evidence, and then the assumptions.

use super::super::flow::Flow;
use super::material::Advice;
use super::material::Material;
use super::page::{Inset, Page};
use crate::answer::Reasons;
use crate::answer::{Basis, Fair, Testing};
use crate::draw::charts::chart;
use crate::draw::{Camera, Look, Margins, focus_bounds};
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

/// With its heading.
const LEAST_MAP: f32 = 300.0;

impl Material<'_> {
    pub fn appendix(&self) -> Vec<Page> {
        let mut flow = self.paper.flow();
        flow.title("Appendix", 21.0);
        for other in &self.answer.others {
            flow.comparison([self.answer, other]);
        }
        self.evidence(&mut flow);
        self.findings(&mut flow);
        self.assumptions(&mut flow);
        let map = self.last_map(&mut flow);
        self.paper.pages(flow, Vec::from_iter(map))
    }

    /// A map takes the rest of the last page: of the fair test if there is one, or else of all that was counted.
    fn last_map(&self, flow: &mut Flow) -> Option<(usize, Inset)> {
        let answer = self.answer;
        let space = answer.map.network.space;
        let test = match &answer.evidence.fair {
            Some(Fair::Told(test)) if !answer.study.question.adds_no_store() => Some(test.clone()),
            _ => None,
        };
        let (heading, bounds) = match &test {
            Some(test) => (
                format!("The stores that “{}” found and missed", test.goal.label()),
                space.bounds_of(test.stores.iter().map(|store| store.position)),
            ),
            None if flow.room() < LEAST_MAP => return None,
            None => ("The whole study".to_owned(), focus_bounds(answer)),
        };
        flow.heading(&heading, LEAST_MAP);
        flow.skip(4.0);
        let frame = flow.take(flow.room() - 1.0);
        let inset = Inset {
            camera: Camera::fitting(space, frame, bounds, 30.0),
            look: Look {
                fair_test: test,
                has_heat: false,
                ..self.options.look(answer).without_sites()
            },
            margins: Margins::Full,
        };
        Some((flow.pages.len() - 1, inset))
    }

    /// The fair tests, and then the figure against homes.
    fn evidence(&self, flow: &mut Flow) {
        let answer = self.answer;
        let Testing {
            fair,
            fair_of_model,
            record,
            ..
        } = &answer.evidence;
        if (fair.is_none() && record.is_none()) || answer.study.question.adds_no_store() {
            return;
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
        if let Some(record) = record {
            flow.paragraph(&format!(
                "{} {}",
                words::track_record(answer, record),
                words::RECORD_KEY
            ));
        }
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
        if let Some([first, second]) = self.two_best() {
            let [own, other] =
                [&first, &second].map(|reasons| words::site_caption(answer, reasons.site));
            flow.heading(&format!("{own} against {other}"), 180.0);
            flow.why(answer, &first, Some(&second), 5);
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

    /// The reasons for the site that is advised and for the runner-up, whichever the window has in focus.
    fn two_best(&self) -> Option<[Reasons; 2]> {
        if !matches!(self.advice(), Advice::Site | Advice::Candidate) {
            return None;
        }
        let rows = self.advised_rows();
        let reasons = |&row: &usize| {
            self.answer
                .explain(self.sites.comparison.rows[row].site_ref(self.answer)?)
        };
        Some([reasons(rows.first()?)?, reasons(rows.get(1)?)?])
    }

    fn assumptions(&self, flow: &mut Flow) {
        flow.heading("Assumptions", 160.0);
        let mut last_topic = "";
        for (topic, line) in words::assumptions(self.answer) {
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
