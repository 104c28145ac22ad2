//! Four crates as peers. Each builds its indexes and searches them inside the timed part.
//! Settings: program, index, order, pairs, and those of each program.

mod boxes;
mod intervals;
mod protocol;

use protocol::{setting, Problem};

fn main() {
    match setting("program").as_deref() {
        Some("superintervals") => intervals::superintervals(Problem::read(&[1])),
        Some("coitrees") => intervals::coitrees(Problem::read(&[1])),
        Some("static_aabb2d_index") => boxes::static_aabb2d_index(Problem::read(&[2])),
        Some("packed_spatial_index") => boxes::packed_spatial_index(Problem::read(&[2, 3])),
        _ => protocol::refuse("give program=superintervals, coitrees, static_aabb2d_index or packed_spatial_index"),
    }
}
