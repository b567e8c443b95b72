//! The report's A4 pages: the recommendation, the shortlist, each site close up, and the assumptions.

use std::sync::Arc;

use super::figure;
use super::flow::Flow;
use super::map::MapPainter;
use crate::answer::Basis;
use crate::answer::Decision;
use crate::answer::Merit;
use crate::answer::{Answer, Fair, Reasons, Testing};
use crate::draw::Look;
use crate::draw::charts::chart;
use crate::draw::{Align, Camera, Colour, Margins, Palette, Rect, Shape, Stroke, Text};
use crate::engine::network::Bounds;
use crate::export::{Options, Svg};
use crate::study::{Role, SiteRef, WarningKind};
use crate::tables::SitesTable;
use crate::words;

const PAGE: [u32; 2] = [794, 1123];
const MARGIN: f32 = 56.0;
const PALETTE: &Palette = &Palette::LIGHT;
/// The sites that get a close-up.
const MOST_EXPLAINED: usize = 10;
const MOST_GROUPS: usize = 5;
const NEAREST_PLACES: usize = 4;
/// A page with less on it than this holds only a few stray lines.
const LEAST_FILLED: f32 = 200.0;

/// A map, and the page that it is on.
struct Inset {
    page: usize,
    camera: Camera,
    subject: InsetSubject,
}

#[derive(Clone, Copy)]
enum InsetSubject {
    Overview,
    /// The site at this place in the shortlist.
    CloseUp(usize),
    /// The own stores that the fair test found and missed.
    FairTest,
}

/// What the pages are made from.
struct Report<'a> {
    answer: &'a Answer,
    title: String,
    options: Options,
    painter: MapPainter<'a>,
    /// The reasons of each site.
    sites: Vec<Reasons>,
    tables: SitesTable,
}

/// Each page as SVG.
pub fn pages(answer: &Answer, options: &Options) -> Vec<String> {
    let all = [answer]
        .into_iter()
        .chain(answer.others.iter().map(|other| &**other));
    let reports: Vec<Report> = all
        .map(|own| Report::new(own, options, !answer.others.is_empty()))
        .collect();
    let layouts: Vec<_> = reports.iter().map(Report::best_layout).collect();
    let count = layouts.iter().map(|(column, _)| column.pages.len()).sum();
    let mut pages = Vec::new();
    for (report, (column, insets)) in reports.iter().zip(layouts) {
        for (page, shapes) in column.pages.into_iter().enumerate() {
            pages.push(report.draw(
                [pages.len() + 1, count],
                shapes,
                insets.iter().filter(|inset| inset.page == page),
            ));
        }
    }
    pages
}

impl<'a> Report<'a> {
    fn new(answer: &'a Answer, options: &Options, is_one_of_several: bool) -> Self {
        // A report is about its sites, so a view that lacks one of them is not used.
        let has_sites = |bounds: &Bounds| {
            let closed = answer
                .as_it_is()
                .0
                .iter()
                .filter(|store| answer.is_closed(store.key))
                .map(|store| store.position);
            let mut shown = answer
                .found
                .sites
                .iter()
                .map(|site| site.position)
                .chain(closed);
            shown.all(|position| bounds.contains(answer.map.network.space.flatten(position)))
        };
        let title = options.title(answer);
        let title = if is_one_of_several {
            format!("{title}: {}", answer.study.scenarios.name)
        } else {
            title
        };
        Self {
            answer,
            title,
            options: Options {
                bounds: options.bounds.filter(has_sites),
                ..options.clone()
            },
            painter: MapPainter::new(answer, &options.look(answer), PALETTE, &Options::default()),
            tables: SitesTable::of(answer),
            sites: (0..answer.found.sites.len())
                .filter_map(|index| answer.explain(SiteRef::Shortlist(index)))
                .collect(),
        }
    }

