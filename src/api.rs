//! What the library offers to other programs. It is small, because all of it has to be kept.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::answer::{Answer, Location};
use crate::base::progress::Progress;
use crate::base::quantity::TypedLength;
use crate::engine::goal;
use crate::engine::market::Side;
use crate::import::{Dataset, Item, apply, read_shapes_as_homes};
use crate::solver::{FairTesting, Solver, Wanted};
use crate::study::{self, Filter, MOST_STORES, Mark, Reach, Selector};
use crate::words;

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

/// What the new store is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// Near the tagged places: the paper's score. Lower is better.
    Score,
    /// The most people within reach of the chain's stores. Higher is better.
    Coverage,
    /// The least sum of everyone's trip to the nearest own store. Lower is better.
    Trips,
    /// The most customers, by Huff's model. Higher is better.
    Share,
    /// Sites like the own stores', by a model that learns from them. Higher is better.
    Lookalike,
}

/// Whose an existing store is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Owner {
    /// The chain's own.
    Own,
    /// A rival's.
    Rival,
}

/// A point on a road.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Site {
    /// The longitude, or the file's own x on a map with no geography.
    pub x: f64,
    /// The latitude, or the file's own y.
    pub y: f64,
    /// The goal's value with a store there. By default, the sum of influence times road distance.
    pub score: f64,
    /// The road's name, where the file has one.
    pub road: Option<String>,
    /// What a local would call it: a street, its cross street and the town, as far as they are known.
    pub name: String,
    /// The people within its reach, if the study has people.
    pub people: Option<f64>,
    /// Under a goal that counts people, how much worse the value would be without it.
    pub gain: Option<f64>,
    /// The share of the own stores whose sites are no better, under [`Goal::Lookalike`] or after [`Study::set_like_mine`].
    pub like_mine: Option<f64>,
}

/// Several new stores that were chosen together.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The stores, by falling gain. There are fewer than were asked for where more would not help.
    pub sites: Vec<Site>,
    /// The goal's value with all of them.
    pub value: f64,
    /// A value that no plan can beat. Under [`Goal::Lookalike`] none is known, and it is infinity.
    pub bound: f64,
}

/// How the map fares on the chain's own stores. Each figure is a share, and a half is chance.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TrackRecord {
    /// The share of people whose home is a worse site than a store's, as a mean over the stores.
    /// With no people, it is a share of the road.
    pub mean: f64,
    /// Its 90% bootstrap interval.
    pub interval: [f64; 2],
    /// The same mean for the plainest model, people within reach.
    pub people_only: Option<f64>,
}

