//! Central Helsinki: where to open a family restaurant, with synthetic customers that suit each kind of place.

use std::sync::Arc;

use crate::base::progress::Progress;
use crate::import::{ImportError, Purpose, apply};
use crate::study::{Evidence, Mark, Study, Warning, WarningKind};

const EXTRACT: &[u8] = include_bytes!("../../sample_maps/helsinki.osm.pbf");
/// Near museums, a park and a playground, and away from two rival restaurants. Few places are
/// tagged, so that most clicks move the pin.
const TAGGED: [(Mark, &[&str]); 3] = [
    (
        Mark::POSITIVE,
        &[
            "way/8033120",
            "way/8042215",
            "node/5887336141",
            "node/606949807",
            "node/1221210297",
            "node/4308913300",
            "way/122869882",
            "way/34719651",
            "way/28328802",
        ],
    ),
    (Mark::NEGATIVE, &["node/1376356025", "node/256199043"]),
    (Mark::Reference, &["node/1589624953"]),
];

pub fn study(progress: &Progress) -> Result<Study, ImportError> {
    let mut study = apply(
        None,
        &[super::built_in(
            &[("helsinki.osm.pbf", EXTRACT)],
            Purpose::Roads,
            progress,
        )?],
    )?;
    study.title = "A family restaurant in Helsinki".to_owned();
    study.data.origin.source = format!(
        "{} sample of central Helsinki, 2019",
        crate::study::Origin::BUILT_IN
    );
    study.data.homes = super::people::in_buildings(&study.data);
    study.data.evidence =
        Evidence::Customers(Arc::new(super::customers::synthetic_customers(&study)));
    study.data.origin.notes.push(Warning::new(
        WarningKind::Synthetic,
        "The streets and places are real. Their customers, and any people who live there, are \
         synthetic.",
    ));
    study.retag(|place, tag| {
        for (mark, ids) in TAGGED {
            if ids.contains(&place.id.as_str()) {
                mark.set(tag, true);
            }
        }
    });
    Ok(study)
}