    /// Shorter pages move more onto the last one.
    fn best_layout(&self) -> (Flow<'static>, Vec<Inset>) {
        let mut layouts = [0.0, 40.0, 80.0, 140.0, 200.0, 280.0]
            .into_iter()
            .map(|shortening| self.lay_out(shortening));
        layouts
            .find(|(column, _)| column.emptiest_page() >= LEAST_FILLED)
            .unwrap_or_else(|| self.lay_out(0.0))
    }

    fn lay_out(&self, shortening: f32) -> (Flow<'static>, Vec<Inset>) {
        let answer = self.answer;
        let [width, height] = PAGE.map(|side| side as f32);
        let mut column = Flow::new(
            PALETTE,
            Rect {
                min: [MARGIN; 2],
                max: [width - MARGIN, height - MARGIN - shortening],
            },
        );
        column.title(&self.title, 24.0);
        column.paragraph(&format!(
            "{} · {}",
            jiff::Zoned::now().strftime("%-d %B %Y"),
            self.options.subtitle(answer)
        ));
        self.recommendation(&mut column);
        for other in &answer.others {
            column.comparison([answer, other]);
        }
        let frame = column.take(
            (column.room()
                - 150.0
                - 21.0
                    * (self.sites.len()
                        + answer
                            .closings
                            .as_ref()
                            .map_or(0, |closings| closings.closed.len()))
                    .clamp(4, 10) as f32)
                .clamp(300.0, 580.0),
        );
        outline(&mut column, frame);
        let mut insets = vec![Inset {
            page: column.pages.len() - 1,
            camera: figure::camera(answer, frame, &self.options),
            subject: InsetSubject::Overview,
        }];
        column.closed_stores(&self.tables, answer);
        self.shortlist(&mut column);
        if let Basis::Likeness(_) = answer.basis()
            && !self.sites.is_empty()
        {
            column.heading("What it learnt", 40.0);
            column.statement(&words::habits(answer).join(" "), 12.5);
        }
        insets.extend(self.evidence(&mut column));
        findings(&mut column, answer, &self.options);
        insets.extend(
            (0..self.sites.len().min(MOST_EXPLAINED)).map(|index| self.site(&mut column, index)),
        );
        if let [first, second] = &answer.why.reasons[..] {
            let [own, other] = [first, second].map(|reasons| answer.site_name(reasons.site));
            column.heading(&format!("{own} against {other}"), 180.0);
            column.why(answer, first, Some(second), MOST_GROUPS);
        }
        if self.options.story.is_none() {
            column.all_sites(&self.tables, answer);
        }
        small_print(&mut column, answer);
        (column, insets)
    }

    fn recommendation(&self, column: &mut Flow) {
        column.skip(6.0);
        let answer = self.answer;
        if let Some(text) = words::closings(answer) {
            column.statement(&text, 16.0);
            column.paragraph(words::NO_ADVICE);
        }
        match (answer.found.plan(), self.sites.first()) {
            (Some(plan), _) => column.statement(&words::plan_summary(answer, plan), 16.0),
            (None, Some(best)) => column.statement(&words::recommendation(answer, best), 16.0),
            (None, None) => {}
        }
        let allowed = answer.found.candidates.iter().filter(|lot| lot.allowed);
        if answer.found.plan().is_none()
            && answer.found.candidates.len() > 1
            && let Some(best) = allowed.min_by_key(|lot| lot.rank)
        {
            column.statement(
                &format!(
                    "Of the {} candidates, the best is {}.",
                    answer.found.candidates.len(),
                    best.name
                ),
                16.0,
            );
        }
        let mut small_print: Vec<String> = words::spending(answer)
            .into_iter()
            .chain(words::why_passed_over(answer))
            .collect();
        let has_sites = !self.sites.is_empty();
        if let Basis::People(_) = answer.basis()
            && has_sites
        {
            small_print.push(words::ESTIMATES.to_owned());
        }
        if let Some(fair) = &answer.evidence.fair
            && has_sites
        {
            small_print.push(words::fair_test(answer, fair));
            small_print.extend(fair.told().map(|test| words::fair_verdict(test).to_owned()));
        }
        if !small_print.is_empty() {
            column.paragraph(&small_print.join(" "));
        }
        for warning in words::bearing_on_the_answer(answer) {
            column.paragraph(&warning.message);
        }
        column.skip(8.0);
    }

