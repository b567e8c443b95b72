//! What a store would come to at the point under the pointer. It has a thread of its own, so that it waits for no answer.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};

use super::jobs::Wake;
use super::scene::Scene;
use crate::draw::{Segment, reach_outline};
use crate::engine::market::Capture;
use crate::engine::network::Spot;

/// One point's people.
pub struct Probe {
    scene: Weak<Scene>,
    /// Who it reaches, and whose customers it takes.
    pub capture: Capture,
    /// The outline of its reach.
    pub band: Vec<Segment>,
}

/// The session's end of the thread.
pub struct Prober {
    orders: Sender<(Arc<Scene>, Spot)>,
    results: Receiver<Arc<Probe>>,
    /// Where the pointer is, if it is on a road.
    pub spot: Option<Spot>,
    /// The newest result. It stays until the next, so that the figures do not flicker.
    latest: Option<Arc<Probe>>,
}

impl Prober {
    pub fn start(wake: Wake) -> Self {
        let (orders, inbox) = mpsc::channel::<(Arc<Scene>, Spot)>();
        let (outbox, results) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(first) = inbox.recv() {
                let (scene, spot) = inbox.try_iter().last().unwrap_or(first);
                if let Some(probe) = probe(&scene, spot) {
                    _ = outbox.send(Arc::new(probe));
                    wake();
                }
            }
        });
        Self {
            orders,
            results,
            spot: None,
            latest: None,
        }
    }

    pub fn point_at(&mut self, scene: Option<&Arc<Scene>>, spot: Option<Spot>) {
        self.spot = spot;
        match scene.cloned().zip(spot) {
            Some(order) => _ = self.orders.send(order),
            None => self.latest = None,
        }
    }

    pub fn poll(&mut self) {
        // The channel is drained even with no spot, so that a late result is thrown away.
        let newest = self.results.try_iter().last();
        if self.spot.is_none() {
            self.latest = None;
        } else if newest.is_some() {
            self.latest = newest;
        }
    }

    /// The newest result, unless it is for another scene.
    pub fn result(&self, scene: &Arc<Scene>) -> Option<&Arc<Probe>> {
        self.latest
            .as_ref()
            .filter(|probe| probe.scene.as_ptr() == Arc::as_ptr(scene))
    }
}

fn probe(scene: &Arc<Scene>, spot: Spot) -> Option<Probe> {
    let market = &scene.answer.population.as_ref()?.market;
    Some(Probe {
        scene: Arc::downgrade(scene),
        capture: market.capture(market.crowd.near(&[spot]).first()?),
        band: reach_outline(&scene.answer, &scene.ground, spot),
    })
}
