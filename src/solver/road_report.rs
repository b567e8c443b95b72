//! What assembling the network mended and left out, in words.

use crate::base::wording::counted;
use crate::engine::network::{JOIN_TOLERANCE_M, Network, Rules};
use crate::study::{Warning, WarningKind};

pub fn warnings(network: &Network, rules: &Rules) -> Vec<Warning> {
    let summary = &network.summary;
    let mut warnings = Vec::new();
    let mut note = |count: usize, kind, message: String, at| {
        warnings.extend((count > 0).then(|| Warning::new(kind, message).at(at)))
    };

    let travellers = if rules.travel.on_foot() {
        "people on foot"
    } else {
        "cars"
    };
    let message = format!(
        "Left out as not open to {travellers}: {}.",
        counted(summary.closed_ways, "road line")
    );
    note(
        summary.closed_ways,
        WarningKind::RoadsLeftOut,
        message,
        None,
    );

    let message = format!(
        "Stored twice, or once for each direction, and counted once: {}.",
        counted(summary.duplicate_segments, "road segment")
    );
    note(
        summary.duplicate_segments,
        WarningKind::DuplicateRoads,
        message,
        None,
    );

    let tolerance = if network.space.is_globe() {
        format!("{JOIN_TOLERANCE_M} m")
    } else {
        "0.001% of the map's diagonal".to_owned()
    };
    let message = format!(
        "Joined {} to a line within {tolerance}.",
        counted(summary.joined_ends.len(), "loose end")
    );
    note(
        summary.joined_ends.len(),
        WarningKind::JoinedEnds,
        message,
        summary.joined_ends.first().copied(),
    );
    note(
        summary.joined_crossings,
        WarningKind::JoinedEnds,
        format!(
            "Joined the lines at {}.",
            counted(summary.joined_crossings, "crossing")
        ),
        None,
    );

    let islands = summary.components - 1;
    let message = format!(
        "Left out and shown in grey: {} not connected to the main network, with {:.1}% of the \
         road.",
        counted(islands, "island"),
        100.0 * (1.0 - summary.main_length / summary.length.max(f64::MIN_POSITIVE))
    );
    note(
        islands,
        WarningKind::Islands,
        message,
        network.vertices.get(network.main_vertices).copied(),
    );

    let message = format!(
        "Left out and shown in grey, because one-way streets let no car both enter and leave \
         them: {}.",
        counted(summary.one_way_traps, "road")
    );
    note(summary.one_way_traps, WarningKind::Islands, message, None);
    let message = format!(
        "The network is in {} because lines cross with no shared point, at {}. If those are \
         junctions and not bridges, join them (--join-crossings).",
        counted(summary.components, "piece"),
        counted(summary.open_crossings.len(), "spot")
    );
    note(
        summary.open_crossings.len(),
        WarningKind::UnjoinedCrossings,
        message,
        summary.open_crossings.first().copied(),
    );

    let message = "Every road here is a motorway, ramp, tunnel or bridge, so all of them may hold \
                   places and sites.";
    note(
        summary.doors_forced.into(),
        WarningKind::AllRoads,
        message.to_owned(),
        None,
    );
    warnings
}
