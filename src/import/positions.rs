//! Putting a file's coordinates on the map: the roads by what they say, the rest by where the roads are.

use super::{Crs, CrsChoice, Fault, ImportPlan, crs};
use crate::base::wording::{counted, number};
use crate::engine::network::{Bounds, Position, Roads, Space};
use crate::engine::search::Outline;
use crate::study::{Study, Warning, WarningKind};

/// The fault of a file in degrees that is added to roads with no coordinate system.
pub fn roads_lack_geography() -> Fault {
    Fault::new(
        "it is in longitude and latitude, but the roads have no geography. Say which coordinate \
         system the roads are in",
    )
    .flag("--crs EPSG:N")
}

/// The system that a file states. One that is not known is an error, unless the user has chosen a
/// system to stand in for it.
fn stated(definition: Option<&str>, choice: &CrsChoice) -> Result<Option<Crs>, Fault> {
    match definition.map(str::parse::<Crs>).transpose() {
        Err(unknown) if *choice == CrsChoice::Guess => {
            Err(Fault::new(unknown.to_string()).flag("--crs EPSG:N"))
        }
        other => Ok(other.unwrap_or(None)),
    }
}

fn shown(Position { x, y }: Position) -> String {
    format!("x {}, y {}", number(x), number(y))
}

/// The system of roads with these points: the user's correction, the file's own, or what fits.
pub fn roads_system(
    points: impl Iterator<Item = Position> + Clone,
    definition: Option<&str>,
    plan: &ImportPlan,
) -> Result<Option<Crs>, Fault> {
    if plan.corrected_crs.is_some() {
        return Ok(plan.corrected_crs.clone());
    }
    Ok(match (stated(definition, &plan.crs)?, &plan.crs) {
        (None, CrsChoice::NoGeography) => None,
        (stated, choice) => stated.or_else(|| choice.for_points(points)),
    })
}

/// Turns the roads into longitude and latitude.
pub fn place_roads(roads: &mut Roads, crs: &Crs) -> Result<(), Fault> {
    let to_degrees = crs.to_degrees();
    for point in &mut roads.points {
        let off_globe = || {
            Fault::new(format!(
                "the point at {} is not on the globe in {crs}. If that is the wrong system, \
                 correct it",
                shown(*point)
            ))
            .flag("--roads-crs EPSG:N")
        };
        *point = to_degrees(*point).ok_or_else(off_globe)?;
    }
    roads.space = Space::globe_around(&roads.points);
    Ok(())
}

/// The systems to try, in order, for coordinates that miss the roads around `centre`.
fn likely_systems(study: &Study, centre: Position) -> impl Iterator<Item = Crs> {
    // EPSG numbers the 60 UTM zones from 32601 in the north and from 32701 in the south.
    let utm = if centre.y < 0.0 { 32701 } else { 32601 } + ((centre.x + 180.0) / 6.0) as u32 % 60;
    ["EPSG:4326".to_owned()]
        .into_iter()
        .chain(study.data.origin.crs.clone())
        .chain(["EPSG:3857".to_owned(), format!("EPSG:{utm}")])
        .filter_map(|definition| definition.parse().ok())
}

type Reading = Box<dyn Fn(Position) -> Option<Position>>;

/// How the coordinates of places, areas or candidates become positions on a study's map.
pub struct Placement {
    read: Reading,
    space: Space,
    bounds: Bounds,
    /// The coordinates are degrees, so a row may have them the wrong way round.
    may_be_swapped: bool,
}

impl Placement {
    /// Chooses the one reading that puts `points` on the map, and notes it if it is not the obvious one.
    pub fn choose(
        study: &Study,
        points: &[Position],
        definition: Option<&str>,
        plan: &ImportPlan,
        notes: &mut Vec<Warning>,
    ) -> Result<Self, Fault> {
        let choice = &plan.crs;
        let space = study.data.roads.space;
        let bounds: Bounds = space.bounds_of(study.data.roads.points.iter().copied());
        let placement = |read: Reading, may_be_swapped| Self {
            read,
            space,
            bounds,
            may_be_swapped,
        };
        let in_system = |crs: &Crs| placement(Box::new(crs.to_degrees()), crs.is_degrees());
        // Exports write 0, 0 for a position that they lack, so it is no evidence of a system.
        let sample: Vec<Position> = points
            .iter()
            .copied()
            .filter(|&point| point != Position::default())
            .collect();
        let hits = |placement: &Self| {
            // At most 2,000 points, taken evenly, keep each trial quick.
            let spread = sample.iter().step_by(sample.len().div_ceil(2000).max(1));
            spread
                .filter(|&&point| {
                    placement
                        .position(point)
                        .is_some_and(|(position, _)| placement.is_on_map(position))
                })
                .count()
        };
        let stated = plan
            .corrected_crs
            .clone()
            .map_or_else(|| stated(definition, choice), |crs| Ok(Some(crs)))?;
        notes.extend(
            stated
                .as_ref()
                .and_then(|crs| crs.shift_warning(*sample.first()?)),
        );

        if !space.is_globe() {
            let as_they_are = placement(Box::new(Some), false);
            let are_degrees = stated.as_ref().map_or_else(
                || crs::look_like_degrees(sample.iter().copied()),
                Crs::is_degrees,
            );
            if hits(&as_they_are) == 0 && are_degrees && !sample.is_empty() {
                return Err(roads_lack_geography());
            }
            return Ok(as_they_are);
        }

        let obvious = stated
            .clone()
            .or_else(|| choice.for_points(sample.iter().copied()))
            .unwrap_or_else(Crs::degrees);
        if sample.is_empty() || hits(&in_system(&obvious)) > 0 {
            return Ok(in_system(&obvious));
        }

        let centre = space.unflatten(bounds.centre());
        // One hit is enough for the obvious system, but a guess has to fit much of the sample.
        let fitting = likely_systems(study, centre)
            .find(|crs| hits(&in_system(crs)) * 2 > sample.len().min(1000));
        match fitting {
            Some(crs) => {
                let message = format!(
                    "Its coordinates miss the roads as {obvious}, and fit them as {crs}, so that \
                     is how they were read."
                );
                notes.push(Warning::new(WarningKind::MendedPositions, message));
                Ok(in_system(&crs))
            }
            // Valid coordinates that miss the roads may just be another city's, which is no fault.
            None if stated.is_some()
                || sample
                    .iter()
                    .any(|&point| obvious.to_degrees()(point).is_some()) =>
            {
                Ok(in_system(&obvious))
            }
            None => Err(Fault::new(format!(
                "its coordinates, such as {}, are not longitude and latitude, and fit the roads \
                 in no usual system. Say which one they are in",
                shown(sample[0])
            ))
            .flag("--crs EPSG:N")),
        }
    }

