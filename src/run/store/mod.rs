//! Finished runs on disk, a file each, named by the fingerprint of their inputs.
//!
//! A file is a line of RON, then little-endian doubles (the trace, the path, the solution), then their CRC-32.

pub mod record;
pub mod results;
pub mod row;
pub mod tracing;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

use flate2::{Crc, CrcWriter};
use serde::{Deserialize, Serialize};

use crate::base::atomic::{self, Staged};
use crate::base::{Error, Result};
use crate::preset::Key;
use record::{Record, Summary};
use row::Row;

/// Version 1 has only the standard metrics, and lacks some fields of the summary, which have defaults.
const VERSION: u32 = 2;
const EXTENSION: &str = "run";

#[derive(Serialize, Deserialize)]
struct Header {
    version: u32,
    summary: Summary,
    rows: usize,
    coordinates: Vec<usize>,
    path_numbers: usize,
}

#[derive(Clone, Debug)]
pub struct Store {
    pub folder: PathBuf,
}

impl Store {
    /// The store of the results in `folder`.
    pub fn in_results(folder: &Path) -> Self {
        Self { folder: folder.join("runs") }
    }

    fn path(&self, key: Key) -> PathBuf {
        self.folder.join(format!("{key}.{EXTENSION}"))
    }

    fn damaged(&self, key: Key) -> Error {
        Error::input(format!("{} is missing or damaged; `--resume` solves that run again", self.path(key).display()))
    }

    pub fn write(&self, key: Key, record: &Record) -> Result<()> {
        Staged::new(&self.path(key), |file| encode(record, file))?.commit()
    }

    /// None where the run is not there.
    pub fn summary(&self, key: Key) -> Result<Option<Summary>> {
        let Ok(file) = File::open(self.path(key)) else { return Ok(None) };
        let mut line = Vec::new();
        BufReader::with_capacity(1024, file).read_until(b'\n', &mut line).map_err(|_| self.damaged(key))?;
        header(&line).map(|header| Some(header.summary)).ok_or_else(|| self.damaged(key))
    }

    pub fn read(&self, key: Key) -> Result<Record> {
        fs::read(self.path(key)).ok().and_then(|bytes| from_bytes(&bytes)).ok_or_else(|| self.damaged(key))
    }

    /// Deletes the runs that `is_kept` rejects.
    pub fn prune(&self, is_kept: impl Fn(Key) -> bool) {
        for path in fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
            let key = path
                .file_stem()
                .and_then(|stem| Key::parse(stem.to_str()?))
                .filter(|_| path.extension().is_some_and(|end| end == EXTENSION));
            if key.is_some_and(|key| !is_kept(key)) {
                // One that stays is only wasted room.
                fs::remove_file(path).ok();
            }
        }
    }

    pub fn create(&self) -> Result<()> {
        atomic::create_folder(&self.folder)
    }
}

/// Writes the whole file of a run.
pub fn encode(record: &Record, file: &mut dyn Write) -> std::io::Result<()> {
    let Record { summary, trace, path, solution, .. } = record;
    let coordinates = path.coordinates.clone();
    let path_numbers = path.points.len();
    let header = Header { version: VERSION, summary: summary.clone(), rows: trace.len(), coordinates, path_numbers };
    let metrics: Vec<_> = summary.recorded.iter().collect();
    let rows: Vec<f64> = trace.iter().flat_map(|row| row.numbers(&metrics)).collect();
    let mut file = CrcWriter::new(file);
    writeln!(file, "{}", ron::to_string(&header).map_err(std::io::Error::other)?)?;
    for block in [&rows, &path.points, solution].into_iter().flat_map(|numbers| numbers.chunks(8192)) {
        file.write_all(block.iter().map(|number| number.to_le_bytes()).collect::<Vec<_>>().as_flattened())?;
    }
    let sum = file.crc().sum();
    file.write_all(&sum.to_le_bytes())
}

/// The run in such a file, unless it is damaged.
pub fn from_bytes(bytes: &[u8]) -> Option<Record> {
    decode(checked(bytes)?)
}

fn header(line: &[u8]) -> Option<Header> {
    ron::de::from_bytes::<Header>(line).ok().filter(|header| header.version <= VERSION)
}

/// The bytes before the checksum, if that is theirs.
fn checked(bytes: &[u8]) -> Option<&[u8]> {
    let (contents, sum) = bytes.split_last_chunk::<4>()?;
    let mut crc = Crc::new();
    crc.update(contents);
    (crc.sum().to_le_bytes() == *sum).then_some(contents)
}

pub fn decode(contents: &[u8]) -> Option<Record> {
    let (line, numbers) = contents.split_at(contents.iter().position(|&byte| byte == b'\n')? + 1);
    let Header { summary, rows, coordinates, path_numbers, .. } = header(line)?;
    let metrics: Vec<_> = summary.recorded.iter().collect();
    let width = Row::COSTS + metrics.len();
    let (rows, rest) = numbers.as_chunks::<8>().0.split_at_checked(rows.checked_mul(width)?)?;
    let (points, solution) = rest.split_at_checked(path_numbers)?;
    let numbers = |cells: &[[u8; 8]]| -> Vec<f64> { cells.iter().copied().map(f64::from_le_bytes).collect() };
    let trace = numbers(rows).chunks_exact(width).map(|row| Row::from_numbers(row, &metrics)).collect();
    Some(Record {
        summary,
        trace,
        path: record::Path { coordinates, points: numbers(points) },
        solution: numbers(solution),
        checkpoints: Vec::new(),
        named: Vec::new(),
        printed: Vec::new(),
    })
}
