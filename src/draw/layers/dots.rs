//! The places as a flat array, ready for a graphics card.

use crate::study::Study;
use rayon::prelude::*;
use std::ops::Range;

use crate::draw::Palette;
use crate::draw::{Ink, Segment};
use crate::engine::network::{Bounds, Flat, Network};
use crate::study::{Mark, Place, PlaceKey, Places, Tags};

/// Which of the places with no tag get a dot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Untagged {
    All,
    /// All but benches, car parks and the like.
    NoFixtures,
    None,
    /// A bare map, without even the tagged ones.
    NorAnyTagged,
}

impl Untagged {
    pub fn in_study(study: &Study) -> Self {
        if study.selection.shows_fixtures {
            Self::All
        } else {
            Self::NoFixtures
        }
    }

    fn include(self, place: &Place) -> bool {
        self == Self::All || (self == Self::NoFixtures && !place.info.is_fixture())
    }
}

/// Every place as a dot, the tagged ones last.
#[derive(Debug, Default)]
pub struct Dots {
    pub segments: Vec<Segment>,
    pub keys: Vec<PlaceKey>,
    pub first_tagged: usize,
}

impl Dots {
    /// The dots are offsets from the centre of the network's bounds, as the ground's segments are.
    pub fn new(network: &Network, places: &Places, tags: &Tags, untagged: Untagged) -> Self {
        let kept = places.iter().filter(|&(key, place)| {
            network
                .crop
                .is_none_or(|crop| crop.contains(place.position))
                && untagged != Untagged::NorAnyTagged
                && (untagged.include(place) || tags.get(key).is_set())
        });
        // Last means drawn on top, and lets the tagged ones be had as one slice.
        let (mut places, tagged): (Vec<_>, Vec<_>) =
            kept.partition(|&(key, _)| !tags.get(key).is_set());
        let first_tagged = places.len();
        places.extend(tagged);
        let dot = |&(key, place): &(PlaceKey, &Place)| {
            let at = network.space.flatten(place.position) - network.bounds.centre();
            let ink = Mark::ALL
                .into_iter()
                .find(|mark| mark.is_on(tags.get(key)))
                .map_or_else(|| untagged_ink(place), Ink::of_mark);
            Segment {
                // A segment of no length is just its round ends, so the roads' shader draws dots
                // too.
                ends: [[at.x as f32, at.y as f32]; 2],
                slots: [0; 2],
                shares: [0.0; 2],
                ink,
            }
        };
        Self {
            segments: places.par_iter().with_min_len(4096).map(dot).collect(),
            keys: places.iter().map(|(key, _)| *key).collect(),
            first_tagged,
        }
    }

    /// The dots from the `first` on that lie in `bounds`, each with its place and position.
    pub fn inside(
        &self,
        origin: Flat,
        bounds: Bounds,
        first: usize,
    ) -> impl Iterator<Item = (PlaceKey, Flat)> {
        self.among(origin, bounds, first..self.keys.len())
    }

    /// Likewise those of the untagged places.
    pub fn untagged_inside(
        &self,
        origin: Flat,
        bounds: Bounds,
    ) -> impl Iterator<Item = (PlaceKey, Flat)> {
        self.among(origin, bounds, 0..self.first_tagged)
    }

    fn among(
        &self,
        origin: Flat,
        bounds: Bounds,
        range: Range<usize>,
    ) -> impl Iterator<Item = (PlaceKey, Flat)> {
        let [min, max] = [bounds.min, bounds.max]
            .map(|corner| corner - origin)
            .map(|corner| [corner.x as f32, corner.y as f32]);
        let dots = self.segments[range.clone()]
            .iter()
            .map(|dot| dot.ends[0])
            .zip(&self.keys[range]);
        dots.filter(move |([x, y], _)| {
            // `&` and not `&&`: this scans every place, and needs no branches.
            (min[0] <= *x) & (*x <= max[0]) & (min[1] <= *y) & (*y <= max[1])
        })
        .map(move |([x, y], &key)| {
            (
                key,
                origin
                    + Flat {
                        x: x.into(),
                        y: y.into(),
                    },
            )
        })
    }
}

fn untagged_ink(place: &Place) -> Ink {
    place
        .info
        .kind()
        .map_or(Ink::PLAIN_DOT, |kind| Ink::KINDS[Palette::family(kind)])
}
