//! The crates for one dimension, which take closed intervals of 32-bit integers.

use coitrees::{BasicCOITree, BasicSortedQuerent, COITree, COITreeSortedQuerent, GenericInterval, Interval, IntervalTree, SortedQuerent};
use superintervals::IntervalMap;

use crate::protocol::{is_set, peak_bytes, Lists, Problem};

type Set = Vec<Interval<u32>>;

/// Replaces each bound by its rank, so that the closed intervals give the half-open pairs.
/// Among equal bounds the highs come first, then one set's points, the other's, and the lows.
fn ranked(problem: &mut Problem) -> [Set; 2] {
    let mut bounds = Vec::with_capacity(problem.sets[0].len() + problem.sets[1].len());
    for (set, values) in problem.sets.iter().enumerate() {
        for (k, &value) in values.iter().enumerate() {
            let place = if value == values[k ^ 1] { 1 + set } else { [3, 0][k % 2] };
            bounds.push((value + 0.0, place as u8, set as u8, k as u32)); // adding 0 turns -0 into 0
        }
    }
    bounds.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let bounds = bounds.leak(); // so that this memory, which the peak leaves out, does not serve the index
    problem.loaded_bytes = peak_bytes();

    let mut sets: [Set; 2] = problem.sets.each_ref().map(|values| (0..values.len() / 2).map(|id| Interval::new(0, 0, id as u32)).collect());
    for (rank, equal) in bounds.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).enumerate() {
        for &(_, _, set, k) in equal {
            let interval = &mut sets[set as usize][k as usize / 2];
            *[&mut interval.first, &mut interval.last][k as usize % 2] = rank as i32;
        }
    }
    sets
}

/// Serves calls of work, which gets the set to index and the queries. Sorting them is timed, unless order is "given".
fn serve<T>(mut problem: Problem, mut work: impl FnMut(&Set, &Set, &mut Lists) -> T) {
    let [indexed, queries] = ranked(&mut problem);
    let (mut sorted, given) = (Set::new(), is_set("order", "given"));
    problem.serve(queries.len(), |lists| {
        if !given {
            sorted.clone_from(&queries);
            sorted.sort_unstable_by_key(|query| query.first);
        }
        work(&indexed, if given { &queries } else { &sorted }, lists)
    });
}

/// Setting: search, which is "large" unless it is "plain".
pub fn superintervals(problem: Problem) {
    let (mut map, plain) = (IntervalMap::new(), is_set("search", "plain"));
    serve(problem, |indexed, queries, lists| {
        map.clear();
        map.reserve(indexed.len());
        for interval in indexed {
            map.add(interval.first, interval.last, interval.metadata);
        }
        map.build();
        for query in queries {
            if plain {
                map.search_values(query.first, query.last, &mut lists.found);
            } else {
                map.search_values_large(query.first, query.last, &mut lists.found);
            }
            lists.end_query(query.metadata);
        }
    });
}

/// Settings: search, which is "querent" unless it is "plain", and tree, which is "vector" unless it is "basic".
pub fn coitrees(problem: Problem) {
    let plain = is_set("search", "plain");
    // A macro, since the querents' trait ties a tree's lifetime to its type.
    macro_rules! serve_with {
        ($tree:ident, $querent:ident) => {
            serve(problem, |indexed, queries, lists| {
                let tree = $tree::<u32, u32>::new(indexed);
                let mut querent = $querent::new(&tree);
                for query in queries {
                    if plain {
                        tree.query(query.first, query.last, |found| lists.found.push(id(found)));
                    } else {
                        querent.query(query.first, query.last, |found| lists.found.push(id(found)));
                    }
                    lists.end_query(query.metadata);
                }
                tree
            })
        };
    }
    if is_set("tree", "basic") {
        serve_with!(BasicCOITree, BasicSortedQuerent)
    } else {
        serve_with!(COITree, COITreeSortedQuerent)
    }
}

fn id(found: &impl GenericInterval<u32>) -> u32 {
    *found.metadata()
}
