//! The composed figure: a title, the map, and beside it what the map shows.

use super::flow::Flow;
use super::map::MapPainter;
use crate::answer::{Answer, Planned, Reasons};
use crate::draw::charts::bars::BAR_ROW;
use crate::draw::{Align, Camera, Margins, Palette, Rect, Shape, Stroke, Text, focus_bounds};
use crate::export::{Options, Svg};
use crate::study::TourStep;
use crate::words;

/// The figure is laid out on about this many points, whatever its size in pixels.
const POINTS: f32 = 1366.0 * 768.0;
const HEADER: f32 = 78.0;
const SIDE: f32 = 356.0;
const MARGIN: f32 = 28.0;

pub fn camera(answer: &Answer, frame: Rect, options: &Options) -> Camera {
    let space = answer.map.network.space;
    let saved = answer
        .study
        .selection
        .viewport
        .map(|view| Camera::from_view(space, frame, view));
    let shows_sites = |camera: &Camera| {
        answer
            .found
            .sites
            .iter()
            .all(|site| frame.grown(-40.0).contains(camera.point(site.position)))
    };
    match (options.bounds, saved.filter(shows_sites)) {
        (Some(bounds), _) => Camera::fitting(space, frame, bounds, 0.0),
        (None, Some(saved)) => saved,
        (None, None) => Camera::fitting(
            space,
            frame,
            focus_bounds(answer),
            if answer.tour.is_some() { 12.0 } else { 44.0 },
        ),
    }
}

/// The label that generated data must carry, with its top right corner at `corner`. Returns its width.
pub fn synthetic_badge(
    svg: &mut Svg,
    palette: &Palette,
    answer: &Answer,
    [right, top]: [f32; 2],
) -> f32 {
    let Some(label) = answer.study.synthetic_label() else {
        return 0.0;
    };
    let text = Text::new(label, [right - 10.0, top + 12.0], 12.0, palette.caution)
        .bold()
        .aligned(Align::Right);
    let rect = Rect {
        min: [right - text.width() - 20.0, top],
        max: [right, top + 24.0],
    };
    svg.add([
        Shape::filled(rect, 6.0, palette.caution.faded(0.12)),
        text.into(),
    ]);
    rect.size()[0]
}

pub fn compose(on_screen: &Answer, options: &Options) -> String {
    let answer = &on_screen.about_the_best();
    let palette = Palette::of(options.dark);
    let pixels = options.size.0.map(|side| side as f32);
    let zoom = (pixels[0] * pixels[1] / POINTS)
        .sqrt()
        .min(pixels[0] / 560.0)
        .min(pixels[1] / 400.0);
    let [width, height] = pixels.map(|side| side / zoom);
    let mut svg = Svg::new(options.size.0, [width, height], palette.panel);
    let has_side = width > 1.25 * height;
    let frame = Rect {
        min: [0.0, HEADER],
        max: [if has_side { width - SIDE } else { width }, height],
    };
    MapPainter::new(answer, palette).draw(
        &mut svg,
        answer,
        &camera(answer, frame, options),
        Margins::Full,
    );
    svg.mat(frame, palette.panel);

    let room = width
        - 2.0 * MARGIN
        - synthetic_badge(&mut svg, palette, answer, [width - MARGIN, 18.0])
        - 12.0;
    let title = words::title(answer);
    let title = Text::new(
        options.title.as_ref().unwrap_or(&title),
        [MARGIN, 30.0],
        23.0,
        palette.ink,
    )
    .bold();
    let title = Text {
        size: (23.0 * room / title.width()).clamp(15.0, 23.0) - 0.01,
        ..title
    }
    .within(room);
    svg.add([
        title.into(),
        Text::new(words::subtitle(answer), [MARGIN, 57.0], 13.0, palette.muted)
            .within(width - 2.0 * MARGIN)
            .into(),
    ]);

    svg.add([Shape::line(
        [0.0, HEADER],
        [width, HEADER],
        Stroke(1.0, palette.hairline),
    )]);
    if has_side {
        let mut column = Flow::new(
            palette,
            Rect {
                min: [frame.max[0] + 24.0, HEADER + 18.0],
                max: [width - MARGIN, height - 14.0],
            },
        );
        if let Some(case) = answer
            .tour
            .as_ref()
            .filter(|case| options.is_slide || !case.step.is_the_papers())
        {
            column.statement(&words::story(answer, case).1, 14.5);
        }
        side(&mut column, answer, on_screen.why.reasons.first());
        svg.add(column.pages.swap_remove(0).into_iter().chain([Shape::line(
            [frame.max[0], HEADER],
            frame.max,
            Stroke(1.0, palette.hairline),
        )]));
    }
    svg.finish()
}

