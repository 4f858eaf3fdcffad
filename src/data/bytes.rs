//! From a path to bytes, and from bytes to text, through encodings.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::text::short;
use crate::base::{Error, Result, limits};

fn unreadable(cause: io::Error) -> Error {
    Error::input(match cause.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => format!("cannot read it: {cause}"),
    })
}

/// Opens a regular file. A device or a pipe could keep a reader waiting for ever.
pub fn open(path: &Path) -> Result<File> {
    let kind = fs::metadata(path).map_err(unreadable)?;
    if !kind.is_file() {
        return Err(Error::input(if kind.is_dir() {
            "this is a folder, not a file"
        } else {
            "this is no regular file"
        }));
    }
    limits::reserve(kind.len() as f64, "reading it")?;
    File::open(path).map_err(unreadable)
}

/// The limit on a data file's contents. Its numbers, once parsed, can take several times the room of its text.
pub(super) fn most_bytes() -> usize {
    (limits::memory() / 8.0) as usize
}

pub(super) fn too_large() -> Error {
    let gigabytes = short(most_bytes() as f64 / 1e9, 3);
    Error::input(format!("it holds more than {gigabytes} GB, an eighth of the memory limit"))
}

pub(super) fn expand_into(bytes: &mut Vec<u8>, reader: impl Read) -> Result<()> {
    let read = reader.take((most_bytes() - bytes.len()) as u64).read_to_end(bytes);
    read.map_err(|cause| Error::input(format!("it is damaged or cut short: {cause}")))?;
    if bytes.len() >= most_bytes() { Err(too_large()) } else { Ok(()) }
}

pub(super) fn expand(reader: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    expand_into(&mut bytes, reader).map(|()| bytes)
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>> {
    expand(open(path)?)
}

/// Reads a preset or a script.
pub fn read_text(path: &Path) -> Result<String> {
    let read = || {
        let mut bytes = Vec::new();
        open(path)?.take(limits::PRESET_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        decode_source(bytes)
    };
    read().map_err(|error| error.within(path.display()))
}

/// The text of a preset or a script.
pub(super) fn decode_source(bytes: Vec<u8>) -> Result<String> {
    if bytes.len() > limits::PRESET_BYTES {
        return Err(Error::input("it is larger than the limit of 16 MB"));
    }
    decode(bytes)
}

pub(super) fn decode_data(bytes: Vec<u8>) -> Result<String> {
    let advice = match bytes[..] {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an old Excel workbook, or one with a password; save it as .xlsx or CSV",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "compressed with zstd; unpack it, or use .gz, .bz2 or .xz",
        _ if bytes.starts_with(b"Octave-1-") => "in Octave's binary format; save it with -v7 or -text",
        _ if bytes.get(257..262) == Some(b"ustar") && bytes.contains(&0) => "a tar archive; unpack it",
        _ => return decode(bytes),
    };
    Err(Error::input(format!("it is {advice}")))
}

/// Text with `\n` for every kind of line end.
fn decode(bytes: Vec<u8>) -> Result<String> {
    let marked = Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes).map(|encoding| (encoding, 0)));
    let mut text = match marked {
        Some((encoding, mark)) => {
            let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
            if is_malformed {
                let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
                return Err(Error::on_line(line, format!("this is not valid {}", encoding.name())));
            }
            text.trim_start_matches('\u{feff}').to_owned()
        }
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()),
    };
    if text.contains('\0') {
        return Err(Error::input("it is neither text nor a known binary format"));
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS ends a text file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok(text)
}

/// Without a mark, UTF-16 shows in the zero byte beside each Latin letter or digit.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let mostly_zero =
        |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| mostly_zero(side)).map(|(_, encoding)| encoding)
}
