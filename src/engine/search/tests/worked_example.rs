//! Every number of the paper's worked example, and the case that its node bound gets wrong.

use super::*;
use crate::engine::gtree::Body;
use crate::engine::search::leaf_table::LeafTable;
use crate::engine::search::profile::Profile;

fn example(leaf_edges: usize) -> (Arc<Map>, Vec<Term>) {
    let points = [
        [3, 4],
        [1, 5],
        [0, 3],
        [3, 1],
        [8, 5],
        [11, 3],
        [7, 4],
        [6, 0],
        [7, 0],
    ]
    .map(|p| p.map(f64::from));
    let edges = [
        (1, 2, 2),
        (1, 4, 3),
        (1, 7, 4),
        (2, 3, 2),
        (2, 4, 4),
        (3, 4, 3),
        (4, 7, 6),
        (4, 8, 3),
        (5, 7, 1),
        (6, 7, 4),
        (7, 8, 5),
        (8, 9, 1),
    ];
    let map = map_of(
        &points,
        &edges.map(|(left, right, length)| (left - 1, right - 1, f64::from(length))),
        leaf_edges,
    );
    let term = |vertex: usize, influence| {
        Term::new(
            map.snap(points[vertex - 1].into()).unwrap().spot,
            Weight(influence),
        )
    };
    let terms = vec![term(2, 170.0), term(3, 240.0), term(7, -100.0)];
    (map, terms)
}

fn with_table(check: impl FnOnce(&Map, &Field, &LeafTable)) {
    let (map, terms) = example(12);
    let field = Field::new(&map, &terms);
    let Body::Leaf(leaf) = &map.tree.root.body else {
        panic!("twelve edges fit in one leaf")
    };
    check(&map, &field, &LeafTable::new(&field.start(), leaf));
}

#[test]
fn vertex_scores_and_best_site_hold_for_every_tree() {
    for leaf_edges in 1..=12 {
        let (map, terms) = example(leaf_edges);
        let scores = Field::new(&map, &terms).heat().at_vertices(&map);
        assert_eq!(
            scores,
            [900, -120, -460, 800, 3250, 4180, 2940, 2130, 2440].map(f64::from)
        );
        for algorithm in Algorithm::ALL {
            let site = best(&map, &terms, algorithm);
            assert_eq!(
                (site.score.0, map.network.position(site.spot)),
                (-460.0, Position::new(0.0, 3.0))
            );
        }
    }
}

#[test]
fn edge_bounds() {
    with_table(|_, field, table| {
        let bounds: Vec<f64> = (0..12)
            .map(|edge| field.real(table.edge_bound(edge) as f64))
            .collect();
        assert_eq!(
            bounds,
            [
                -120, 410, 900, -800, -320, -510, 800, 700, 2840, 2540, 1960, 2030
            ]
            .map(f64::from)
        );
    });
}

#[test]
fn break_points() {
    with_table(|map, field, table| {
        let mut found = Vec::new();
        let mut profile = Profile::default();
        for (edge, length) in map.network.edges.iter().map(|edge| edge.ticks).enumerate() {
            table.trace(edge, &mut profile);
            profile.sweep([0, length], |offset, score| {
                if 0 < offset && offset < length {
                    found.push((
                        edge + 1,
                        map.network.scale.length(offset),
                        field.real(score as f64),
                    ));
                }
            });
        }
        let expected = [
            (2, 1.0, 1210.0),
            (2, 2.5, 955.0),
            (5, 2.0, 500.0),
            (5, 2.5, 755.0),
            (6, 0.5, -305.0),
            (6, 2.5, 715.0),
            (7, 4.0, 2840.0),
            (7, 5.5, 3095.0),
            (8, 1.0, 1110.0),
            (11, 1.5, 3405.0),
            (11, 3.0, 3150.0),
        ];
        assert_eq!(found, expected);
    });
}

#[test]
fn an_optimum_on_a_cut_edge_is_found() {
    for leaf_edges in 1..=3 {
        let map = map_of(
            &[[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]],
            &[(0, 1, 1.0), (0, 2, 3.0), (1, 2, 1.0)],
            leaf_edges,
        );
        for algorithm in Algorithm::ALL {
            let site = best(
                &map,
                &[Term::new(spot(&map, 0, 0.0), Weight(-1.0))],
                algorithm,
            );
            assert_eq!(
                site,
                Site {
                    spot: spot(&map, 1, 2.5),
                    score: Score(-2.5)
                }
            );
        }
    }
}
