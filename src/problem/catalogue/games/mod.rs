//! Games and networks, whose solutions are equilibria.

pub mod matrix_game;
pub mod nash_cournot;
pub mod traffic;
