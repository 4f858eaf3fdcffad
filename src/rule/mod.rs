//! Rules: a method as its paper prints it.

mod fault;
mod read;
mod syntax;
pub mod words;
