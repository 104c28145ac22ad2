//! The crates for boxes. Both are packed Hilbert R-trees.

use std::ops::ControlFlow;

use packed_spatial_index::{Box2D, Box3D, Index2DBuilder, Index3DBuilder};
use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder, AABB};

use crate::protocol::{is_set, number, refuse, Problem};

/// As a < b exactly when a <= the float below b, these closed boxes give the half-open pairs.
/// Bounds beyond all others stand in for infinite ones, which have no place on Hilbert's curve.
/// make takes the low and the high bound of each dimension in turn.
fn closed_boxes<B>(problem: &Problem, make: impl Fn(&[f64]) -> B) -> [Vec<B>; 2] {
    let far = problem.sets.iter().flatten().filter(|bound| bound.is_finite()).fold(1.0, |far, bound| f64::max(far, 2.0 * bound.abs()));
    let near = |bound: f64| bound.clamp(-far, far);
    let closed = |b: &[f64]| make(&b.chunks(2).flat_map(|side| [near(side[0]), near(side[1]).next_down()]).collect::<Vec<_>>());
    problem.sets.each_ref().map(|bounds| bounds.chunks(2 * problem.dims).map(closed).collect())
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
    let [indexed, queries] = closed_boxes(&problem, |b| AABB::new(b[0], b[2], b[1], b[3]));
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

/// Settings: node, and tree, which is "basic" or else the one for vector instructions. It indexes both sets, and joins the two trees.
pub fn packed_spatial_index(problem: Problem) {
    let (node, basic) = (number("node").unwrap_or(16), is_set("tree", "basic"));
    if problem.sets.iter().any(|bounds| bounds.chunks(2).any(|side| side[0] == side[1])) {
        refuse("no closed box stands for a half-open one of zero length");
    }
    // The crate's four trees have the same methods, but share no trait.
    macro_rules! serve {
        ($make:expr, $builder:ident, $finish:ident) => {{
            let sets = closed_boxes(&problem, $make);
            problem.serve(0, |lists| {
                let trees = sets.each_ref().map(|boxes| {
                    let mut builder = $builder::new(boxes.len()).node_size(node);
                    boxes.iter().for_each(|&b| builder.add(b));
                    builder.$finish().expect("an index")
                });
                let _: ControlFlow<()> = trees[0].join_each(&trees[1], |i, j| {
                    lists.joined.push((i as u32, j as u32));
                    ControlFlow::Continue(())
                });
                trees
            })
        }};
    }
    let rectangle = |b: &[f64]| Box2D::new(b[0], b[2], b[1], b[3]);
    let cuboid = |b: &[f64]| Box3D::new(b[0], b[2], b[4], b[1], b[3], b[5]);
    match (problem.dims, basic) {
        (2, false) => serve!(rectangle, Index2DBuilder, finish_simd),
        (2, true) => serve!(rectangle, Index2DBuilder, finish),
        (_, false) => serve!(cuboid, Index3DBuilder, finish_simd),
        (_, true) => serve!(cuboid, Index3DBuilder, finish),
    }
}
