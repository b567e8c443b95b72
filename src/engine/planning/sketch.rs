//! Plans for more homes than the rounds of planning can carry.
//!
//! A few homes stand for the rest, and the rounds run on those. Each store is then moved to the best
//! point around it for all the homes, and the few homes' prices are handed on to their neighbours.
//! Any prices give a bound, so it holds for all the homes too. This is the project's own.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::planner::{Planner, with_homes_in_reach};
use super::prices::Prices;
use super::{Effort, PlanRequest, StorePlan};
use crate::base::progress::{Cancelled, Progress};
use crate::base::quantity::{People, Score};
use crate::engine::gtree::Node;
use crate::engine::market::{Crowd, InReach, Market, Resident};
use crate::engine::network::{Routes, Spot, Traffic};
use crate::engine::search::Limits;

/// With fewer homes, the rounds carry them all.
const FEWEST_HOMES: usize = 8000;
/// How many of the sketch's homes a site should have something to offer.
const HOMES_TO_A_SITE: usize = 150;
/// A sketch has at least this many homes, and a hundred for each store.
const LEAST_SIZE: usize = 2000;
/// A store is moved within this many of the nearest leaves.
const LEAVES_AROUND: usize = 4;
/// How often every store is moved. One store's move can open up another's.
const MOST_MOVES: usize = 4;
/// A large plan is moved less often and less far, for no more moves than this in all. Its sketch is finer, so
/// that costs little: 0.03% of the gain of 100 stores in a city.
const MOST_TURNS: usize = 160;
/// A move must add this share of the store's gain.
const LEAST_RISE: f64 = 5e-4;

/// A new store, with the homes that reach it.
type Opened = (Spot, Arc<InReach>);

/// A market with fewer homes, which stand for those of another.
pub struct Sketch<'a> {
    whole: &'a Market,
    market: Market,
    /// For each of the whole's homes, the one that stands for it, if a new store has anything to offer it.
    stand_ins: Vec<Option<usize>>,
}

impl<'a> Sketch<'a> {
    /// `None` where it would save too little.
    pub fn if_needed(whole: &'a Market, count: usize) -> Option<Self> {
        let homes = whole.homes().len();
        if homes < FEWEST_HOMES {
            return None;
        }
        let spots: Vec<Spot> = whole
            .crowd
            .sample(8, |_| true)
            .into_iter()
            .map(|(spot, _)| spot)
            .collect();
        let offers = |spot| {
            whole.crowd.near(&[spot])[0]
                .iter()
                .filter(|&&(home, road)| whole.benefit(home, road) > 0.0)
                .count()
        };
        let usual = spots.iter().copied().map(offers).sum::<usize>() / spots.len().max(1);
        let open = whole
            .homes()
            .filter(|&home| whole.benefit(home, 0) > 0.0)
            .count();
        let size = (open * HOMES_TO_A_SITE / usual.max(1))
            .max(LEAST_SIZE)
            .max(100 * count);
        if 2 * size <= homes {
            Self::new(whole, size)
        } else {
            None
        }
    }

    /// With about `size` homes. `None` if a new store has nothing to offer any.
    pub fn new(whole: &'a Market, size: usize) -> Option<Self> {
        let crowd = &whole.crowd;
        let is_open = |home: u32| whole.benefit(home, 0) > 0.0;
        let open = whole
            .homes()
            .filter(|&home| is_open(home))
            .map(|home| crowd.residents[home as usize]);
        let mut residents = crowd.thinned(open.collect(), size);
        let spots: Vec<Spot> = residents.iter().map(|resident| resident.spot).collect();
        if spots.is_empty() {
            return None;
        }
        let routes = Routes::new(&crowd.map().network, &spots, Traffic::Ignored);
        let stand_in = |(resident, home): (&Resident, u32)| {
            is_open(home).then(|| routes.nearest(resident.spot).1)
        };
        let mut stand_ins: Vec<Option<usize>> =
            crowd.residents.iter().zip(0..).map(stand_in).collect();
        // Of two at one spot, the first stands for both, and the second is left with nobody.
        let mut people = vec![People(0.0); residents.len()];
        for (stand_in, resident) in stand_ins.iter().zip(crowd.residents.iter()) {
            if let Some(stand_in) = *stand_in {
                people[stand_in] += resident.people;
            }
        }
        let mut numbers = Vec::new();
        let mut kept = 0;
        for (resident, people) in residents.iter_mut().zip(people) {
            resident.people = people;
            numbers.push(kept);
            kept += usize::from(people.0 > 0.0);
        }
        residents.retain(|resident| resident.people.0 > 0.0);
        for stand_in in stand_ins.iter_mut().flatten() {
            *stand_in = numbers[*stand_in];
        }
        let few = Crowd::new(crowd.map(), Arc::new(residents), crowd.reach);
        Some(Self {
            whole,
            market: whole.of_crowd(few),
            stand_ins,
        })
    }

