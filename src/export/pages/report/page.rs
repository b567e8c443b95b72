//! Sheets of paper: their size, the maps on them, and their foot.

use super::super::figure;
use super::super::flow::Flow;
use super::super::map::MapPainter;
use crate::answer::Answer;
use crate::draw::shapes::text;
use crate::draw::{Align, Camera, Colour, Look, Margins, Palette, Rect, Shape, Stroke, Text};
use crate::engine::towns;
use crate::export::Svg;
use crate::words;

pub const PALETTE: &Palette = &Palette::LIGHT;
const MARGIN: f32 = 52.0;
/// The countries whose paper is Letter, and not A4.
const LETTER: [&str; 7] = ["US", "PR", "CA", "MX", "PH", "CL", "CO"];

/// A width and a height, in 96ths of an inch.
#[derive(Clone, Copy)]
pub struct Paper([u32; 2]);

impl Paper {
    /// That of the map's country.
    pub fn of(answer: &Answer) -> Self {
        let is_letter =
            towns::country_of(&answer.map.network).is_some_and(|country| LETTER.contains(&country));
        Self(if is_letter { [816, 1056] } else { [794, 1123] })
    }

    pub fn turned(self) -> Self {
        Self([self.0[1], self.0[0]])
    }

    /// A run of such pages.
    pub fn flow(self) -> Flow<'static> {
        let [width, height] = self.0.map(|side| side as f32);
        Flow::new(
            PALETTE,
            Rect {
                min: [MARGIN; 2],
                max: [width - MARGIN, height - MARGIN],
            },
        )
    }

    /// The flow's pages, each map on the one with its number.
    pub fn pages(self, flow: Flow, maps: Vec<(usize, Inset)>) -> Vec<Page> {
        let mut pages: Vec<Page> = flow
            .pages
            .into_iter()
            .map(|shapes| Page {
                paper: self,
                shapes,
                maps: Vec::new(),
            })
            .collect();
        for (page, map) in maps {
            pages[page].maps.push(map);
        }
        pages
    }
}

/// A map on a page.
pub struct Inset {
    pub camera: Camera,
    pub look: Look,
    pub margins: Margins,
}

pub struct Page {
    paper: Paper,
    shapes: Vec<Shape>,
    maps: Vec<Inset>,
}

impl Page {
    /// As SVG. It is page `number` of `count`.
    pub fn draw(
        self,
        answer: &Answer,
        painter: &MapPainter,
        [number, count]: [usize; 2],
    ) -> String {
        let [width, height] = self.paper.0.map(|side| side as f32);
        let mut svg = Svg::new(self.paper.0, [width, height], PALETTE.panel);
        for Inset {
            camera,
            look,
            margins,
        } in &self.maps
        {
            svg.clipped(camera.frame, |svg| {
                painter.draw(svg, look, camera, *margins)
            });
            svg.add([Shape::Box {
                rect: camera.frame,
                radius: 0.0,
                fill: Colour::CLEAR,
                stroke: Stroke(1.0, PALETTE.hairline),
            }]);
        }
        figure::synthetic_badge(&mut svg, PALETTE, answer, [width - MARGIN, 22.0]);
        svg.add(self.shapes);
        let caution = answer
            .population
            .as_ref()
            .map(|_| "Estimates from distance alone, and no forecast of sales.");
        let foot = format!("{} {}", caution.unwrap_or_default(), words::credits(answer));
        let small = |line: String, at| Text::new(line, at, 8.5, PALETTE.muted);
        let lines = text::wrapped(foot.trim(), 8.5, width - 2.0 * MARGIN - 100.0);
        svg.add(
            lines
                .into_iter()
                .zip([38.0, 27.0, 16.0])
                .map(|(line, up)| small(line, [MARGIN, height - up]).into()),
        );
        svg.add([small(
            format!("Cornerlot · {number} of {count}"),
            [width - MARGIN, height - 38.0],
        )
        .aligned(Align::Right)
        .into()]);
        svg.finish()
    }
}

pub fn today() -> String {
    jiff::Zoned::now().strftime("%-d %B %Y").to_string()
}
