//! The studies that are built into the program.

mod built_in;
mod county_download;
mod customers;
mod helsinki;
mod people;
pub mod san_diego;
mod stand_in;

pub use customers::synthetic_customers;

use crate::base::progress::Progress;
use crate::download::Folders;
use crate::import::{ImportError, Purpose, apply};
use crate::study::Study;
use built_in::built_in;

/// A study that needs no file and no connection. The variants' docs are shown in `--help`.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray, strum::IntoStaticStr, strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Demo {
    /// The paper's family restaurant, on real streets and places of central Helsinki, with synthetic customers and people
    Helsinki,
    /// The KFC case study, on a synthetic stand-in for the county
    SanDiego,
    /// The nine vertices of the paper's example
    WorkedExample,
}

impl Demo {
    pub fn study(self, progress: &Progress) -> Result<Study, ImportError> {
        match self {
            Self::Helsinki => helsinki::study(progress),
            Self::SanDiego => san_diego::stand_in(),
            Self::WorkedExample => worked_example(progress),
        }
    }

    /// Likewise, but San Diego is the real county if that has been downloaded.
    pub fn kept_or_built_in(
        self,
        folders: &Folders,
        progress: &Progress,
    ) -> Result<Study, ImportError> {
        match (self == Self::SanDiego)
            .then(|| san_diego::kept(folders))
            .flatten()
        {
            Some(real) => Ok(real),
            None => self.study(progress),
        }
    }
}

fn worked_example(progress: &Progress) -> Result<Study, ImportError> {
    macro_rules! file {
        ($name:literal) => {
            (
                $name,
                include_bytes!(concat!("../../sample_maps/worked_example/", $name)).as_slice(),
            )
        };
    }
    let items = [
        built_in(
            &[file!("roads.cnode"), file!("roads.cedge")],
            Purpose::Roads,
            progress,
        )?,
        built_in(&[file!("tagged.csv")], Purpose::Places, progress)?,
        built_in(&[file!("similarity.csv")], Purpose::Similarity, progress)?,
    ];
    let mut study = apply(None, &items)?;
    study.title = "The paper's worked example".to_owned();
    study.data.origin.source = format!("{} sample", crate::study::Origin::BUILT_IN);
    study
        .data
        .origin
        .credit("Lin et al., ISPRS IJGI 11(5):314, 2022");
    Ok(study)
}
