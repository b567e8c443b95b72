//! Shapes as SVG, from which the PNG and the PDF are made too.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::answer::Answer;
use crate::scene::{
    Align, Camera, Colour, Dots, Ground, HeatScale, Ink, Overlay, Point, Rect, Shape, Stroke, Text,
};

/// The heat is cut into this many colours, each drawn as one path.
const SHADES: f32 = 48.0;

/// The segments that share one path, in the order they are drawn: their layer, then their ink and shade.
type Batch = (u8, std::cmp::Reverse<(Ink, Option<u8>)>);

pub struct Svg(String);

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

fn trace(path: &mut String, points: &[Point]) {
    for (index, [x, y]) in points.iter().enumerate() {
        _ = write!(path, "{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' });
    }
}

fn escaped(text: &str) -> String {
    quick_xml::escape::escape(text.replace(['\u{FFFE}', '\u{FFFF}'], "")).into_owned()
}

impl Svg {
    /// A picture of `pixels`, drawn in points of which it is `size` wide and high.
    pub fn new([width, height]: [u32; 2], size: Point, background: Colour) -> Self {
        let mut svg = Self(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {} {}" font-family="Inter, 'Segoe UI', Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">"#,
            size[0], size[1]
        ));
        svg.add([Shape::filled(
            Rect::at([0.0; 2], size).grown(1.0),
            0.0,
            background,
        )]);
        svg
    }

    pub fn finish(self) -> String {
        self.0 + "\n</svg>\n"
    }

    fn path(&mut self, path: &str, fill: Colour, stroke: Stroke) {
        if !path.is_empty() {
            _ = write!(
                self.0,
                "\n<path d=\"{path}\" fill-rule=\"evenodd\"{}/>",
                style(fill, stroke)
            );
        }
    }

    fn rings(&mut self, rings: &[Vec<Point>], fill: Colour, stroke: Stroke) {
        let mut path = String::new();
        for ring in rings.iter().filter(|ring| ring.len() >= 3) {
            trace(&mut path, ring);
            path.push('Z');
        }
        self.path(&path, fill, stroke);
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
                        "\n<rect x=\"{x:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" rx=\"{radius}\"{}/>",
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

    fn text(
        &mut self,
        Text {
            text,
            at: [x, y],
            size,
            colour,
            bold,
            align,
            halo,
            angle,
        }: &Text,
    ) {
        let mut attributes = format!(
            r#" x="{x:.2}" y="{:.2}" font-size="{size}""#,
            y + 0.36 * size
        );
        attributes += match align {
            Align::Left => "",
            Align::Centre => r#" text-anchor="middle""#,
            Align::Right => r#" text-anchor="end""#,
        };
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
                escaped(text)
            );
        }
    }

    /// The map as the window shows it with no tiles. It must be drawn first.
    pub(super) fn map(&mut self, answer: &Answer, camera: &Camera, options: &super::Options) {
        let study = &answer.study;
        let palette = crate::scene::Palette::of(options.dark);
        let ground = Ground::new(
            &answer.map,
            &study.data.roads,
            &study.question.rules,
            &study.data.backdrop,
        );
        let scale = HeatScale::of(answer);
        let dots = Dots::new(
            &answer.map.network,
            &study.data.places,
            &study.question.tags,
        );

        self.add([Shape::filled(camera.frame, 0.0, palette.land)]);
        for patch in &study.data.backdrop.patches {
            self.rings(
                &patch
                    .outline
                    .iter()
                    .map(|ring| camera.line(ring))
                    .collect::<Vec<_>>(),
                palette.cover(patch.cover),
                Stroke::NONE,
            );
        }

        let pens = ground.pens(camera, palette, answer);
        let frame = camera.frame.grown(8.0);
        let heat = scale.as_ref().map(|scale| (scale, scale.shares(answer)));
        let mut paths: BTreeMap<Batch, (String, Point)> = BTreeMap::new();
        let roads = [
            ground.backdrop_in_view(camera),
            ground.roads_in_view(camera, None),
        ]
        .into_iter()
        .flatten()
        .flat_map(|range| &ground.segments[range]);
        for (layer, segment) in roads.map(|road| (0, road)).chain(
            dots.segments
                .iter()
                .map(|dot| (1 + u8::from(dot.ink != Ink::PLAIN_DOT), dot)),
        ) {
            let [from, to] = segment.ends.map(|end| camera.project(ground.flat(end)));
            let extent = Rect {
                min: [from[0].min(to[0]), from[1].min(to[1])],
                max: [from[0].max(to[0]), from[1].max(to[1])],
            };
            if segment.ink.is_cover() || !frame.overlaps(extent.grown(0.1)) {
                continue;
            }
            let shade = heat
                .as_ref()
                .filter(|_| pens[segment.ink.0 as usize].takes_heat)
                .map(|(scale, shares)| {
                    let [a, b] = segment.slots.map(|slot| shares[slot as usize]);
                    let share = a + (b - a) * (segment.shares[0] + segment.shares[1]) / 2.0;
                    if share > scale.cutoff {
                        u8::MAX
                    } else {
                        (HeatScale::ramp_position(scale.rank(share)) * SHADES).round() as u8
                    }
                });
            let (path, pen_at) = paths
                .entry((layer, std::cmp::Reverse((segment.ink, shade))))
                .or_insert((String::new(), [f32::NAN; 2]));
            if *pen_at != from {
                trace(path, &[from]);
            }
            // A dot needs a little length, or some viewers draw no ends on it.
            _ = write!(
                path,
                "L{:.2} {:.2}",
                to[0] + if layer > 0 { 0.02 } else { 0.0 },
                to[1]
            );
            *pen_at = to;
        }
        for ((_, std::cmp::Reverse((ink, shade))), (path, _)) in paths {
            let pen = pens[ink.0 as usize];
            let position = shade.map(|shade| f32::from(shade) / SHADES);
            let stroke = match position {
                None => Stroke(pen.width, pen.colour),
                Some(1.01..) => Stroke(pen.width, palette.island),
                Some(position) => Stroke(
                    pen.width * HeatScale::widening(position),
                    palette.heat(position),
                ),
            };
            self.path(&path, Colour::CLEAR, stroke);
        }
        let scale = scale.as_ref();
        self.add(
            Overlay {
                study,
                answer,
                ground: &ground,
                dots: &dots,
                scale,
                camera,
                palette,

                selected: None,
                search_areas: None,
                tiles: None,
                covered: &[],
            }
            .shapes(),
        );
        // A mat hides what spills over the frame. A clip would make the rasteriser hold a second, far larger picture.
        let corners = |Rect { min, max }| vec![min, [max[0], min[1]], max, [min[0], max[1]]];
        self.rings(
            &[corners(camera.frame.grown(9999.0)), corners(camera.frame)],
            palette.panel,
            Stroke::NONE,
        );
    }
}
