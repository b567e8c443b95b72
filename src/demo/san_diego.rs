//! The paper's case study, KFC against McDonald's, from each of its three sources.

use super::county_download;
use super::stand_in::OTHER_SHOP;
use std::sync::Arc;

use serde::Deserialize;

use super::stand_in;
use crate::base::progress::Progress;
use crate::download::{DownloadError, Folders, Overpass, Region, Services, State, add_people};
use crate::engine::market::Side;
use crate::engine::network::Extent;
use crate::engine::search::Outline;
use crate::import::{ImportError, Item, Purpose, apply};
use crate::study::{
    Backdrop, Cover, Filter, Patch, PlaceInfo, Selector, Study, TourStep, Warning, WarningKind,
};

pub use county_download::PAPER_BOX;
const KEPT_FILE: &str = "san-diego.cornerlot";
const TITLE: &str = "San Diego";
/// Each chain's name, its `brand:wikidata`, and how its stores' names begin.
const CHAINS: [(&str, &str, &[&str]); 2] = [
    ("KFC", "Q524757", &["kfc", "kentucky fried"]),
    ("McDonald's", "Q38076", &["mcdonald"]),
];

/// The date of the OpenStreetMap data that a download asks for.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray, strum::IntoStaticStr, strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
pub enum AsOf {
    Today,
    /// January 2019, as in the paper
    #[strum(serialize = "2019")]
    January2019,
}

impl AsOf {
    fn date(self) -> Option<&'static str> {
        (self == Self::January2019).then_some("2019-01-15T00:00:00Z")
    }
}

#[derive(Deserialize, Default)]
struct County {
    outline: Outline,
    backdrop: Backdrop,
}

fn county() -> County {
    serde_json::from_str(include_str!("../../sample_maps/san_diego/county.json"))
        .unwrap_or_default()
}

/// Gives a map of the county that has no backdrop of its own the coast and the towns.
pub fn lend_backdrop(study: &mut Study) {
    let is_county = match study.question.rules.crop {
        Some(Extent([west, south, east, north])) => {
            east - west > 0.5
                && [[west, south], [east, north]]
                    .iter()
                    .all(|&corner| Extent([-118.5, 32.0, -115.5, 34.0]).contains(corner.into()))
        }
        None => study.title == TITLE,
    };
    if is_county && study.data.roads.space.is_globe() && study.data.backdrop.patches.is_empty() {
        study.data.backdrop = Arc::new(county().backdrop);
        study
            .data
            .origin
            .credit("Outline: US Census Bureau, Natural Earth");
        study.data.origin.credit("Towns: GeoNames, CC BY 4.0");
    }
}

fn begin(mut study: Study) -> Result<Study, ImportError> {
    study.title = TITLE.to_owned();
    lend_backdrop(&mut study);
    let [own, rival] = CHAINS.map(|(name, ..)| Filter::new("brand", name));
    let missing = |why: &dyn std::error::Error| ImportError {
        file: "San Diego".to_owned(),
        place: None,
        flag: None,
        cause: why.to_string(),
    };
    study
        .begin_case_study(&own, Some(&rival), TourStep::Title)
        .map_err(|why| missing(&why))?;
    let others = Selector::Column(Filter::new(OTHER_SHOP.0, OTHER_SHOP.1));
    if study
        .data
        .places
        .iter()
        .any(|(_, place)| others.matches(&place.info))
    {
        study
            .question
            .groups
            .edit(&others, |rules| rules.not_rivals = true);
    }
    for (side, chain) in [(Side::Own, own), (Side::Rival, rival)] {
        study
            .question
            .groups
            .set_side(side, [Selector::Column(chain)]);
    }
    Ok(study)
}

pub fn stand_in() -> Result<Study, ImportError> {
    let county = county();
    let (roads, places) = stand_in::generate(
        &county.outline,
        &county.backdrop.towns,
        [(CHAINS[0].0, 26), (CHAINS[1].0, 83)],
    );
    let mut study = Study::new(TITLE, Arc::new(roads));
    study.data.places = places;
    study.data.homes = super::people::around_towns(&study.data, &county.backdrop.towns);
    study.data.origin.source = format!("{} stand-in", crate::study::Origin::BUILT_IN);
    study.data.origin.synthetic = true;
    let note = "The roads, stores, shops and people are synthetic, generated from the real county outline and towns. They say nothing about real stores.";
    study
        .data
        .origin
        .notes
        .push(Warning::new(WarningKind::Synthetic, note));
    begin(study)
}

