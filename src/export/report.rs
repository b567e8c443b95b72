//! The report's A4 pages.

use std::collections::BTreeMap;

use super::column::Column;
use super::{Options, Svg, figure};
use crate::answer::Answer;
use crate::network::{Bounds, ClassSet};
use crate::scene::{Align, Camera, Colour, Palette, Rect, Shape, Stroke, Text, chart};
use crate::study::{AreaRole, Evidence, Role, SiteRef, WarningKind};
use crate::wording::{counted, humanised, some_of};

const PAGE: [u32; 2] = [794, 1123];
const MARGIN: f32 = 56.0;
const MOST_EXPLAINED: usize = 10;
const BARS: usize = 7;

pub fn pages(answer: &Answer, options: &Options) -> Vec<String> {
    let palette = &Palette::LIGHT;
    let size = PAGE.map(|side| side as f32);
    // A report is about its sites, so a view that lacks one of them is not used.
    let has_sites = |bounds: &Bounds| {
        answer
            .sites
            .iter()
            .all(|site| bounds.contains(answer.map.network.space.flatten(site.position)))
    };
    let options = Options {
        dark: false,
        bounds: options.bounds.filter(has_sites),
        ..options.clone()
    };
    let mut column = Column::new(
        palette,
        Rect {
            min: [MARGIN; 2],
            max: [size[0] - MARGIN, size[1] - MARGIN],
        },
    );
    let (title, subtitle) = figure::headline(answer);
    column.title(options.title.as_ref().unwrap_or(&title), 24.0);
    column.paragraph(&subtitle);
    let overview = map_frame(&mut column, 600.0);
    let mut maps = vec![(0, figure::camera(answer, overview, &options))];
    findings(&mut column, answer);
    let space = answer.map.network.space;
    let sites: Bounds = answer
        .sites
        .iter()
        .map(|site| space.flatten(site.position))
        .collect();
    if answer.sites.len() > 1 && sites.diagonal() < 0.2 * maps[0].1.visible().diagonal() {
        column.heading("The sites, close up", 400.0);
        let frame = map_frame(&mut column, 400.0);
        maps.push((
            column.pages.len() - 1,
            Camera::fitting(space, frame, sites, 70.0),
        ));
    }
    reasons(&mut column, answer);
    column.heading("Assumptions", 60.0);
    assumptions(answer)
        .iter()
        .for_each(|assumption| column.paragraph(assumption));
    let mut notes = answer
        .all_warnings()
        .filter(|warning| warning.kind != WarningKind::Read)
        .peekable();
    if notes.peek().is_some() {
        column.heading("Notes on the data", 40.0);
        notes.for_each(|note| column.paragraph(&note.message));
    }

    let count = column.pages.len();
    let page = |(index, shapes): (usize, Vec<Shape>)| {
        let mut svg = Svg::new(PAGE, size, palette.panel);
        maps.iter()
            .filter(|(page, _)| *page == index)
            .for_each(|(_, camera)| svg.map(answer, camera, &options));
        figure::synthetic_badge(&mut svg, palette, answer, [size[0] - MARGIN, 22.0]);
        let footer = |text: String, x| Text::new(text, [x, size[1] - 30.0], 10.0, palette.muted);
        let number = footer(
            format!("Cornerlot · {} of {count}", index + 1),
            size[0] - MARGIN,
        )
        .aligned(Align::Right);
        svg.add(
            shapes.into_iter().chain([
                footer(answer.study.data.credits(), MARGIN)
                    .within(560.0)
                    .into(),
                number.into(),
            ]),
        );
        svg.finish()
    };
    column.pages.into_iter().enumerate().map(page).collect()
}

fn map_frame(column: &mut Column, height: f32) -> Rect {
    let rect = column.take(height);
    column.add([Shape::Box {
        rect,
        radius: 0.0,
        fill: Colour::CLEAR,
        stroke: Stroke(1.0, column.palette.hairline),
    }]);
    rect
}

/// What has the role, by category: "School (23), Supermarket (12)".
fn tagged(answer: &Answer, role: Role) -> String {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for place in answer
        .tagged
        .iter()
        .filter(|tagged| tagged.role == role)
        .filter_map(|tagged| answer.study.data.places.get(tagged.key))
    {
        *counts
            .entry(if place.info.category.is_empty() {
                place.info.label()
            } else {
                humanised(&place.info.category)
            })
            .or_default() += 1;
    }
    if counts.is_empty() {
        "none".to_owned()
    } else {
        some_of(
            counts
                .iter()
                .map(|(name, count)| format!("{name} ({count})")),
        )
    }
}

