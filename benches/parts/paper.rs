//! The paper's experiments on synthetic customers: k-means against EM, evalNS, and the two trait rules.

use std::sync::Arc;

use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::clustering::{accuracy, cluster_all};
use super::{Outcome, plot};
use crate::base::progress::Progress;
use crate::draw::charts::chart;
use crate::engine::customers::synthetic::Recipe;
use crate::engine::customers::synthetic::planted::{self, PAPER};
use crate::engine::customers::{
    CHOICES, Clustering, EvalNs, Sample, TraitRule, VenueIndex, seed_groups,
};

/// A tenth of Oldenburg's vertices, as in the paper.
const PLACES: usize = 610;

/// Lloyd's algorithm, from one k-means++ start.
fn k_means(sample: &Sample, seed: u64) -> Vec<u8> {
    let mut group_of = seed_groups(sample, PAPER.groups, &mut Pcg64::seed_from_u64(seed));
    for _ in 0..100 {
        let mut squared = vec![vec![0.0; PAPER.groups]; group_of.len()];
        for (values, group) in sample
            .dimensions()
            .flat_map(|values| (0..PAPER.groups).map(move |group| (values, group)))
        {
            let members = || {
                values
                    .iter()
                    .zip(&group_of)
                    .filter(|(_, own)| usize::from(**own) == group)
                    .map(|(value, _)| value)
            };
            let centre = members().sum::<f32>() / members().count().max(1) as f32;
            for (to_centres, value) in squared.iter_mut().zip(values) {
                to_centres[group] += (value - centre).powi(2);
            }
        }
        let nearest = |to_centres: &Vec<f32>| {
            (0..PAPER.groups)
                .min_by(|&a, &b| to_centres[a].total_cmp(&to_centres[b]))
                .unwrap_or(0) as u8
        };
        if std::mem::replace(&mut group_of, squared.iter().map(nearest).collect()) == group_of {
            break;
        }
    }
    group_of
}

/// The percentage of planted traits that the group holding most of their customers has.
fn traits_found(recipe: Recipe, rule: TraitRule) -> Outcome<f64> {
    let analysis = cluster_all(
        &Arc::new(planted::customers(recipe, PLACES)),
        Clustering {
            rule,
            ..Clustering::default()
        },
    )?;
    let mut found = 0;
    for place in 0..PLACES {
        let grouping = analysis.grouping(VenueIndex(place));
        for ((archetype, _), members) in recipe
            .plant(place)
            .iter()
            .zip(grouping.group_of.chunks(PAPER.group_size))
        {
            let home = (0..grouping.groups.len()).max_by_key(|&group| {
                members
                    .iter()
                    .filter(|&&own| usize::from(own) == group)
                    .count()
            });
            found += home.map_or(0, |home| {
                grouping.groups[home]
                    .traits
                    .iter()
                    .filter(|one| archetype.0[one.column].is_some())
                    .count()
            });
        }
    }
    Ok(100.0 * found as f64 / (PLACES * recipe.groups * recipe.traits) as f64)
}

pub fn run() -> Outcome {
    let customers = Arc::new(planted::customers(PAPER, PLACES));
    let analysis = cluster_all(&customers, Clustering::default())?;
    let by_k_means: Vec<Vec<u8>> = customers
        .venues
        .iter()
        .zip(0..)
        .map(|(venue, seed)| k_means(&analysis.sample(&venue.customers), seed))
        .collect();
    println!("Synthetic customers of {PLACES} places, in the right group:");
    println!(
        "  k-means {:.2}% (the paper: 70.83%)",
        accuracy(by_k_means.iter().map(Vec::as_slice))
    );
    println!(
        "  EM      {:.2}% (the paper: 96.73%)",
        accuracy((0..PLACES).map(|place| &analysis.grouping(VenueIndex(place)).group_of[..]))
    );
    for means in [PAPER.means, [0.0, 0.15]] {
        let [by_mean, by_population] = [TraitRule::Mean, TraitRule::Population]
            .map(|rule| traits_found(Recipe { means, ..PAPER }, rule));
        println!(
            "Planted traits found, with means in {means:?}: {:.2}% by σ / μ, {:.2}% by σ / σ of \
             all",
            by_mean?, by_population?
        );
    }

    let curves =
        EvalNs::measure(&analysis, &Progress::default())?.ok_or("no place has two customers")?;
    println!(
        "evalNS over {} places, for n = {CHOICES:?}; it suggests (k, n) = {:?}",
        curves.places,
        curves.suggestion()
    );
    for (k, means) in CHOICES.iter().zip(curves.means) {
        println!("  k = {k}  {means:.3?}");
    }
    let titles =
        ["k", "n"].map(|letter| format!("evalNS against {letter}, on synthetic customers"));
    plot("eval_ns.png", 2, &titles, |index, palette, rect| {
        chart::eval_ns(palette, rect, &curves, index == 0)
    })
}