/// `selected` is the site that was in focus in the window.
fn side(column: &mut Flow, answer: &Answer, selected: Option<&Reasons>) {
    if let Some(text) = words::closings(answer) {
        column.statement(&text, 15.0);
        column.paragraph(words::NO_ADVICE);
    }
    if let Some(plan) = &answer.found.plan {
        return plan_side(column, answer, plan);
    }
    match (&answer.tour, answer.why.reasons.first()) {
        (Some(case), _) if matches!(case.step, TourStep::Record | TourStep::Tune) => {
            record_side(column, answer)
        }
        (Some(case), _) if case.step == TourStep::Thresholds => {
            column.heading("Reading the map", 0.0);
            column.paragraph(&format!(
                "Each rival has an influence of +1, and each {0} −1. A label is the least \
                 influence at which that {0} would itself be the best site.",
                case.own
            ));
            column.heading("Threshold against road density", 0.0);
            column.threshold_chart(answer, (column.room() * 0.42).min(240.0));
            let rows = column.rows_left();
            column.heading("Lowest thresholds", 0.0);
            column.thresholds(answer, rows);
        }
        (Some(case), _) if case.step == TourStep::Chains => {
            column.paragraph(&format!(
                "The roads, with every {} and its rivals.",
                case.own
            ));
        }
        (_, Some(reasons)) => {
            column.heading(&answer.site_name(reasons.site), 0.0);
            column.title(&reasons.location.name, 19.0);
            column.statement(&words::surroundings(answer, reasons), 13.0);
            column.whereabouts(answer, reasons);
            if let Some(lot) = selected
                && lot.site != reasons.site
            {
                column.heading("The selected candidate", 0.0);
                column.paragraph(&words::against_the_best(answer, lot));
            }
            if answer.found.sites.len() > 1 {
                column.heading("Shortlist", 0.0);
                column.shortlist(answer, column.rows_left().min(10));
            }
            if let Some(fair) = &answer.evidence.fair
                && fair.told().is_some()
            {
                column.heading("Evidence", 0.0);
                column.paragraph(&words::fair_test(answer, fair));
            } else if let Some(record) = &answer.evidence.record
                && answer.tour.is_some()
            {
                column.heading("Track record", 0.0);
                column.paragraph(&words::track_record(answer, record));
            }
            if let Some(stability) = &answer.found.stability {
                column.heading("How sure", 0.0);
                column.paragraph(&words::how_sure(answer, stability));
            }
            let bars = ((column.room() - 130.0) / BAR_ROW).clamp(0.0, 15.0) as usize;
            if bars >= 2 {
                column.heading("Why here", 0.0);
                column.why(answer, reasons, None, bars);
            }
            if answer.goal.goes_by_people() && column.rows_left() >= 3 {
                column.losers(answer, &reasons.location, (column.rows_left() / 2).min(4));
            }
        }
        (_, None) => {
            for warning in words::of_solving(answer) {
                if warning.kind.is_serious() {
                    column.paragraph(&warning.message);
                }
            }
        }
    }
}

fn plan_side(column: &mut Flow, answer: &Answer, plan: &Planned) {
    column.heading("The plan", 0.0);
    column.statement(&words::plan_summary(answer, plan), 15.0);
    column.sites(answer, column.rows_left().min(12));
    if answer.goal.is_learnt() {
        column.paragraph(&words::plan_key(answer));
        column.heading("What it learnt", 0.0);
        column.paragraph(&words::lessons(answer).join(" "));
    } else {
        column.paragraph(&format!(
            "{} {}",
            words::ESTIMATES,
            words::plan_bound(answer, plan)
        ));
    }
    if let Some(fair) = &answer.evidence.fair
        && fair.told().is_some()
    {
        column.heading("Evidence", 0.0);
        column.paragraph(&words::fair_test(answer, fair));
    }
    if column.room() > 200.0 {
        column.plan_curve(answer, plan, (column.room() - 50.0).min(220.0));
    }
}

fn record_side(column: &mut Flow, answer: &Answer) {
    column.skip(8.0);
    if let Some(tuning) = &answer.evidence.tuning {
        column.tuning(answer, tuning);
    } else if let Some(record) = &answer.evidence.record {
        column.statement(&words::track_record(answer, record), 13.0);
        column.track_record(answer, record, 190.0, column.rows_left().saturating_sub(12));
    }
}