    pub fn plan(
        &self,
        request: &PlanRequest,
        effort: Effort,
        progress: &Progress,
    ) -> Result<Option<StorePlan>, Cancelled> {
        let mut planner = Planner::new(request, &self.market);
        let before = request.market.value();
        let mut prices = None;
        if effort == Effort::Full {
            progress.found(before, self.whole.value_with(&planner.useful_spots()));
            prices = planner.run_briefly(progress)?;
        }
        let mut stores = with_homes_in_reach(self.whole, &planner.useful_spots());
        let count = request.count.saturating_sub(request.locked.len());
        if effort == Effort::Full {
            self.move_stores(&mut stores, request.limits, before, progress)?;
        }
        progress.begin("Completing the plan", count - stores.len().min(count))?;
        let (opened, most_added) = self.fill_up(&mut stores, count, request.limits, progress)?;
        progress.begin("Bounding the best plan", 0)?;
        if stores.is_empty() && request.locked.is_empty() {
            return Ok(None);
        }
        let Some(value) = opened.value() else {
            return Ok(None);
        };
        // No store of the best plan adds more to this one than the best single site would.
        let mut bound = opened.score(value) - Score(count as f64 * most_added);
        if let Some(gain) = prices.and_then(|prices| self.most_gain(&prices, count, request.limits))
        {
            let priced = opened.score(value) - Score((gain - self.gain(&stores)).max(0.0));
            bound = Score(bound.0.max(priced.0));
        }
        let stores = self.by_falling_gain(stores);
        let spots = stores.iter().map(|store| store.0);
        Ok(Some(StorePlan {
            spots: request.locked.iter().copied().chain(spots).collect(),
            locked: request.locked.len(),
            before,
            value,
            bound: opened.value_of(bound).max(0.0),
            curve: self.curve(stores, &planner.next_spots(), request.locked.len()),
            is_finished: effort == Effort::Full && !progress.is_wrapping_up(),
        }))
    }

    /// What some new stores gain together.
    fn gain(&self, stores: &[Opened]) -> f64 {
        let mut market = self.whole.clone();
        let mut gain = 0.0;
        for store in stores {
            gain += gain_of(&market, store);
            market.open_new(store.clone());
        }
        gain
    }

    /// Moves each store to the best point around it, given the others. `before` is the value with no new store.
    fn move_stores(
        &self,
        stores: &mut [Opened],
        limits: &Limits,
        before: Option<f64>,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let count = stores.len();
        let laps = (MOST_TURNS / count.max(1)).clamp(1, MOST_MOVES);
        let leaves = (MOST_TURNS / count.max(1)).clamp(1, LEAVES_AROUND);
        progress.begin("Fitting the plan", laps * count)?;
        let mut settled = 0;
        for _ in 0..laps {
            let lap = beside_the_others(self.whole, stores, &mut |others, store| {
                if settled == count || progress.is_wrapping_up() || progress.advance(1).is_err() {
                    return ControlFlow::Break(());
                }
                settled += 1;
                if let Some(moved) = self.better_nearby(others, store, leaves, limits) {
                    progress.found(before, others.with([moved.clone()]).value());
                    *store = moved;
                    settled = 1;
                }
                ControlFlow::Continue(())
            });
            if lap.is_break() {
                break;
            }
        }
        progress.check()
    }

    /// The best point in this many `leaves` around a store, if it gains more there beside the `others`.
    fn better_nearby(
        &self,
        others: &Market,
        store: &Opened,
        leaves: usize,
        limits: &Limits,
    ) -> Option<Opened> {
        let site = others
            .responses()
            .best_in(&self.leaves_around(store.0, leaves), limits)?;
        let moved = with_homes_in_reach(others, &[site.spot]).pop()?;
        (gain_of(others, &moved) > gain_of(others, store) * (1.0 + LEAST_RISE)).then_some(moved)
    }

    fn leaves_around(&self, spot: Spot, count: usize) -> Vec<&Node> {
        let map = self.whole.crowd.map();
        let at = map.network.space.flatten(map.network.position(spot));
        let own = map.tree.locate(spot.edge).0.edges.start;
        let nearness = |node: &Node| {
            if node.edges.start == own {
                -1.0
            } else {
                node.bounds.distance_to(at)
            }
        };
        let mut leaves: Vec<&Node> = map.tree.root.leaves().map(|(node, _)| node).collect();
        leaves.sort_by(|a, b| nearness(a).total_cmp(&nearness(b)));
        leaves.truncate(count);
        leaves
    }

