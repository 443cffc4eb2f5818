//! Computes the distance. `docs/method.md` explains the methods; [`Solver`] chooses among them.

mod arrangement;
mod certificate;
mod couplings;
mod distances;
pub mod horizon;
pub mod iterate;
mod linear;
mod lp;
mod lump;
mod matrix;
pub mod on_the_fly;
pub mod pair_graph;
mod policy;
pub mod quotient;
mod settings;
mod solver;
pub mod term;
mod transport;

pub use distances::{Distances, Interval, PairDistances, Statistics};
pub use lump::Classes;
pub use settings::{Method, Settings};
pub use solver::{QUICK_CLASSES, Solver};