    fn shortlist(&self, column: &mut Flow) {
        let answer = self.answer;
        match &answer.found.decision {
            Decision::Plan(plan) => {
                column.heading("The new stores", 60.0);
                column.sites(answer, usize::MAX);
                column.paragraph(
                    format!(
                        "{} {}",
                        words::plan_key(answer),
                        words::plan_bound(answer, plan)
                    )
                    .trim(),
                );
                column.plan_curve(answer, plan, 170.0);
            }
            // One site alone is no shortlist.
            Decision::Shortlist(_) if self.sites.len() > 1 => {
                column.heading("Shortlist", 60.0);
                column.sites(answer, usize::MAX);
                column.paragraph(&words::plan_key(answer));
            }
            Decision::Shortlist(_) | Decision::Closings => {}
        }
    }

    /// A close-up with the nearest places under it, and beside them the reasons.
    fn site(&self, column: &mut Flow, index: usize) -> Inset {
        const MAP: [f32; 2] = [320.0, 176.0];
        let answer = self.answer;
        let reasons = &self.sites[index];
        let nearest = nearest_places(answer, reasons);
        let (rows, for_the_sentence) = match reasons.location.merit {
            Merit::Nearness => (nearest.len().max(3), 0.0),
            Merit::Customers(_) => (NEAREST_PLACES, 0.0),
            // Its sentence names the shops around it, and the bars need room under that.
            Merit::Likeness(_) => (NEAREST_PLACES, 36.0),
        };
        let height = MAP[1] + 21.0 * (rows + 1) as f32 + 2.0 + for_the_sentence;
        column.heading(
            &format!("{} · {}", index + 1, reasons.location.name),
            height,
        );
        let block = column.take(height);
        let frame = Rect::at(block.min, MAP);
        outline(column, frame);
        let mut below = Flow::new(
            PALETTE,
            Rect {
                min: [frame.min[0], frame.max[1] + 2.0],
                max: [frame.max[0], block.max[1] + 1.0],
            },
        );
        match reasons.location.merit {
            Merit::Nearness => below.table([("Nearest places", 0.0), ("", 64.0)], nearest),
            Merit::Customers(_) => below.losers(answer, &reasons.location, NEAREST_PLACES / 2),
            Merit::Likeness(_) => {
                below.skip(6.0);
                below.paragraph(&words::most_alike(answer, &reasons.location).unwrap_or_default());
            }
        }
        let mut beside = Flow::new(
            PALETTE,
            Rect {
                min: [frame.max[0] + 20.0, block.min[1]],
                max: block.max,
            },
        );
        beside.statement(&words::surroundings(answer, reasons), 12.5);
        beside.whereabouts(answer, reasons);
        let rows = ((beside.room() - 56.0) / crate::draw::charts::bars::BAR_ROW) as usize;
        beside.why(answer, reasons, None, rows.min(MOST_GROUPS));
        column.add(
            [below, beside]
                .into_iter()
                .flat_map(|mut part| part.pages.swap_remove(0)),
        );
        Inset {
            page: column.pages.len() - 1,
            camera: self.close_up(reasons, frame),
            subject: InsetSubject::CloseUp(index),
        }
    }

