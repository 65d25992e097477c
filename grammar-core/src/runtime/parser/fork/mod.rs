//! Tomita's parser, for the stretches of an input that have several readings.
//!
//! `graph` holds the stacks of all the readings, on top of the plain stack. `round` makes every
//! reduction that one terminal allows. Once a single stack is left, `choose` picks the best
//! reading of it, and the plain stack takes over again.

mod choose;
mod graph;
mod round;

pub(super) use choose::Chooser;
pub(super) use graph::{Graph, Heads, Size, Trunk};
pub(super) use round::{Credit, Round, Tops};
