//! A preset for a file of data: a table, a picture, or one of a traffic network's files.

use std::path::{Path, PathBuf};

use crate::base::{Error, Result};
use crate::data::tntp::Part;
use crate::data::{self, Content, Missing, Request, Wanted};
use crate::gui::document::Document;
use crate::preset::Origin;
use crate::schema::quoted;

fn name_of(path: &Path) -> String {
    quoted(&path.file_name().unwrap_or_default().to_string_lossy())
}

/// `template` with each of these words replaced. What is put in is not searched again, since it is the user's text.
fn filled(template: &str, words: &[(&str, &str)]) -> String {
    let Some(((word, text), others)) = words.split_first() else { return template.to_owned() };
    template.split(word).map(|part| filled(part, others)).collect::<Vec<_>>().join(text)
}

pub(super) fn document(path: &Path) -> Result<Document> {
    let text = match data::content(path) {
        Content::Picture => filled(include_str!("../../../assets/templates/picture.ron"), &[("NAME", &name_of(path))]),
        Content::Tntp(part) => of_network(path, part)?,
        Content::Other => of_samples(path)?,
    };
    Ok(Document::new(text, Origin::file(&path.with_extension("")), None))
}

/// Classes make a logistic regression, and measured values a Lasso.
fn of_samples(path: &Path) -> Result<String> {
    // A file that needs an option still gets its preset, in which the option can be set.
    let lenient = Request { one_hot: true, missing: Some(Missing::Drop), ..Request::of(Wanted::Samples) };
    let samples = data::read(path, &Request::of(Wanted::Samples))
        .or_else(|error| data::read(path, &lenient).map_err(|_| error))?;
    let problem = if samples.labels.look_continuous() { "Lasso" } else { "Logistic" };
    Ok(filled(include_str!("../../../assets/templates/data.ron"), &[("PROBLEM", problem), ("NAME", &name_of(path))]))
}

/// A network's files lie side by side, and their names agree up to the last `_`.
fn of_network(path: &Path, dropped: Part) -> Result<String> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let town = stem.rsplit_once('_').map_or("", |(town, _)| town);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut siblings: Vec<PathBuf> =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    siblings.retain(|sibling| {
        let name = sibling.file_stem().unwrap_or_default().to_string_lossy();
        name.rsplit_once('_').map_or("", |(other, _)| other).eq_ignore_ascii_case(town)
    });
    siblings.sort();
    let find = |part: Part| {
        let is_it = |sibling: &&PathBuf| data::content(sibling) == Content::Tntp(part);
        if part == dropped { Some(name_of(path)) } else { siblings.iter().find(is_it).map(|sibling| name_of(sibling)) }
    };
    let needed = |part: Part, ending: &str| {
        find(part).ok_or_else(|| {
            Error::input(format!("{} needs a file such as {town}_{ending}.tntp beside it", path.display()))
        })
    };
    let nodes = find(Part::Nodes);
    let words = [
        ("TITLE", &*quoted(if town.is_empty() { &stem } else { town })),
        ("NETWORK", &*needed(Part::Network, "net")?),
        ("TRIPS", &*needed(Part::Trips, "trips")?),
        (", NODES", &*nodes.as_ref().map_or(String::new(), |name| format!(", nodes: File({name})"))),
        ("MAP, ", if nodes.is_some() { "Network(), " } else { "" }),
    ];
    Ok(filled(include_str!("../../../assets/templates/traffic.ron"), &words))
}