    /// Adds stores for homes that the sketch missed. Returns the market with them all, and the most
    /// that one more could add.
    fn fill_up(
        &self,
        stores: &mut Vec<Opened>,
        count: usize,
        limits: &Limits,
        progress: &Progress,
    ) -> Result<(Market, f64), Cancelled> {
        let mut opened = self.whole.with(stores.iter().cloned());
        let mut surface = None;
        loop {
            let next = opened.surface(surface.as_ref());
            let surface = surface.insert(next);
            let Some((site, value)) = surface.best(limits).zip(opened.value()) else {
                return Ok((opened, 0.0));
            };
            let most_added = (opened.score(value) - surface.floor(site)).0.max(0.0);
            let store = with_homes_in_reach(&opened, &[site.spot]).remove(0);
            if stores.len() >= count || gain_of(&opened, &store) <= 0.0 {
                return Ok((opened, most_added));
            }
            opened.open_new(store.clone());
            stores.push(store);
            progress.advance(1)?;
        }
    }

    /// A gain that no plan exceeds, by the sketch's prices.
    fn most_gain(&self, prices: &Prices, count: usize, limits: &Limits) -> Option<f64> {
        let mut base = 0.0;
        let mut of_homes = vec![0.0; self.stand_ins.len()];
        for ((price, stand_in), home) in of_homes.iter_mut().zip(&self.stand_ins).zip(0..) {
            if let Some(stand_in) = *stand_in {
                let part;
                (*price, part) = self.handed_on(prices.of_homes[stand_in], stand_in as u32, home);
                base += part;
            }
        }
        let surface = self.whole.priced(&of_homes);
        Some(base + count as f64 * (-surface.floor(surface.best(limits)?).0).max(0.0))
    }

    /// A home's price, from that of its stand-in, and its part of the bound's base.
    fn handed_on(&self, price: f64, stand_in: u32, home: u32) -> (f64, f64) {
        let Self { whole, market, .. } = self;
        if !whole.pulls_add_up() {
            let per_person = price / market.crowd.people(stand_in).0;
            let price = (per_person * whole.crowd.people(home).0).min(whole.benefit(home, 0));
            return (price, price);
        }
        // A tangent goes by the share of the people to win that is still not won where it touches.
        let squared =
            price * market.pull_on(stand_in) / market.to_win(stand_in).max(f64::MIN_POSITIVE);
        let left = if whole.pull_on(home) > 0.0 {
            squared.sqrt().min(1.0)
        } else {
            0.0
        };
        let to_win = whole.to_win(home);
        (
            to_win * left * left / whole.pull_on(home).max(f64::MIN_POSITIVE),
            to_win * (1.0 - left).powi(2),
        )
    }

    fn by_falling_gain(&self, mut stores: Vec<Opened>) -> Vec<Opened> {
        let mut losses = Vec::new();
        _ = beside_the_others(self.whole, &mut stores, &mut |others, store| {
            losses.push(gain_of(others, store));
            ControlFlow::Continue(())
        });
        let mut ranked: Vec<(f64, Opened)> = losses.into_iter().zip(stores).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().map(|(_, store)| store).collect()
    }

    /// The value as the plan's stores open one by one, and then some more.
    fn curve(&self, stores: Vec<Opened>, more: &[Spot], locked: usize) -> Vec<(usize, f64)> {
        let mut market = self.whole.clone();
        let mut curve = Vec::new();
        for (store, count) in stores
            .into_iter()
            .chain(with_homes_in_reach(self.whole, more))
            .zip(locked + 1..)
        {
            market.open_new(store);
            curve.extend(market.value().map(|value| (count, value)));
        }
        curve
    }
}

fn gain_of(market: &Market, (_, in_reach): &Opened) -> f64 {
    in_reach
        .iter()
        .map(|&(home, road)| market.gain(home, road))
        .sum()
}

/// Visits each store in turn, with the market in which all the others are open.
///
/// Each half is opened once for all the stores of the other half, so 100 stores take 700 openings and not 9,900.
fn beside_the_others(
    market: &Market,
    stores: &mut [Opened],
    visit: &mut impl FnMut(&Market, &mut Opened) -> ControlFlow<()>,
) -> ControlFlow<()> {
    match stores {
        [] => ControlFlow::Continue(()),
        [store] => visit(market, store),
        _ => {
            let (first, second) = stores.split_at_mut(stores.len() / 2);
            beside_the_others(&market.with(second.iter().cloned()), first, visit)?;
            beside_the_others(&market.with(first.iter().cloned()), second, visit)
        }
    }
}
