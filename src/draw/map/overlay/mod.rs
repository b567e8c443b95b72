//! Everything that is drawn above the roads.

mod annotations;
mod sites;
mod stores;
mod untagged;

use geo::BooleanOps;

use super::labels::Labeller;
use super::{arrows, legend, pins, rings, scale_bar};
use crate::answer::Answer;
use crate::draw::shapes::markers;
use crate::draw::{
    Camera, Dots, Ground, HeatScale, Palette, Point, Rect, SearchAreas, Shape, Stroke,
};
use crate::draw::{Look, SheetMapKind};
use crate::engine::network::Position;
use crate::engine::towns;
use crate::engine::trade_area::TradeArea;
use crate::study::{Mark, OSM_CREDIT, PlaceKey, PlaceKind, Role, Study};
use crate::words;

/// With more tagged places than this in view, they stay the coloured dots that they are underneath.
const MOST_MARKERS: usize = 1200;
const MOST_NAMES: usize = 40;

/// Which of the legend, the scale bar and the credits a map has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Margins {
    /// A legend, a scale bar, credits and the site's name.
    Full,
    /// The same without the legend.
    NoLegend,
    /// For a close-up on a page that has the rest.
    ScaleOnly,
}

/// What only the window shows of the places.
#[derive(Clone, Copy)]
pub struct Browsing<'a> {
    /// The glyph of a kind, in a font that only the window has.
    pub icon: fn(PlaceKind) -> &'static str,
    /// The matches of a search, or the group under the pointer.
    pub lit: &'a [PlaceKey],
}

/// What the shapes are made from.
pub struct Overlay<'a> {
    /// The study as it is now, which may be a moment ahead of the answer's.
    pub study: &'a Study,
    /// What it shows.
    pub answer: &'a Answer,
    /// How it shows that.
    pub look: &'a Look,
    /// The roads beneath.
    pub ground: &'a Ground,
    /// The places.
    pub dots: &'a Dots,
    /// The colours of the heat, if it is shown.
    pub scale: Option<&'a HeatScale>,
    /// What is in view.
    pub camera: &'a Camera,
    /// Light or dark.
    pub palette: &'a Palette,
    /// What goes in the corners.
    pub margins: Margins,
    /// The place to ring.
    pub selected: Option<PlaceKey>,
    /// The tree's areas, while the map shows how it searched.
    pub search_areas: Option<&'a SearchAreas>,
    /// The rings of the site or store in focus.
    pub trade_areas: &'a [TradeArea],
    /// `None` in a picture, where nothing can be clicked.
    pub browsing: Option<Browsing<'a>>,
    /// Where the best site was before the last change.
    pub pin_was: Option<Position>,
    /// The credit of the tiles that are showing. They bring their own street names.
    pub tiles: Option<&'a str>,
    /// Where controls float over the map.
    pub covered: &'a [Rect],
}

struct Marker {
    key: PlaceKey,
    at: Point,
    radius: f32,
}

/// The shapes, from the bottom up.
pub struct Layers {
    /// Areas, routes and untagged places.
    pub beneath: Vec<Shape>,
    /// They go under the markers, so that none hides one.
    pub labels: Vec<Shape>,
    pub markers: Vec<Shape>,
    /// The legend, the scale bar and the credits.
    pub corners: Vec<Shape>,
    /// Where the legend is.
    pub legend: Option<Rect>,
}

