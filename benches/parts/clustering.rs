//! Clustering against scikit-learn, and at the paper's largest size.

use std::process::Command;
use std::sync::Arc;

use super::{Outcome, output_of, project, run_alone, scratch, timed, verdict};
use crate::base::progress::Progress;
use crate::engine::customers::synthetic::planted::{self, PAPER};
use crate::engine::customers::{Analysis, Clustering, Customers, VenueIndex};

const PLACES: usize = 300;

pub fn cluster_all(customers: &Arc<Customers>, settings: Clustering) -> Outcome<Analysis> {
    let analysis = Analysis::new(customers.clone(), settings);
    analysis.prepare(
        (0..customers.venues.len()).map(VenueIndex),
        &Progress::default(),
    )?;
    Ok(analysis)
}

/// The mean share of customers in the right group, as a percentage.
pub fn accuracy<'a>(groups: impl ExactSizeIterator<Item = &'a [u8]>) -> f64 {
    let count = groups.len() as f64;
    100.0
        * groups
            .map(|group_of| planted::accuracy(PAPER, group_of))
            .sum::<f64>()
        / count
}

pub fn run() -> Outcome {
    #[derive(serde::Deserialize)]
    struct Peer {
        seconds: f64,
        groups: Vec<Vec<u8>>,
    }
    let profiles = |place| {
        serde_json::json!(
            PAPER
                .plant(place)
                .into_iter()
                .flat_map(|(_, members)| members)
                .collect::<Vec<_>>()
        )
        .to_string()
            + "\n"
    };
    let path = scratch("planted.jsonl")?;
    std::fs::write(&path, (0..PLACES).map(profiles).collect::<String>())?;
    let mut python = Command::new("python3");
    // Where these are set, they hold NumPy back from its fastest kernels.
    python
        .env_remove("OPENBLAS_CORETYPE")
        .env_remove("OPENBLAS_L2_SIZE")
        .arg(project("benches/mixture_peer.py"))
        .arg(path);
    let peer: Peer = serde_json::from_str(&output_of(&mut python)?)?;

    let customers = Arc::new(planted::customers(PAPER, PLACES));
    let (time, analysis) = timed(3, || cluster_all(&customers, Clustering::default()));
    let analysis = analysis?;
    let own = time / PLACES as f64;
    let theirs = peer.seconds * 1e3;
    let found =
        accuracy((0..PLACES).map(|place| &analysis.grouping(VenueIndex(place)).group_of[..]));
    verdict(
        "Customers in the right group",
        format!(
            "{found:.2}% (scikit-learn {:.2}%)",
            accuracy(peer.groups.iter().map(Vec::as_slice))
        ),
        "99%",
        found >= 99.0,
    );
    verdict(
        "Clustering, against five starts",
        format!(
            "{:.0}× ({own:.2} ms a place against {theirs:.0})",
            theirs / own
        ),
        "10×",
        theirs / own >= 10.0,
    );
    let (seconds, megabytes) = run_alone(&["cluster", "17581"])?;
    verdict(
        "17,581 places of 400 customers",
        format!("{megabytes:.0} MB, {seconds:.1} s"),
        "2,000 MB",
        megabytes < 2000.0,
    );
    Ok(())
}
