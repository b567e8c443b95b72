//! When to give up on the tile server's requests, and when to try it again.
//!
//! walkers sets no time-out, and never asks again for a tile that failed. So its downloads are
//! started anew after a stall or a refusal, with a wait that doubles for as long as that goes on.

/// Seconds after which requests that bring nothing count as stalled.
const STALL: f64 = 10.0;
const FIRST_WAIT: f64 = 5.0;
const LONGEST_WAIT: f64 = 900.0;
/// The requests of a frame take a moment to be counted.
const SETTLING: f64 = 1.0;

/// How the tiles on screen stand.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct TileCounts {
    /// Those that have come.
    pub shown: usize,
    /// Those that have not, though a coarser one may stand in.
    pub missing: usize,
    /// The requests that are under way.
    pub in_progress: usize,
}

/// Times are in seconds, on the window's clock.
#[derive(Debug, Default)]
pub struct TileWatch {
    /// The last counts, and since when they have been so.
    steady: Option<(TileCounts, f64)>,
    failures: i32,
    /// No request is made before this.
    paused_until: f64,
}

impl TileWatch {
    /// For how much longer the server is left alone.
    pub fn pause(&self, now: f64) -> Option<f64> {
        (now < self.paused_until).then_some(self.paused_until - now)
    }

    /// The seconds until the downloads should be dropped, if the counts stay as they are, or
    /// `None` if no tile is missing. Returning 0 records a failure.
    pub fn time_left(&mut self, counts: TileCounts, now: f64) -> Option<f64> {
        let since = self
            .steady
            .filter(|(known, _)| *known == counts)
            .map_or(now, |(_, since)| since);
        self.steady = Some((counts, since));
        let wait = (FIRST_WAIT * 2_f64.powi(self.failures)).min(LONGEST_WAIT);
        // With nothing to show, the wait is spent asking for nothing. Otherwise the tiles that came stay up for it.
        let (patience, pause) = match counts {
            TileCounts { missing: 0, .. } => {
                self.failures = 0;
                return None;
            }
            // Nothing came and nothing is pending: the server refused.
            TileCounts {
                shown: 0,
                in_progress: 0,
                ..
            } => (SETTLING, wait),
            // Requests are pending, but none has been answered: a stall.
            TileCounts { shown: 0, .. } => (STALL, wait - FIRST_WAIT),
            _ => (wait.max(STALL), 0.0),
        };
        let left = (since + patience - now).max(0.0);
        if left == 0.0 {
            *self = Self {
                steady: None,
                failures: self.failures + 1,
                paused_until: now + pause,
            };
        }
        Some(left)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The seconds of an hour at which the downloads are dropped.
    fn restarts(counts: TileCounts) -> Vec<u32> {
        let mut watch = TileWatch::default();
        (0..3600)
            .filter(|&now| {
                watch.pause(now.into()).is_none()
                    && watch.time_left(counts, now.into()) == Some(0.0)
            })
            .collect()
    }

    #[test]
    fn stalls_end_and_refusals_are_met_with_ever_longer_waits() {
        assert!(
            restarts(TileCounts {
                shown: 12,
                missing: 0,
                in_progress: 0
            })
            .is_empty()
        );
        assert_eq!(
            restarts(TileCounts {
                shown: 0,
                missing: 12,
                in_progress: 6
            })[..3],
            [10, 21, 36]
        );
        let refused = restarts(TileCounts {
            shown: 0,
            missing: 12,
            in_progress: 0,
        });
        assert_eq!((&refused[..4], refused.len()), (&[1, 7, 18, 39][..], 11));
    }
}
