//! What the look-alike model lacks, and what that costs.

use crate::answer::MissingLayer;
use crate::base::wording::counted;
use crate::study::{Warning, WarningKind};

pub fn few_examples(count: usize) -> Warning {
    let message = match count {
        0 => "There are no stores to learn from, so these are the sites of a typical chain. Mark your stores.".to_owned(),
        _ => format!("With only {} to learn from, the model is mostly that of a typical chain.", counted(count, "site")),
    };
    let warning = Warning::new(WarningKind::FewStores, message);
    if count == 0 {
        warning.flag("--own COL=VALUE")
    } else {
        warning
    }
}

pub fn like_mine_without_stores() -> Warning {
    let message = "A site is to be as good as your stores' sites, and none of them is on the map, so any road is allowed. Mark your stores.";
    Warning::new(WarningKind::NoMatch, message).flag("--own COL=VALUE")
}

pub fn missing(layer: MissingLayer) -> Warning {
    let warning = |message: &str| Warning::new(WarningKind::MissingLayer, message);
    match layer {
        MissingLayer::Shops => warning(
            "There are no other shops on the map. They are the strongest sign of a good site, so \
             without them the pin goes by people and main roads alone, and cannot be tested. Add \
             a list of other chains' shops.",
        )
        .flag("--pois FILE"),
        MissingLayer::People => warning(
            "There are no people on the map, so the model cannot tell a town's high street from a \
             lone retail park, and no customers are estimated. Add a file of people.",
        )
        .flag("--people FILE"),
        MissingLayer::RoadClasses => warning(
            "No road is classed as a main road, so the model cannot tell one from the back street \
             beside it. Roads with their classes, such as OpenStreetMap's, would put that right.",
        ),
        MissingLayer::Geography => warning(
            "This map has no geography, so the model takes its unit for a metre. If it is not, the \
             model's reaches of 250 m to 16 km mean nothing here. Set its coordinate system.",
        )
        .flag("--crs EPSG:N"),
    }
}

pub fn coarse_roads(median_gap: String) -> Warning {
    let message = format!(
        "The roads are too coarse for the places: the median gap from a door to its road is \
         {median_gap}. The model cannot see which shops stand together. A map with every street would put that right."
    );
    Warning::new(WarningKind::CoarseRoads, message)
}