fn download_chains(
    overpass: &Overpass,
    as_of: AsOf,
    progress: &Progress,
) -> Result<county_download::Gathered, DownloadError> {
    let brands = CHAINS.map(|chain| chain.1);
    county_download::chains(overpass, as_of.date(), brands, progress)
}

/// The roads and both chains, which is all that the thresholds need.
pub fn download(
    services: &Services,
    as_of: AsOf,
    progress: &Progress,
) -> Result<Study, DownloadError> {
    from_either(services, as_of, progress, || {
        from_reply(
            &download_chains(&services.overpass, as_of, progress)?,
            as_of,
            progress,
        )
    })
}

/// Today's county comes from Overture. Only Overpass has the past.
fn from_either(
    services: &Services,
    as_of: AsOf,
    progress: &Progress,
    from_overpass: impl FnOnce() -> Result<Study, DownloadError>,
) -> Result<Study, DownloadError> {
    match as_of {
        AsOf::Today => {
            services.overture_or_overpass(|| from_overture(services, progress), from_overpass)
        }
        AsOf::January2019 => from_overpass(),
    }
}

fn from_overture(services: &Services, progress: &Progress) -> Result<Study, DownloadError> {
    /// In degrees, about a kilometre. The bundled outline is no closer than that to the shore.
    const LEEWAY: f64 = 0.01;
    let outline = Patch {
        cover: Cover::Beyond,
        outline: county().outline,
    }
    .polygon();
    let region = Region {
        name: "San Diego County".to_owned(),
        extent: PAPER_BOX,
        outline: outline.map(|outline| geo::Buffer::buffer(&outline, LEEWAY)),
    };
    let mut study = services.overture.study(&region, progress)?;
    // The bundled coast comes with the land beyond the county, and with the towns.
    study.data.backdrop = Arc::default();
    let places = study.data.places.iter().map(|(_, place)| place);
    let shops =
        places.filter(|place| place.info.is_shop() && place.info.field("country") != Some("MX"));
    study.data.places = shops.cloned().map(Some).collect::<Vec<_>>().into();
    study.data.origin.has_streets_for_shops = true;
    with_chains(study)
}

/// The same with the other chains' shops and their streets. Without all of those it has none, and says so.
fn download_with_shops(
    overpass: &Overpass,
    as_of: AsOf,
    progress: &Progress,
) -> Result<Study, DownloadError> {
    let chains = download_chains(overpass, as_of, progress)?;
    let mut study = from_reply(&chains, as_of, progress)?;
    match county_download::with_shops(overpass, as_of.date(), chains, &study.data.roads, progress) {
        Ok(whole) => return from_reply(&whole, as_of, progress),
        Err((_, cancelled @ DownloadError::Cancelled(_))) => return Err(cancelled),
        Err((part, why)) => {
            let message = format!(
                "The tour goes on without other chains' shops, which stopped at {part}. {why} \
                 Download it again to go on from there."
            );
            study
                .data
                .origin
                .notes
                .push(Warning::new(WarningKind::Incomplete, message));
        }
    }
    Ok(study)
}

/// The real county with its shops and its people, which is then kept as the demo. A part that is missing is named.
pub fn download_with_people(
    services: &Services,
    folders: &Folders,
    as_of: AsOf,
    progress: &Progress,
) -> Result<Study, DownloadError> {
    let mut study = from_either(services, as_of, progress, || {
        download_with_shops(&services.overpass, as_of, progress)
    })?;
    let census = services
        .census
        .homes(State("06"), Some("073"), progress)
        .map(|item| vec![item]);
    add_people(&mut study, services.or_ghsl(census, PAPER_BOX, progress))?;
    if kept(folders).is_some_and(|kept| lacks_a_part_of(&study, &kept)) {
        let message =
            "The fuller copy from an earlier download is still the one that the demo opens.";
        study
            .data
            .origin
            .notes
            .push(Warning::new(WarningKind::Incomplete, message));
    } else if let Err(why) = folders.keep_study(KEPT_FILE, &study) {
        study.data.origin.notes.push(Warning::new(
            WarningKind::Incomplete,
            format!("The county was not kept for next time. {why}"),
        ));
    }
    Ok(study)
}

fn lacks_a_part_of(Study { data: new, .. }: &Study, Study { data: kept, .. }: &Study) -> bool {
    let lacks_shops = kept.origin.has_streets_for_shops && !new.origin.has_streets_for_shops;
    lacks_shops || (kept.homes.is_some() && new.homes.is_none())
}

