//! A whole town in one step: which service gives each part, and which stands in when it fails.

use super::ghsl::Ghsl;
use super::overture::Overture;
use super::region::centre_of;
use super::{Census, DownloadError, Folders, Overpass, Region, Servers, State};
use crate::base::progress::Progress;
use crate::engine::network::Extent;
use crate::engine::towns;
use crate::import::{Item, apply};
use crate::study::{Study, Warning, WarningKind};

/// Where roads and places come from. The variants' docs are shown in `--help`.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray, strum::IntoStaticStr, strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
pub enum MapSource {
    /// Overture Maps, and Overpass if that fails
    Overture,
    /// OpenStreetMap, from an Overpass server
    Osm,
}

/// A client for each service.
#[derive(Debug, Clone)]
pub struct Services {
    pub source: MapSource,
    pub overture: Overture,
    pub overpass: Overpass,
    pub census: Census,
    pub ghsl: Ghsl,
}

impl Services {
    pub fn new(folders: &Folders, offline: bool) -> Self {
        let servers = Servers::load(folders);
        let overture = Overture::new(folders, &servers, offline);
        let overpass = Overpass::new(folders, offline);
        // Whoever has named an Overpass server, and no bucket, means that server to be used.
        let is_osm = servers.prefers_overpass || (overture.is_public() && !overpass.is_public());
        Self {
            source: if is_osm {
                MapSource::Osm
            } else {
                MapSource::Overture
            },
            overture,
            overpass,
            census: Census::new(folders, offline),
            ghsl: Ghsl::new(folders, &servers, offline),
        }
    }

    pub fn is_offline(&self) -> bool {
        self.overpass.offline
    }

    /// Roads, places and people. If the people cannot be had, a note says so.
    pub fn town(&self, region: &Region, progress: &Progress) -> Result<Study, DownloadError> {
        let mut study = self.map(region, progress)?;
        add_people(&mut study, self.people(region.extent, progress))?;
        Ok(study)
    }

    /// Roads and places.
    pub fn map(&self, region: &Region, progress: &Progress) -> Result<Study, DownloadError> {
        region.check_size()?;
        let mut study = self.overture_or_overpass(
            || self.overture.study(region, progress),
            || self.overpass.study(region, progress),
        )?;
        study.title.clone_from(&region.name);
        Ok(study)
    }

    /// From the chosen source. Overpass stands in for Overture, with a note that it has.
    pub fn overture_or_overpass(
        &self,
        overture: impl FnOnce() -> Result<Study, DownloadError>,
        overpass: impl FnOnce() -> Result<Study, DownloadError>,
    ) -> Result<Study, DownloadError> {
        if self.source == MapSource::Osm {
            return overpass();
        }
        let first = match overture() {
            Err(why) if why.is_the_services_fault() => why,
            other => return other,
        };
        match overpass() {
            Ok(mut study) => {
                let message = format!("The roads and places came from Overpass instead. {first}");
                study
                    .data
                    .origin
                    .notes
                    .push(Warning::new(WarningKind::Guessed, message));
                Ok(study)
            }
            Err(second) => Err(first.and(second)),
        }
    }

    /// The census in the US, and GHS-POP elsewhere or if the census fails.
    pub fn people(&self, extent: Extent, progress: &Progress) -> Result<Vec<Item>, DownloadError> {
        let states = State::in_view(extent);
        if states.is_empty() || !is_in_the_us(extent) {
            return self.ghsl.homes(extent, progress);
        }
        let homes = states
            .into_iter()
            .map(|state| self.census.homes(state, None, progress));
        self.or_ghsl(homes.collect(), extent, progress)
    }

    /// What the census gave, or else GHS-POP's people in the box.
    pub fn or_ghsl(
        &self,
        census: Result<Vec<Item>, DownloadError>,
        extent: Extent,
        progress: &Progress,
    ) -> Result<Vec<Item>, DownloadError> {
        match census {
            Err(first) if first.is_the_services_fault() => self
                .ghsl
                .homes(extent, progress)
                .map_err(|second| first.and(second)),
            other => other,
        }
    }
}

/// By the nearest town, since the states' outlines cannot tell Detroit from Windsor.
fn is_in_the_us(extent: Extent) -> bool {
    towns::country_at(centre_of(extent)).is_none_or(|country| ["US", "PR"].contains(&country))
}

/// Puts the people into the study, or else a note that names what is missing.
pub fn add_people(
    study: &mut Study,
    people: Result<Vec<Item>, DownloadError>,
) -> Result<(), DownloadError> {
    match people.and_then(|items| Ok(apply(Some(study), &items)?)) {
        Ok(with_people) => {
            *study = with_people;
            // The services' columns are known, so nothing about them is a guess.
            study
                .data
                .origin
                .notes
                .retain(|note| note.kind != WarningKind::GuessedColumns);
        }
        Err(cancelled @ DownloadError::Cancelled(_)) => return Err(cancelled),
        Err(why) => {
            let message = format!("The people are missing. {why}");
            study
                .data
                .origin
                .notes
                .push(Warning::new(WarningKind::Incomplete, message));
        }
    }
    Ok(())
}
