//! The own stores that together lose least.
//!
//! Two stores side by side each lose little, since the other takes over, and closing both loses
//! much. So stores are closed one at a time, each given those before it, and are then swapped with
//! open ones until no swap helps. That is done from several first stores.

use rayon::prelude::*;

use crate::base::progress::{Cancelled, Progress};
use crate::engine::market::{Choices, Side};

/// How many of the stores that lose least alone are tried as the first to close.
const STARTS: usize = 24;

/// Some stores that are closed, and what that loses.
#[derive(Clone)]
struct Attempt<'a> {
    choices: &'a Choices<'a>,
    kept_open: &'a [usize],
    /// For each store, its turn among those that lose the same.
    turns: &'a [usize],
    is_closed: Vec<bool>,
    chosen: Vec<usize>,
    loss: f64,
}

impl Attempt<'_> {
    /// The open own stores with what closing each would lose, the least first.
    fn options(&self, losses: &[f64]) -> Vec<(usize, f64)> {
        let is_option = |&store: &usize| {
            !self.is_closed[store]
                && !self.kept_open.contains(&store)
                && self.choices.market.stores[store].0.side == Side::Own
        };
        let mut options: Vec<_> = (0..losses.len())
            .filter(is_option)
            .map(|store| (store, losses[store]))
            .collect();
        options.sort_by(|a, b| {
            a.1.total_cmp(&b.1)
                .then(self.turns[a.0].cmp(&self.turns[b.0]))
        });
        options
    }

    fn close(&mut self, (store, loss): (usize, f64)) {
        self.is_closed[store] = true;
        self.chosen.push(store);
        self.loss += loss;
    }

    fn close_up_to(&mut self, count: usize) {
        while self.chosen.len() < count
            && let Some(&least) = self.options(&self.choices.losses(&self.is_closed)).first()
        {
            self.close(least);
        }
    }

    /// Whether an open store could take the place of a closed one at no further loss.
    fn is_tied(&self) -> bool {
        self.chosen.iter().any(|&reopened| {
            let mut is_closed = self.is_closed.clone();
            is_closed[reopened] = false;
            let losses = self.choices.losses(&is_closed);
            self.options(&losses)
                .first()
                .is_some_and(|&(_, loss)| loss <= losses[reopened] * (1.0 + 1e-9))
        })
    }

    /// Reopens each in turn, and closes whichever then loses least. Returns whether any changed.
    fn swap(&mut self) -> bool {
        let mut has_changed = false;
        for index in 0..self.chosen.len() {
            let reopened = self.chosen[index];
            self.is_closed[reopened] = false;
            let losses = self.choices.losses(&self.is_closed);
            let (least, loss) = self.options(&losses)[0];
            // The margin keeps rounding from swapping two equal stores for ever.
            if loss < losses[reopened] * (1.0 - 1e-9) {
                self.chosen[index] = least;
                self.loss += loss - losses[reopened];
                has_changed = true;
            }
            self.is_closed[self.chosen[index]] = true;
        }
        has_changed
    }
}

/// The stores that were chosen.
#[derive(Default)]
pub struct LeastLoss {
    /// By their numbers in the market.
    pub stores: Vec<usize>,
    /// Another choice would lose the same.
    pub is_tied: bool,
}

/// Each store's turn to close in a tie: first those that are nearest for fewer people, and then by `by_id`.
fn turns(choices: &Choices, by_id: &[usize]) -> Vec<usize> {
    let nearest_for = choices.market.nearest_for();
    let mut order = by_id.to_vec();
    order.sort_by(|&a, &b| nearest_for[a].total_cmp(&nearest_for[b]));
    let mut turns = vec![0; nearest_for.len()];
    for (turn, store) in order.into_iter().enumerate() {
        turns[store] = turn;
    }
    turns
}

/// Up to `count` own stores to close. `by_id` has the stores by rising id, so that the order of their rows decides no tie.
pub fn least_loss(
    choices: &Choices,
    (by_id, kept_open): (&[usize], &[usize]),
    count: usize,
    progress: &Progress,
) -> Result<LeastLoss, Cancelled> {
    let is_closed = vec![false; choices.market.stores.len()];
    let turns = turns(choices, by_id);
    let start = Attempt {
        turns: &turns,
        choices,
        kept_open,
        is_closed,
        chosen: Vec::new(),
        loss: 0.0,
    };
    let mut firsts = start.options(&choices.losses(&start.is_closed));
    firsts.truncate(if count > 1 { STARTS } else { count });
    progress.begin("Weighing the stores to close", firsts.len())?;
    let from = |first: (usize, f64)| {
        let mut attempt = start.clone();
        attempt.close(first);
        attempt.close_up_to(count);
        while attempt.swap() {
            progress.check()?;
        }
        progress.advance(1)?;
        Ok(attempt)
    };
    let attempts: Vec<Attempt> = firsts
        .into_par_iter()
        .map(from)
        .collect::<Result<_, Cancelled>>()?;
    let best = attempts
        .into_iter()
        .min_by(|a, b| a.loss.total_cmp(&b.loss));
    Ok(best
        .map(|best| LeastLoss {
            is_tied: best.is_tied(),
            stores: best.chosen,
        })
        .unwrap_or_default())
}