    pub fn is_on_map(&self, position: Position) -> bool {
        self.bounds.admits(self.space.flatten(position))
    }

    /// The polygons of a shape, as far as they can be placed.
    pub fn outlines(&self, shape: &super::RowShape, is_swapped: bool) -> Vec<Outline> {
        let outline = |rings: &Outline| {
            rings
                .iter()
                .map(|ring| self.ring(ring, is_swapped))
                .collect::<Option<Outline>>()
        };
        shape.polygons.iter().filter_map(outline).collect()
    }

    /// Of polygons that run off the map, the part that is on it, and its share of their area.
    pub fn cut_by_the_map(&self, outlines: &[Outline]) -> Option<(Vec<Outline>, f64)> {
        use geo::{Area, BooleanOps};
        // As far out as a point still counts as on the map.
        let map = self.bounds.grown(self.bounds.diagonal() / 10.0);
        if outlines
            .iter()
            .flatten()
            .flatten()
            .all(|&corner| map.contains(self.space.flatten(corner)))
        {
            return None;
        }
        let flat = |ring: &Vec<Position>| {
            ring.iter()
                .map(|&corner| self.space.flatten(corner))
                .collect()
        };
        let polygon = |rings: &Outline| {
            Some(geo::Polygon::new(
                flat(rings.first()?),
                rings[1..].iter().map(flat).collect(),
            ))
        };
        let whole: geo::MultiPolygon = outlines.iter().filter_map(polygon).collect();
        let part = whole.intersection(&geo::Rect::new(map.min, map.max).to_polygon());
        let share = part.unsigned_area() / whole.unsigned_area();
        let outline = |polygon: &geo::Polygon| {
            let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
            rings
                .map(|ring| {
                    ring.coords()
                        .map(|&corner| self.space.unflatten(corner))
                        .collect()
                })
                .collect()
        };
        (share > 0.0).then(|| (part.iter().map(outline).collect(), share.min(1.0)))
    }

    /// The position, and whether its coordinates had to be swapped to reach the map.
    pub fn position(&self, point: Position) -> Option<(Position, bool)> {
        if !point.is_usable() || (self.space.is_globe() && point == Position::default()) {
            return None;
        }
        let straight = (self.read)(point);
        let fits = |position: &Position| self.is_on_map(*position);
        let swapped = || {
            if !self.may_be_swapped {
                return None;
            }
            (self.read)(Position::new(point.y, point.x)).filter(fits)
        };
        // A point that misses the map both ways is kept as written, to be reported as outside.
        let as_written = |position| (position, false);
        straight
            .filter(fits)
            .map(as_written)
            .or_else(|| swapped().map(|position| (position, true)))
            .or(straight.map(as_written))
    }

    /// An area's corners, swapped all together or not at all.
    pub fn ring(&self, ring: &[Position], swap: bool) -> Option<Vec<Position>> {
        ring.iter()
            .map(|&point| {
                (self.read)(if swap {
                    Position::new(point.y, point.x)
                } else {
                    point
                })
                .filter(|position| position.is_usable())
            })
            .collect()
    }
}

pub fn swapped_note(count: usize, noun: &str, first: Option<Position>) -> Option<Warning> {
    let message = format!(
        "Latitude and longitude were swapped in {}, and were turned round to fit the roads. If \
         the map itself is in the wrong place, it is the roads that are swapped.",
        counted(count, noun)
    );
    (count > 0).then(|| Warning::new(WarningKind::MendedPositions, message).at(first))
}