/// How the map fares at finding the chain's own stores, with a fifth of them hidden at a time. Each figure is a share.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FairTest {
    /// The hidden stores that had one of the goal's few picks near them.
    pub found: f64,
    /// The same for the plainest rule, counting other shops.
    pub found_by_shops: f64,
    /// The other chains' shops whose site a hidden store's beats. A half is chance.
    pub beats_shops: f64,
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
    /// Opens a saved study or one file of roads, with any files of places, people, check-ins and profiles.
    /// Each is recognised by what it holds, as when it is dropped on the window.
    pub fn open(files: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let read = |path: &Path| {
            Dataset::read(path, &Progress::default()).map(|dataset| Item::new(dataset, None))
        };
        let mut items: Vec<Item> = files
            .into_iter()
            .map(|path| read(path.as_ref()))
            .collect::<Result<_, _>>()
            .map_err(Error::new)?;
        read_shapes_as_homes(&mut items);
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

    /// Marks the places whose `column` has `value` as stores that exist. It is an error if there are none.
    pub fn mark_stores(&mut self, owner: Owner, column: &str, value: &str) -> Result<(), Error> {
        let filter = Filter::new(column, value);
        filter
            .miss(&self.study.data.places)
            .map_or(Ok(()), |why| Err(Error::new(why)))?;
        let side = match owner {
            Owner::Own => Side::Own,
            Owner::Rival => Side::Rival,
        };
        self.study
            .question
            .groups
            .edit(&Selector::Column(filter), |rules| rules.side = Some(side));
        Ok(())
    }

    /// Chooses what the new store is for. Any goal but [`Goal::Score`] and [`Goal::Lookalike`] needs people.
    pub fn set_goal(&mut self, goal: Goal) {
        self.study.question.goal = match goal {
            Goal::Score => goal::Goal::Score,
            Goal::Coverage => goal::Goal::Coverage,
            Goal::Trips => goal::Goal::Trips,
            Goal::Share => goal::Goal::Share,
            Goal::Lookalike => goal::Goal::Lookalike,
        };
    }

    /// Sets how far a place or a store draws, such as `"5km"`, `"10min"` or a bare number in the network's unit.
    pub fn set_reach(&mut self, reach: &str) -> Result<(), Error> {
        let unit = self.study.question.rules.unit(self.study.data.roads.space);
        let length = reach
            .parse::<TypedLength>()
            .and_then(|typed| typed.on_network(unit))
            .map_err(Error::new)?;
        self.study.question.reach = Some(Reach::Fixed(length));
        Ok(())
    }

    /// Finds the best site. It is an error if the goal has nothing to go by: no tagged place, or no people.
    pub fn solve(&mut self) -> Result<Solution, Error> {
        let answer = answer(&mut self.solver, &self.study, Wanted::default())?;
        let warnings = words::warnings(&answer)
            .into_iter()
            .filter(|warning| !warning.kind.is_routine());
        Ok(Solution {
            sites: sites(&answer),
            warnings: warnings.map(|warning| warning.message).collect(),
        })
    }

    /// Chooses several new stores together, under any goal but [`Goal::Score`].
    ///
    /// ```
    /// use cornerlot::{Goal, Study};
    ///
    /// let mut study = Study::open(["sample_maps/worked_example/roads.cnode", "sample_maps/worked_example/people.csv"])?;
    /// study.set_goal(Goal::Coverage);
    /// study.set_reach("3")?;
    /// let plan = study.plan(2)?;
    /// assert_eq!(plan.sites.len(), 2);
    /// assert!(plan.bound - plan.value < 0.01 * plan.value);
    /// # Ok::<(), cornerlot::Error>(())
    /// ```
    pub fn plan(&mut self, stores: usize) -> Result<Plan, Error> {
        if !(1..=MOST_STORES).contains(&stores) || self.study.question.goes_by_tags() {
            return Err(Error::new(format!(
                "A plan needs a goal other than the score, and from 1 to {MOST_STORES} stores."
            )));
        }
        let mut study = self.study.clone();
        study.question.plan.stores = Some(stores);
        let answer = answer(&mut self.solver, &study, Wanted::default())?;
        let plan = answer
            .found
            .plan()
            .ok_or_else(|| Error::new("No road is left for a store."))?;
        Ok(Plan {
            sites: sites(&answer),
            value: plan.value,
            bound: plan.bound,
        })
    }

    /// Tests the question as it stands on the own stores. It is an error if none is on the map.
    pub fn track_record(&mut self) -> Result<TrackRecord, Error> {
        let answer = answer(
            &mut self.solver,
            &self.study,
            Wanted {
                record: true,
                ..Wanted::default()
            },
        )?;
        let record = answer.evidence.record.clone().ok_or_else(|| {
            Error::new("There are no own stores on the map, or nothing to compare them with.")
        })?;
        Ok(TrackRecord {
            mean: record.summary.mean,
            interval: [record.summary.low, record.summary.high],
            people_only: record.people_only,
        })
    }

    /// Allows only roads as good as this share of the own stores' sites, under any goal.
    pub fn set_like_mine(&mut self, share: f64) -> Result<(), Error> {
        if !(0.0..=1.0).contains(&share) {
            return Err(Error::new(format!(
                "A share is from 0 to 1, and not {share}."
            )));
        }
        self.study.question.lookalike.like_mine = Some(share);
        Ok(())
    }

    /// Hides the own stores a fifth at a time. It is an error with under eight of them, or no other shops.
    pub fn fair_test(&mut self) -> Result<FairTest, Error> {
        let answer = answer(
            &mut self.solver,
            &self.study,
            Wanted {
                fair: FairTesting::Goal,
                ..Wanted::default()
            },
        )?;
        let fair = answer
            .evidence
            .fair
            .as_ref()
            .ok_or_else(|| Error::new("There are no own stores on the map."))?;
        let test = fair
            .told()
            .ok_or_else(|| Error::new(words::fair_test(&answer, fair)))?;
        Ok(FairTest {
            found: test.found.mean,
            found_by_shops: test.found_by_shops.mean,
            beats_shops: test.beats_shops.mean,
        })
    }

    /// Saves the study as one file that the window opens.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        study::file::save(&self.study, path.as_ref())
            .map(drop)
            .map_err(Error::new)
    }
}

fn answer(solver: &mut Solver, study: &study::Study, wanted: Wanted) -> Result<Arc<Answer>, Error> {
    let study = crate::tour::asked(study);
    let answer = solver
        .solve(&study, wanted, &Progress::default())
        .map_err(Error::new)?;
    match words::of_solving(&answer)
        .iter()
        .find(|warning| warning.kind.leaves_no_answer())
    {
        Some(nothing) => Err(Error::new(nothing.message.clone())),
        None => Ok(answer),
    }
}

fn sites(answer: &Answer) -> Vec<Site> {
    let site = |site: &Location| {
        let capture = site.figures.as_ref().map(|figures| &figures.beside_all);
        Site {
            x: site.position.x,
            y: site.position.y,
            score: answer.goal.value(site.score).amount,
            road: site.street.clone(),
            name: site.name.clone(),
            like_mine: site.like_mine(),
            people: capture.map(|capture| capture.people.0),
            gain: site.gain(),
        }
    };
    answer.found.sites.iter().map(site).collect()
}
