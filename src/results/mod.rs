//! A results folder: its files and tables, and the merging of shares.

mod csv_files;
pub mod folder;
pub mod leaders;
pub mod links;
mod manifest;
pub mod merge;
pub mod ranking;
pub mod statistics;
pub mod table;
pub mod tables;
pub mod time_notes;

#[cfg(feature = "python")]
pub use csv_files::Cells;
#[cfg(any(feature = "gui", test))]
pub use csv_files::CsvFile;
pub use manifest::Manifest;
