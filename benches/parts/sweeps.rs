//! The paper's three sweeps: the number of places, the positive share, and concentration.

use super::maps::{MAINE, draw, race, real};
use super::{Outcome, plot};
use crate::draw::charts::chart;
use crate::engine::gtree::{Body, Node};
use crate::engine::search::Algorithm;

const SEEDS: u64 = 5;

/// How many places, the percentage that is positive, and the level of the node that holds them all.
type Setting = (usize, usize, usize);

fn first_at_level(node: &Node, level: usize) -> &Node {
    match &node.body {
        Body::Inner(children) if level > 0 => first_at_level(&children[0].node, level - 1),
        _ => node,
    }
}

pub fn run() -> Outcome {
    let mut plots = Vec::new();
    println!("Means of {SEEDS} draws, in ms. The three searches agree on every one.");
    println!(
        "{:<11} {:<12} {:>6} {:>8} {:>8} {:>8} {:>13} {:>16} {:>17}",
        "map",
        "sweep",
        "value",
        "AEP",
        "AP",
        "baseline",
        "nodes pruned",
        "edges pruned, AP",
        "edges pruned, AEP"
    );
    for (name, path, most) in [
        ("Oldenburg", "data/roads/OL.cnode", 500),
        ("California", "data/roads/cal.cnode", 1000),
        ("Maine", MAINE, 1000),
    ] {
        let map = real(path)?;
        let sweeps: [(&str, Vec<(usize, Setting)>); 3] = [
            (
                "places",
                (1..=5)
                    .map(|step| step * most / 5)
                    .map(|count| (count, (count, 80, 0)))
                    .collect(),
            ),
            (
                "% positive",
                (6..=10)
                    .map(|step| (step * 10, (most, step * 10, 0)))
                    .collect(),
            ),
            (
                "tree level",
                (0..=2).map(|level| (level, (most, 80, level))).collect(),
            ),
        ];
        for (sweep, points) in sweeps {
            let mut series =
                Algorithm::ALL.map(|algorithm| (algorithm.label().to_owned(), Vec::new()));
            for (value, (count, percent, level)) in points {
                let mut times = [0.0; 3];
                let mut pruned = [100.0; 3];
                for seed in 0..SEEDS {
                    let results = race(
                        &map,
                        &draw(
                            first_at_level(&map.tree.root, level),
                            count,
                            percent as f64 / 100.0,
                            seed,
                        ),
                        1,
                    )?;
                    let [(_, aep), (_, ap), _] = &results;
                    let kept = [
                        (aep.opened_nodes, map.tree.nodes),
                        (ap.scored_edges.len(), map.network.main_edges),
                        (aep.scored_edges.len(), map.network.main_edges),
                    ];
                    for (pruned, (part, whole)) in pruned.iter_mut().zip(kept) {
                        *pruned -= 100.0 * part as f64 / whole as f64 / SEEDS as f64;
                    }
                    for (mean, (time, _)) in times.iter_mut().zip(&results) {
                        *mean += time / SEEDS as f64;
                    }
                }
                let [aep, ap, baseline] = times;
                let [nodes, by_ap, by_aep] = pruned;
                println!(
                    "{name:<11} {sweep:<12} {value:>6} {aep:>8.1} {ap:>8.1} {baseline:>8.1} \
                     {nodes:>12.1}% {by_ap:>15.1}% {by_aep:>16.2}%"
                );
                for ((_, line), time) in series.iter_mut().zip(times) {
                    line.push([value as f64, time]);
                }
            }
            plots.push((name.to_owned(), sweep, series));
        }
    }
    let titles: Vec<String> = plots.iter().map(|(name, ..)| name.clone()).collect();
    plot("sweeps.png", 3, &titles, |index, palette, rect| {
        chart::lines(palette, rect, &plots[index].2, [plots[index].1, "ms"])
    })
}
