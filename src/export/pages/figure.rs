//! The composed figure: a title, the map, and beside it what the map shows.

use super::flow::Flow;
use super::map::MapPainter;
use crate::answer::Answer;
use crate::draw::{
    Align, Camera, Margins, Palette, Rect, Shape, Stroke, Text, bounds_of_move, bounds_of_sites,
    focus_bounds,
};
use crate::engine::network::Bounds;
use crate::export::options::Size;
use crate::export::svg::Lettering;
use crate::export::{Options, Svg};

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
            usual_bounds(answer),
            if options.story.is_some() { 12.0 } else { 44.0 },
        ),
    }
}

/// A plan's picture is of its stores, and a move's of both its ends. Others show all that the answer is about.
fn usual_bounds(answer: &Answer) -> Bounds {
    let sites = &answer.found.sites;
    match (answer.found.plan(), sites.first()) {
        (Some(_), Some(first)) if answer.closings.is_none() => {
            bounds_of_sites(answer, sites.iter().map(|site| site.position), first.spot)
        }
        _ => bounds_of_move(answer).unwrap_or_else(|| focus_bounds(answer)),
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

/// Where a figure's parts go, in points.
pub struct Layout {
    pub size: [f32; 2],
    pub map: Rect,
}

impl Layout {
    pub fn of(options: &Options) -> Self {
        let pixels = options.size.0.map(|side| side as f32);
        let zoom = (pixels[0] * pixels[1] / POINTS)
            .sqrt()
            .min(pixels[0] / 560.0)
            .min(pixels[1] / 400.0);
        let [width, height] = pixels.map(|side| side / zoom);
        let has_title = options.parts.title
            && options
                .title
                .as_ref()
                .is_none_or(|title| !title.trim().is_empty());
        let has_side = options.parts.side && Self::has_room_for_a_side(options.size);
        let map = Rect {
            min: [0.0, if has_title { HEADER } else { 0.0 }],
            max: [if has_side { width - SIDE } else { width }, height],
        };
        Self {
            size: [width, height],
            map,
        }
    }

    pub fn has_room_for_a_side(Size([width, height]): Size) -> bool {
        4 * u64::from(width) > 5 * u64::from(height)
    }
}

pub fn compose(answer: &Answer, options: &Options) -> String {
    compose_at(answer, options, options.size, Lettering::Text)
}

/// The figure as it is laid out for the options' size, on any number of `pixels`.
pub fn compose_at(
    answer: &Answer,
    options: &Options,
    pixels: Size,
    lettering: Lettering,
) -> String {
    let look = options.look(answer);
    let palette = Palette::of(options.dark);
    let Layout {
        size: [width, height],
        map,
    } = Layout::of(options);
    let mut svg = Svg::new(pixels.0, [width, height], palette.panel).lettered(lettering);
    let margins = if options.parts.legend {
        Margins::Full
    } else {
        Margins::NoLegend
    };
    MapPainter::new(answer, &look, palette, options).draw(
        &mut svg,
        &look,
        &camera(answer, map, options),
        margins,
    );
    svg.layer("Frame", |svg| svg.mat(map, palette.panel));
    if map.min[1] > 0.0 {
        svg.layer("Title", |svg| header(svg, answer, options, width));
    }
    if map.max[0] < width {
        let mut column = Flow::new(
            palette,
            Rect {
                min: [map.max[0] + 24.0, map.min[1] + 18.0],
                max: [width - MARGIN, height - 14.0],
            },
        );
        match &options.story {
            Some(story) => column.story(answer, story),
            None => column.beside_the_map(answer),
        }
        let rule = Shape::line(
            [map.max[0], map.min[1]],
            map.max,
            Stroke(1.0, palette.hairline),
        );
        svg.layer("Side", |svg| {
            svg.add(column.pages.swap_remove(0).into_iter().chain([rule]))
        });
    }
    svg.finish()
}

fn header(svg: &mut Svg, answer: &Answer, options: &Options, width: f32) {
    let palette = Palette::of(options.dark);
    let room =
        width - 2.0 * MARGIN - synthetic_badge(svg, palette, answer, [width - MARGIN, 18.0]) - 12.0;
    let title = options.title(answer);
    let title = Text::new(title, [MARGIN, 30.0], 23.0, palette.ink).bold();
    // A long title shrinks before it is cut.
    let size = (23.0 * room / title.width()).clamp(15.0, 23.0) - 0.01;
    svg.add([
        Text { size, ..title }.within(room).into(),
        Text::new(
            options.subtitle(answer),
            [MARGIN, 57.0],
            13.0,
            palette.muted,
        )
        .within(width - 2.0 * MARGIN)
        .into(),
        Shape::line(
            [0.0, HEADER],
            [width, HEADER],
            Stroke(1.0, palette.hairline),
        ),
    ]);
}
