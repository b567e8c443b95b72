//! Which vertices can reach each other.
//!
//! With every road two-way, that is a union-find over the edges. With one-way streets it is
//! Kosaraju's algorithm (Sharir 1981): the vertex that a depth-first search leaves last lies in a
//! component that no other leads into, so all that can reach it is that component.

use super::{Adjacency, Edge};

const UNSEEN: u32 = u32::MAX;

/// For each vertex, the first vertex of the piece that it is joined to, whichever way traffic runs.
pub fn connected(vertices: usize, edges: &[Edge]) -> Vec<u32> {
    let mut parent: Vec<u32> = (0..vertices as u32).collect();
    for edge in edges {
        let [a, b] = edge.ends.map(|end| root(&mut parent, end.0));
        // The lower vertex stays the root, so a piece ends up named by its first vertex.
        parent[a.max(b) as usize] = a.min(b);
    }
    (0..vertices as u32)
        .map(|vertex| root(&mut parent, vertex))
        .collect()
}

fn root(parent: &mut [u32], mut vertex: u32) -> u32 {
    while parent[vertex as usize] != vertex {
        // Path halving, which keeps the chains short without recursion.
        parent[vertex as usize] = parent[parent[vertex as usize] as usize];
        vertex = parent[vertex as usize];
    }
    vertex
}

/// For each vertex, a vertex that stands for all those that a car can drive to and come back from.
pub fn strongly_connected(vertices: usize, edges: &[Edge]) -> Vec<u32> {
    let adjacency = Adjacency::new(
        vertices,
        edges.iter().map(|edge| edge.ends.map(|end| end.0)),
    );
    let may_leave = |edge: u32, vertex: u32| {
        let edge = &edges[edge as usize];
        !edge.one_way || edge.ends[0].0 == vertex
    };
    let mut component = vec![UNSEEN; vertices];
    let mut stack = Vec::new();
    for first in leaving_order(&adjacency, vertices, may_leave)
        .into_iter()
        .rev()
    {
        if component[first as usize] != UNSEEN {
            continue;
        }
        component[first as usize] = first;
        stack.push(first);
        while let Some(vertex) = stack.pop() {
            for &(edge, other) in adjacency.of(vertex as usize) {
                // Against the traffic: this asks whether `other` can drive to `vertex`.
                if component[other as usize] == UNSEEN && may_leave(edge, other) {
                    component[other as usize] = first;
                    stack.push(other);
                }
            }
        }
    }
    component
}

/// The vertices, in the order in which a depth-first search is done with them.
fn leaving_order(
    adjacency: &Adjacency,
    vertices: usize,
    may_leave: impl Fn(u32, u32) -> bool,
) -> Vec<u32> {
    let mut seen = vec![false; vertices];
    let mut order = Vec::with_capacity(vertices);
    // An explicit stack, since a path through a road map is too deep for recursion.
    let mut path = Vec::new();
    for first in 0..vertices {
        if !std::mem::replace(&mut seen[first], true) {
            path.push((first as u32, adjacency.of(first).iter()));
        }
        while let Some((vertex, arcs)) = path.last_mut() {
            match arcs.find(|&&(edge, next)| !seen[next as usize] && may_leave(edge, *vertex)) {
                Some(&(_, next)) => {
                    seen[next as usize] = true;
                    path.push((next, adjacency.of(next as usize).iter()));
                }
                None => {
                    order.push(*vertex);
                    path.pop();
                }
            }
        }
    }
    order
}
