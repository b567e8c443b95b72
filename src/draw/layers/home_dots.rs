//! The people as a quiet layer under the roads: a pale disc for each home, larger where it holds more.

use super::ink::{Ink, Segment};
use crate::engine::market::Homes;
use crate::engine::network::Network;

/// The dots are offsets from the centre of the network's bounds, as the ground's segments are.
pub fn home_dots(network: &Network, homes: &Homes) -> Vec<Segment> {
    let lived_in = || {
        homes
            .all
            .iter()
            .filter(|home| home.1.0 > 0.0 && network.admits(home.0))
    };
    let mean = lived_in().map(|home| home.1.0).sum::<f64>() / lived_in().count().max(1) as f64;
    let dot = |home: &crate::engine::market::Home| {
        let at = network.space.flatten(home.0) - network.bounds.centre();
        // Sizes go by the mean, so that they work for census blocks and for single buildings.
        let size = usize::from(home.1.0 > 0.6 * mean) + usize::from(home.1.0 > 1.6 * mean);
        Segment {
            ends: [[at.x as f32, at.y as f32]; 2],
            slots: [0; 2],
            shares: [0.0; 2],
            ink: Ink::HOMES[size],
        }
    };
    lived_in().map(dot).collect()
}