fn findings(column: &mut Column, answer: &Answer) {
    if !answer.sites.is_empty() {
        column.heading("Shortlist", 60.0);
        column.shortlist(answer, usize::MAX);
        column.paragraph(&format!("Lower scores are better. {}", Answer::BEHIND));
    }
    if !answer.thresholds.is_empty() {
        column.heading("Thresholds", 260.0);
        column.threshold_chart(answer, 240.0);
        column.thresholds(answer, usize::MAX);
    }
    if !answer.candidates.is_empty() {
        column.heading("Your candidates", 60.0);
        column.candidates(answer);
    }
    if answer.candidates.iter().any(|rated| rated.cost.is_some()) {
        column.heading("Score against cost", 260.0);
        column.paragraph(&chart::rent_key(answer));
        let rect = column.take(220.0);
        column.add(chart::rent(column.palette, rect, answer).shapes);
    }
    if let Some(stability) = &answer.stability {
        column.heading("How sure", 40.0);
        column.paragraph(&format!(
            "{} The coloured roads are nearly as good as the best site.",
            stability.describe(answer.units)
        ));
    }
}

fn reasons(column: &mut Column, answer: &Answer) {
    let height = answer.tagged.len().min(BARS) as f32 * chart::BAR_ROW;
    for reasons in (0..answer.sites.len().min(MOST_EXPLAINED))
        .filter_map(|index| answer.explain(SiteRef::Shortlist(index)))
    {
        let heading = format!(
            "{}: {}",
            answer.site_name(reasons.site),
            answer.address(&reasons.location)
        );
        column.heading(&heading, 44.0 + height);
        column.whereabouts(answer, &reasons);
        column.bars(&answer.bars(&reasons, BARS));
    }
    if let [first, second] = &answer.reasons[..] {
        let [own, other] = [second, first].map(|reasons| answer.site_name(reasons.site));
        column.heading(&format!("What sets {own} apart from {other}"), height);
        column.bars(&answer.gap_bars([first, second], BARS));
    }
}

fn assumptions(answer: &Answer) -> Vec<String> {
    let study = &answer.study;
    let units = answer.units;
    let question = study.question.in_force();
    let rules = study.question.rules;
    let references = some_of(answer.references.iter().map(|&key| answer.label(key)));
    let areas = |role| {
        some_of(
            study
                .question
                .areas_in_force()
                .iter()
                .filter(|area| area.role == role)
                .map(|area| &area.name),
        )
    };
    let mut lines = vec![
        format!("Places to be near: {}. Places to be away from: {}.", tagged(answer, Role::Positive), tagged(answer, Role::Negative)),
        "A point's score is the sum, over the tagged places, of influence times road distance. The bars show those parts, the strongest and nearest places first. The best site is the exact lowest point on any allowed road.".to_owned(),
        format!("Measured as {}, over {}. Every road is taken as two-way, with no turn limits or traffic.", rules.travel.label().to_lowercase(), counted(answer.map.network.main_edges, "road")),
        match &study.data.evidence {
            _ if study.question.case_study.is_some() => "Every rival has an influence of +1, and every own store −1.".to_owned(),
            Evidence::None => "A place's influence is its typed weight, or 1.".to_owned(),
            _ if references.is_empty() => "A place's influence is its typed weight, or its number of customers.".to_owned(),
            Evidence::Matrix(_) => format!("A place's influence is its typed weight, or its similarity to {references}, from a supplied matrix."),
            Evidence::Customers(_) => format!(
                "A place's influence is its typed weight, or how many of its customers resemble those of {references}, with up to {} groups a place and {} traits a group.",
                question.clustering.groups, question.clustering.traits
            ),
        },
    ];
    let limits = [
        (rules.travel.is_time(), "Times come from speed limits, or else the usual speed of the road's class. Walking is at 5 km/h.".to_owned()),
        (!rules.all_roads, "Where the data marks them, motorways, ramps, tunnels and bridges carry routes but hold no site.".to_owned()),
        (answer.sites.len() > 1, format!("Each site is the best that is at least {} by road from those before it.", units.show(answer.spacing))),
        (answer.reach.is_some(), format!("A place farther than {} counts as that far.", answer.reach.map(|reach| units.show(reach)).unwrap_or_default())),
        (question.classes != ClassSet::ALL, format!("Sites may stand only on these classes of road: {}.", some_of(question.classes.iter().map(|class| class.label())))),
        (!areas(AreaRole::Within).is_empty(), format!("Sites must lie in: {}.", areas(AreaRole::Within))),
        (!areas(AreaRole::Avoid).is_empty(), format!("Sites must lie outside: {}.", areas(AreaRole::Avoid))),
    ];
    lines.extend(
        limits
            .into_iter()
            .filter(|(holds, _)| *holds)
            .map(|(_, line)| line),
    );
    lines
}
