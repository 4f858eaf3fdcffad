//! Undoes compression, within the memory limit.

use std::io::{self, Cursor, Read};

use super::Request;
use super::account::Account;
use super::bytes::{expand, most_bytes};
use crate::base::text::{excerpt, listed, suggestion};
use crate::base::{Error, Result};

/// How often a file may be packed within another, as data.csv.gz is within a zip file.
const MOST_LAYERS: usize = 4;

/// The contents, once no layer of packing is left. A zip file of several files uses up `request.variable`.
pub(super) fn unpack(mut bytes: Vec<u8>, request: &mut Request, account: &mut Account) -> Result<Vec<u8>> {
    for _ in 0..MOST_LAYERS {
        bytes = match bytes[..] {
            [0x1f, 0x8b, ..] => padded(&bytes, |rest| Box::new(flate2::bufread::GzDecoder::new(rest)))?,
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                padded(&bytes, |rest| Box::new(bzip2::bufread::BzDecoder::new(rest)))?
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                let kilobytes = (most_bytes() / 1024).try_into().unwrap_or(u32::MAX);
                expand(lzma_rust2::XzReader::new_mem_limit(&bytes[..], true, kilobytes))?
            }
            [b'P', b'K', 3, 4, ..] => match Zip::open(&bytes)? {
                mut zip if zip.kind() == ZipKind::Files => zip.chosen_file(request, account)?,
                _ => return Ok(bytes),
            },
            _ => return Ok(bytes),
        };
    }
    Err(Error::input("it is packed too many times over"))
}

type Decoder = for<'r, 'b> fn(&'r mut &'b [u8]) -> Box<dyn Read + 'r>;

/// Expands one member after another. Tapes and some servers pad the last with zeros.
fn padded(bytes: &[u8], decoder: Decoder) -> Result<Vec<u8>> {
    let mut rest = bytes;
    let mut contents = Vec::new();
    while rest.iter().any(|&byte| byte != 0) {
        super::bytes::expand_into(&mut contents, decoder(&mut rest))?;
    }
    Ok(contents)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ZipKind {
    Excel,
    OpenDocument,
    NumPy,
    Files,
}

pub(super) struct Zip<'a> {
    archive: zip::ZipArchive<Cursor<&'a [u8]>>,
    /// The names of its files, without folders and what macOS adds.
    pub names: Vec<String>,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the zip archive cannot be read: {cause}"))
}

impl<'a> Zip<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let names = archive.file_names().map(|name| name.map(String::from)).collect::<Result<Vec<_>, _>>();
        let mut names = names.map_err(damaged)?;
        names.retain(|name| !name.ends_with('/') && !name.starts_with("__MACOSX/") && !name.ends_with(".DS_Store"));
        Ok(Self { archive, names })
    }

    pub fn kind(&self) -> ZipKind {
        let has = |wanted: &str| self.names.iter().any(|name| name.eq_ignore_ascii_case(wanted));
        if has("[Content_Types].xml") {
            ZipKind::Excel
        } else if has("mimetype") && has("content.xml") {
            ZipKind::OpenDocument
        } else if self.names.iter().any(|name| name.ends_with(".npy")) {
            ZipKind::NumPy
        } else {
            ZipKind::Files
        }
    }

    pub fn read(&mut self, name: &str) -> Result<Vec<u8>> {
        expand(self.archive.by_name(name).map_err(damaged)?)
    }

    /// Refuses an archive whose files are too large together, whatever it says of their sizes.
    pub fn check_size(&mut self) -> Result<()> {
        let mut bytes_left = most_bytes() as u64;
        for place in 0..self.archive.len() {
            let file = self.archive.by_index(place).map_err(damaged)?;
            bytes_left -= io::copy(&mut file.take(bytes_left), &mut io::sink()).map_err(damaged)?;
        }
        if bytes_left == 0 { Err(super::bytes::too_large()) } else { Ok(()) }
    }

    fn chosen_file(&mut self, request: &mut Request, account: &mut Account) -> Result<Vec<u8>> {
        let named = request.variable.take_if(|name| self.names.contains(name));
        let name = match (named, &self.names[..], &request.variable) {
            (Some(name), ..) => name,
            (None, [only], _) => only.clone(),
            (None, names, Some(wanted)) => {
                let hint = suggestion(wanted, names.iter().map(String::as_str));
                return Err(Error::input(format!("the zip archive has no file `{}`; {hint}", excerpt(wanted))));
            }
            (None, names, None) => {
                let advice = "say which to read, as in File(\"…\", \"data.csv\")";
                return Err(Error::input(format!("the zip archive holds {}; {advice}", listed(names))));
            }
        };
        account.state(format!("{} in a zip archive", excerpt(&name)));
        let others: Vec<&str> = self.names.iter().map(String::as_str).filter(|other| *other != name).collect();
        if !others.is_empty() {
            account.notice(format!("left out {}", listed(&others)));
        }
        self.read(&name)
    }
}