impl Overlay<'_> {
    pub fn layers(&self) -> Layers {
        let mut shapes = Vec::new();
        // These are laid out first, so that labels keep clear of them, and drawn last, on top.
        let mut legend_and_scale = Vec::new();
        let mut labeller = Labeller::new(self.camera, self.palette);
        let is_full = self.margins == Margins::Full;
        let markers = self.markers();
        let legend = if is_full {
            legend::legend(
                &mut legend_and_scale,
                self.palette,
                self.camera.frame,
                (self.answer, self.look),
                self.scale,
                &self.pins_to_keep_clear(),
            )
        } else {
            None
        };
        let corner = scale_bar::credits_and_scale(
            &mut legend_and_scale,
            self.palette,
            self.camera,
            &if self.margins == Margins::ScaleOnly {
                String::new()
            } else {
                self.credits()
            },
            self.answer.units,
            &self.under_no_scale_bar(&markers),
        );
        for rect in legend.iter().chain(&corner).chain(self.covered) {
            labeller.reserve(rect.grown(2.0));
        }

        if let Some(areas) = self.search_areas {
            areas.draw(&mut shapes, self.palette, self.camera, self.answer);
        }
        arrows::draw(&mut shapes, self.palette, self.camera, &self.answer.map);
        self.hot_spots(&mut shapes);
        rings::draw(&mut shapes, self.palette, self.camera, self.trade_areas);
        self.areas(&mut shapes);
        self.routes(&mut shapes);
        self.threshold_rings(&mut shapes);
        self.trail(&mut shapes);
        let mut beneath = std::mem::take(&mut shapes);
        for marker in &markers {
            self.place(&mut shapes, marker);
            let room = Rect::around(marker.at, [2.0 * marker.radius + 1.0; 2]);
            let is_rival = self.look.chains.is_some()
                && self
                    .answer
                    .places
                    .tagged
                    .find(marker.key)
                    .is_some_and(|tagged| tagged.role == Role::Positive);
            // In a crowd, reserving every marker's room would leave none for the labels.
            if is_rival || markers.len() > MOST_NAMES {
                labeller.prefer_clear(room)
            } else {
                labeller.reserve(room)
            }
        }
        self.stores(&mut shapes, &mut labeller);

        self.hidden_stores(&mut shapes, &mut labeller);
        self.kept_away(&mut shapes, &mut labeller);
        self.lit(&mut shapes);
        self.pin_before(&mut shapes);
        if self.look.has_sites || self.look.is_sheet(SheetMapKind::AfterAMove) {
            self.changed_stores(&mut shapes, &mut labeller);
        }
        if self.look.has_sites {
            self.sites(&mut shapes, &mut labeller);
        }
        self.other_scenario(&mut shapes, &mut labeller);
        self.site_of_the_sheet(&mut shapes, &mut labeller);
        rings::label(
            &mut labeller,
            self.palette,
            self.camera,
            self.trade_areas,
            self.answer.units,
        );
        self.neighbouring_shops(&mut shapes, &mut labeller);
        self.labels(&mut labeller, &markers);
        self.untagged(&mut beneath, &mut labeller);
        // Last, so that they get only the room that is left. Tiles have names of their own.
        if self.tiles.is_none() {
            labeller.towns(&self.ground.backdrop.towns);
            labeller.streets(&self.answer.map.network, &self.ground.streets);
        }
        if self.look.is_sheet(SheetMapKind::Corner) {
            self.neighbours(&mut labeller);
        }
        Layers {
            beneath,
            labels: labeller.shapes,
            markers: shapes,
            corners: legend_and_scale,
            legend,
        }
    }

    fn pins(&self) -> Vec<pins::Pin> {
        let sites = if self.look.has_pins {
            &self.answer.found.sites[..]
        } else {
            &[]
        };
        pins::place(sites, 0, self.camera)
    }

    /// What a picture's scale bar keeps off. The window's stays put, since the map can be moved from under it.
    fn under_no_scale_bar(&self, markers: &[Marker]) -> Vec<Point> {
        if self.browsing.is_some() {
            return Vec::new();
        }
        let stores = self.answer.stores.iter().map(|store| store.position);
        let sites = self.answer.found.sites.iter().map(|site| site.position);
        let lots = self
            .study
            .data
            .candidates
            .iter()
            .map(|(_, lot)| lot.position);
        let others = stores
            .chain(sites)
            .chain(lots)
            .map(|position| self.camera.point(position));
        markers
            .iter()
            .map(|marker| marker.at)
            .chain(others)
            .collect()
    }

    fn credits(&self) -> String {
        // A picture travels on its own, so it needs the licences' addresses.
        let own = if self.browsing.is_some() {
            self.answer.credits().join(" · ")
        } else {
            words::credits(self.answer)
        };
        // OpenStreetMap is credited once, even if both the roads and the tiles are its.
        let tiles = self
            .tiles
            .filter(|credit| !(*credit == OSM_CREDIT && own.contains(OSM_CREDIT)));
        let tiles = tiles.map(|credit| {
            if self.browsing.is_some() {
                credit.to_owned()
            } else {
                words::with_licence(credit)
            }
        });
        let names_listed_towns = self.tiles.is_none()
            && self.study.data.backdrop.towns.is_empty()
            && !self.ground.backdrop.towns.is_empty();
        let towns = (names_listed_towns && !own.contains(towns::CREDIT)).then(|| {
            if self.browsing.is_some() {
                towns::CREDIT.to_owned()
            } else {
                words::with_licence(towns::CREDIT)
            }
        });
        let parts = self
            .answer
            .study
            .synthetic_label()
            .into_iter()
            .chain([own.as_str()])
            .chain(towns.as_deref())
            .chain(tiles.as_deref())
            .chain(
                self.look
                    .lacks_tiles
                    .then_some("Map tiles could not be loaded"),
            );
        parts
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(" · ")
    }

    /// From afar, a dot of the heat's colour for each neighbourhood where a store may go.
    fn hot_spots(&self, shapes: &mut Vec<Shape>) {
        const METRES_PER_POINT: f64 = 60.0;
        let Some(scale) = self.scale else { return };
        if self.camera.ground_per_point() <= METRES_PER_POINT {
            return;
        }
        for &(position, share) in &scale.hot_spots {
            let centre = self.camera.point(position);
            if self.camera.frame.contains(centre) {
                let fill = self
                    .palette
                    .heat(HeatScale::ramp_position(scale.rank(share)));
                shapes.push(Shape::Circle {
                    centre,
                    radius: 4.0,
                    fill,
                    stroke: Stroke(0.75, self.palette.panel),
                });
            }
        }
    }

    fn areas(&self, shapes: &mut Vec<Shape>) {
        for area in self.study.question.areas.iter() {
            let (fill, stroke) = markers::area_paint(self.palette, area.role);
            for outline in &area.outlines {
                let rings: Vec<Vec<Point>> =
                    outline.iter().map(|ring| self.camera.line(ring)).collect();
                // Cutting a boundary where it crosses itself lets any painter fill it as the search reads it.
                let mut lines = rings
                    .into_iter()
                    .filter(|ring| ring.len() >= 3)
                    .map(geo::LineString::from);
                let Some(shell) = lines.next() else { continue };
                for polygon in geo::Polygon::new(shell, lines.collect())
                    .union(&geo::MultiPolygon::new(Vec::new()))
                {
                    let rings = std::iter::once(polygon.exterior())
                        .chain(polygon.interiors())
                        .map(|ring| ring.coords().map(|&corner| corner.into()).collect())
                        .collect();
                    shapes.push(Shape::Area {
                        rings,
                        fill,
                        stroke,
                    });
                }
            }
        }
    }

    fn routes(&self, shapes: &mut Vec<Shape>) {
        let routes = self
            .look
            .explained
            .first()
            .into_iter()
            .flat_map(|reasons| &reasons.routes);
        let lines: Vec<_> = routes
            .map(|(tagged, route)| {
                (
                    self.camera.line(route),
                    Mark::Role(self.answer.places.tagged[*tagged].role),
                )
            })
            .collect();
        // All the pale casings go first, so that none cuts across another route.
        shapes.extend(lines.iter().map(|(points, _)| Shape::Line {
            points: points.clone(),
            stroke: Stroke(5.5, self.palette.panel),
        }));
        shapes.extend(lines.into_iter().map(|(points, mark)| Shape::Line {
            points,
            stroke: Stroke(2.75, self.palette.mark(mark)),
        }));
    }

    /// The tagged places in view and the selected one, the largest first so that small ones stay visible.
    fn markers(&self) -> Vec<Marker> {
        // A marker whose centre is just outside still shows in part.
        let visible = self.camera.visible().grown(20.0 / self.camera.scale);
        let mut keys: Vec<PlaceKey> = self
            .dots
            .inside(self.ground.origin, visible, self.dots.first_tagged)
            .map(|(key, _)| key)
            // One more than the limit is enough to know that it is passed.
            .take(MOST_MARKERS + 1)
            .collect();
        if keys.len() > MOST_MARKERS {
            keys.clear();
        }
        keys.extend(self.selected.filter(|selected| !keys.contains(selected)));
        // Markers shrink as they crowd, and faster once they would hide the heat.
        let count = keys.len() as f32;
        let crowding = (40.0 / count)
            .powf(0.3)
            .min(8.0 / count.sqrt())
            .clamp(0.26, 1.0);
        let [least, most] = self.answer.places.tagged.extremes;
        let marker = |key: PlaceKey| {
            let place = self.study.data.places.get(key)?;
            let tag = self.study.question.tags.get(key);
            let radius = match (&self.look.chains, self.answer.places.tagged.find(key)) {
                _ if self.look.is_masked(key) => 11.0,
                // The rivals recede, so that the rings can be read.
                _ if !self.look.thresholds.is_empty() && !Mark::NEGATIVE.is_on(tag) => 2.5,
                (Some(_), _) if self.answer.places.references.is_empty() => {
                    crowding * if Mark::NEGATIVE.is_on(tag) { 8.5 } else { 6.0 }
                }
                (_, Some(tagged)) if least < most => {
                    // By the square root, so that it is the area that grows with the influence.
                    crowding * (5.0 + 7.0 * (tagged.influence.0.abs() / most.0).sqrt() as f32)
                }
                _ => crowding * 8.0,
            };
            Some(Marker {
                key,
                at: self.camera.point(place.position),
                radius,
            })
        };
        let mut markers: Vec<Marker> = keys.into_iter().filter_map(marker).collect();
        markers.sort_by(|a, b| b.radius.total_cmp(&a.radius));
        if self.look.chains.is_some() {
            markers.reverse();
        }
        markers
    }

    fn place(&self, shapes: &mut Vec<Shape>, &Marker { key, at, radius }: &Marker) {
        let palette = self.palette;
        let tagged = self.answer.places.tagged.find(key);
        let tag = self.study.question.tag_in_force(key);
        let is_masked = self.look.is_masked(key);
        if let Some(tagged) = tagged {
            let door = self.camera.point(tagged.snap.at);
            let colour = if tagged.far_from_road {
                palette.caution
            } else {
                palette.mark(Mark::Role(tagged.role))
            };
            // Only the selected place's line stands out.
            let opacity = if self.selected == Some(key) {
                0.9
            } else {
                0.22 * (radius / 8.0).min(1.0)
            };
            if (door[0] - at[0]).hypot(door[1] - at[1]) > radius + 3.0 {
                shapes.push(Shape::line(at, door, Stroke(1.0, colour.faded(opacity))));
            }
        }
        if self.selected == Some(key) || is_masked {
            shapes.push(Shape::Circle {
                centre: at,
                radius: radius * 1.3 + 4.0,
                fill: palette.accent.faded(0.18),
                stroke: Stroke(2.0, palette.accent),
            });
        }
        match tag.role {
            _ if is_masked => markers::masked(shapes, palette, at, radius),
            Some(role) => markers::mark(shapes, palette, Mark::Role(role), at, radius),
            None if !tag.reference => shapes.push(Shape::Circle {
                centre: at,
                radius: 4.0,
                fill: palette.accent,
                stroke: Stroke(1.0, palette.panel),
            }),
            None => {}
        }
        if tag.reference {
            // A place with a role as well wears its star as a small badge.
            let (shift, size) = if tag.role.is_some() {
                (radius * 0.9, 5.5)
            } else {
                (0.0, radius)
            };
            markers::mark(
                shapes,
                palette,
                Mark::Reference,
                [at[0] + shift, at[1] - shift],
                size,
            );
        }
        if tagged.is_some_and(|tagged| tagged.unknown) {
            markers::flag(shapes, palette, [at[0] - radius, at[1] - radius]);
        }
    }

    fn is_tagged(&self, key: PlaceKey) -> bool {
        self.study.question.tag_in_force(key).is_set()
    }

    /// The places with a keep-away distance that have no tag to show them.
    fn kept_away(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        let untagged = self
            .answer
            .limits
            .kept_away
            .iter()
            .filter(|place| !self.is_tagged(place.key))
            .filter(|place| {
                self.answer
                    .stores
                    .binary_search_by_key(&place.key, |store| store.key)
                    .is_err()
            });
        let in_view: Vec<Point> = untagged
            .map(|place| self.camera.point(place.position))
            .filter(|&at| self.camera.frame.contains(at))
            .take(MOST_MARKERS)
            .collect();
        let radius = (28.0 / (in_view.len() as f32).sqrt()).clamp(2.5, 6.5);
        for at in in_view {
            markers::keep_away(shapes, self.palette, at, radius);
            labeller.prefer_clear(Rect::around(at, [2.0 * radius; 2]));
        }
    }

    /// Names the selected place first, and then the others, unless they are a crowd whose markers would hide the names.
    fn name_places(&self, labeller: &mut Labeller, in_view: Vec<&Marker>) {
        let find = |key: PlaceKey| in_view.iter().copied().find(|marker| marker.key == key);
        let others = if in_view.len() <= MOST_NAMES {
            in_view.clone()
        } else {
            Vec::new()
        };
        // The wider gap clears the ring around the selected place.
        let selected = self.selected.and_then(find).map(|marker| (marker, 7.0));
        let others = others
            .into_iter()
            .filter(|marker| self.selected != Some(marker.key))
            .map(|marker| (marker, 2.0));
        for (marker, gap) in selected.into_iter().chain(others) {
            if let Some(place) = self.study.data.places.get(marker.key) {
                labeller.name(marker.at, marker.radius + gap, &place.info.short_label());
            }
        }
    }

    fn labels(&self, labeller: &mut Labeller, markers: &[Marker]) {
        if self.look.chains.is_some() {
            self.annotation_labels(labeller);
        } else {
            self.name_places(
                labeller,
                markers
                    .iter()
                    .filter(|marker| self.camera.frame.contains(marker.at))
                    .collect(),
            );
        }
    }
}
