//! The US Census Bureau's TIGER/Line files, whose `MTFCC` says what a line is.

use crate::engine::network::{RoadClass, RoadKind};
use crate::import::table::RawTable;

pub fn column(table: &RawTable) -> Option<usize> {
    table.column(&["mtfcc"])
}

/// Roads have codes that begin with S. Railways, streams, pipes and boundaries have other letters.
pub fn kind(code: &str, named: RoadKind) -> Option<RoadKind> {
    let road = |class| RoadKind {
        class,
        ..named.clone()
    };
    Some(match code.to_uppercase().as_str() {
        "S1100" => RoadKind {
            no_walking: true,
            no_doors: true,
            ..road(RoadClass::Motorway)
        },
        "S1200" => road(RoadClass::Primary),
        "S1400" => road(RoadClass::Residential),
        "S1630" => RoadKind {
            no_doors: true,
            ..road(RoadClass::Secondary)
        },
        "S1640" | "S1730" => road(RoadClass::Service),
        // Private and internal roads, and the lanes of car parks.
        "S1740" | "S1750" | "S1780" => RoadKind {
            no_cars: true,
            ..road(RoadClass::Service)
        },
        // Trails for four-wheel drive, walkways, stairs, winter trails, and paths for bicycles and horses.
        "S1500" | "S1710" | "S1720" | "S1810" | "S1820" | "S1830" => RoadKind {
            no_cars: true,
            ..road(RoadClass::Path)
        },
        "S2000" => return None,
        other if other.is_empty() || other.starts_with('S') => named,
        _ => return None,
    })
}
