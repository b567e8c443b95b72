//! Refusing, before it begins, work whose trips would not fit in memory.

use crate::answer::Caveat;
use crate::engine::market::Crowd;
use crate::engine::network::{FAR, Spot};

/// About what one of a city's homes takes as a term of the paper's score, in the passes and the search.
const BYTES_TO_A_TERM: usize = 2000;
/// A trip is held by its store and by its home, and under `share` with its pull.
const BYTES_TO_A_TRIP: usize = 24;
/// A plan also holds what each of its sites offers, by site and by home.
const BYTES_TO_AN_OFFER: usize = 40;
const ALWAYS_THERE: usize = 1 << 30;
/// Some systems promise any amount, and fail only when it is used.
const MOST: usize = 12 << 30;

/// For the stores that exist.
pub fn check_market(crowd: &Crowd, stores: &[Spot]) -> Result<(), Caveat> {
    // With no reach and no store to cut them short, the trips are the paper's score of the homes.
    if stores.is_empty() && crowd.reach == FAR {
        return check_room(crowd.residents.len() * BYTES_TO_A_TERM);
    }
    check_trips(crowd, stores.len() * BYTES_TO_A_TRIP, || stores.to_vec())
}

/// For homes that count in the paper's score.
pub fn check_pull(crowd: &Crowd) -> Result<(), Caveat> {
    // They are gathered twice: alone, and with the tagged places.
    check_room(2 * crowd.residents.len() * BYTES_TO_A_TERM)
}

/// For a plan of so many stores, or among so many lots. They are taken to stand where people live.
pub fn check_plan(crowd: &Crowd, sites: usize) -> Result<(), Caveat> {
    const SAMPLE: usize = 8;
    let homes = || {
        let sample = crowd
            .residents
            .iter()
            .step_by(crowd.residents.len() / SAMPLE + 1);
        sample.map(|resident| resident.spot).collect()
    };
    check_trips(crowd, sites * BYTES_TO_AN_OFFER, homes)
}

/// `bytes` are needed for each home that reaches a usual one of the `spots`.
fn check_trips(
    crowd: &Crowd,
    bytes: usize,
    spots: impl FnOnce() -> Vec<Spot>,
) -> Result<(), Caveat> {
    // Counting those homes takes a moment, which is spared where all of them would fit.
    if bytes * crowd.residents.len() < ALWAYS_THERE {
        return Ok(());
    }
    check_room(bytes * crowd.catchment.usual_column(&spots()))
}

fn check_room(bytes: usize) -> Result<(), Caveat> {
    let can_be_had = || {
        std::hint::black_box(&mut Vec::<u8>::new())
            .try_reserve_exact(bytes)
            .is_ok()
    };
    if bytes < ALWAYS_THERE || (bytes <= MOST && can_be_had()) {
        Ok(())
    } else {
        Err(Caveat::TooManyTrips(bytes))
    }
}
