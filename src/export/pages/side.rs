//! The column beside a figure's map: the answer, and then as much of how it came about as fits.

use super::flow::Flow;
use crate::answer::{Answer, Basis, Fair, Merit, Planned, Reasons};
use crate::base::wording::capitalised;
use crate::compare::Ranking;
use crate::draw::charts::bars::BAR_ROW;
use crate::study::SiteRef;
use crate::words;

impl Flow<'_> {
    pub fn beside_the_map(&mut self, answer: &Answer) {
        let height = self.room();
        if let Some(text) = words::closings(answer) {
            self.statement(&text, 15.0);
            self.paragraph(words::NO_ADVICE);
        }
        match (answer.found.plan(), answer.why.reasons.first()) {
            (Some(plan), _) => self.the_plan(answer, plan),
            (None, Some(reasons)) => self.the_site(answer, reasons),
            (None, None) => self.warnings(answer),
        }
        if self.room() > height / 3.0 {
            self.heading("How it was worked out", 0.0);
            // The rest is in the subtitle, or is for whoever has the files.
            let topics = ["Like mine", "Reach", "Keep away", "Method"];
            for (_, line) in words::assumptions(answer)
                .into_iter()
                .filter(|(topic, _)| topics.contains(topic))
            {
                if self.has_room_for(&line) {
                    self.paragraph(&line);
                }
            }
        }
    }

    /// Its name and its large figures.
    pub fn site_in_figures(&mut self, answer: &Answer, reasons: &Reasons) {
        self.heading(&answer.site_name(reasons.site), 0.0);
        self.title(&reasons.location.name, 19.0);
        self.figures(&words::key_figures(answer, reasons));
    }

    fn warnings(&mut self, answer: &Answer) {
        for warning in words::bearing_on_the_answer(answer) {
            self.warning(&warning.message);
        }
    }

    /// A candidate's figures beside the best site's.
    fn beside_the_best(&mut self, answer: &Answer, candidate: &Reasons, best: &Reasons) {
        self.heading(&words::site_caption(answer, candidate.site), 0.0);
        self.title(&candidate.location.name, 19.0);
        self.statement(
            &words::lot_standing(answer, candidate, Ranking::of(answer).as_ref()),
            14.0,
        );
        let rows = words::same_figures(answer, [candidate, best])
            .into_iter()
            .map(|(meaning, [own, other])| [capitalised(&meaning), own, other]);
        self.table([("", 0.0), ("Here", 52.0), ("Best site", 58.0)], rows);
        self.paragraph(&format!(
            "The best site is {}.",
            words::within_a_sentence(&best.location.name)
        ));
    }

    fn the_site(&mut self, answer: &Answer, reasons: &Reasons) {
        match (reasons.site, answer.explain(SiteRef::BEST)) {
            (SiteRef::Candidate(_), Some(best)) => self.beside_the_best(answer, reasons, &best),
            _ => self.site_in_figures(answer, reasons),
        }
        self.warnings(answer);
        if answer.found.sites.len() > 1 {
            self.heading("Shortlist", 0.0);
            self.sites(answer, self.rows_left().min(10));
        }
        self.evidence_in_brief(answer);
        if let Some(stability) = answer.found.stability() {
            self.heading("How sure", 0.0);
            self.paragraph(&words::how_sure(answer, stability));
        }
        let bars = ((self.room() - 130.0) / BAR_ROW).clamp(0.0, 15.0) as usize;
        if bars >= 2 {
            self.heading("Why here", 0.0);
            self.why(answer, reasons, answer.why.reasons.get(1), bars);
        }
        if let Merit::Customers(_) = reasons.location.merit
            && self.rows_left() >= 3
        {
            self.losers(answer, &reasons.location, (self.rows_left() / 2).min(4));
        }
    }

    fn evidence_in_brief(&mut self, answer: &Answer) {
        if let Some(fair @ Fair::Told(_)) = &answer.evidence.fair {
            self.heading("Evidence", 0.0);
            self.paragraph(&words::fair_test(answer, fair));
        }
    }

    fn the_plan(&mut self, answer: &Answer, plan: &Planned) {
        self.heading("The plan", 0.0);
        self.statement(&words::plan_summary(answer, plan), 15.0);
        self.warnings(answer);
        self.sites(answer, self.rows_left().min(12));
        if let Basis::Likeness(_) = answer.basis() {
            self.paragraph(&words::plan_key(answer));
            self.heading("What it learnt", 0.0);
            self.paragraph(&words::habits(answer).join(" "));
        } else {
            self.paragraph(&format!(
                "{} {}",
                words::ESTIMATES,
                words::plan_bound(answer, plan)
            ));
        }
        self.evidence_in_brief(answer);
        if self.room() > 200.0 {
            self.plan_curve(answer, plan, (self.room() - 50.0).min(220.0));
        }
    }
}