    /// Centred on the site, and near enough for streets to be named.
    fn close_up(&self, reasons: &Reasons, frame: Rect) -> Camera {
        /// Side streets are named at the first two, and main roads at the last.
        const METRES_PER_POINT: [f64; 3] = [1.5, 3.4, 8.5];
        /// Fewer junctions than this give the reader nothing to find the site by.
        const JUNCTIONS: usize = 12;
        let network = &self.answer.map.network;
        let space = network.space;
        let centre = space.flatten(reasons.location.position);
        let at = |scale| Camera {
            space,
            frame,
            centre,
            scale,
        };
        if !space.is_globe() {
            return at(self.painter.street_scale());
        }
        let [near @ .., far] =
            METRES_PER_POINT.map(|metres| at(space.ground_per_flat(centre) / metres));
        let has_streets = |camera: &Camera| {
            network
                .vertices
                .iter()
                .filter(|&&vertex| frame.contains(camera.point(vertex)))
                .nth(JUNCTIONS)
                .is_some()
        };
        near.into_iter().find(has_streets).unwrap_or(far)
    }

    /// Each map has only what it is about in focus.
    fn look(&self, subject: InsetSubject) -> Look {
        let whole = Look {
            fair_test: None,
            ..self.options.look(self.answer)
        };
        let site = |index: usize| Arc::new(self.sites.get(index).cloned().into_iter().collect());
        match subject {
            InsetSubject::Overview if self.answer.study.selection.routes => whole,
            InsetSubject::Overview => Look {
                explained: site(0),
                ..whole
            },
            InsetSubject::CloseUp(index) => Look {
                explained: site(index),
                has_heat: true,
                has_sites: true,
                thresholds: Arc::default(),
                ..whole
            },
            InsetSubject::FairTest => {
                let fair_test = match &self.answer.evidence.fair {
                    Some(Fair::Told(test)) => Some(test.clone()),
                    _ => None,
                };
                Look {
                    fair_test,
                    has_heat: false,
                    ..whole.without_sites()
                }
            }
        }
    }

    /// The fair tests, with a map of the stores that the goal found and missed. The figure against homes comes last.
    fn evidence(&self, column: &mut Flow) -> Option<Inset> {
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
        column.heading("Evidence", 160.0);
        let told = fair.as_ref().and_then(Fair::told);
        if let Some(test) = told {
            column.paragraph(&words::fair_key(answer, test));
        }
        // Where one cannot be told, neither can the other.
        let of_model = fair_of_model.as_ref().filter(|fair| fair.told().is_some());
        for fair in fair.iter().chain(of_model) {
            if let Some(test) = fair.told()
                && of_model.is_some()
            {
                column.title(test.goal.label(), 12.5);
            }
            column.fair_test(answer, fair);
        }
        if of_model.is_some() {
            column.paragraph(words::TWO_QUESTIONS);
        }
        column.paragraph(words::LIMITS);
        let inset = told.map(|test| {
            let frame = column.take(330.0);
            outline(column, frame);
            column.skip(8.0);
            let space = answer.map.network.space;
            let bounds = space.bounds_of(test.stores.iter().map(|store| store.position));
            Inset {
                page: column.pages.len() - 1,
                camera: Camera::fitting(space, frame, bounds, 30.0),
                subject: InsetSubject::FairTest,
            }
        });
        if let Some(record) = record {
            column.paragraph(&format!(
                "{} {}",
                words::track_record(answer, record),
                words::RECORD_KEY
            ));
        }
        inset
    }

    fn draw<'i>(
        &self,
        [page, count]: [usize; 2],
        shapes: Vec<Shape>,
        insets: impl Iterator<Item = &'i Inset>,
    ) -> String {
        let size = PAGE.map(|side| side as f32);
        let mut svg = Svg::new(PAGE, size, PALETTE.panel);
        for inset in insets {
            let look = self.look(inset.subject);
            let margins = if matches!(inset.subject, InsetSubject::CloseUp(_)) {
                Margins::ScaleOnly
            } else {
                Margins::Full
            };
            svg.clipped(inset.camera.frame, |svg| {
                self.painter.draw(svg, &look, &inset.camera, margins)
            });
        }
        figure::synthetic_badge(&mut svg, PALETTE, self.answer, [size[0] - MARGIN, 22.0]);
        let footer = |text: String, x| Text::new(text, [x, size[1] - 30.0], 9.0, PALETTE.muted);
        svg.add(shapes);
        let credits = crate::draw::shapes::text::wrapped(&words::credits(self.answer), 9.0, 590.0);
        svg.add(credits.into_iter().zip([0.0, 11.0]).map(|(line, lower)| {
            Text::new(line, [MARGIN, size[1] - 30.0 + lower], 9.0, PALETTE.muted).into()
        }));
        svg.add([
            footer(format!("Cornerlot · {page} of {count}"), size[0] - MARGIN)
                .aligned(Align::Right)
                .into(),
        ]);
        svg.finish()
    }
}

