//! The crate for two dimensions, a packed Hilbert R-tree.

use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder, AABB};

use crate::protocol::{is_set, number, Problem};

/// As a < b exactly when a <= the float below b, these closed boxes give the half-open pairs.
/// Bounds beyond all others stand in for infinite ones, which have no place on Hilbert's curve.
fn closed_boxes(problem: &Problem) -> [Vec<AABB<f64>>; 2] {
    let far = problem.sets.iter().flatten().filter(|bound| bound.is_finite()).fold(1.0, |far, bound| f64::max(far, 2.0 * bound.abs()));
    let near = |bound: f64| bound.clamp(-far, far);
    let closed = |b: &[f64]| AABB::new(near(b[0]), near(b[2]), near(b[1]).next_down(), near(b[3]).next_down());
    problem.sets.each_ref().map(|bounds| bounds.chunks(4).map(closed).collect())
}

fn build(boxes: &[AABB<f64>], node: usize) -> StaticAABB2DIndex<f64> {
    let mut builder = StaticAABB2DIndexBuilder::new_with_node_size(boxes.len(), node);
    for b in boxes {
        builder.add(b.min_x, b.min_y, b.max_x, b.max_y);
    }
    builder.build().expect("an index")
}

/// Setting: node. Unless order is "given", a second index puts the queries in Hilbert's order.
pub fn static_aabb2d_index(problem: Problem) {
    let [indexed, queries] = closed_boxes(&problem);
    let (node, given, mut stack) = (number("node").unwrap_or(16), is_set("order", "given"), Vec::new());
    problem.serve(queries.len(), |lists| {
        let tree = build(&indexed, node);
        let mut query = |(id, b): (usize, &AABB<f64>)| {
            tree.visit_query_with_stack(b.min_x, b.min_y, b.max_x, b.max_y, &mut |found| lists.found.push(found as u32), &mut stack);
            lists.end_query(id as u32);
        };
        let order = (!given).then(|| build(&queries, 16));
        match &order {
            Some(order) => order.item_indices().iter().copied().zip(order.item_boxes()).for_each(&mut query),
            None => queries.iter().enumerate().for_each(&mut query),
        }
        (tree, order)
    });
}