/// The county as it was last downloaded, or else as it came with the installer.
pub fn kept(folders: &Folders) -> Option<Study> {
    folders.kept_study(KEPT_FILE)
}

pub fn is_kept(folders: &Folders) -> bool {
    folders.kept_path(KEPT_FILE).is_some()
}

fn from_reply(
    reply: &county_download::Gathered,
    as_of: AsOf,
    progress: &Progress,
) -> Result<Study, DownloadError> {
    let mut study = apply(
        None,
        &[Item::new(reply.dataset(progress)?, Some(Purpose::Roads))],
    )?;
    study.data.origin.has_streets_for_shops = reply.has_shops;
    let day = &reply.day;
    study.data.origin.source = if as_of == AsOf::Today {
        format!("OpenStreetMap as of {day}")
    } else {
        "OpenStreetMap as of January 2019".to_owned()
    };
    with_chains(study)
}

/// Gives each store of the two chains its chain's one name, and begins the tour.
fn with_chains(mut study: Study) -> Result<Study, DownloadError> {
    for (key, place) in study.data.places.clone().iter() {
        let is_chain = |(_, wikidata, starts): &&(&str, &str, &[&str])| {
            place.info.field("brand:wikidata") == Some(wikidata)
                || (could_be_a_store(&place.info)
                    && starts
                        .iter()
                        .any(|start| place.info.name.to_lowercase().starts_with(start)))
        };
        if let Some((brand, ..)) = CHAINS.iter().find(is_chain) {
            let mut info = (*place.info).clone();
            info.fields.retain(|(column, _)| &**column != "brand");
            info.fields.push(("brand".into(), (*brand).to_owned()));
            info.name = [
                Some(*brand),
                ["addr:street", "addr:city", "address", "city"]
                    .into_iter()
                    .find_map(|column| info.field(column)),
            ]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", ");
            info.category = (*brand).to_owned();
            study
                .data
                .places
                .edit(key, |place| place.info = Arc::new(info));
        } else {
            study.data.places.edit(key, |place| {
                Arc::make_mut(&mut place.info)
                    .fields
                    .push((OTHER_SHOP.0.into(), OTHER_SHOP.1.to_owned()))
            });
        }
    }
    Ok(begin(study)?)
}

/// Overture also has a McDonald who sells tyres.
fn could_be_a_store(info: &PlaceInfo) -> bool {
    info.field(PlaceInfo::SECTOR)
        .is_none_or(|sector| sector == "food_and_drink")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::download::tests::{Act, REPLY, serve};
    use crate::solver::{Solver, Wanted};
    use crate::study::Role;

    #[test]
    fn the_stand_in_is_one_labelled_network_with_the_papers_stores() {
        let answer = Solver::default()
            .solve(
                &stand_in().unwrap(),
                Wanted {
                    is_quoted: true,
                    ..Wanted::default()
                },
                &Progress::default(),
            )
            .unwrap();
        assert_eq!(
            (
                answer.places.tagged.count(Role::Positive),
                answer.places.tagged.count(Role::Negative),
                answer.map.network.summary.components
            ),
            (83, 26, 1)
        );
        assert!(
            answer.study.synthetic_label().is_some() && answer.study.data.backdrop.towns.len() > 50
        );
        assert!(
            crate::words::of_solving(&answer).is_empty(),
            "{:?}",
            crate::words::of_solving(&answer)
        );
    }

    #[test]
    fn a_download_asks_for_both_chains_at_the_date_and_says_so() {
        let server = serve(&[Act::Answer(200, REPLY); 3]);
        let home = tempfile::tempdir().unwrap();
        let study = download(
            &server.services(&Folders::under(home.path())),
            AsOf::January2019,
            &Progress::default(),
        )
        .unwrap();
        let roles: Vec<_> = study
            .data
            .places
            .iter()
            .map(|(key, _)| study.question.tags.get(key).role)
            .collect();
        assert_eq!(roles, [Some(Role::Negative), Some(Role::Positive)]);
        assert_eq!(
            (study.data.origin.source.as_str(), study.synthetic_label()),
            ("OpenStreetMap as of January 2019", None)
        );
        let request = &server.requests.lock().unwrap()[0].0;
        assert!(
            ["Q524757", "Q38076", "2019%2D01"]
                .iter()
                .all(|part| request.contains(part))
        );
    }
}