fn outline(column: &mut Flow, rect: Rect) {
    column.add([Shape::Box {
        rect,
        radius: 0.0,
        fill: Colour::CLEAR,
        stroke: Stroke(1.0, PALETTE.hairline),
    }]);
}

/// The tagged places' indexes, the nearest first.
fn by_distance(reasons: &Reasons) -> Vec<usize> {
    let mut order: Vec<usize> = (0..reasons.trips.len()).collect();
    order.sort_by(|&a, &b| reasons.trips[a].total_cmp(&reasons.trips[b]));
    order
}

/// The nearest places to be near, and then the nearest to avoid.
fn nearest_places(answer: &Answer, reasons: &Reasons) -> Vec<[String; 2]> {
    let positives = by_distance(reasons)
        .into_iter()
        .filter(|&index| answer.places.tagged[index].role == Role::Positive);
    let room = NEAREST_PLACES - usize::from(reasons.nearest_avoided.is_some());
    let near = positives.take(room).map(|index| {
        [
            answer.label(answer.places.tagged[index].key),
            answer.units.show(reasons.trips[index]),
        ]
    });
    near.chain(reasons.nearest_avoided.map(|(key, distance)| {
        [
            format!("Avoid: {}", answer.label(key)),
            answer.units.show(distance),
        ]
    }))
    .collect()
}

fn findings(column: &mut Flow, answer: &Answer, options: &Options) {
    let thresholds = options.thresholds();
    if !thresholds.is_empty() {
        column.heading("Thresholds", 280.0);
        column.paragraph("A store's threshold is the influence that it needs, once masked, to become the best site itself.");
        column.threshold_chart(answer, thresholds, 240.0);
        column.paragraph(&words::threshold_finding(answer, thresholds));
        column.thresholds(answer, thresholds);
    }

    if let Some(tuning) = options.tuning.as_ref().or(answer.evidence.tuning.as_ref()) {
        column.heading("Tuning", 100.0);
        column.tuning(answer, tuning);
    }

    if answer
        .found
        .candidates
        .iter()
        .any(|rated| rated.cost.is_some())
    {
        column.heading(
            &format!(
                "{} against cost",
                words::of_goal(answer.goal).labels().value
            ),
            260.0,
        );
        column.paragraph(&chart::rent_key(answer));
        let rect = column.take(220.0);
        column.add(chart::rent(column.palette, rect, answer).shapes);
    }
    if let Some(stability) = answer.found.stability() {
        column.heading("How sure", 40.0);
        column.paragraph(&format!(
            "{} The coloured roads are nearly as good as the best site.",
            words::how_sure(answer, stability)
        ));
    }
}

fn small_print(column: &mut Flow, answer: &Answer) {
    column.heading("Assumptions", 160.0);
    let mut last_topic = "";
    for (topic, line) in words::assumptions(answer) {
        column.topic(if topic == last_topic { "" } else { topic }, &line);
        last_topic = topic;
    }
    let mut notes = words::warnings(answer);
    notes.retain(|note| ![WarningKind::Read, WarningKind::GuessedColumns].contains(&note.kind));
    if !notes.is_empty() {
        column.heading("Notes on the data", 40.0);
        for note in notes {
            column.paragraph(&note.message);
        }
    }
}
