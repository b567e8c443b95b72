//! How a score stands among those of all the roads. It is the one measure that is better when higher under every goal.

use crate::answer::Answer;
use crate::base::quantity::Score;
use crate::engine::search::Heat;

/// How many scores mark out the ranking.
pub const RANKS: usize = 64;

/// The roads' scores at even ranks.
#[derive(Debug, Clone, PartialEq)]
pub struct Ranking {
    /// From the best to the worst.
    pub scores: [f64; RANKS],
    /// The score of a road that no place reaches.
    unreached: Option<f64>,
}

impl Ranking {
    /// `None` where the answer has no heat.
    pub fn of(answer: &Answer) -> Option<Self> {
        let heat = answer.found.heat.as_ref()?;
        let unreached = answer.unreached_score().map(|score| score.0);
        let ranked = ranked_scores(answer, heat, unreached);
        Some(Self {
            scores: if ranked.0.is_empty() { heat } else { &ranked }.quantiles(),
            unreached,
        })
    }

    /// Whether no place reaches a road with this score.
    pub fn is_unreached(&self, score: f64) -> bool {
        is_unreached(score, self.unreached)
    }

    /// The share of the ranked roads that score worse, in whole percent. No road beats itself, so it stops short of all.
    pub fn beats(&self, Score(score): Score) -> f64 {
        if score >= self.scores[RANKS - 1] {
            return 0.0;
        }
        let after = self
            .scores
            .partition_point(|&other| other < score)
            .clamp(1, RANKS - 1);
        let [low, high] = [self.scores[after - 1], self.scores[after]];
        let rank = (after - 1) as f64
            + ((score - low) / (high - low).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        (100.0 - 100.0 * rank / (RANKS - 1) as f64)
            .floor()
            .min(99.0)
            / 100.0
    }
}

fn is_unreached(score: f64, unreached: Option<f64>) -> bool {
    unreached.is_some_and(|unreached| (score - unreached).abs() <= 1e-9 * unreached.abs().max(1.0))
}

/// The scores that are ranked: those of the roads in focus where a store may go and
/// that some place reaches.
fn ranked_scores(answer: &Answer, heat: &Heat, unreached: Option<f64>) -> Heat {
    let is_open = |slot: &usize| {
        answer
            .limits
            .open_slots
            .as_ref()
            .is_none_or(|open| open[*slot])
    };
    let in_focus = answer
        .map
        .tree
        .root
        .leaves()
        .filter(|(node, _)| node.bounds.touches(answer.scope.focus));
    let slots = in_focus.flat_map(|(node, _)| node.slots.start as usize..node.slots.end as usize);
    Heat(
        slots
            .filter(is_open)
            .map(|slot| heat.0[slot])
            .filter(|&score| !is_unreached(score, unreached))
            .collect(),
    )
}
