//! What the library offers to other programs. It is small, because all of it has to be kept.

use std::fmt;
use std::path::Path;

use crate::answer::Location;
use crate::import::{Dataset, Item, apply};
use crate::progress::Progress;
use crate::solver::{Solver, Wanted};
use crate::study::{self, Filter, Mark, WarningKind};

/// Why a study could not be opened, tagged, solved or saved. Its text is fit to show to a user.
#[derive(Debug)]
pub struct Error(Box<dyn std::error::Error + Send + Sync>);

impl Error {
    fn new(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self(cause.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for Error {}

/// What a place means for the new store.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tag {
    /// The store should be near it.
    Positive,
    /// The store should be far from it.
    Negative,
    /// The store will have customers like its own. It combines with either of the others.
    Reference,
}

/// A point on a road.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Site {
    /// The longitude, or the file's own x on a map with no geography.
    pub x: f64,
    /// The latitude, or the file's own y.
    pub y: f64,
    /// The sum of influence times road distance. Lower is better.
    pub score: f64,
    /// The road's name, where the file has one.
    pub road: Option<String>,
    /// What a local would call it: a street, its cross street and the town, as far as they are known.
    pub name: String,
}

/// The answer to a study.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The best site, then the rest of the study's shortlist. It is empty if the study's areas leave no road.
    pub sites: Vec<Site>,
    /// What was mended, left out or looks wrong, in words.
    pub warnings: Vec<String>,
}

/// Roads, places and their tags. It keeps its index, so solving again after a change is quick.
pub struct Study {
    study: study::Study,
    solver: Solver,
}

impl fmt::Debug for Study {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Study")
            .field("title", &self.study.title)
            .finish_non_exhaustive()
    }
}

impl Study {
    /// Opens a saved study or one file of roads, with any files of places, check-ins and profiles.
    /// Each is recognised by what it holds, as when it is dropped on the window.
    pub fn open(files: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let read = |path: &Path| {
            Dataset::read(path, &Progress::default()).map(|dataset| Item::new(dataset, None))
        };
        let items: Vec<Item> = files
            .into_iter()
            .map(|path| read(path.as_ref()))
            .collect::<Result<_, _>>()
            .map_err(Error::new)?;
        Ok(Self {
            study: apply(None, &items).map_err(Error::new)?,
            solver: Solver::default(),
        })
    }

    /// Tags the places whose `column` has `value`, in any letter case; `*` is any value. It is an
    /// error if there are none.
    pub fn tag(&mut self, tag: Tag, column: &str, value: &str) -> Result<(), Error> {
        let mark = match tag {
            Tag::Positive => Mark::POSITIVE,
            Tag::Negative => Mark::NEGATIVE,
            Tag::Reference => Mark::Reference,
        };
        let warnings = self.study.mark_where(&[(mark, Filter::new(column, value))]);
        warnings
            .into_iter()
            .next()
            .map_or(Ok(()), |miss| Err(Error::new(miss.message)))
    }

    /// Finds the best site. It is an error if no place is tagged positive or negative.
    pub fn solve(&mut self) -> Result<Solution, Error> {
        let answer = self
            .solver
            .solve(&self.study, Wanted::default(), &Progress::default())
            .map_err(Error::new)?;
        if let Some(nothing) = answer
            .warnings
            .iter()
            .find(|warning| warning.kind == WarningKind::NothingTagged)
        {
            return Err(Error::new(nothing.message.clone()));
        }
        let site = |site: &Location| Site {
            x: site.position.x,
            y: site.position.y,
            score: site.score.0,
            road: site.street.clone(),
            name: site.name.clone(),
        };
        let warnings = answer
            .all_warnings()
            .filter(|warning| !warning.kind.is_routine());
        Ok(Solution {
            sites: answer.sites.iter().map(site).collect(),
            warnings: warnings.map(|warning| warning.message.clone()).collect(),
        })
    }

    /// Saves the study as one file that the window opens.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        study::file::save(&self.study, path.as_ref()).map_err(Error::new)
    }
}
