//! The own store that gains most by moving.

use crate::base::progress::{Cancelled, Progress};
use crate::engine::market::{Market, Side};
use crate::engine::search::Limits;

/// Tries each own store at the best point that the others leave, and returns its number. Of two that tie, the earlier in `movable` wins.
pub fn best_to_move(
    market: &Market,
    movable: &[usize],
    limits: &Limits,
    progress: &Progress,
) -> Result<Option<usize>, Cancelled> {
    progress.begin("Trying each store somewhere else", movable.len())?;
    let mut best: Option<(f64, usize)> = None;
    let mut surface = None;
    for &store in movable
        .iter()
        .filter(|&&store| market.stores[store].0.side == Side::Own)
    {
        let mut stores = market.stores.clone();
        // With nobody in reach it is as good as gone, and the others keep their numbers.
        stores[store].1 = Default::default();
        let mut without = market.with_stores(stores);
        without.huff.new_size = market.stores[store].0.size;
        // Neighbouring turns differ in only two stores, so each surface is handed the last.
        let next = without.surface(surface.as_ref());
        if let Some(site) = surface.insert(next).best(limits)
            && best.is_none_or(|(score, _)| site.score.0 < score)
        {
            best = Some((site.score.0, store));
        }
        progress.advance(1)?;
    }
    Ok(best.map(|(_, store)| store))
}
