//! Three crates as peers. Each builds an index on one set and queries it with the other, both inside the timed part.
//! Settings: program, index, order, pairs, and those of each program.

mod boxes;
mod intervals;
mod protocol;

use protocol::{setting, Problem};

fn main() {
    match setting("program").as_deref() {
        Some("superintervals") => intervals::superintervals(Problem::read(1)),
        Some("coitrees") => intervals::coitrees(Problem::read(1)),
        Some("static_aabb2d_index") => boxes::static_aabb2d_index(Problem::read(2)),
        _ => protocol::refuse("give program=superintervals, coitrees or static_aabb2d_index"),
    }
}
