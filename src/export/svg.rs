//! Shapes as SVG, from which the PNG and the PDF are made too.

use std::fmt::Write;

use super::scripts;
use crate::draw::shapes::text;
use crate::draw::{Align, Colour, Point, Rect, Shape, Stroke, Text};

/// A picture as it is being written.
pub struct Svg(String, Lettering);

/// How a picture holds its text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lettering {
    /// For a renderer that is given the fonts.
    Text,
    /// For a file that must look the same on a computer without them.
    Outlines,
}

fn paint(attribute: &str, Colour([red, green, blue, alpha]): Colour) -> String {
    match alpha {
        0 => format!(r#" {attribute}="none""#),
        255 => format!(r##" {attribute}="#{red:02x}{green:02x}{blue:02x}""##),
        _ => format!(
            r##" {attribute}="#{red:02x}{green:02x}{blue:02x}" {attribute}-opacity="{:.2}""##,
            f32::from(alpha) / 255.0
        ),
    }
}

fn style(fill: Colour, Stroke(width, colour): Stroke) -> String {
    let stroke = if width > 0.0 {
        format!(r#"{} stroke-width="{width:.2}""#, paint("stroke", colour))
    } else {
        String::new()
    };
    paint("fill", fill) + &stroke
}

pub(super) fn trace(path: &mut String, points: &[Point]) {
    for (index, [x, y]) in points.iter().enumerate() {
        _ = write!(path, "{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' });
    }
}

fn escaped(text: &str) -> String {
    // XML allows these two characters in no form, even escaped.
    quick_xml::escape::escape(text.replace(['\u{FFFE}', '\u{FFFF}'], "")).into_owned()
}

impl Svg {
    /// A picture of `pixels`, drawn in points of which it is `size` wide and high.
    pub fn new([width, height]: [u32; 2], size: Point, background: Colour) -> Self {
        let mut svg = Self(
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="{width}" height="{height}" viewBox="0 0 {} {}" font-family="Inter, 'Segoe UI', Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">"#,
                size[0], size[1]
            ),
            Lettering::Text,
        );
        svg.add([Shape::filled(
            Rect::at([0.0; 2], size).grown(1.0),
            0.0,
            background,
        )]);
        svg
    }

    pub(super) fn lettered(self, lettering: Lettering) -> Self {
        Self(self.0, lettering)
    }

    /// A group that a drawing program lists under this name.
    pub(super) fn layer(&mut self, name: &str, draw: impl FnOnce(&mut Self)) {
        _ = write!(
            self.0,
            "\n<g id=\"{name}\" inkscape:groupmode=\"layer\" inkscape:label=\"{name}\">"
        );
        draw(self);
        self.0 += "\n</g>";
    }

    pub(super) fn image(&mut self, rect: Rect, url: &str) {
        let [x, y] = rect.min;
        let [width, height] = rect.size();
        _ = write!(
            self.0,
            "\n<image x=\"{x:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" preserveAspectRatio=\"none\" xlink:href=\"{url}\"/>"
        );
    }

    pub fn finish(self) -> String {
        self.0 + "\n</svg>\n"
    }

    pub(super) fn path(&mut self, path: &str, fill: Colour, stroke: Stroke) {
        if !path.is_empty() {
            _ = write!(
                self.0,
                "\n<path d=\"{path}\" fill-rule=\"evenodd\"{}/>",
                style(fill, stroke)
            );
        }
    }

    pub(super) fn rings(&mut self, rings: &[Vec<Point>], fill: Colour, stroke: Stroke) {
        let mut path = String::new();
        for ring in rings.iter().filter(|ring| ring.len() >= 3) {
            trace(&mut path, ring);
            path.push('Z');
        }
        self.path(&path, fill, stroke);
    }

    /// Draws only what falls in the frame.
    pub(super) fn clipped(&mut self, frame: Rect, draw: impl FnOnce(&mut Self)) {
        // The text only grows, so its length is an id that no other clip has.
        let id = self.0.len();
        _ = write!(self.0, "\n<clipPath id=\"clip{id}\">");
        self.add([Shape::filled(frame, 0.0, Colour([0, 0, 0, 255]))]);
        _ = write!(self.0, "</clipPath>\n<g clip-path=\"url(#clip{id})\">");
        draw(self);
        self.0 += "\n</g>";
    }

    /// Paints over all that is outside the frame. A clip would make the rasteriser hold a second, far larger picture.
    pub(super) fn mat(&mut self, frame: Rect, colour: Colour) {
        let corners = |Rect { min, max }| vec![min, [max[0], min[1]], max, [min[0], max[1]]];
        self.rings(
            &[corners(frame.grown(9999.0)), corners(frame)],
            colour,
            Stroke::NONE,
        );
    }

    pub fn add(&mut self, shapes: impl IntoIterator<Item = Shape>) {
        for shape in shapes {
            match shape {
                Shape::Circle {
                    centre: [x, y],
                    radius,
                    fill,
                    stroke,
                } => {
                    _ = write!(
                        self.0,
                        "\n<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\"{}/>",
                        style(fill, stroke)
                    );
                }
                Shape::Box {
                    rect,
                    radius,
                    fill,
                    stroke,
                } => {
                    let [x, y] = rect.min;
                    let [width, height] = rect.size();
                    _ = write!(
                        self.0,
                        "\n<rect x=\"{x:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" \
                         height=\"{height:.2}\" rx=\"{radius}\"{}/>",
                        style(fill, stroke)
                    );
                }
                Shape::Convex {
                    points,
                    fill,
                    stroke,
                } => self.rings(&[points], fill, stroke),
                Shape::Area {
                    rings,
                    fill,
                    stroke,
                } => self.rings(&rings, fill, stroke),
                Shape::Line { points, stroke } => {
                    let mut path = String::new();
                    trace(&mut path, &points);
                    self.path(&path, Colour::CLEAR, stroke);
                }
                Shape::Text(text) => self.text(&text),
            }
        }
    }

    fn text(&mut self, line: &Text) {
        if self.1 == Lettering::Text && !text::needs_system_fonts(&line.text) {
            let anchor = match line.align {
                Align::Left => "",
                Align::Centre => r#" text-anchor="middle""#,
                Align::Right => r#" text-anchor="end""#,
            };
            return self.letters(line, &line.text, line.at[0], anchor);
        }
        // Runs are placed one by one, so `text-anchor` cannot align the line as a whole.
        let runs = scripts::runs(&line.text, line.bold);
        let before = match line.align {
            Align::Left => 0.0,
            Align::Centre => 0.5,
            Align::Right => 1.0,
        };
        let mut left =
            line.at[0] - before * line.size * runs.iter().map(|run| run.width).sum::<f32>();
        for run in runs {
            if run.text != " " {
                let family = run
                    .family
                    .map(|family| format!(r#" font-family="'{}', sans-serif""#, escaped(&family)));
                let family = family.unwrap_or_default();
                if run.has_clusters || self.1 == Lettering::Outlines {
                    self.outline(line, &run.outline, left);
                    // Unseen, so that it can still be found and copied.
                    let unseen = Text {
                        halo: None,
                        colour: line.colour.faded(0.004),
                        ..line.clone()
                    };
                    self.letters(&unseen, &run.text, left, &family);
                } else {
                    self.letters(line, &run.text, left, &family);
                }
            }
            left += line.size * run.width;
        }
    }

    /// Some of a line, from `left` on, as a path in ems.
    fn outline(&mut self, line: &Text, path: &str, left: f32) {
        let Text {
            at: [x, y],
            size,
            colour,
            halo,
            angle,
            ..
        } = line;
        let transform = format!(
            "rotate({:.1} {x:.2} {y:.2}) translate({left:.2} {:.2}) scale({size})",
            angle.to_degrees(),
            y + 0.36 * size
        );
        let halo = halo.map(|halo| style(Colour::CLEAR, Stroke(2.6 / size, halo)));
        for style in halo.into_iter().chain([paint("fill", *colour)]) {
            _ = write!(
                self.0,
                "\n<path d=\"{path}\" transform=\"{transform}\"{style}/>"
            );
        }
    }

    /// Some of a line, from `left` on, with any attributes of its own.
    fn letters(&mut self, line: &Text, letters: &str, left: f32, own: &str) {
        let Text {
            at: [x, y],
            size,
            colour,
            bold,
            halo,
            angle,
            ..
        } = line;
        let mut attributes = format!(
            r#" x="{left:.2}" y="{:.2}" font-size="{size}"{own}"#,
            y + 0.36 * size
        );
        attributes += if *bold { r#" font-weight="600""# } else { "" };
        if *angle != 0.0 {
            _ = write!(
                attributes,
                r#" transform="rotate({:.1} {x:.2} {y:.2})""#,
                angle.to_degrees()
            );
        }
        // The halo is a copy underneath, since slide programs ignore `paint-order`.
        for style in halo
            .map(|halo| style(Colour::CLEAR, Stroke(2.6, halo)))
            .into_iter()
            .chain([paint("fill", *colour)])
        {
            _ = write!(
                self.0,
                "\n<text{attributes}{style}>{}</text>",
                escaped(letters)
            );
        }
    }
}
