//! Rules: a method as its paper prints it.

mod check;
mod fault;
mod graph;
mod read;
mod syntax;
pub mod words;
