//! What assembling the network mended and left out.

use crate::base::wording::counted;
use crate::engine::network::{JOIN_TOLERANCE_M, Network, Travel};
use crate::study::{Warning, WarningKind};

pub fn report(network: &Network, travel: Travel) -> Vec<Warning> {
    [mended(network, travel), left_out(network)].concat()
}

fn mended(network: &Network, travel: Travel) -> Vec<Warning> {
    let summary = &network.summary;
    let mut notes = Vec::new();
    if summary.closed_ways > 0 {
        let travellers = if travel.on_foot() {
            "people on foot"
        } else {
            "cars"
        };
        let lines = counted(summary.closed_ways, "road line");
        notes.push(Warning::new(
            WarningKind::RoadsLeftOut,
            format!("Left out as not open to {travellers}: {lines}."),
        ));
    }
    if summary.duplicate_segments > 0 {
        let segments = counted(summary.duplicate_segments, "road segment");
        let message =
            format!("Stored twice, or once for each direction, and counted once: {segments}.");
        notes.push(Warning::new(WarningKind::DuplicateRoads, message));
    }
    if let Some(&first) = summary.joined_ends.first() {
        let tolerance = if network.space.is_globe() {
            format!("{JOIN_TOLERANCE_M} m")
        } else {
            "0.001% of the map's diagonal".to_owned()
        };
        let ends = counted(summary.joined_ends.len(), "loose end");
        let message = format!("Joined {ends} to a line within {tolerance}.");
        notes.push(Warning::new(WarningKind::JoinedEnds, message).at(first));
    }
    if summary.joined_crossings > 0 {
        let crossings = counted(summary.joined_crossings, "crossing");
        notes.push(Warning::new(
            WarningKind::JoinedEnds,
            format!("Joined the lines at {crossings}."),
        ));
    }
    notes
}

fn left_out(network: &Network) -> Vec<Warning> {
    let summary = &network.summary;
    let mut notes = Vec::new();
    if summary.components > 1 {
        let message = format!(
            "Left out and shown in grey: {} not connected to the main network, with {:.1}% of the \
             road.",
            counted(summary.components - 1, "island"),
            100.0 * (1.0 - summary.main_length / summary.length.max(f64::MIN_POSITIVE))
        );
        // The islands' vertices come after the main component's.
        let on_an_island = network.vertices.get(network.main_vertices).copied();
        notes.push(Warning::new(WarningKind::Islands, message).at(on_an_island));
    }
    if summary.one_way_traps > 0 {
        let message = format!(
            "Left out and shown in grey, because one-way streets let no car both enter and leave \
             them: {}.",
            counted(summary.one_way_traps, "road")
        );
        notes.push(Warning::new(WarningKind::Islands, message));
    }
    if let Some(&first) = summary.open_crossings.first() {
        let message = format!(
            "The network is in {} because lines cross with no shared point, at {}. If those are \
             junctions and not bridges, join them.",
            counted(summary.components, "piece"),
            counted(summary.open_crossings.len(), "spot")
        );
        notes.push(
            Warning::new(WarningKind::UnjoinedCrossings, message)
                .at(first)
                .flag("--join-crossings"),
        );
    }
    if summary.doors_forced {
        let message = "Every road here is a motorway, ramp, tunnel or bridge, so all of them may \
                       hold places and sites.";
        notes.push(Warning::new(WarningKind::AllRoads, message));
    }
    notes
}
