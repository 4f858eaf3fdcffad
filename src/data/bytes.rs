//! From a path to bytes, through compression, and from bytes to text, through encodings.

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

/// Reads a data file's contents. Its numbers, once parsed, can take several times the room of its text.
pub(super) fn expand(reader: impl Read) -> Result<Vec<u8>> {
    let most = limits::memory() / 8.0;
    let mut bytes = Vec::new();
    let read = reader.take(most as u64).read_to_end(&mut bytes);
    read.map_err(|cause| Error::input(format!("it is damaged or cut short: {cause}")))?;
    if bytes.len() >= most as usize {
        let gigabytes = short(most / 1e9, 3);
        return Err(Error::input(format!("it holds more than {gigabytes} GB, an eighth of the memory limit")));
    }
    Ok(bytes)
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = expand(open(path)?)?;
    match bytes[..] {
        [0x1f, 0x8b, ..] => expand(flate2::bufread::MultiGzDecoder::new(&bytes[..])),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => expand(bzip2::bufread::MultiBzDecoder::new(&bytes[..])),
        _ => Ok(bytes),
    }
}

/// Reads a preset or a script.
pub fn read_text(path: &Path) -> Result<String> {
    let read = || {
        let mut bytes = Vec::new();
        open(path)?.take(limits::PRESET_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() > limits::PRESET_BYTES {
            return Err(Error::input("it is larger than the limit of 16 MB"));
        }
        decode(bytes)
    };
    read().map_err(|error| error.within(path.display()))
}

pub(super) fn decode_data(bytes: Vec<u8>) -> Result<String> {
    let advice = match bytes[..] {
        [b'P', b'K', 3, 4, ..] => "a zip archive (such as .xlsx or .npz); save the table as CSV, or the array as .npy",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Excel workbook; save the table as CSV",
        [0xfd, b'7', b'z', b'X', ..] => "compressed with xz; unpack it, or use .gz or .bz2",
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
