//! An answer in words. The window, the report, the workbook and the command line all say it from here.

mod assumptions;
mod overview;
mod site;

pub use assumptions::{assumptions, rule_summary};
pub use overview::{subtitle, title};
pub use site::{
    BEHIND, behind, counts_places, group_note, how_sure, out_of_reach, recommendation,
    share_of_lead, shortlist_headers, surroundings, why_key, within_reach,
};
