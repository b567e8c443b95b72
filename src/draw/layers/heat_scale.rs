//! From a score to its place on the colour ramp. Scores bunch up near the best, so it goes by rank.

use crate::answer::{Answer, Basis, Decision};
use crate::compare::{RANKS, Ranking};
use crate::engine::network::{Position, Spot};
use crate::engine::search::Heat;

/// A share that is past any cutoff.
const NEUTRAL: f32 = 1e6;

/// Which score gets which colour.
#[derive(Debug, Clone, PartialEq)]
pub struct HeatScale {
    /// The least score.
    pub least: f64,
    /// From the least score to the greatest.
    pub range: f64,
    /// Scores at even ranks, as shares of the range.
    pub ranks: [f32; RANKS],
    /// Roads above this share of the range lose their colour.
    pub cutoff: f32,
    /// The roads are coloured by the store that serves them, and a share is the number of a colour.
    pub is_territories: bool,
    /// Then, the colour of each new store.
    pub store_colours: Vec<u8>,
    /// Where only roads like the own sites are allowed, the best of each neighbourhood with its share, the worst first.
    /// From afar those roads are too short to be seen.
    pub hot_spots: Vec<(Position, f32)>,
    /// What the colours are fitted to.
    pub ranking: Ranking,
}

impl HeatScale {
    /// `None` where the answer has no heat to show.
    pub fn of(answer: &Answer) -> Option<Self> {
        let heat = answer.found.heat.as_ref()?;
        let ranking = Ranking::of(answer)?;
        let scores = match answer.unreached_score() {
            Some(neutral) => with_neutral_half_way(ranking.scores, neutral.0),
            None => ranking.scores,
        };
        let least = scores[0];
        // Never 0, as shares are divided by it and all the scores may be equal.
        let range = (scores[RANKS - 1] - scores[0]).max(f64::MIN_POSITIVE);
        let share = |score: f64| ((score - least) / range) as f32;
        // A plan by likeness is not about who is nearest, so its roads keep their heat.
        let is_territories = matches!(
            (&answer.found.decision, answer.basis()),
            (Decision::Plan(_), Basis::People(_))
        ) || answer.colours_own_stores();
        Some(Self {
            least,
            range,
            ranks: scores.map(share),
            is_territories,
            hot_spots: if is_territories {
                Vec::new()
            } else {
                hot_spots(answer, heat)
                    .into_iter()
                    .map(|(at, score)| (at, share(score)))
                    .collect()
            },
            store_colours: if is_territories && !answer.colours_own_stores() {
                super::territory::colours(answer)
            } else {
                Vec::new()
            },
            ranking,
            // Half of `NEUTRAL` is above the coloured roads' shares, and still cuts off the neutral
            // ones.
            cutoff: answer
                .found
                .stability()
                .map_or(NEUTRAL / 2.0, |stability| share(stability.near_score.0)),
        })
    }

    pub fn share(&self, score: f64) -> f32 {
        ((score - self.least) / self.range) as f32
    }

    /// Each slot of the heat as a share of the range, and past any cutoff where no site may go or no place reaches.
    pub fn shares(&self, answer: &Answer) -> Vec<f32> {
        if self.is_territories {
            return super::territory::territories(answer, NEUTRAL);
        }

        let mut shares: Vec<f32> = answer
            .found
            .heat
            .as_ref()
            .map(|heat| {
                heat.0
                    .iter()
                    .map(|&score| {
                        if self.ranking.is_unreached(score) {
                            NEUTRAL
                        } else {
                            self.share(score)
                        }
                    })
                    .collect()
            })
            .unwrap_or_default();
        let open = answer.limits.open_slots.iter().flat_map(|open| open.iter());
        for (share, is_open) in shares.iter_mut().zip(open) {
            if !*is_open {
                *share = NEUTRAL;
            }
        }
        shares
    }

    /// The share of all road that scores better.
    pub fn rank(&self, share: f32) -> f32 {
        let after = self
            .ranks
            .partition_point(|&rank| rank < share)
            .clamp(1, RANKS - 1);
        let low = self.ranks[after - 1];
        let high = self.ranks[after];
        // Tied scores make neighbouring ranks equal, hence the floor under the divisor.
        (after as f32 - 1.0 + ((share - low) / (high - low).max(1e-12)).clamp(0.0, 1.0))
            / (RANKS - 1) as f32
    }

    /// The best quarter of the road gets half of the ramp. `map.wgsl` does the same.
    pub fn ramp_position(rank: f32) -> f32 {
        rank.sqrt()
    }

    /// Better roads are drawn wider too. `map.wgsl` does the same.
    pub fn widening(ramp_position: f32) -> f32 {
        1.0 + 0.7 * (1.0 - ramp_position) * (1.0 - ramp_position)
    }
}

/// Where most roads in reach are worse than one that nothing reaches, the least bad of them would get the colour of a
/// good road. So the ranks are stretched until the better roads have half of them.
fn with_neutral_half_way(scores: [f64; RANKS], neutral: f64) -> [f64; RANKS] {
    const HALF: usize = RANKS / 2;
    let (better, worse) = scores.split_at(scores.partition_point(|&score| score < neutral));
    if better.is_empty() || better.len() >= HALF {
        return scores;
    }
    let halves = [[better, &[neutral]].concat(), worse.to_vec()];
    std::array::from_fn(|rank| {
        let half = &halves[rank / HALF];
        let at = (rank % HALF * (half.len() - 1)) as f64 / (HALF - 1) as f64;
        let low = half[at.floor() as usize];
        low + at.fract() * (half[at.ceil() as usize] - low)
    })
}

fn hot_spots(answer: &Answer, heat: &Heat) -> Vec<(Position, f64)> {
    let is_limited = answer
        .study
        .question
        .lookalike
        .like_mine
        .is_some_and(|share| share > 0.0);
    let (Some(open), true) = (&answer.limits.open_slots, is_limited) else {
        return Vec::new();
    };
    let mut spots = Vec::new();
    for (node, leaf) in answer.map.tree.root.leaves() {
        let ends = leaf
            .edges
            .iter()
            .map(|edge| (edge.id, (node.slots.start + edge.slot(0)) as usize));
        let best = ends
            .filter(|&(_, slot)| open[slot])
            .min_by(|a, b| heat.0[a.1].total_cmp(&heat.0[b.1]));
        spots.extend(best.map(|(edge, slot)| {
            (
                answer.map.network.position(Spot { edge, offset: 0 }),
                heat.0[slot],
            )
        }));
    }
    spots.sort_by(|a, b| b.1.total_cmp(&a.1));
    spots
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_road_that_is_worse_than_an_unreached_one_is_never_in_the_better_half() {
        let scores = std::array::from_fn(|rank| rank as f64);
        let stretched = with_neutral_half_way(scores, 2.5);
        assert!(stretched.is_sorted());
        assert_eq!(
            [0, 31, 32, 63].map(|rank| stretched[rank]),
            [0.0, 2.5, 3.0, 63.0]
        );
        assert_eq!(with_neutral_half_way(scores, 40.0), scores);
    }
}
