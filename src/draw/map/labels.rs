//! Names on the map. Each takes room that nothing else has, or is left off.

use rustc_hash::FxHashMap;

use crate::draw::{Align, Camera, Colour, Palette, Point, Rect, Shape, Stroke, Text};
use crate::engine::network::{EdgeId, Flat, Network, RoadClass};
use crate::study::Town;

/// A straight stretch of a named street.
#[derive(Debug)]
pub struct Street {
    edge: EdgeId,
    middle: Flat,
    angle: f32,
    /// How much of the street there is in all, on the drawing plane.
    whole: f32,
    class: RoadClass,
}

/// The stretches that could carry a name, the greater and longer first.
pub fn streets(network: &Network) -> Vec<Street> {
    let mut stretches = Vec::new();
    let mut wholes = FxHashMap::<&str, f32>::default();
    for edge in network.main_edge_ids() {
        let Some(name) = &network.kind(edge).name else {
            continue;
        };
        let shape: Vec<Flat> = network
            .shape(edge)
            .map(|position| network.space.flatten(position))
            .collect();
        let span = |pair: &[Flat]| (pair[1].x - pair[0].x).hypot(pair[1].y - pair[0].y) as f32;
        *wholes.entry(name).or_default() += shape.windows(2).map(span).sum::<f32>();
        let chord = [shape[0], shape[shape.len() - 1]];
        let is_straight = shape.windows(2).map(span).sum::<f32>() < 1.01 * span(&chord);
        // A name runs along the whole of a straight edge, or the longest piece of a bent one.
        let pair = if is_straight {
            &chord
        } else {
            shape
                .windows(2)
                .max_by(|a, b| span(a).total_cmp(&span(b)))
                .unwrap_or(&chord)
        };
        // `atan` and not `atan2`, so that no name is upside down. The minus is for the screen's y.
        let angle = -((pair[1].y - pair[0].y) / (pair[1].x - pair[0].x)).atan() as f32;
        // A stretch of no length has no direction.
        if angle.is_finite() {
            stretches.push((
                name,
                span(pair),
                Street {
                    edge,
                    middle: (pair[0] + pair[1]) / 2.0,
                    angle,
                    whole: 0.0,
                    class: network.kind(edge).class,
                },
            ));
        }
    }
    stretches.sort_by(|a, b| a.2.class.cmp(&b.2.class).then(b.1.total_cmp(&a.1)));
    stretches
        .into_iter()
        .map(|(name, _, street)| Street {
            whole: wholes[name.as_str()],
            ..street
        })
        .collect()
}

pub struct Labeller<'a> {
    camera: &'a Camera,
    palette: &'a Palette,
    taken: Vec<Rect>,
    /// Room that a label avoids, but would sooner cover than stray far from its marker.
    yielding: Vec<Rect>,
    pub shapes: Vec<Shape>,
}

impl<'a> Labeller<'a> {
    pub fn new(camera: &'a Camera, palette: &'a Palette) -> Self {
        Self {
            camera,
            palette,
            taken: Vec::new(),
            yielding: Vec::new(),
            shapes: Vec::new(),
        }
    }

    pub fn reserve(&mut self, rect: Rect) {
        self.taken.push(rect);
    }

    /// Takes the room, unless a label or a marker has any of it. Returns whether it did.
    pub fn take_if_free(&mut self, rect: Rect) -> bool {
        let is_free = self.is_free(rect) && !self.yielding.iter().any(|other| other.overlaps(rect));
        if is_free {
            self.reserve(rect);
        }
        is_free
    }

    /// A name of little importance, right beside its marker or not at all.
    pub fn quiet_name(&mut self, at: Point, radius: f32, name: &str) {
        let text = Text::new(name, at, 10.0, self.palette.muted)
            .haloed(self.palette.land)
            .aligned(Align::Centre)
            .within(170.0);
        if let Some((rect, _)) = self.beside(at, radius, [text.width() + 2.0, 12.0], 1) {
            self.shapes.push(
                Text {
                    at: rect.centre(),
                    ..text
                }
                .into(),
            );
        }
    }

    pub fn prefer_clear(&mut self, rect: Rect) {
        self.yielding.push(rect);
    }

    fn is_free(&self, rect: Rect) -> bool {
        let frame = self.camera.frame.grown(-3.0);
        frame.contains(rect.min)
            && frame.contains(rect.max)
            && !self.taken.iter().any(|taken| taken.overlaps(rect))
    }

    /// Finds room of this size beside a marker, trying `rings` ever wider circles, and takes it.
    fn beside(
        &mut self,
        [x, y]: Point,
        radius: f32,
        size: Point,
        rings: usize,
    ) -> Option<(Rect, usize)> {
        const DIRECTIONS: [Point; 8] = [
            [1.0, 0.0],
            [-1.0, 0.0],
            [0.0, -1.0],
            [0.0, 1.0],
            [0.75, -0.75],
            [-0.75, -0.75],
            [0.75, 0.75],
            [-0.75, 0.75],
        ];
        let spots = (0..rings).flat_map(|ring| {
            let gap = radius + 2.5 + 11.0 * ring as f32;
            let shift = move |toward: f32, side: f32| {
                toward * gap
                    + if toward == 0.0 {
                        0.0
                    } else {
                        toward.signum() * side / 2.0
                    }
            };
            DIRECTIONS.map(|[east, south]| {
                (
                    Rect::around([x + shift(east, size[0]), y + shift(south, size[1])], size),
                    ring,
                )
            })
        });
        // Covering one marker is worse than moving out one ring, and better than two.
        let cost = |&(rect, ring): &(Rect, usize)| {
            2 * ring
                + 3 * self
                    .yielding
                    .iter()
                    .filter(|other| other.overlaps(rect))
                    .count()
        };
        let found = spots
            .filter(|&(rect, _)| self.is_free(rect))
            .min_by_key(cost)?;
        self.reserve(found.0.grown(1.5));
        Some(found)
    }

