//! An answer in words. The window, the report, the workbook and the command line all say it from here.

mod assumptions;
mod comparing;
mod comparison;
mod fair_test;
mod figures;
mod goals;
mod learnt;
mod overview;
mod people;
mod people_assumptions;
mod plan;
mod record;
mod site;
mod tour;
mod warnings;

pub use assumptions::{assumptions, rule_summary};
pub use comparison::comparison;
pub use fair_test::{LIMITS, TWO_QUESTIONS, beats_shops, fair_key, fair_test, fair_verdict};
pub use figures::{axes, letter, letter_of, lettered, percent, show, site_caption, store_name};
pub use goals::of_goal;
pub use learnt::{factor_name, factor_note, lessons, like_mine, most_alike};
pub use overview::{subtitle, title};
pub use people::{ESTIMATES, at_a_glance, losers, sources, value};
pub use plan::{one_more, plan_bound, plan_key, plan_summary};
pub use record::{RECORD_KEY, track_record, tuning_changes, tuning_result};
pub use site::{
    against_the_best, behind, behind_key, counts_places, group_note, how_sure, lot_standing,
    out_of_reach, recommendation, share_of_lead, shortlist_cells, shortlist_headers, surroundings,
    why_key, within_reach,
};
pub use tour::{
    PAPER, after_the_tour, chain_counts, data_note, masked_figures, part_name, step_finding,
    step_name, step_title, story, summary, threshold_finding,
};
pub use warnings::{of_solving, warnings};

pub use comparing::budget::{passed_over, spending, why_passed_over};
pub use comparing::changes::{by_reference, what_changed};
pub use comparing::existing::{
    EACH_ALONE, NO_ADVICE, against_sales, closings, custom, heirs, heirs_by_side, loss,
    own_store_name,
};
pub use comparing::key_figures::key_figures;
