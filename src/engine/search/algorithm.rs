//! The three searches, by name.

use serde::{Deserialize, Serialize};

/// What a search may skip. All three give the same site.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Default,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "snake_case")]
pub enum Algorithm {
    /// Skip the areas and the roads that cannot win
    #[default]
    Aep,
    /// Skip the areas that cannot win
    Ap,
    /// Score every road
    Baseline,
}

impl Algorithm {
    pub const ALL: [Self; 3] = [Self::Aep, Self::Ap, Self::Baseline];

    pub fn label(self) -> &'static str {
        match self {
            Self::Aep => "AEP",
            Self::Ap => "AP",
            Self::Baseline => "Baseline",
        }
    }
}