    /// A name right beside its marker: whole if there is room, and else cut short.
    pub fn name(&mut self, at: Point, radius: f32, name: &str) {
        for room in [300.0, 130.0] {
            let text = Text::new(name, at, 11.0, self.palette.ink)
                .haloed(self.palette.land)
                .aligned(Align::Centre)
                .within(room);
            if let Some((rect, _)) = self.beside(at, radius, [text.width(), 13.0], 1) {
                return self.shapes.push(
                    Text {
                        at: rect.centre(),
                        ..text
                    }
                    .into(),
                );
            }
        }
    }

    /// A label on a plate. It moves out on a leader line where there is no room beside its marker.
    pub fn plate(&mut self, at: Point, radius: f32, label: &str, [fill, ink]: [Colour; 2]) {
        let text = Text::new(label, at, 11.5, ink)
            .bold()
            .aligned(Align::Centre)
            .within((0.45 * self.camera.frame.size()[0]).max(240.0));
        let Some((rect, ring)) = self.beside(at, radius, [text.width() + 11.0, 18.0], 9) else {
            return;
        };
        if ring > 0 {
            let end = [0, 1].map(|axis| at[axis].clamp(rect.min[axis] + 2.0, rect.max[axis] - 2.0));
            let share = radius / (end[0] - at[0]).hypot(end[1] - at[1]);
            let start = [0, 1].map(|axis| at[axis] + (end[axis] - at[axis]) * share);
            // At the front, so that no leader line is drawn over a label.
            self.shapes.splice(
                0..0,
                [
                    Stroke(3.5, self.palette.panel),
                    Stroke(1.2, self.palette.ink),
                ]
                .map(|stroke| Shape::line(start, end, stroke)),
            );
        }
        self.shapes.push(Shape::Box {
            rect,
            radius: 5.0,
            fill,
            stroke: Stroke(0.75, self.palette.ink.faded(0.3)),
        });
        self.shapes.push(
            Text {
                at: rect.centre(),
                ..text
            }
            .into(),
        );
    }

    pub fn towns(&mut self, towns: &[Town]) {
        let mut named: Vec<Point> = Vec::new();
        for town in towns.iter().take(3000) {
            let at = self.camera.point(town.position);
            if named.len() < 40
                && self.camera.frame.contains(at)
                && named
                    .iter()
                    .all(|other| (other[0] - at[0]).hypot(other[1] - at[1]) > 70.0)
            {
                let size = if town.population >= 100_000 {
                    12.5
                } else {
                    10.5
                };
                let text = Text::new(&town.name, at, size, self.palette.muted)
                    .bold()
                    .haloed(self.palette.land)
                    .aligned(Align::Centre);
                if let Some((rect, _)) = self.beside(
                    at,
                    0.0,
                    [text.width() + 4.0, size + 4.0],
                    if town.population >= 100_000 { 5 } else { 2 },
                ) {
                    self.shapes.push(
                        Text {
                            at: rect.centre(),
                            ..text
                        }
                        .into(),
                    );
                    named.push(at);
                }
            }
        }
    }

    pub fn streets(&mut self, network: &Network, streets: &[Street]) {
        const MOST_TRIED: usize = 500;
        const MOST_NAMED: usize = 45;
        let visible = self.camera.visible();
        let metres = self.camera.ground_per_point();
        let is_shown = |street: &&Street| {
            metres
                < if street.class <= RoadClass::Secondary {
                    9.0
                } else {
                    3.5
                }
        };
        let mut named: Vec<(&str, Point)> = Vec::new();
        for street in streets
            .iter()
            // The streets are sorted by class, so none after the first hidden one can show.
            .take_while(is_shown)
            .filter(|street| visible.contains(street.middle))
            .take(MOST_TRIED)
        {
            let name = network
                .kind(street.edge)
                .name
                .as_deref()
                .unwrap_or_default();
            let [x, y] = self.camera.project(street.middle);
            let (sin, cos) = street.angle.sin_cos();
            // Beside the road and not on it, where it would hide the heat.
            let at = [x + sin * 10.0, y - cos * 10.0];
            if named.len() == MOST_NAMED
                || named
                    .iter()
                    .any(|(other, near)| *other == name && (near[0] - x).hypot(near[1] - y) < 420.0)
            {
                continue;
            }
            let text = Text {
                angle: street.angle,
                ..Text::new(name, at, 10.0, self.palette.ink.faded(0.78))
                    .haloed(self.palette.land)
                    .aligned(Align::Centre)
            };
            let width = text.width();
            let steps = (text.width() / 20.0).ceil() as i32;
            let along = (-steps..=steps).map(|step| step as f32 / steps as f32 * width / 2.0);
            // Taken room is upright rectangles, so slanted text takes a chain of small squares.
            let squares: Vec<Rect> = along
                .map(|offset| Rect::around([at[0] + cos * offset, at[1] + sin * offset], [11.0; 2]))
                .collect();
            if street.whole * self.camera.scale as f32 > 1.3 * width
                && squares.iter().all(|&square| self.is_free(square))
            {
                self.taken.extend(squares);
                self.shapes.push(text.into());
                named.push((name, at));
            }
        }
    }
}
