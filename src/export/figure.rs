//! The composed figure: a title, the map, and beside it what the map shows.

use super::column::Column;
use super::{Options, Svg};
use crate::answer::Answer;
use crate::scene::{Align, Camera, Palette, Rect, Shape, Stroke, Text, chart, focus_bounds};
use crate::study::{Role, TourStep};
use crate::wording::counted;

/// The figure is laid out on about this many points, whatever its size in pixels.
const POINTS: f32 = 1366.0 * 768.0;
const HEADER: f32 = 78.0;
const SIDE: f32 = 356.0;
const MARGIN: f32 = 28.0;

/// The figure's own title, and the line below it.
pub fn headline(answer: &Answer) -> (String, String) {
    let study = &answer.study;
    let [near, away] = [Role::Positive, Role::Negative].map(|role| answer.tagged.count(role));
    let (title, what) = match &study.question.case_study {
        Some(case) => {
            let title = match (case.step, case.masked_now()) {
                (TourStep::Thresholds, _) => {
                    format!(
                        "How strong a pull each {} needs to be the best site",
                        case.own
                    )
                }
                (_, Some(key)) => format!("The best site with {} masked", answer.label(key)),
                _ => format!("{} against {}", case.own, case.rival),
            };
            (
                title,
                format!(
                    "{}: {away} {} against {near} {}",
                    study.title, case.own, case.rival
                ),
            )
        }
        None => (
            study.title.clone(),
            format!("Near {} and away from {away}", counted(near, "place")),
        ),
    };
    let measured = if answer.map.network.space.is_globe() {
        study.question.rules.travel.label()
    } else {
        "Road distance"
    };
    (
        title,
        format!("{what} · {measured} · {}", study.data.origin.source),
    )
}

pub fn camera(answer: &Answer, frame: Rect, options: &Options) -> Camera {
    let space = answer.map.network.space;
    let saved = answer
        .study
        .selection
        .viewport
        .map(|view| Camera::from_view(space, frame, view));
    let shows_sites = |camera: &Camera| {
        answer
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
            if answer.study.question.case_study.is_some() {
                12.0
            } else {
                44.0
            },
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

pub fn compose(answer: &Answer, options: &Options) -> String {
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
    svg.map(answer, &camera(answer, frame, options), options);

    let room = width
        - 2.0 * MARGIN
        - synthetic_badge(&mut svg, palette, answer, [width - MARGIN, 18.0])
        - 12.0;
    let (title, subtitle) = headline(answer);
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
        Text::new(subtitle, [MARGIN, 57.0], 13.0, palette.muted)
            .within(width - 2.0 * MARGIN)
            .into(),
    ]);

    svg.add([Shape::line(
        [0.0, HEADER],
        [width, HEADER],
        Stroke(1.0, palette.hairline),
    )]);
    if has_side {
        let mut column = Column::new(
            palette,
            Rect {
                min: [frame.max[0] + 24.0, HEADER + 18.0],
                max: [width - MARGIN, height - 14.0],
            },
        );
        side(&mut column, answer);
        svg.add(column.pages.swap_remove(0).into_iter().chain([Shape::line(
            [frame.max[0], HEADER],
            frame.max,
            Stroke(1.0, palette.hairline),
        )]));
    }
    svg.finish()
}

fn side(column: &mut Column, answer: &Answer) {
    match (&answer.study.question.case_study, answer.reasons.first()) {
        (Some(case), _) if case.step == TourStep::Thresholds => {
            column.heading("Reading the map", 0.0);
            column.paragraph(&format!(
                "Each rival pulls with +1, and each {0} pushes with −1. A label is the least pull at which that {0} would itself be the best site.",
                case.own
            ));
            column.heading("Threshold against road density", 0.0);
            column.threshold_chart(answer, (column.room() * 0.42).min(240.0));
            let rows = column.rows_left();
            column.heading("Lowest thresholds", 0.0);
            column.thresholds(answer, rows);
        }
        (Some(case), _) if case.step == TourStep::Chains => column.paragraph(&format!(
            "The roads, with every {} and its rivals.",
            case.own
        )),
        (_, Some(reasons)) => {
            column.heading(&answer.site_name(reasons.site), 0.0);
            column.title(&answer.address(&reasons.location), 20.0);
            column.whereabouts(answer, reasons);
            if answer.sites.len() > 1 {
                column.heading("Shortlist", 0.0);
                column.shortlist(answer, column.rows_left().min(10));
            }
            if let Some(stability) = &answer.stability {
                column.heading("How sure", 0.0);
                column.paragraph(&stability.describe(answer.units));
            }
            let bars = ((column.room() - 84.0) / chart::BAR_ROW).clamp(0.0, 15.0) as usize;
            if bars >= 3 {
                column.heading("Why here", 0.0);
                column.paragraph(
                    "Each place's influence times its distance. The bars add up to the score.",
                );
                column.bars(&answer.bars(reasons, bars));
            }
        }
        (_, None) => answer
            .warnings
            .iter()
            .filter(|warning| warning.kind.is_serious())
            .for_each(|warning| column.paragraph(&warning.message)),
    }
}
