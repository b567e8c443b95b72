//! Which store each road belongs to: the own store, old or new, that is nearest within reach.
//!
//! One run of Dijkstra's algorithm from all the stores together labels each vertex, which is the
//! graph Voronoi diagram of Erwig (Networks 36(3), 2000).

use crate::engine::network::Flat;
use crate::engine::network::Position;
use crate::engine::network::Space;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::answer::Answer;
use crate::engine::market::Side;
use crate::engine::network::{FAR, Network, Spot, Ticks, Traffic, VertexId};

/// The colours that new stores take turns with. The next one is for all the stores that exist.
pub const NEW_COLOURS: usize = 6;

/// A trip to a store, and that store's colour.
type Label = (Ticks, u8);

/// The colours of the plan's stores.
pub fn colours(answer: &Answer) -> Vec<u8> {
    colours_at(
        answer.map.network.space,
        &answer
            .found
            .sites
            .iter()
            .map(|site| site.position)
            .collect::<Vec<_>>(),
    )
}

/// Each store takes the colour that is used farthest from it.
fn colours_at(space: Space, stores: &[Position]) -> Vec<u8> {
    let points: Vec<Flat> = stores.iter().map(|&store| space.flatten(store)).collect();
    let mut colours: Vec<u8> = Vec::new();
    for point in &points {
        let nearest_with = |colour: u8| {
            let same = points
                .iter()
                .zip(&colours)
                .filter(|(_, own)| **own == colour);
            same.map(|(other, _)| (point.x - other.x).hypot(point.y - other.y))
                .fold(f64::INFINITY, f64::min)
        };
        // `max_by` takes the last of equals, so unused colours are handed out from the first.
        let farthest = (0..NEW_COLOURS as u8)
            .rev()
            .max_by(|&a, &b| nearest_with(a).total_cmp(&nearest_with(b)));
        colours.push(farthest.unwrap_or(0));
    }
    colours
}

/// Every store that serves roads, with its colour.
fn coloured_stores(answer: &Answer) -> Vec<(Spot, u8)> {
    let existing = || {
        answer
            .stores_of(Side::Own)
            .map(|existing| existing.store.spot)
    };
    if answer.colours_own_stores() {
        let doors: Vec<Position> = answer
            .stores_of(Side::Own)
            .map(|existing| existing.position)
            .collect();
        return existing()
            .zip(colours_at(answer.map.network.space, &doors))
            .collect();
    }
    let new = answer
        .found
        .sites
        .iter()
        .map(|site| site.spot)
        .zip(colours(answer));
    new.chain(existing().map(|spot| (spot, NEW_COLOURS as u8)))
        .collect()
}

fn label_vertices(network: &Network, stores: &[(Spot, u8)], reach: Ticks) -> Vec<Label> {
    let mut labels = vec![(FAR, 0); network.vertices.len()];
    let mut queue = BinaryHeap::<Reverse<(Label, VertexId)>>::new();
    for &(spot, colour) in stores {
        let ends = network
            .edge(spot.edge)
            .ends
            .into_iter()
            .zip(network.entries(spot, Traffic::Obeyed));
        queue.extend(ends.map(|(end, trip)| Reverse(((trip, colour), end))));
    }
    while let Some(Reverse(((trip, colour), vertex))) = queue.pop() {
        if trip <= reach && trip < labels[vertex.index()].0 {
            labels[vertex.index()] = (trip, colour);
            let onward = network
                // Trips run from the homes to the store, so the search follows the roads backwards.
                .ways_into(vertex, Traffic::Obeyed)
                .filter(|(_, next)| labels[next.index()].0 == FAR);
            queue.extend(onward.map(|(edge, next)| {
                Reverse((
                    (trip.saturating_add(network.edge(edge).ticks), colour),
                    next,
                ))
            }));
        }
    }
    labels
}

/// For each slot of the heat, the colour of the store that serves it, or else `unserved`.
pub fn territories(answer: &Answer, unserved: f32) -> Vec<f32> {
    let network = &answer.map.network;
    let mut stores = coloured_stores(answer);
    // Sorted, so that the stores on an edge can be found by bisection below.
    stores.sort_by_key(|(spot, _)| spot.edge);
    let reach = answer
        .scope
        .reach
        // Just short of `FAR`, so that a vertex with no label is still out of reach.
        .map_or(FAR - 1, |reach| network.ticks(reach));
    let labels = label_vertices(network, &stores, reach);

    let root = &answer.map.tree.root;
    let mut slots = vec![unserved; root.slots.len()];
    for (node, edge) in root
        .leaves()
        .flat_map(|(node, leaf)| leaf.edges.iter().map(move |edge| (node, edge)))
    {
        let first = stores.partition_point(|(spot, _)| spot.edge < edge.id);
        let ends = network.edge(edge.id).ends.map(|end| labels[end.index()]);
        for sample in 0..edge.samples + 2 {
            let here = Spot {
                edge: edge.id,
                offset: (u64::from(edge.ticks) * u64::from(sample) / u64::from(edge.samples + 1))
                    as Ticks,
            };
            let by_ends = ends
                .into_iter()
                .zip(network.exits(here, Traffic::Obeyed))
                .map(|((trip, colour), exit)| (trip.saturating_add(exit), colour));
            // A store on the same edge can be reached without passing either end.
            let on_edge = stores[first..]
                .iter()
                .take_while(|(spot, _)| spot.edge == edge.id);
            let direct = on_edge
                .map(|&(spot, colour)| (network.along_edge(here, spot, Traffic::Obeyed), colour));
            if let Some((_, colour)) = by_ends
                .chain(direct)
                .min()
                .filter(|&(trip, _)| trip <= reach)
            {
                slots[(node.slots.start + edge.slot(sample)) as usize] = colour.into();
            }
        }
    }
    slots
}
