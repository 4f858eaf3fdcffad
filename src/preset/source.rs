//! A preset's text, where it came from, and its checked tree.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::builtin;
use super::format::{PRESET, VERSION};
use crate::base::text::{exact, position, suggestion};
use crate::base::{Error, Result};
use crate::data::{self, Files};
use crate::schema::edit::{self, Change, Place};
use crate::schema::{self, Args, Host, Kind, Node, Scope, Value, python, quoted};

const REPRODUCE_SECONDS: f64 = 300.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Origin {
    /// The file's path, or the name of a built-in preset.
    pub name: String,
    /// Where relative paths start.
    pub folder: PathBuf,
}

impl Origin {
    pub fn file(path: &Path) -> Self {
        Self { name: path.display().to_string(), folder: path.parent().unwrap_or(Path::new("")).to_owned() }
    }

    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), folder: PathBuf::new() }
    }

    /// Adds the file, line and column to an error about `text`.
    pub fn locate(&self, text: &str, mut error: Error) -> Error {
        if let Some((line, column)) = error.span.as_ref().map(|span| position(text, span.start)) {
            error.place = Some(format!("{}, line {line}, column {column}", self.name));
        }
        error
    }
}

#[derive(Clone, Debug)]
pub struct Preset {
    pub text: String,
    pub origin: Origin,
    /// The parsed text, with every argument named, and the defaults filled in.
    pub tree: Node,
    /// The files that it names, as they were when first read. Its clones and changed copies share them.
    pub files: Files,
    /// What its front end gives it. See [`Preset::hosted_by`].
    pub host: Host,
}

impl Preset {
    pub fn parse(text: String, origin: Origin) -> Result<Self> {
        let check = || {
            let mut tree = schema::parse(&text).map_err(|error| error.at(&(0..0)))?;
            // A newer preset may have fields that are unknown here, so its version is the thing to complain of.
            if let Some(Node { value: Value::Number(version), span }) = tree.get("version")
                && *version > VERSION
            {
                let message = format!(
                    "this is version {} of the preset format, and this phibench knows version {VERSION}; update it",
                    exact(*version)
                );
                return Err(Error::input(message).at(span));
            }
            schema::complete(&mut tree, Kind::Record(&PRESET), "the preset").map(|()| tree)
        };
        let tree = check().map_err(|error| origin.locate(&text, error))?;
        Ok(Self { text, origin, tree, files: Files::default(), host: Host::default() })
    }

    /// This preset, whose `Python(…)` and `Lent(…)` go to `host`. As it is parsed, it has no Python.
    pub fn hosted_by(self, host: &Host) -> Self {
        Self { host: host.clone(), ..self }
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(data::read_text(path)?, Origin::file(path))
    }

