//! Figures and tables as plain data, their file formats, results folders, and the papers' verdicts.

pub mod chart;
mod csv_files;
pub mod export;
pub mod figure;
pub mod folder;
mod manifest;
pub mod merge;
pub mod paper;
pub mod statistics;
pub mod table;
pub mod tables;
#[cfg(test)]
mod tests;
mod time_notes;

#[cfg(feature = "gui")]
pub use csv_files::CsvFile;
