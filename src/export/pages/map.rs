//! The map as the window shows it, in SVG.

use crate::draw::rings;
use crate::export::basemap::Basemap;
use crate::export::options::Options;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Arc;

use crate::answer::Answer;
use crate::draw::HomeLayer;
use crate::draw::Look;
use crate::draw::underlay;
use crate::draw::{
    Camera, Colour, Dots, Ground, HeatScale, Ink, Margins, Overlay, Palette, Pen, Point, Rect,
    Segment, Shape, Stroke,
};
use crate::engine::trade_area::TradeArea;
use crate::export::svg::{Svg, trace};

/// The heat is cut into this many colours, each drawn as one path.
const SHADES: f32 = 48.0;
/// The shade of a road past the cutoff.
const NEUTRAL: u8 = u8::MAX;

/// From the bottom up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Depth {
    Backdrop,
    Homes,
    TooNear,
    Roads,
    PlainDots,
    TaggedDots,
}

impl Depth {
    fn of(segment: &Segment) -> Self {
        match segment.ink {
            Ink::SHORE | Ink::CLOSED => Self::Backdrop,
            Ink::TOO_NEAR => Self::TooNear,

            ink if Ink::HOMES.contains(&ink) => Self::Homes,
            ink if ink == Ink::PLAIN_DOT || Ink::KINDS.contains(&ink) => Self::PlainDots,
            ink if ink > Ink::PLAIN_DOT => Self::TaggedDots,
            _ => Self::Roads,
        }
    }
}

/// The segments that share one path, in the order they are drawn: their layer, then their ink and shade.
type Batch = (Depth, Reverse<(Ink, Option<u8>)>);

/// What all the maps of one answer share.
pub struct MapPainter<'a> {
    answer: &'a Answer,
    palette: &'a Palette,
    ground: Ground,
    dots: Dots,
    homes: Vec<Segment>,
    scale: Option<HeatScale>,
    shares: Vec<f32>,
    has_labels: bool,
    basemap: Option<Arc<Basemap>>,
    trade_areas: Option<Vec<TradeArea>>,
}

impl<'a> MapPainter<'a> {
    pub fn new(answer: &'a Answer, look: &Look, palette: &'a Palette, options: &Options) -> Self {
        let data = &answer.study.data;
        let question = &answer.study.question;
        let scale = HeatScale::of(answer);
        Self {
            answer,
            palette,
            has_labels: options.parts.labels,
            basemap: options.basemap.clone(),
            ground: Ground::new(&answer.map, &data.roads, &question.rules, &data.backdrop),
            dots: Dots::new(
                &answer.map.network,
                &data.places,
                &question.tags_in_force(),
                look.untagged,
            ),
            homes: HomeLayer::of(answer)
                .map(|layer| layer.dots())
                .unwrap_or_default(),
            trade_areas: options.trade_areas.clone(),
            shares: scale
                .as_ref()
                .map(|scale| scale.shares(answer))
                .unwrap_or_default(),
            scale,
        }
    }

    /// The scale at which single streets are easy to tell apart.
    pub fn street_scale(&self) -> f64 {
        self.ground.street_scale()
    }

    /// It spills over the camera's frame, so the caller clips it or lays a mat on it.
    pub fn draw(&self, svg: &mut Svg, look: &Look, camera: &Camera, margins: Margins) {
        let Self {
            answer, palette, ..
        } = *self;
        svg.layer("Ground", |svg| {
            svg.add([Shape::filled(camera.frame, 0.0, palette.land)]);
            for patch in &self.ground.backdrop.patches {
                let rings: Vec<_> = patch.outline.iter().map(|ring| camera.line(ring)).collect();
                if !can_be_seen(rings.iter().flatten(), camera) {
                    continue;
                }
                svg.rings(&rings, palette.cover(patch.cover), Stroke::NONE);
            }
        });
        if let Some(basemap) = &self.basemap {
            let [[left, bottom], [right, top]] =
                [basemap.bounds.min, basemap.bounds.max].map(|corner| camera.project(corner));
            svg.layer("Tiles", |svg| {
                svg.image(
                    Rect {
                        min: [left, top],
                        max: [right, bottom],
                    },
                    &basemap.url,
                )
            });
        }
        let pens = self.ground.pens(camera, palette, answer);
        svg.layer("Roads", |svg| {
            for ((_, Reverse((ink, shade))), (path, _)) in self.batches(look, camera, &pens) {
                svg.path(
                    &path,
                    Colour::CLEAR,
                    self.stroke(pens[ink.0 as usize], shade),
                );
            }
        });
        let of_sheet = look.sheet.as_ref().map(|sheet| sheet.trade_areas.clone());
        let trade_areas = of_sheet
            .or_else(|| self.trade_areas.clone())
            .unwrap_or_else(|| {
                rings::of_site_in_focus(answer, look, !answer.study.question.rings.is_empty())
            });
        let overlay = Overlay {
            study: &answer.study,
            answer,
            look,
            ground: &self.ground,
            dots: &self.dots,
            scale: if look.has_heat {
                self.scale.as_ref()
            } else {
                None
            },
            camera,
            palette,
            margins,
            selected: None,
            search_areas: None,
            browsing: None,
            pin_was: None,
            trade_areas: &trade_areas,
            tiles: self.basemap.as_ref().map(|basemap| basemap.credit.as_str()),
            covered: &[],
        };
        let layers = overlay.layers();
        svg.layer("Areas", |svg| svg.add(layers.beneath));
        if self.has_labels {
            svg.layer("Labels", |svg| svg.add(layers.labels));
        }
        svg.layer("Places", |svg| svg.add(layers.markers));
        svg.layer("Legend", |svg| svg.add(layers.corners));
    }

