//! How alike two groups are, and two places.
//!
//! Both formulas are from Lin et al. (ISPRS IJGI 11(5):314, 2022). For two groups, each shared
//! trait adds 1 less the Jensen–Shannon divergence of its two histograms, and the sum is divided
//! by the number of traits that either has. The divergence is in bits, so the result lies in [0,
//! 1].
//!
//! For two places, CS(a, b) adds up the size of each of b's groups times its likeness to the
//! closest of a's. It is therefore a number of b's customers: it is not symmetric, and CS(a, a) is
//! all of a's. That two groups with no traits are alike is this project's own rule.

use serde::{Deserialize, Serialize};

use super::CustomerGroup;

/// The Jensen–Shannon divergence in bits: 0 for equal distributions, 1 for disjoint ones.
fn divergence(p: &[f64], q: &[f64]) -> f64 {
    let part = |share: f64, mixed: f64| {
        if share > 0.0 {
            share * (share / mixed).log2()
        } else {
            0.0
        }
    };
    p.iter()
        .zip(q)
        .map(|(&p, &q)| part(p, (p + q) / 2.0) + part(q, (p + q) / 2.0))
        .sum::<f64>()
        / 2.0
}

fn group_similarity(g: &CustomerGroup, h: &CustomerGroup) -> f64 {
    let mut shared = 0;
    let mut agreement = 0.0;
    for own in &g.traits {
        if let Some(other) = h.traits.iter().find(|other| other.column == own.column) {
            shared += 1;
            agreement += (1.0 - divergence(&own.histogram, &other.histogram)).clamp(0.0, 1.0);
        }
    }
    match g.traits.len() + h.traits.len() - shared {
        // Nothing tells two groups with no traits apart.
        0 => 1.0,
        union => agreement / union as f64,
    }
}

/// Which of `among` is most like `group`, and how much, from 0 to 1.
pub fn best_match(group: &CustomerGroup, among: &[CustomerGroup]) -> (usize, f64) {
    let likeness = among
        .iter()
        .map(|other| group_similarity(group, other))
        .enumerate();
    likeness.fold(
        (0, 0.0),
        |best, next| if next.1 > best.1 { next } else { best },
    )
}

/// CS(a, b): how many of b's customers a could attract.
pub fn customer_similarity(a: &[CustomerGroup], b: &[CustomerGroup]) -> f64 {
    b.iter()
        .map(|group| group.size as f64 * best_match(group, a).1)
        .sum()
}

/// CS values worked out elsewhere. It need only have the rows of the references.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SimilarityMatrix {
    /// The ids of the places a in CS(a, b), which attract.
    pub rows: Vec<String>,
    /// The ids of the places b, whose customers are counted.
    pub columns: Vec<String>,
    /// Row by row.
    pub cells: Vec<f64>,
}
