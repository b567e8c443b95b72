//! An answer in words. The window, the report, the workbook and the command line all say it from here.

mod assumptions;
mod budget;
mod changes;
mod fair_test;
mod figures;
mod goals;
mod learnt;
mod money;
mod overview;
mod own_stores;
mod people;
mod people_assumptions;
mod plan;
mod record;
mod scenarios;
mod site;
mod thresholds;
mod warnings;

pub use assumptions::{assumptions, guessed_columns, rule_summary};
pub use budget::{passed_over, spending, why_passed_over};
pub use changes::{by_reference, what_changed};
pub use fair_test::{LIMITS, TWO_QUESTIONS, beats_shops, fair_key, fair_test, fair_verdict};
pub use figures::{
    axes, by_travel, candidate_id, letter, letter_of, lettered, percent, show, site_caption,
    store_name,
};
pub use goals::of_goal;
pub use learnt::{factor_name, factor_note, habits, like_mine, most_alike};
pub use money::{Currency, average_of};
pub use overview::{credits, subtitle, title, with_licence};
pub use own_stores::{
    EACH_ALONE, NO_ADVICE, against_sales, closings, diversions, diversions_by_side, loss,
    parts_of_a_move, patronage,
};
pub use people::{ESTIMATES, at_a_glance, losers, sources};
pub use plan::{one_more, plan_bound, plan_key, plan_summary};
pub use record::{RECORD_KEY, track_record, tuning_changes, tuning_result};
pub use scenarios::side_by_side;
pub use site::key_figures::{KeyFigure, key_figures, same_figures};
pub use site::sentences::{
    behind, counts_places, how_sure, key_to_a_sheet, lot_standing, out_of_reach, recommendation,
    share_of_lead, shortlist_headers, surroundings, why_key, within_a_sentence, within_reach,
};
pub use site::why::{GroupLabel, group_labels, verdict};
pub use thresholds::threshold_finding;
pub use warnings::{bearing_on_the_answer, of_solving, warnings};