    /// Whether a file is meant as a preset, rather than as data.
    pub fn is_in(path: &Path) -> bool {
        let start = String::from_utf8_lossy(&data::beginning(path)).replace(['\u{feff}', '\u{fffd}', '\0'], "");
        let begins = |opening: &&str| schema::skip_blanks(&start).starts_with(opening);
        path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ron")) || ["Preset", "(", "#!["].iter().any(begins)
    }

    /// A file, or else the built-in preset of that name.
    pub fn find(name: &Path) -> Result<Self> {
        let word = name.to_string_lossy();
        match builtin::find(&word) {
            Some(builtin) if !name.is_file() => Ok(builtin.preset()),
            None if !name.exists() && name.extension().is_none() && name.components().count() == 1 => {
                let hint = suggestion(&word, builtin::ALL.iter().map(|builtin| builtin.name));
                Err(Error::input(format!("`{word}` is neither a file nor a built-in preset; {hint}")))
            }
            _ if name.is_file() && !Self::is_in(name) => Err(Error::input(format!(
                "{} is no preset; a data file goes into one, as in Logistic(data: File(…))",
                name.display()
            ))),
            _ => Self::read(name),
        }
    }

    pub fn locate(&self, error: Error) -> Error {
        self.origin.locate(&self.text, error)
    }

    pub fn args<'a>(&'a self, variables: &'a [(String, f64)]) -> Args<'a> {
        Args { node: &self.tree, spec: &PRESET, scope: Scope::new(variables, &self.origin.folder) }
            .with_files(&self.files)
            .with_host(&self.host)
    }

    pub fn title(&self) -> String {
        let stem = || Path::new(&self.origin.name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        self.args(&[]).text("title").unwrap_or_else(stem)
    }

    pub fn notes(&self) -> String {
        self.args(&[]).text("notes").unwrap_or_default()
    }

    /// This preset with the limit that `reproduce` sets on each run's time.
    pub fn with_time_limit(self) -> Result<Self> {
        let args = self.args(&[]);
        if args.call("stop").has("seconds") {
            return Ok(self);
        }
        let given = args.optional("reproduce_seconds", Args::number).map_err(|error| self.locate(error))?;
        let seconds = exact(given.unwrap_or(REPRODUCE_SECONDS));
        self.changed(&Place::of("stop").field("seconds"), &Change::Set(seconds))
    }

    /// This preset with one change to its text, whose comments and layout stay.
    pub fn changed(&self, place: &Place, change: &Change) -> Result<Self> {
        let changed = Self::parse(edit::apply(&self.text, &self.tree, place, change)?, self.origin.clone())?;
        Ok(Self { files: self.files.clone(), host: self.host.clone(), ..changed })
    }

    pub fn with_edits(&self, edits: impl IntoIterator<Item = (Place, Change)>) -> Result<Self> {
        edits.into_iter().try_fold(self.clone(), |preset, (place, change)| preset.changed(&place, &change))
    }

    /// The edit that gives this label a value in a map, which need not be there yet. The value is RON.
    pub fn entry_edit(&self, map: &str, label: &str, value: &str) -> (Place, Change) {
        let entry = format!("{}: {value}", quoted(label));
        match self.place_in(map, label) {
            Some(index) => (Place::of(map).item(index), Change::Set(value.to_owned())),
            None if self.tree.get(map).is_some() => (Place::of(map), Change::Append(entry)),
            None => (Place::of(map), Change::Set(format!("{{\n        {entry},\n    }}"))),
        }
    }

    pub fn place_in(&self, map: &str, label: &str) -> Option<usize> {
        self.tree.entries_of(map).iter().position(|(key, _)| key.text() == Some(label))
    }

    /// This preset with the method in a rule, Lua or Python file added, under the file's name.
    pub fn with_method(&self, file: &Path) -> Result<Self> {
        let kind = match file.extension().map(|end| end.to_ascii_lowercase()) {
            Some(end) if end == "rule" => crate::method::rule::NAME,
            Some(end) if end == "lua" => "Script",
            Some(end) if end == "py" => python::NAME,
            _ => return Err(Error::input(format!("{}: a method's file ends in .rule, .lua or .py", file.display()))),
        };
        data::open(file).map_err(|error| error.within(file.display()))?;
        let label =
            self.args(&[]).get("methods").unused_label(&file.file_stem().unwrap_or_default().to_string_lossy(), " ");
        let absolute = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
        let path = self.path_from(&self.origin.folder, &absolute.to_string_lossy());
        self.changed(
            &Place::of("methods"),
            &Change::Append(format!("{}: {kind}(file: {})", quoted(&label), quoted(&path))),
        )
    }

    /// Its text, with the paths as a preset in `folder` writes them.
    pub fn text_in(&self, folder: &Path) -> String {
        let mut paths = if folder == self.origin.folder { Vec::new() } else { self.paths() };
        paths.sort_by_key(|node| std::cmp::Reverse(node.span.start));
        paths.into_iter().fold(self.text.clone(), |text, node| {
            edit::spliced(&text, node.span.clone(), &quoted(&self.path_from(folder, node.text().unwrap_or_default())))
        })
    }

    /// The nodes that name files.
    pub fn paths(&self) -> Vec<&Node> {
        let mut paths = Vec::new();
        schema::walk(&self.tree, Kind::Record(&PRESET), "", &mut |node, kind, _| {
            if matches!(kind, Kind::Path) {
                paths.push(node);
            }
        });
        paths
    }

    /// The Python files that it would run.
    pub fn python_files(&self) -> Vec<PathBuf> {
        let calls = python::calls_in(&self.tree).into_iter();
        let mut files: Vec<PathBuf> = calls.filter_map(|call| python::file_of(call, &self.origin.folder)).collect();
        files.sort();
        files.dedup();
        files
    }

    /// Lets the Python files that it names run.
    pub fn allow_python(&self) {
        self.host.allow(&self.python_files());
    }

    /// The tree with each path replaced by what `replace` makes of it.
    pub fn tree_with_paths(&self, replace: impl Fn(&str) -> String) -> Node {
        let spans: HashSet<_> = self.paths().into_iter().map(|path| path.span.clone()).collect();
        let mut tree = self.tree.clone();
        tree.transform(&mut |node| match &mut node.value {
            Value::Text(path) if spans.contains(&node.span) => *path = replace(path),
            _ => {}
        });
        tree
    }

    /// `path` as a preset in `folder` would write it.
    pub fn path_from(&self, folder: &Path, path: &str) -> String {
        let resolve = |path: &Path| {
            let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
            let whole = path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned());
            // On Windows only the first of those two has a prefix, and a file must match its folder either way.
            PathBuf::from(with_slashes(&whole.to_string_lossy(), std::path::MAIN_SEPARATOR))
        };
        let file = resolve(&self.origin.folder.join(path));
        // A file nearby moves with its project, and one far off stays where it is.
        let folder = resolve(folder);
        let nearby = folder
            .ancestors()
            .take(3)
            .filter(|above| above.parent().is_some())
            .enumerate()
            .find_map(|(steps, above)| Some(Path::new(&"../".repeat(steps)).join(file.strip_prefix(above).ok()?)));
        with_slashes(&nearby.unwrap_or(file).to_string_lossy(), std::path::MAIN_SEPARATOR)
    }

    /// The text of this preset with its defaults filled in, to be kept in `folder`.
    pub fn completed_text(&self, folder: &Path) -> String {
        let mut tree = self.tree_with_paths(|path| self.path_from(folder, path));
        if let (None, Value::Call { args, .. }) = (self.tree.get("title"), &mut tree.value) {
            args.insert(
                1,
                schema::Arg { name: "title".to_owned(), node: Node { value: Value::Text(self.title()), span: 0..0 } },
            );
        }
        tree.pretty()
    }
}

/// Every system reads `/` in a path. Windows writes `\`, and begins a resolved path with `\\?\`.
pub fn with_slashes(path: &str, separator: char) -> String {
    if separator == '/' {
        return path.to_owned();
    }
    path.replacen(r"\\?\UNC\", r"\\", 1).trim_start_matches(r"\\?\").replace(separator, "/")
}