    /// Each batch's path, and where its pen stopped.
    fn batches(
        &self,
        look: &Look,
        camera: &Camera,
        pens: &[Pen],
    ) -> BTreeMap<Batch, (String, Point)> {
        let ground = &self.ground;
        let frame = camera.frame.grown(8.0);
        // A site's own page has a plain map, and only its corner has the untagged places.
        let is_plain = look.sheet.is_some();
        let bands = if is_plain {
            Vec::new()
        } else {
            underlay(self.answer, ground)
        };
        let homes = (!is_plain)
            .then(|| self.thinned_homes(camera, pens))
            .into_iter()
            .flatten();
        let has_untagged = look.sheet.is_none() || look.is_sheet(crate::draw::SheetMapKind::Corner);
        let dots = &self.dots.segments[if has_untagged {
            0
        } else {
            self.dots.first_tagged
        }..];
        let stretches = [
            ground.backdrop_in_view(camera),
            ground.roads_in_view(camera, None),
        ]
        .concat();
        let roads = stretches
            .into_iter()
            .flat_map(|range| &ground.segments[range]);
        let mut paths = BTreeMap::new();
        for segment in roads.chain(&bands).chain(homes).chain(dots) {
            let [from, to] = segment.ends.map(|end| camera.project(ground.flat(end)));
            let extent = Rect {
                min: [from[0].min(to[0]), from[1].min(to[1])],
                max: [from[0].max(to[0]), from[1].max(to[1])],
            };
            if segment.ink.is_cover() || !frame.overlaps(extent.grown(0.1)) {
                continue;
            }
            let layer = Depth::of(segment);
            let shade = if look.has_heat && pens[segment.ink.0 as usize].takes_heat {
                self.shade(segment)
            } else {
                None
            };
            let (path, pen_at) = paths
                .entry((layer, Reverse((segment.ink, shade))))
                .or_insert((String::new(), [f32::NAN; 2]));
            if *pen_at != from {
                trace(path, &[from]);
            }
            // A dot needs a little length, or some viewers draw no ends on it.
            let nudge = if layer > Depth::Roads || layer == Depth::Homes {
                0.02
            } else {
                0.0
            };
            _ = write!(path, "L{:.2} {:.2}", to[0] + nudge, to[1]);
            *pen_at = to;
        }
        paths
    }

    /// The largest home of each square as wide as a usual one's disc. A city's others would only be drawn over those.
    fn thinned_homes(&self, camera: &Camera, pens: &[Pen]) -> impl Iterator<Item = &Segment> {
        let side = pens[Ink::HOMES[1].0 as usize].width;
        let frame = camera.frame.grown(side);
        let mut largest: BTreeMap<[i32; 2], &Segment> = BTreeMap::new();
        for home in &self.homes {
            let at = camera.project(self.ground.flat(home.ends[0]));
            if frame.contains(at) {
                let known = largest
                    .entry(at.map(|along| (along / side).floor() as i32))
                    .or_insert(home);
                if home.ink > known.ink {
                    *known = home;
                }
            }
        }
        largest.into_values()
    }

    fn shade(&self, segment: &Segment) -> Option<u8> {
        let scale = self.scale.as_ref()?;
        let [from, to] = segment.slots.map(|slot| self.shares[slot as usize]);
        let along = segment.shares[0].midpoint(segment.shares[1]);
        let share = from
            + (to - from)
                * if scale.is_territories {
                    along.round()
                } else {
                    along
                };
        Some(if share > scale.cutoff {
            NEUTRAL
        } else if scale.is_territories {
            (share.round() as u8).min(6)
        } else {
            (HeatScale::ramp_position(scale.rank(share)) * SHADES).round() as u8
        })
    }

    fn stroke(&self, pen: Pen, shade: Option<u8>) -> Stroke {
        match shade {
            None => Stroke(pen.width, pen.colour),
            Some(NEUTRAL) => Stroke(pen.width, self.palette.island),
            Some(colour)
                if self
                    .scale
                    .as_ref()
                    .is_some_and(|scale| scale.is_territories) =>
            {
                Stroke(
                    1.3 * pen.width,
                    self.palette.territories[usize::from(colour)],
                )
            }
            Some(shade) => {
                let position = f32::from(shade) / SHADES;
                Stroke(
                    pen.width * HeatScale::widening(position),
                    self.palette.heat(position),
                )
            }
        }
    }
}

/// Whether a shape with these corners is in the frame, and larger than a speck.
fn can_be_seen<'a>(corners: impl Iterator<Item = &'a Point>, camera: &Camera) -> bool {
    let mut extent = Rect {
        min: [f32::INFINITY; 2],
        max: [f32::NEG_INFINITY; 2],
    };
    for &[x, y] in corners {
        extent = Rect {
            min: [extent.min[0].min(x), extent.min[1].min(y)],
            max: [extent.max[0].max(x), extent.max[1].max(y)],
        };
    }
    camera.frame.overlaps(extent) && extent.size().iter().sum::<f32>() > 3.0
}
