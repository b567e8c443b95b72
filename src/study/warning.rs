//! What the analyst should know about an import or an answer.

use serde::{Deserialize, Serialize};

use crate::base::wording::with_flag;
use crate::engine::network::Position;

/// What a warning is about. Scripts see it in snake case.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum WarningKind {
    /// What a file held.
    Read,
    SkippedRows,
    DuplicateIds,
    MendedPositions,
    NoGeography,
    MissingNodes,
    RoadsLeftOut,
    DuplicateRoads,
    JoinedEnds,
    Islands,
    UnjoinedCrossings,
    AllRoads,
    Column,
    UnknownUsers,
    UnknownPlaces,
    NoMatch,
    TaggedTwice,
    NothingTagged,
    OffMap,
    FarFromRoad,
    NoCustomers,
    NoReference,
    NonPositiveSum,
    /// The places span far more than a trade area, and there is no reach.
    OnlyMiddle,
    EmptyArea,
    SelfCrossingArea,
    FewerSites,
    /// A length was given in another unit than the network's.
    ConvertedLength,
    Synthetic,
    /// No shift is known from a file's datum to WGS 84.
    UnknownShift,
    /// A server sent one page of its reply.
    Incomplete,
    /// A value could mean two things, and one was taken.
    Guessed,
    /// Closed shops, and what carries a brand without being a store.
    NotStores,
    /// A text is not Unicode, and its encoding was guessed or does not fit.
    GuessedEncoding,
    /// A picture has letters that no installed font can draw.
    MissingFont,
    /// A workbook has a sheet of places that was not read.
    UnreadSheet,
    /// Some rows have an address that the map does not know.
    UnmatchedAddresses,
    /// The goal counts people, and there are none on the map.
    NoPeople,
    /// The goal needs a reach, and the map's unit has no usual one.
    NeedsReach,
    /// Sites, or most of the people, lie beyond all the places, where the map knows of no store.
    PeopleBeyondPlaces,
    /// A plan was asked for, and there can be none, or none of that size.
    NoPlan,
    /// The look-alike model has little or nothing to learn from.
    FewStores,
    /// The look-alike model lacks shops, people or the roads' classes.
    MissingLayer,
    /// Most places are far from any road of the map.
    CoarseRoads,
    /// The stores that were asked for cannot be closed.
    CannotClose,
    /// A site is so near the edge of the data that some of its people may be missing.
    EdgeOfData,
    /// Which columns were taken by their names.
    GuessedColumns,
    /// The question needs more memory than there is.
    TooLarge,
    /// The reach is far longer than any trip on the map.
    WideReach,
    /// The search for a plan was stopped.
    UnfinishedPlan,
}

impl WarningKind {
    /// Whether the question, as it stands, has nothing to search for.
    pub fn leaves_no_answer(self) -> bool {
        matches!(
            self,
            Self::NothingTagged
                | Self::NoPeople
                | Self::NeedsReach
                | Self::CannotClose
                | Self::TooLarge
        )
    }

    /// Whether it only says what a sound file held.
    pub fn is_routine(self) -> bool {
        matches!(
            self,
            Self::Read | Self::DuplicateRoads | Self::GuessedColumns
        )
    }

    /// Whether it may change what the analyst concludes, as against routine tidying.
    pub fn is_serious(self) -> bool {
        !matches!(
            self,
            Self::Read
                | Self::GuessedColumns
                | Self::RoadsLeftOut
                | Self::DuplicateRoads
                | Self::JoinedEnds
                | Self::Islands
                | Self::MissingNodes
                | Self::Synthetic
                | Self::NoGeography
                | Self::ConvertedLength
                | Self::WideReach
                | Self::Guessed
                | Self::GuessedEncoding
                | Self::NotStores
        )
    }
}

/// One thing to know.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// In whole sentences.
    pub message: String,
    /// Where on the map to look.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<Position>,
    /// The flag that does what the message advises. Only the commands show it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flag: Option<String>,
}

impl Warning {
    pub fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            at: None,
            flag: None,
        }
    }

    /// Names the flag, such as `--crs EPSG:N`, that does what the last sentence advises.
    pub fn flag(self, flag: impl Into<String>) -> Self {
        Self {
            flag: Some(flag.into()),
            ..self
        }
    }

    /// The message as the commands give it.
    pub fn with_its_flag(&self) -> String {
        with_flag(&self.message, self.flag.as_deref())
    }

    pub fn at(self, position: impl Into<Option<Position>>) -> Self {
        Self {
            at: position.into(),
            ..self
        }
    }
}
