//! The backdrop as it is drawn: the file's own, made whole from what is bundled.

use geo::BooleanOps;

use crate::base::quantity::Distance;
use crate::engine::network::Bounds;
use crate::engine::network::Extent;
use crate::engine::network::Network;
use crate::engine::network::Position;
use crate::engine::{land, towns};
use crate::study::{Backdrop, Cover, Patch, Town};

/// The bundled coast suits maps whose diagonal is within this, in metres. On a smaller one it would flood streets.
const SUITS_THE_COAST: std::ops::Range<f64> = 40e3..3000e3;
const MOST_TOWNS: usize = 400;

pub fn completed(network: &Network, own: &Backdrop) -> Backdrop {
    let mut backdrop = own.clone();
    if !network.space.is_globe() {
        return backdrop;
    }
    let extent = extent_of(network, network.bounds);
    let Extent([west, south, east, north]) = extent;
    let diagonal = network
        .space
        .ground(Position::new(west, south), Position::new(east, north));
    let around = extent_of(network, network.bounds.grown(network.bounds.diagonal()));
    if own.towns.is_empty() {
        backdrop.towns = listed_towns(network.space.unflatten(network.bounds.centre()), diagonal);
    }
    let has = |cover| own.patches.iter().any(|patch| patch.cover == cover);
    // Squares and frames do not wrap round the date line.
    if has(Cover::Beyond) || around.0[0] > around.0[2] {
        return backdrop;
    }
    if has(Cover::Water) || has(Cover::Building) {
        frame(&mut backdrop, extent, around);
    } else if SUITS_THE_COAST.contains(&diagonal) {
        backdrop.patches.extend(
            land::water_in(around)
                .iter()
                .map(|water| Patch::of(Cover::Water, water)),
        );
    }
    backdrop
}

fn extent_of(network: &Network, bounds: Bounds) -> Extent {
    let [min, max] = [bounds.min, bounds.max].map(|corner| network.space.unflatten(corner));
    Extent([min.x, min.y, max.x, max.y])
}

fn listed_towns(centre: Position, diagonal: f64) -> Vec<Town> {
    let mut listed: Vec<_> = towns::around(centre, Distance(0.7 * diagonal))
        .map(|(town, _)| town)
        .collect();
    listed.sort_by_key(|town| std::cmp::Reverse(town.population));
    let town = |town: &towns::ListedTown| Town {
        name: town.name.to_owned(),
        position: town.position,
        population: town.population,
    };
    listed.iter().take(MOST_TOWNS).map(town).collect()
}

/// An extract ends in torn parks and stray shores. Cut to its box, on a plain ground, it is a sheet.
fn frame(backdrop: &mut Backdrop, extent: Extent, around: Extent) {
    let rectangle = |Extent([west, south, east, north]): Extent| {
        geo::Rect::new([west, south], [east, north]).to_polygon()
    };
    let sheet = rectangle(extent);
    let beyond = geo::Polygon::new(
        rectangle(around).exterior().clone(),
        vec![sheet.exterior().clone()],
    );
    let mut patches = vec![Patch::of(Cover::Beyond, &beyond)];
    for patch in std::mem::take(&mut backdrop.patches) {
        if patch
            .outline
            .iter()
            .flatten()
            .all(|&corner| extent.contains(corner))
        {
            patches.push(patch);
        } else if let Some(polygon) = patch.polygon() {
            patches.extend(
                polygon
                    .intersection(&sheet)
                    .iter()
                    .map(|part| Patch::of(patch.cover, part)),
            );
        }
    }
    backdrop.patches = patches;
    let shores = backdrop.shores.iter().map(|shore| {
        shore
            .iter()
            .map(|point| (point.x, point.y))
            .collect::<geo::LineString>()
    });
    let inside = sheet.clip(&shores.collect(), false);
    backdrop.shores = inside
        .iter()
        .map(|line| line.coords().map(|at| Position::new(at.x, at.y)).collect())
        .collect();
}
